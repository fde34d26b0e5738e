package e2e

import (
	"flag"
	"image"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestMain(m *testing.M) {
	// The tests mostly wait. The command line can still override this.
	if err := flag.Set("test.parallel", strconv.Itoa(min(2*runtime.GOMAXPROCS(0), 8))); err != nil {
		panic(err)
	}
	testdaemon.Main(m)
}

// A session is a private desktop, and once started a daemon and a client of it.
type session struct {
	*client
	t           *testing.T
	desk        *testdesk.Desk
	bus, daemon *testdesk.Process
	screen      screen
	// scale is device pixels to a logical pixel.
	scale    int
	lastShot *image.RGBA
}

// newSession makes a session with a bus and no display. The test runs in parallel.
func newSession(t *testing.T) *session {
	t.Helper()
	t.Parallel()
	s := &session{t: t, desk: testdesk.New(t), scale: 1}
	s.bus = s.desk.StartBus()
	t.Cleanup(s.keepScreenshot)
	return s
}

// start is a session with a daemon on a bare X server.
func start(t *testing.T, config string, flags ...string) *session {
	t.Helper()
	s := newSession(t)
	s.useX11()
	s.startDaemon(config, flags...)
	return s
}

// startDaemon writes the config, unless it is empty, and starts toastd. When
// the test ends, it checks that each toast has ended exactly once.
func (s *session) startDaemon(config string, flags ...string) {
	s.t.Helper()
	if config != "" {
		testdaemon.Configure(s.desk, config)
	}
	client := s.connect()
	client.subscribe()
	daemon := testdaemon.Start(s.t, s.desk, flags...)
	client.follow(testdesk.NameOwner(client.conn, toastName))
	s.client, s.daemon = client, daemon
	s.t.Cleanup(func() {
		if !daemon.Exited() && !s.t.Failed() {
			daemon.Stop()
			client.checkEveryToastEndedOnce()
		}
	})
}

// restart stops the daemon and starts another.
func (s *session) restart() {
	s.t.Helper()
	s.daemon.Stop()
	s.awaitNoDaemon()
	s.startDaemon("")
}

func (s *session) awaitNoDaemon() {
	s.t.Helper()
	s.eventually("the name to be free", func() bool { return testdesk.NameOwner(s.conn, toastName) == "" })
}

// configure replaces the config and returns once it is in force.
func (s *session) configure(config string) {
	s.t.Helper()
	testdaemon.Configure(s.desk, config)
	s.must("Reload")
}

// path names a file on the desk.
func (s *session) path(name string) string { return filepath.Join(s.desk.Dir, name) }

func (s *session) eventually(what string, holds func() bool) {
	s.t.Helper()
	testdesk.Eventually(s.t, what, holds)
}

// dbusSend is the arguments of a dbus-send that addresses the daemon.
func dbusSend(mode, method string, args ...string) []string {
	return append([]string{"--session", mode, "--dest=" + toastName, toastPath, toastName + "." + method}, args...)
}
