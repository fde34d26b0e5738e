package packaging

import (
	"fmt"
	"net"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// verifyUnit also checks that the unit's programs and man pages exist. A key
// that systemd does not know is only a warning, so any output is a failure.
func verifyUnit(t *testing.T, desk *testdesk.Desk, unit, prefix string) {
	t.Helper()
	verify := desk.Command("systemd-analyze", "--user", "verify", unit)
	verify.Env = append(verify.Env, "MANPATH="+filepath.Join(prefix, "share/man"))
	if result := desk.TryCommand(verify); result.Code != 0 || strings.Contains(result.Stdout+result.Stderr, "toastd.service") {
		t.Errorf("systemd-analyze verify gave %+v", result)
	}
}

func TestReadinessMeansThatTheNameIsTaken(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	desk.StartX11(testdesk.X11Options{})
	desk.StartBus()
	bus := desk.Connect()
	socket, err := net.ListenPacket("unixgram", filepath.Join(desk.Dir, "notify"))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	expect := func(want string) {
		t.Helper()
		message := make([]byte, 4096)
		testdesk.Must(t, socket.SetReadDeadline(time.Now().Add(testdesk.Patience)))
		if n, _, err := socket.ReadFrom(message); err != nil || string(message[:n]) != want {
			t.Fatalf("the notify socket got %q (%v), want %q", message[:n], err, want)
		}
	}

	desk.Setenv("NOTIFY_SOCKET", socket.LocalAddr().String())
	daemon := desk.Start(filepath.Join(prefix, "bin/toastd"))
	expect("READY=1")
	if testdesk.NameOwner(bus, toastName) == "" {
		t.Error("toastd was ready before it had its name")
	}
	daemon.Signal(syscall.SIGTERM)
	expect("STOPPING=1")
	if code := daemon.Wait(); code != 0 {
		t.Errorf("exit code %d, want 0", code)
	}
}

func TestUnitRestartsOnlyWhatARestartCouldCure(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	toastd, unit := filepath.Join(prefix, "bin/toastd"), read(t, prefix, "share/systemd/user/toastd.service")
	wantText(t, "the unit", unit, "\nRestart=on-failure\n")
	final := append(strings.Fields(regexp.MustCompile(`(?m)^RestartPreventExitStatus=(.*)`).FindStringSubmatch(unit)[1]), "0")
	expect := func(what string, code int, restart bool) {
		t.Helper()
		if slices.Contains(final, fmt.Sprint(code)) == restart {
			t.Errorf("%s gives exit code %d, want one with restart=%t", what, code, restart)
		}
	}

	expect("no display", desk.Try(toastd).Code, false)
	expect("a bad flag", desk.Try(toastd, "--loud").Code, false)
	expect("a bad config", desk.Try(toastd, "--config", desk.WriteFile("bad.toml", "loud = true")).Code, false)
	screen := desk.StartX11(testdesk.X11Options{})
	expect("no bus yet", desk.Try(toastd).Code, true)
	desk.StartBus()
	start := func() *testdesk.Process {
		daemon := desk.Start(toastd)
		daemon.AwaitOutput("msg=ready")
		return daemon
	}
	daemon := start()
	expect("a second daemon", desk.Try(toastd).Code, false)
	daemon.Signal(syscall.SIGABRT)
	expect("a crash", daemon.Wait(), true)
	daemon = start()
	screen.Server.Stop()
	expect("a logout", daemon.Wait(), false)
}
