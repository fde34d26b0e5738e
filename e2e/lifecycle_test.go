package e2e

import (
	"encoding/json"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// The daemon's exit codes.
const (
	exitFailure     = 1
	exitUsage       = 64
	exitUnavailable = 69
	exitConfig      = 78
)

// failsToStart checks that toastd exits with a code and one line.
func (s *session) failsToStart(flags []string, code int, parts ...string) {
	s.t.Helper()
	result := s.desk.Try("toastd", flags...)
	if result.Code != code || strings.Count(result.Stderr, "\n") != 1 || result.Stdout != "" {
		s.t.Errorf("toastd %q: got %+v, want code %d and one line", flags, result, code)
	}
	mentions(s.t, result.Stderr, parts...)
}

func TestFlagsThatNeedNoDesktop(t *testing.T) {
	s := newSession(t)
	s.bus.Stop()
	mentions(t, s.desk.Run("toastd", "--version"), "toastd ")
	mentions(t, s.desk.Run("toastd", "--help"), "--backend", "--config", "--check-config", "--notifications", "--replace", "--log-level")
	s.failsToStart([]string{"--backend", "mir"}, exitUsage, "mir", "auto, x11 or wayland")
	s.failsToStart([]string{"--log-level", "loud"}, exitUsage, "loud", "debug")
	s.failsToStart([]string{"--colour"}, exitUsage, "colour", "--help")
	s.failsToStart([]string{"Hello"}, exitUsage, "toastctl show")
	s.failsToStart([]string{"--config", s.path("absent.toml")}, exitConfig, "absent.toml")

	testdaemon.Configure(s.desk, "[window]\nanimation_ms = 0\n")
	effective := s.desk.Run("toastd", "--check-config")
	mentions(t, effective, "animation_ms = 0", "max_per_app = 50")
	equal(t, "the printed config, read again", s.desk.Run("toastd", "--check-config", "--config", s.desk.WriteFile("copy.toml", effective)), effective)
	testdaemon.Configure(s.desk, "[window]\nanimaton_ms = 0\n")
	s.failsToStart([]string{"--check-config"}, exitConfig, "config.toml:2", "animaton_ms", `"animation_ms"`)
	s.failsToStart(nil, exitConfig, "config.toml:2")
}

func TestNoDisplaySaysWhatToDo(t *testing.T) {
	s := newSession(t)
	s.failsToStart(nil, exitUnavailable, "DISPLAY", checkup.ImportCommand)
	s.desk.Setenv("WAYLAND_DISPLAY", "wayland-gone")
	s.failsToStart(nil, exitUnavailable, "wayland-gone", "check that it is running")
	s.failsToStart([]string{"--backend", "x11"}, exitUnavailable, "DISPLAY is not set", checkup.ImportCommand)
	testcompositor.Start(t, s.desk, testcompositor.Options{Versions: map[wlwire.Interface]uint32{wlwire.LayerShell: 0}})
	s.failsToStart(nil, exitUnavailable, "layer-shell", "DISPLAY is not set", checkup.ImportCommand)

	s.desk.Setenv("WAYLAND_DISPLAY", "")
	s.useX11()
	s.failsToStart([]string{"--backend", "wayland"}, exitUnavailable, "WAYLAND_DISPLAY is not set", checkup.ImportCommand)
	// Every X server here demands a cookie, so all other tests have a real one.
	s.desk.Setenv("XAUTHORITY", "")
	s.failsToStart(nil, exitUnavailable, "refused", "XAUTHORITY")
}

func TestNoBusSaysWhatToDo(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.bus.Stop()
	s.failsToStart(nil, exitFailure, "no session bus", "dbus-run-session")
}

func TestASecondDaemonIsRefusedUnlessItReplaces(t *testing.T) {
	s := start(t, "", "--notifications")
	old, watcher := s.daemon, s.client
	id := s.show("app", "Old", painted(red))
	s.failsToStart([]string{"--notifications"}, exitUnavailable, "pid "+strconv.Itoa(old.PID()), "--replace")
	s.awaitPill(red)

	s.startDaemon("", "--replace", "--notifications")
	equal(t, "the old daemon's exit code", old.Wait(), 0)
	watcher.awaitHidden(id, "shutdown")
	s.status().expect(t, record{"pid": uint32(s.daemon.PID()), "notifications": true})
	s.show("app", "New", painted(green))
	s.awaitPill(green)
	s.awaitGone(red)
}

func TestReplaceNamesAnOwnerThatWillNotLetGo(t *testing.T) {
	s := newSession(t)
	s.useX11()
	_, err := s.connect().conn.RequestName(toastName, 0)
	testdesk.Must(t, err)
	s.failsToStart([]string{"--replace"}, exitUnavailable, "pid "+strconv.Itoa(os.Getpid()), "does not allow replacement")
}

func TestTerminationEndsEveryToast(t *testing.T) {
	s := newSession(t)
	s.useX11()
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT} {
		s.startDaemon("")
		visible, waiting := s.show("app", "Visible", nil), s.pin("app", "Waiting", nil)
		s.daemon.Signal(signal)
		equal(t, "the exit code", s.daemon.Wait(), 0)
		s.expectEvents(event{visible, shown}, event{visible, "shutdown"}, event{waiting, "shutdown"})
		s.awaitEmpty(0)
		s.awaitNoDaemon()
	}
}

