package x11

import (
	"image"
	"image/color"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var (
	red   = color.RGBA{0xe0, 0x20, 0x10, 0xff}
	green = color.RGBA{0x10, 0xc0, 0x30, 0xff}
	// spot is where most tests put their toast.
	spot = image.Rect(200, 150, 400, 200)
)

// rig is a back end on a real X server.
type rig struct {
	*testdesk.X11
	t       testing.TB
	desk    *testdesk.Desk
	backend display.Backend

	mu  sync.Mutex
	log strings.Builder
}

// desktops are the ways to furnish a server that every behaviour must survive.
var desktops = map[string]func(*testdesk.X11){
	"bare":    func(*testdesk.X11) {},
	"openbox": func(x *testdesk.X11) { x.StartOpenbox() },
	"i3":      func(x *testdesk.X11) { x.StartI3() },
	"picom":   func(x *testdesk.X11) { x.StartOpenbox(); x.StartPicom() },
}

// startServer makes a rig that has yet to connect.
func startServer(t testing.TB, options testdesk.X11Options) *rig {
	t.Helper()
	if options.Size == (image.Point{}) {
		options.Size = image.Pt(800, 600)
	}
	desk := testdesk.New(t)
	return &rig{X11: desk.StartX11(options), t: t, desk: desk}
}

func newRig(t testing.TB, desktop string) *rig {
	t.Helper()
	r := startServer(t, testdesk.X11Options{})
	desktops[desktop](r.X11)
	return r.connect()
}

func onDesktops(t *testing.T, test func(*testing.T, *rig), names ...string) {
	t.Helper()
	for _, name := range names {
		t.Run(name, func(t *testing.T) { test(t, newRig(t, name)) })
	}
}

func onEveryDesktop(t *testing.T, test func(*testing.T, *rig)) {
	t.Helper()
	onDesktops(t, test, "bare", "openbox", "i3", "picom")
}

func (r *rig) connect() *rig {
	r.t.Helper()
	var err error
	r.backend, err = Connect(r.desk.Getenv, slog.New(slog.NewTextHandler(r, &slog.HandlerOptions{Level: slog.LevelDebug})))
	testdesk.Must(r.t, err)
	r.t.Cleanup(func() {
		testdesk.Must(r.t, r.backend.Close())
		// BadWindow comes of asking about a window that has just gone.
		for line := range strings.Lines(r.logged()) {
			if strings.Contains(line, "refused a request") && !strings.Contains(line, "BadWindow") {
				r.t.Error(line)
			}
		}
	})
	return r
}

// Write takes the back end's log.
func (r *rig) Write(line []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.log.Write(line)
}

func (r *rig) logged() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.log.String()
}

// sync waits until the server has handled all that the back end has sent, and
// the back end all that the server has.
func (r *rig) sync() {
	b := r.backend.(*backend)
	b.conn.Sync()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.catchUp()
	b.conn.Sync()
}

func solidFrame(bounds image.Rectangle, fill color.RGBA) display.Frame {
	return display.Frame{Pixels: testdesk.Solid(bounds.Size(), fill), Bounds: bounds, Opacity: 255}
}

func (r *rig) open(output string) display.Window {
	r.t.Helper()
	w, err := r.backend.Open(output)
	testdesk.Must(r.t, err)
	return w
}

// show opens a red toast and waits to see it.
func (r *rig) show(bounds image.Rectangle) display.Window {
	r.t.Helper()
	w := r.open(display.Focused)
	testdesk.Must(r.t, w.Present(solidFrame(bounds, red)))
	r.awaitColor(red, bounds)
	return w
}

// awaitColor waits until a colour is on screen within exactly some bounds.
func (r *rig) awaitColor(fill color.RGBA, want image.Rectangle) {
	r.t.Helper()
	var got image.Rectangle
	defer func() {
		if got != want {
			r.t.Logf("%v is at %v", fill, got)
		}
	}()
	testdesk.Eventually(r.t, "a colour to be at "+want.String(), func() bool {
		got = testdesk.ColorBounds(r.Screenshot(), fill)
		return got == want
	})
}

// awaitChange waits for a condition as the presenter does: it looks again only
// when Changes fires.
func (r *rig) awaitChange(what string, holds func() bool) {
	r.t.Helper()
	for !holds() {
		testdesk.Receive(r.t, what, r.backend.Changes())
	}
}

func (r *rig) awaitArea(w display.Window, want image.Point) {
	r.t.Helper()
	r.awaitChange("a work area of "+want.String(), func() bool { return screenOf(w).Area == want })
}

func screenOf(w display.Window) display.Screen {
	screen, _ := w.Screen()
	return screen
}

func (r *rig) pixel(at image.Point) color.RGBA {
	return r.Capture(image.Rectangle{at, at.Add(image.Pt(1, 1))}).RGBAAt(at.X, at.Y)
}

func (r *rig) awaitPixel(at image.Point, want color.RGBA) {
	r.t.Helper()
	testdesk.Eventually(r.t, "the right colour at "+at.String(), func() bool { return testdesk.Near(r.pixel(at), want) })
}
