package desktops

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const toastName = "org.toastd.Toast1"

// installation is toastd as a user installs it, under a real systemd and bus.
type installation struct {
	*testdesk.Desk
	t        *testing.T
	screen   *testdesk.X11
	toastctl string
}

// install starts systemd before the display, so that it does not know the display.
func install(t *testing.T, build string, bus testdesk.BusProgram) *installation {
	t.Helper()
	desk := testdesk.New(t)
	desk.Run(filepath.Join(build, "install.sh"), "--user")
	desk.StartSystemd(bus)
	return &installation{desk, t, desk.StartX11(testdesk.X11Options{}), filepath.Join(desk.Getenv("HOME"), ".local/bin/toastctl")}
}

func (i *installation) exportDisplay() {
	i.t.Helper()
	i.Run("dbus-update-activation-environment", "--systemd", "DISPLAY")
}

// expectCause checks that both a toast and the doctor give the cause of a failed start.
func (i *installation) expectCause(cause string) {
	i.t.Helper()
	// Otherwise systemd would soon refuse to try again.
	i.Try("systemctl", "--user", "reset-failed", "toastd")
	if show := i.Try(i.toastctl, "show", "Hello"); show.Code != 69 || !strings.Contains(show.Stderr, cause) {
		i.t.Errorf("show gave %+v, want exit code 69 and %q", show, cause)
	}
	doctor := i.Try(i.toastctl, "doctor")
	if doctor.Code != 1 || !strings.Contains(doctor.Stdout, cause) || strings.Contains(doctor.Stdout, "make install") {
		i.t.Errorf("doctor gave %+v, want exit code 1 and %q, and no advice to install", doctor, cause)
	}
}

// sendWithoutWaiting leaves the bus before the daemon could have been started.
func (i *installation) sendWithoutWaiting() {
	i.t.Helper()
	i.Run("dbus-send", "--session", "--type=method_call", "--dest="+toastName, "/org/toastd/Toast1", toastName+".EnqueueToast",
		"string:backup", "string:", "string:Backup finished", "int32:60000")
}

func (i *installation) unitState(unit string) string {
	return strings.TrimSpace(i.Try("systemctl", "--user", "is-active", unit).Stdout)
}

func TestUnderSystemd(t *testing.T) {
	testdesk.NeedsSystem(t)
	build := t.TempDir()
	if output, err := exec.Command("make", "-C", "../..", "build", "BUILD="+build).CombinedOutput(); err != nil {
		t.Fatalf("make: %v\n%s", err, output)
	}

	t.Run("dbus-broker's failed start gives its cause", func(t *testing.T) {
		i := install(t, build, testdesk.DBusBroker)
		i.expectCause("neither WAYLAND_DISPLAY nor DISPLAY is set")
		i.exportDisplay()

		program := filepath.Join(filepath.Dir(i.toastctl), "toastd")
		testdesk.Must(t, os.Rename(program, program+".moved"))
		i.expectCause("cannot run the program")
		testdesk.Must(t, os.Rename(program+".moved", program))

		i.Run("systemctl", "--user", "reset-failed", "toastd")
		i.Run(i.toastctl, "show", "--duration", "1m", "Hello")
		i.screen.AwaitToasts(1)
		i.Run(i.toastctl, "doctor")
	})

	t.Run("a typo in the config costs no toasts", func(t *testing.T) {
		i := install(t, build, testdesk.DBusBroker)
		i.exportDisplay()
		testdaemon.Configure(i.Desk, "[text]\nsise = 20")
		const cause = "config.toml:2: text.sise: unknown key"
		i.Run(i.toastctl, "show", "--duration", "1m", "Hello")
		i.screen.AwaitToasts(1)
		if list := i.Run(i.toastctl, "list", "--json"); !strings.Contains(list, cause) || !strings.Contains(list, "Hello") {
			t.Errorf("the toasts are %s, want the sender's and one with %q", list, cause)
		}
		if doctor := i.Try(i.toastctl, "doctor"); doctor.Code != 1 || !strings.Contains(doctor.Stdout, cause) {
			t.Errorf("doctor gave %+v, want exit code 1 and %q", doctor, cause)
		}
	})

	t.Run("dbus-broker keeps the call that starts toastd", func(t *testing.T) {
		i := install(t, build, testdesk.DBusBroker)
		i.exportDisplay()
		if status := i.Try(i.toastctl, "status"); status.Code != 69 || strings.Contains(status.Stderr, "could not start") {
			t.Errorf("status gave %+v, want only that toastd is not running", status)
		}
		i.sendWithoutWaiting()
		i.screen.AwaitToasts(1)
	})

	for _, bus := range []testdesk.BusProgram{testdesk.DBusBroker, testdesk.DBusDaemon} {
		t.Run("toastd starts and stops with a session on "+string(bus), func(t *testing.T) {
			i := install(t, build, bus)
			i.exportDisplay()
			i.StartSystemdSession()
			testdesk.Eventually(t, "toastd to start", func() bool { return i.unitState("toastd") == "active" })
			i.sendWithoutWaiting()
			i.screen.AwaitToasts(1)
			i.Run("systemctl", "--user", "stop", "graphical-session.target")
			testdesk.Eventually(t, "toastd to stop", func() bool { return i.unitState("toastd") == "inactive" })
		})
	}

	t.Run("the start with the session can be turned off", func(t *testing.T) {
		i := install(t, build, testdesk.DBusBroker)
		i.exportDisplay()
		startsAtLogin := func() bool {
			i.Run("systemctl", "--user", "daemon-reload")
			return strings.Contains(i.Run("systemctl", "--user", "show", "--property=Wants", "xdg-desktop-autostart.target"), "toastd")
		}
		if !startsAtLogin() {
			t.Fatal("an install does not start toastd at login")
		}
		i.WriteFile("config/autostart/toastd.desktop", "[Desktop Entry]\nHidden=true\n")
		if startsAtLogin() {
			t.Error("toastd still starts at login")
		}
		i.Run(i.toastctl, "show", "--duration", "1m", "On demand")
		i.screen.AwaitToasts(1)
	})
}
