package desktops

import (
	"fmt"
	"image"
	"log/slog"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/x11"
)

// newX11Desktop starts an X server with two monitors, which i3lock locks.
func newX11Desktop(t *testing.T) *desktop {
	t.Helper()
	desk := testdesk.New(t)
	desk.StartBus()
	screen := desk.StartX11(testdesk.X11Options{Size: image.Pt(2048, 768), Outputs: 2, OpenGL: true})
	return &desktop{
		desk: desk, screen: screen, backend: "x11", monitors: sideBySide(screen), scale: 1,
		lock: func() func() { return screen.StartI3lock().Stop },
	}
}

// addBottomPanel puts a panel on the primary monitor.
func (d *desktop) addBottomPanel() {
	const height = 44
	primary := &d.monitors[0]
	primary.workArea.Max.Y -= height
	d.screen.OpenPanel("bottom", image.Rect(0, primary.workArea.Max.Y, primary.bounds.Max.X, primary.bounds.Max.Y))
}

func TestKWinX11(t *testing.T) {
	d := newX11Desktop(t)
	kwin := d.screen.StartKWin()
	d.addBottomPanel()
	d.setScale = func(scale float64) { d.screen.SetDPI(int(96 * scale)) }
	d.openOverview = func() func() {
		kwin.SetOverview(true)
		return func() { kwin.SetOverview(false) }
	}
	d.runSuite(t)
	d.run(t, "back end", testBackEndOnKWin)
	d.run(t, "restarts", func(t *testing.T, d *desktop) { testCompositorRestarts(t, d, kwin.Process, kwin.Replace) })
}

// The daemon also asks KWin about its overview over D-Bus, which would hide a
// fault in the back end's quicker way of telling.
func testBackEndOnKWin(t *testing.T, d *desktop) {
	backend, err := x11.Connect(d.desk.Getenv, slog.New(slog.DiscardHandler))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = backend.Close() })
	window, err := backend.Open(display.Focused)
	testdesk.Must(t, err)
	if screen, _ := window.Screen(); (screen.Refresh - time.Second/60).Abs() > 100*time.Microsecond {
		t.Errorf("the time between frames is %v on a monitor of 60 Hz", screen.Refresh)
	}

	reports := make(chan display.Attention, 16)
	backend.WatchAttention(0, func(a display.Attention) { reports <- a })
	expect := func(want display.Attention) {
		t.Helper()
		if got := testdesk.Receive(t, "a report of attention", reports); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	expect(display.Attention{})
	closeOverview := onceAndAtCleanup(t, d.openOverview())
	expect(display.Attention{Covered: true})
	closeOverview()
	expect(display.Attention{})
}

func TestXfwm4(t *testing.T) {
	d := newX11Desktop(t)
	// A session starts toastd at the same time as its window manager, whose
	// compositor maps a window that looks like a locker.
	early := testdaemon.Start(t, d.desk)
	xfwm4 := d.screen.StartXfce()
	d.run(t, "started first", func(t *testing.T, d *desktop) {
		u := &user{desktop: d, t: t}
		u.showBlock("--output", "primary")
		u.awaitBlockAt(0, d.defaultPlace(0))
	})
	early.Stop()
	d.addBottomPanel()
	d.setScale = func(scale float64) {
		d.desk.Run("xfconf-query", "--channel", "xsettings", "--property", "/Gdk/WindowScalingFactor", "--create", "--type", "int", "--set", fmt.Sprint(scale))
	}
	d.runSuite(t)
	d.run(t, "restarts", func(t *testing.T, d *desktop) { testCompositorRestarts(t, d, xfwm4, d.screen.StartXfwm4) })
}