func TestLosingTheDisplayIsACleanExit(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		id := s.show("app", "Text", nil)
		s.screen.server().Signal(syscall.SIGKILL)
		equal(t, "the exit code", s.daemon.Wait(), 0)
		mentions(t, s.daemon.Output(), "the display has gone")
		s.awaitHidden(id, "shutdown")
	})
}

func TestLosingTheBusIsACleanExit(t *testing.T) {
	s := start(t, "")
	s.show("app", "Text", owned)
	s.bus.Signal(syscall.SIGKILL)
	equal(t, "the exit code", s.daemon.Wait(), 0)
	mentions(t, s.daemon.Output(), "the session bus has gone")
	s.awaitEmpty(0)
}

func TestAFrozenDisplayDelaysNeitherCallsNorTheExit(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		flood := func() {
			s.screen.server().Signal(syscall.SIGSTOP)
			for i := range 100 {
				s.pin("app", "Copying", painted(red).and(options{"progress": i}))
			}
		}
		flood()
		s.pin("app", "Copying", painted(green))
		s.screen.server().Signal(syscall.SIGCONT)
		s.awaitPill(green)
		flood()
		s.daemon.Signal(syscall.SIGTERM)
		equal(t, "the exit code", s.daemon.Wait(), 0)
		s.screen.server().Signal(syscall.SIGCONT)
	})
}

func TestActivationShowsTheFirstToast(t *testing.T) {
	t.Parallel()
	s := &session{t: t, desk: testdesk.New(t), scale: 1}
	s.useX11()
	program, err := exec.LookPath("toastd")
	testdesk.Must(t, err)
	s.desk.WriteFile("services/"+toastName+".service", "[D-BUS Service]\nName="+toastName+"\nExec="+program+"\n")
	s.desk.StartBus(s.path("services"))
	s.desk.Run("dbus-send", dbusSend("--print-reply", "EnqueueToast", "string:app", "string:", "string:Started for this", "int32:300000")...)
	s.awaitPill(darkPill)
}

func TestSystemdHearsOfReadinessOnceTheNameIsTaken(t *testing.T) {
	s := newSession(t)
	s.useX11()
	socket, err := net.ListenPacket("unixgram", s.path("notify"))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	next := func() string {
		message := make([]byte, 100)
		testdesk.Must(t, socket.SetDeadline(time.Now().Add(testdesk.Patience)))
		n, _, err := socket.ReadFrom(message)
		testdesk.Must(t, err)
		return string(message[:n])
	}
	s.desk.Setenv("NOTIFY_SOCKET", s.path("notify"))
	client, daemon := s.connect(), s.desk.Start("toastd")
	equal(t, "the first message", next(), "READY=1")
	client.pin("app", "Text", nil)
	daemon.Signal(syscall.SIGTERM)
	equal(t, "the last message", next(), "STOPPING=1")
}

func TestCheckDesktop(t *testing.T) {
	s := newSession(t)
	verdicts := func() map[string]checkup.Verdict {
		var findings []checkup.Finding
		testdesk.Must(t, json.Unmarshal([]byte(s.desk.Run("toastd", "--check-desktop")), &findings))
		byCheck := map[string]checkup.Verdict{}
		for _, f := range findings {
			byCheck[f.Check] = f.Verdict
		}
		return byCheck
	}
	equal(t, "no display", verdicts()["display"], checkup.Failure)
	x := s.useX11()
	equal(t, "a bare X server", verdicts(), map[string]checkup.Verdict{
		"display": checkup.OK, "compositor": checkup.Warning, "fonts": checkup.OK, "config": checkup.OK, "policy": checkup.OK,
		"look": checkup.OK,
	})
	x.StartPicom()
	testdaemon.Configure(s.desk, "[window")
	s.desk.WriteFile(policyFile, "{")
	s.desk.Setenv("FONTCONFIG_FILE", s.desk.WriteFile("fonts.conf", "<fontconfig><dir>"+s.path("home")+"</dir></fontconfig>"))
	equal(t, "bad files and no fonts", verdicts(), map[string]checkup.Verdict{
		"display": checkup.OK, "compositor": checkup.OK, "fonts": checkup.Warning, "config": checkup.Failure, "policy": checkup.Warning,
		"look": checkup.OK,
	})
}
