package desktops

import (
	"fmt"
	"image"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func startGNOME(t *testing.T, wayland bool) (*desktop, *testdesk.GNOME) {
	t.Helper()
	const topBar = 32
	desk := testdesk.New(t)
	desk.StartBus()
	gnome := desk.StartGNOME(testdesk.GNOMEOptions{Wayland: wayland, Monitors: 2})
	d := &desktop{
		desk: desk, screen: gnome.Screen, backend: "x11", monitors: sideBySide(gnome.Screen), scale: 1,
		setScale: func(scale float64) { gnome.Set("org.gnome.desktop.interface", "scaling-factor", fmt.Sprint(scale)) },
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
	d, _ := startGNOME(t, true)
	d.runSuite(t)
	// This comes last, as it starts a session manager.
	d.run(t, "keep screen on", testKeepsGNOMEsScreenOn)
}

func TestGNOMEX11(t *testing.T) {
	d, _ := startGNOME(t, false)
	d.runSuite(t)
}
