package desktops

import (
	"image"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func startGNOME(t *testing.T, wayland bool) (*desktop, *testdesk.GNOME) {
	t.Helper()
	const topBar = 32
	desk := testdesk.New(t)
	desk.StartBus()
	// These are the smallest monitors on which GNOME offers a scale of 2.
	gnome := desk.StartGNOME(testdesk.GNOMEOptions{Wayland: wayland, Monitors: 2, MonitorSize: image.Pt(1600, 960)})
	d := &desktop{
		desk: desk, screen: gnome.Screen, backend: "x11", monitors: sideBySide(gnome.Screen), scale: 1,
		setScale: gnome.SetScale,
		lock: func() func() {
			gnome.SetLocked(true)
			return func() { gnome.SetLocked(false) }
		},
		openOverview: func() func() {
			gnome.SetOverview(true)
			return func() { gnome.SetOverview(false) }
		},
	}
	d.monitors[0].workArea.Min.Y = topBar
	return d, gnome
}

// sideBySide describes two monitors that share a screen and have no panels.
func sideBySide(screen *testdesk.X11) []monitor {
	left := image.Rect(0, 0, screen.Size.X/2, screen.Size.Y)
	right := left.Add(image.Pt(left.Dx(), 0))
	return []monitor{{left, left}, {right, right}}
}

func TestGNOMEWayland(t *testing.T) {
	d, gnome := startGNOME(t, true)
	d.runSuite(t)
	d.run(t, "limitations", func(t *testing.T, d *desktop) { testXwaylandLimitations(t, d, gnome) })
	// This comes last, as it starts a session manager.
	d.run(t, "keep screen on", testKeepsGNOMEsScreenOn)
}

func testXwaylandLimitations(t *testing.T, d *desktop, gnome *testdesk.GNOME) {
	d.startToastd(t)
	const stretched = "from scale 1 to scale 2"
	doctor := func() string { return d.desk.Try("toastctl", "doctor").Stdout }
	if report := doctor(); !strings.Contains(report, "fullscreen") || strings.Contains(report, "blurred") {
		t.Errorf("doctor should warn of fullscreen windows, and not of blurred text:\n%s", report)
	}
	gnome.EnableFractionalScaling()
	gnome.SetScale(2)
	testdesk.Eventually(t, "doctor to say that toasts are stretched", func() bool { return strings.Contains(doctor(), stretched) })
	if report := doctor(); !strings.Contains(report, "at scale 2 (toasts are drawn at 1)") {
		t.Errorf("doctor should give the scale that the user set:\n%s", report)
	}
	gnome.SetScale(1)
	testdesk.Eventually(t, "doctor to stop saying so", func() bool { return !strings.Contains(doctor(), "blurred") })
}

func TestGNOMEX11(t *testing.T) {
	d, gnome := startGNOME(t, false)
	d.runSuite(t)
	d.run(t, "restarts", func(t *testing.T, d *desktop) { testCompositorRestarts(t, d, gnome.Shell, gnome.ReplaceShell) })
}
