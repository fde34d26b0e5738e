package packaging

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	toastName         = "org.toastd.Toast1"
	notificationsName = "org.freedesktop.Notifications"
)

// startBusFor starts a bus that knows a prefix's services, and then the others.
func startBusFor(desk *testdesk.Desk, prefix string, others ...string) {
	desk.StartBus(append([]string{filepath.Join(prefix, "share/dbus-1/services")}, others...)...)
}

func TestMissingDisplayGivesTheCommandThatFixesIt(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	toastctl := filepath.Join(prefix, "bin/toastctl")
	// As under i3 and sway, the bus is older than the display.
	startBusFor(desk, prefix)
	screen := desk.StartX11(testdesk.X11Options{Cookie: true})

	advice := regexp.MustCompile("`(dbus-update-activation-environment [^`]*)`")
	show, doctor := desk.Try(toastctl, "show", "Too early"), desk.Try(toastctl, "doctor")
	fix := advice.FindStringSubmatch(show.Stderr)
	if show.Code != 69 || fix == nil {
		t.Fatalf("show gave %+v, want exit code 69 and the fix", show)
	}
	if doctor.Code != 1 || !strings.Contains(doctor.Stdout, fix[0]) {
		t.Errorf("doctor gave %+v, want exit code 1 and %s", doctor, fix[0])
	}

	desk.Run("sh", "-c", fix[1])
	desk.Run(toastctl, "show", "--duration", "1m", "Fixed")
	awaitToast(t, screen)
	desk.Run(toastctl, "doctor")
}

// docs/install.md warns of this, so it must stay true.
func TestSenderThatDoesNotWaitStartsTheDaemonAndLosesItsToast(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	desk.StartX11(testdesk.X11Options{})
	startBusFor(desk, prefix)
	// The daemon is held up until the sender has gone, which it otherwise races.
	program, gate := filepath.Join(prefix, "bin/toastd"), filepath.Join(desk.Dir, "gate")
	testdesk.Must(t, os.Rename(program, program+".real"))
	desk.Run("sh", "-c", `printf '#!/bin/sh\nuntil [ -e %s ]; do sleep 0.02; done\nexec "$0.real"\n' "$2" >"$1" && chmod +x "$1"`, "sh", program, gate)

	bus := desk.Connect()
	desk.Run("dbus-send", enqueue("--type=method_call", "First")...)
	desk.WriteFile("gate", "")
	testdesk.Eventually(t, "the bus to start toastd", func() bool { return testdesk.NameOwner(bus, toastName) != "" })

	desk.Run("dbus-send", enqueue("--type=method_call", "Second")...)
	var list string
	testdesk.Eventually(t, "the second toast", func() bool {
		list = desk.Run(filepath.Join(prefix, "bin/toastctl"), "list")
		return strings.Contains(list, "Second")
	})
	if strings.Contains(list, "First") {
		t.Errorf("this bus kept the first call, so the warning is out of date:\n%s", list)
	}
}

func TestNotificationsAreTakenOverOnlyByTheDocumentedStep(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	screen := desk.StartX11(testdesk.X11Options{})
	other := desk.WriteFile("services/other.service", "[D-BUS Service]\nName="+notificationsName+"\nExec=/bin/false\n")
	startBusFor(desk, prefix, filepath.Dir(other))
	if result := desk.Try("notify-send", "Before"); result.Code == 0 {
		t.Fatal("installing toastd took over notifications")
	}

	steps := regexp.MustCompile("(?s)```shell\n( +prefix=.*?)```").FindStringSubmatch(read(t, "../docs/install.md"))
	if steps == nil {
		t.Fatal("docs/install.md no longer has the step")
	}
	desk.Run("sh", "-ec", steps[1])
	desk.Run("notify-send", "--expire-time", "0", "After")
	awaitToast(t, screen)
}

func TestIntrospectionXMLIsTheDaemons(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	prefix := installFor(t, desk)
	desk.StartX11(testdesk.X11Options{})
	startBusFor(desk, prefix)
	var live string
	testdesk.Must(t, desk.Connect().Object(toastName, "/org/toastd/Toast1").Call("org.freedesktop.DBus.Introspectable.Introspect", 0).Store(&live))
	if live != read(t, prefix, "share/dbus-1/interfaces", toastName+".xml") {
		t.Errorf("packaging/%s.xml should be:\n%s", toastName, live)
	}
}
