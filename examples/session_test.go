package examples

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// session is a desk with a running daemon, and these examples in its folder.
type session struct {
	*testdesk.Desk
	t      *testing.T
	screen *testdesk.X11
	daemon *testdesk.Process
	client *toast.Client
}

func newSession(t *testing.T, config string) session {
	t.Helper()
	desk := testdesk.New(t)
	desk.StartBus()
	screen := desk.StartX11(testdesk.X11Options{})
	testdaemon.Configure(desk, config)
	daemon := testdaemon.Start(t, desk, "--notifications")
	here, err := filepath.Abs(".")
	testdesk.Must(t, err)
	desk.Run("ln", "-s", here, "examples")
	client := toast.NewClient("test", toast.WithBusAddress(desk.Getenv("DBUS_SESSION_BUS_ADDRESS")))
	t.Cleanup(client.Close)
	return session{desk, t, screen, daemon, client}
}

// build compiles a package or a file against this module, and returns the program.
func (s session) build(source string) string {
	s.t.Helper()
	program := filepath.Join(s.Dir, "program")
	if output, err := exec.Command("go", "build", "-o", program, source).CombinedOutput(); err != nil {
		s.t.Fatalf("%v\n%s", err, output)
	}
	return program
}
