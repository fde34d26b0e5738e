package wayland

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"log/slog"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestMain(m *testing.M) {
	// The desk's X connection leaves goroutines behind, which xgb cannot stop.
	var ignored []goleak.Option
	for _, method := range []string{"readResponses", "sendRequests", "generateSeqIds", "generateXIds", "WaitForEvent"} {
		ignored = append(ignored, goleak.IgnoreAnyFunction("github.com/BurntSushi/xgb.(*Conn)."+method))
	}
	goleak.VerifyTestMain(m, ignored...)
}

var (
	white = color.RGBA{255, 255, 255, 255}
	red   = color.RGBA{200, 30, 10, 255}
	blue  = color.RGBA{10, 60, 220, 255}

	somewhere = image.Rect(100, 50, 300, 110)
	quiet     = slog.New(slog.DiscardHandler)
)

// naming is an environment that has only the absolute path of a compositor's socket.
func naming(c *testcompositor.Compositor) (getenv func(string) string) {
	return func(name string) string { return map[string]string{"WAYLAND_DISPLAY": c.Socket()}[name] }
}

// dial connects to a compositor until the test ends.
func dial(t testing.TB, getenv func(string) string) *backend {
	t.Helper()
	b, err := Connect(getenv, quiet)
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = b.Close() })
	return b.(*backend)
}

func startScripted(t testing.TB, options testcompositor.Options) (*testcompositor.Compositor, *backend) {
	t.Helper()
	c := testcompositor.StartAlone(t, options)
	return c, dial(t, naming(c))
}

// onlySurface returns the one surface on screen once requests have settled.
func onlySurface(t testing.TB, c *testcompositor.Compositor, b *backend) testcompositor.Surface {
	t.Helper()
	settle(t, b)
	surfaces := c.Surfaces()
	if len(surfaces) != 1 {
		t.Fatalf("%d surfaces are on screen, want 1", len(surfaces))
	}
	return surfaces[0]
}

func wantError(t testing.TB, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got error %v, want %v", got, want)
	}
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
// end every answer: those that trail a round trip, and the answers to its replies.
func settle(t testing.TB, b *backend) {
	t.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	for range 3 {
		testdesk.Must(t, b.roundTrip())
	}
}

// settleAndTakeChange settles, and takes the value from Changes if there is one.
func settleAndTakeChange(t testing.TB, b *backend) (changed bool) {
	t.Helper()
	settle(t, b)
	select {
	case <-b.Changes():
		return true
	default:
		return false
	}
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

// screenSizeAndScale leaves out the refresh rate, which has a test of its own.
func screenSizeAndScale(w display.Window) (display.Screen, bool) {
	screen, ok := w.Screen()
	screen.Refresh = 0
	return screen, ok
}

func wantScreen(t testing.TB, w display.Window, want display.Screen) {
	t.Helper()
	if got, ok := screenSizeAndScale(w); !ok || got != want {
		t.Fatalf("Screen() = %+v, %v; want %+v", got, ok, want)
	}
}

func awaitScreen(t testing.TB, b *backend, w display.Window, want display.Screen) {
	t.Helper()
	awaitChange(t, b, fmt.Sprintf("the screen to be %+v", want), func() bool {
		got, ok := screenSizeAndScale(w)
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

// wantOpenToFailQuietly holds the retry back, so that any change is one too soon.
func wantOpenToFailQuietly(t testing.TB, b *backend) {
	t.Helper()
	b.retry.due = time.Now().Add(time.Hour)
	_, err := b.Open(display.Focused)
	wantError(t, err, display.ErrNoOutput)
	if settleAndTakeChange(t, b) {
		t.Error("a failed Open fired Changes, so a caller that retries would spin")
	}
}
