package x11

import (
	"errors"
	"image"
	"slices"
	"testing"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Two monitors of different heights, which fill the width of the screen.
var (
	left  = testdesk.X11Monitor{Name: "left", Bounds: image.Rect(0, 0, 400, 600)}
	right = testdesk.X11Monitor{Name: "right", Bounds: image.Rect(400, 100, 800, 500), Primary: true}
	// corner is a toast at the top left of a work area.
	corner = image.Rect(0, 0, 60, 30)
)

func twoMonitors(t testing.TB, desktop string) *rig {
	t.Helper()
	r := startServer(t, testdesk.X11Options{})
	r.SetMonitors(left, right)
	desktops[desktop](r.X11)
	return r.connect()
}

func (r *rig) awaitOutputs(want ...string) {
	r.t.Helper()
	r.awaitChange("the outputs to change", func() bool { return slices.Equal(r.backend.Outputs(), want) })
}

func TestMonitorsComeAndGo(t *testing.T) {
	r := newRig(t, "bare")
	r.awaitOutputs("screen")
	r.SetMonitors(left, right)
	r.awaitOutputs("right", "left")
	w := r.open("right")
	if got, want := screenOf(w), (display.Screen{Output: "right", Area: image.Pt(400, 400), Scale: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	testdesk.Must(t, w.Present(solidFrame(corner, red)))
	r.awaitColor(red, corner.Add(right.Bounds.Min))
	moved := right
	moved.Bounds = right.Bounds.Add(image.Pt(0, 50))
	r.SetMonitors(left, moved)
	r.awaitColor(red, corner.Add(moved.Bounds.Min))

	r.SetMonitors(left)
	r.awaitChange("the output to go", func() bool { _, ok := w.Screen(); return !ok })
	if err := w.Present(solidFrame(corner, red)); !errors.Is(err, display.ErrNoOutput) {
		t.Errorf("Present on a lost output: %v", err)
	}
	if _, err := r.backend.Open("right"); !errors.Is(err, display.ErrNoOutput) {
		t.Errorf("Open on a lost output: %v", err)
	}
	w.Close()
	r.show(corner)
}

func TestModeChangeAndNoOutput(t *testing.T) {
	r := newRig(t, "bare")
	w := r.show(corner)
	r.desk.Run("xrandr", "--newmode", "upright", "20", "400", "410", "420", "430", "560", "570", "580", "590")
	r.desk.Run("xrandr", "--addmode", "screen", "upright")
	r.desk.Run("xrandr", "--output", "screen", "--mode", "upright")
	r.awaitArea(w, image.Pt(400, 560))

	r.desk.Run("xrandr", "--fb", "400x560", "--output", "screen", "--off")
	r.awaitOutputs()
	if _, err := r.backend.Open(display.Focused); !errors.Is(err, display.ErrNoOutput) {
		t.Errorf("Open with no output: %v", err)
	}
	w.Close()
	r.desk.Run("xrandr", "--output", "screen", "--mode", "upright")
	r.awaitOutputs("screen")
	r.show(corner)
}

func TestFocusedOutput(t *testing.T) {
	r := twoMonitors(t, "openbox")
	expect := func(why, want string) {
		t.Helper()
		if got := screenOf(r.open(display.Focused)).Output; got != want {
			t.Errorf("%s: got %s, want %s", why, got, want)
		}
	}
	r.MovePointer(image.Pt(600, 20))
	expect("pointer on no monitor", "right")
	r.MovePointer(image.Pt(20, 20))
	expect("pointer", "left")
	mostlyRight := r.OpenApp(image.Rect(350, 200, 700, 400))
	expect("active window", "right")
	r.MovePointer(image.Pt(780, 480))
	r.OpenApp(image.Rect(50, 200, 250, 400))
	expect("another active window", "left")
	mostlyRight.Focus()
	expect("the first window again", "right")
}

func TestFullscreen(t *testing.T) {
	onDesktops(t, func(t *testing.T, r *rig) {
		if r.backend.Fullscreen() {
			t.Error("an empty desktop is fullscreen")
		}
		app := r.OpenApp(image.Rect(100, 100, 600, 400))
		earlier := r.show(corner)
		for _, on := range []bool{true, false, true} {
			app.SetFullscreen(on)
			if got := r.backend.Fullscreen(); got != on {
				t.Errorf("got %v, want %v", got, on)
			}
			r.awaitColor(red, corner)
		}
		earlier.Close()
		r.show(spot)
		app.Close()
		testdesk.Eventually(t, "the closed window not to count", func() bool { return !r.backend.Fullscreen() })
	}, "openbox", "i3", "picom")
}

func TestPanelsShrinkTheWorkArea(t *testing.T) {
	onDesktops(t, func(_ *testing.T, r *rig) {
		w := r.show(corner)
		top := r.OpenPanel("top", image.Rect(0, 0, 800, 30))
		r.awaitArea(w, image.Pt(800, 570))
		r.awaitColor(red, corner.Add(image.Pt(0, 30)))
		r.OpenPanel("bottom", image.Rect(0, 560, 800, 600))
		r.awaitArea(w, image.Pt(800, 530))
		top.Close()
		r.awaitArea(w, image.Pt(800, 560))
		r.awaitColor(red, corner)
	}, "bare", "openbox", "i3")
}

func TestPanelsCountOnTheirOwnMonitor(t *testing.T) {
	for _, desktop := range []string{"bare", "openbox"} {
		t.Run(desktop, func(t *testing.T) {
			r := twoMonitors(t, desktop)
			onLeft, onRight := r.open("left"), r.open("right")
			panel := r.OpenPanel("bottom", image.Rect(400, 470, 800, 500))
			r.awaitArea(onRight, image.Pt(400, 370))
			panel.Reserve("bottom", image.Rect(400, 450, 800, 500))
			r.awaitArea(onRight, image.Pt(400, 350))
			// This strut reaches across the whole of the left monitor.
			r.OpenPanel("left", image.Rect(400, 100, 440, 450))
			r.awaitArea(onRight, image.Pt(360, 350))
			r.awaitArea(onLeft, left.Bounds.Size())
		})
	}
}

func TestI3barOnEachMonitor(t *testing.T) {
	r := startServer(t, testdesk.X11Options{})
	r.SetMonitors(left, right)
	r.StartI3("bar {", "tray_output none", "colors {", "background #008080", "}", "}")
	r.connect()
	for _, m := range []testdesk.X11Monitor{left, right} {
		var bar image.Rectangle
		testdesk.Eventually(t, "i3bar to appear", func() bool {
			bar = testdesk.ColorBounds(r.Capture(m.Bounds), testdesk.X11PanelColor)
			return bar.Max == m.Bounds.Max
		})
		r.awaitArea(r.open(m.Name), m.Bounds.Size().Sub(image.Pt(0, bar.Dy())))
	}
}

func TestPublishedWorkAreas(t *testing.T) {
	publish := func(r *rig, property, areas string) {
		r.desk.Run("xprop", "-root", "-format", property, "32c", "-set", property, areas)
	}
	r := newRig(t, "bare")
	publish(r, "_NET_WORKAREA", "0,32,800,568")
	r.awaitArea(r.open(display.Focused), image.Pt(800, 568))
	r.SetMonitors(left, right)
	r.awaitOutputs("right", "left")
	publish(r, "_GTK_WORKAREAS_D0", "0,0,400,600,400,132,400,368")
	r.awaitArea(r.open("right"), image.Pt(400, 368))
	r.awaitArea(r.open("left"), image.Pt(400, 600))
}

func TestFollowsXftDPI(t *testing.T) {
	r := newRig(t, "bare")
	w := r.show(spot)
	r.SetDPI(144)
	r.awaitChange("the new scale", func() bool { return screenOf(w).Scale == 1.5 })
	r.awaitArea(w, image.Pt(533, 400))
	testdesk.Must(t, w.Present(display.Frame{Pixels: testdesk.Solid(image.Pt(300, 75), red), Bounds: spot, Opacity: 255}))
	r.awaitColor(red, image.Rect(300, 225, 600, 300))
}

func TestParseScale(t *testing.T) {
	for resources, want := range map[string]float64{
		"":                                     1,
		"Xft.dpi:\t192\n":                      2,
		"Xcursor.size:\t48\nXft.dpi: 120.0":    1.25,
		"NotXft.dpi:\t192\n":                   1,
		"Xft.dpi:\tlarge\n":                    1,
		"Xft.dpi:\tNaN\nXft.dpi:\t+Inf\n":      1,
		"Xft.dpi:\t0\nXft.dpi:\t-96\nXft.dpi:": 1,
		"Xft.dpi:\t1\n":                        0.5,
		"Xft.dpi:\t98304\n":                    8,
	} {
		if got := chooseScale(nil, resources); got != want {
			t.Errorf("%q: got %v, want %v", resources, got, want)
		}
	}
}

func TestWorkAreaOfOddStruts(t *testing.T) {
	screen, topBar := image.Rect(0, 0, 800, 600), image.Rect(0, 0, 800, 20)
	for name, test := range map[string]struct {
		panel          image.Rectangle
		partial, plain []uint32
		want           image.Rectangle
	}{
		"old form":          {topBar, nil, []uint32{0, 0, 20, 0}, image.Rect(0, 20, 800, 600)},
		"partial wins":      {topBar, []uint32{2: 25, 9: 799, 11: 0}, []uint32{0, 0, 20, 0}, image.Rect(0, 25, 800, 600)},
		"no range":          {topBar, []uint32{2: 20, 11: 0}, nil, image.Rect(0, 20, 800, 600)},
		"truncated":         {topBar, []uint32{0, 0, 20}, []uint32{0, 0, 20}, screen},
		"absurd":            {topBar, nil, []uint32{0, 0, 1<<32 - 1, 0}, image.Rect(0, 20, 800, 600)},
		"leaves nothing":    {topBar, nil, []uint32{500, 500, 0, 0}, screen},
		"window off screen": {image.Rect(-9, -9, -1, -1), nil, []uint32{0, 30, 0, 0}, image.Rect(0, 0, 770, 600)},
	} {
		d := desktop{bounds: screen, obstacles: map[xproto.Window]obstacle{1: {bounds: test.panel, strut: parseStrut(test.partial, test.plain)}}}
		if got := d.workArea(screen); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}
