package desktops

import (
	"image"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// testWaitsWhileIdle holds a toast and not a notification, as the desktop's shell
// may be the one that serves those.
func testWaitsWhileIdle(t *testing.T, d *desktop) {
	testdaemon.Configure(d.desk, "[idle]\nafter_ms = 1000\nhold_toasts = true")
	defer testdaemon.Configure(d.desk, "")
	testdaemon.Start(t, d.desk)
	prints := func(command, text string) bool {
		return strings.Contains(d.desk.Run("toastctl", command, "--json"), text)
	}
	testdesk.Eventually(t, "the user to be idle", func() bool { return prints("status", `"idle":true`) })
	d.desk.Run("toastctl", "show", "--duration", "100ms", "While you were away")
	if !prints("status", `"visible":0,"waiting":1`) {
		t.Fatalf("the toast does not wait: %s", d.desk.Run("toastctl", "status"))
	}

	at := d.monitors[0].workArea.Min.Add(image.Pt(200, 200))
	testdesk.Eventually(t, "the toast to have its time once the user is back", func() bool {
		at.X ^= 1
		d.screen.MovePointer(at)
		return prints("history", `"reason":"expired"`)
	})
}

// testKeepsGNOMEsScreenOn asks the real session manager, which runs here with no
// programs of its own.
func testKeepsGNOMEsScreenOn(t *testing.T, d *desktop) {
	const name, inhibitIdle = "org.gnome.SessionManager", uint32(8)
	d.desk.WriteFile("config/gnome-session/sessions/empty.session", "[GNOME Session]\nName=Empty\nRequiredComponents=\n")
	d.desk.Start("/usr/libexec/gnome-session-binary", "--builtin", "--session=empty", "--disable-acceleration-check", "--autostart", t.TempDir())
	bus := d.desk.Connect()
	awaitInhibited := func(want bool) {
		t.Helper()
		testdesk.Eventually(t, "the session manager to follow", func() bool {
			var inhibited bool
			err := bus.Object(name, "/org/gnome/SessionManager").Call(name+".IsInhibited", 0, inhibitIdle).Store(&inhibited)
			return err == nil && inhibited == want
		})
	}
	awaitInhibited(false)
	testdaemon.Start(t, d.desk)
	d.desk.Run("toastctl", "show", "--keep-screen-on", "--duration", "5m", "Playing")
	awaitInhibited(true)
	if report := d.desk.Run("toastctl", "doctor"); strings.Contains(report, "keep-screen-on") {
		t.Errorf("doctor says that it cannot be done:\n%s", report)
	}
	d.desk.Run("toastctl", "dismiss", "--all")
	awaitInhibited(false)
}
