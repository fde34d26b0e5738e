package wayland

import (
	"image"
	"image/color"
	"log/slog"
	"testing"

	"go.uber.org/goleak"

	"github.com/toastd/toastd/internal/display"
	"github.com/toastd/toastd/internal/testdesk"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var (
	white = color.RGBA{255, 255, 255, 255}
	red   = color.RGBA{200, 30, 10, 255}
	blue  = color.RGBA{10, 60, 220, 255}

	somewhere = image.Rect(100, 50, 300, 110)
	quiet     = slog.New(slog.DiscardHandler)
)

// dial connects to the desk's compositor until the test ends.
func dial(t testing.TB, desk *testdesk.Desk) *backend {
	t.Helper()
	b, err := Connect(desk.Getenv, quiet)
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = b.Close() })
	return b.(*backend)
}

func open(t testing.TB, b *backend, output string) display.Window {
	t.Helper()
	w, err := b.Open(output)
	testdesk.Must(t, err)
	return w
}

// frame is an opaque frame of one colour at the window's present scale.
func frame(w display.Window, bounds image.Rectangle, fill color.RGBA) display.Frame {
	screen, _ := w.Screen()
	pixels := testdesk.Solid(display.DeviceSize(bounds.Size(), screen.Scale), fill)
	return display.Frame{Pixels: pixels, Bounds: bounds, Opacity: 255}
}

func present(t testing.TB, w display.Window, bounds image.Rectangle, fill color.RGBA) {
	t.Helper()
	testdesk.Must(t, w.Present(frame(w, bounds, fill)))
}

// settle waits until the compositor has handled every request, and the back
// end every answer.
func settle(t testing.TB, b *backend) {
	t.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	testdesk.Must(t, b.roundTrip())
}

// awaitChange waits as the presenter does: it looks again only when told to.
func awaitChange(t testing.TB, b *backend, what string, holds func() bool) {
	t.Helper()
	for !holds() {
		testdesk.Receive(t, what, b.Changes())
	}
}

func screenOf(output string, width, height int, scale float64) display.Screen {
	return display.Screen{Output: output, Area: image.Pt(width, height), Scale: scale, Translucent: true}
}

func wantScreen(t testing.TB, w display.Window, want display.Screen) {
	t.Helper()
	if got, ok := w.Screen(); !ok || got != want {
		t.Fatalf("Screen() = %+v, %v; want %+v", got, ok, want)
	}
}

func awaitScreen(t testing.TB, b *backend, w display.Window, want display.Screen) {
	t.Helper()
	awaitChange(t, b, "the screen to change", func() bool {
		got, ok := w.Screen()
		t.Logf("Screen() = %+v, %v", got, ok)
		return ok && got == want
	})
}

func awaitGone(t testing.TB, b *backend, w display.Window) {
	t.Helper()
	awaitChange(t, b, "the window to lose its output", func() bool {
		_, ok := w.Screen()
		return !ok
	})
}
