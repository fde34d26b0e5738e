package wayland

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const firstOutput = "HEADLESS-1"

func startSway(t testing.TB, options testdesk.SwayOptions) (*testdesk.Sway, *backend) {
	t.Helper()
	desk := testdesk.New(t)
	options.Size = image.Pt(800, 600)
	sway := desk.StartSway(options)
	return sway, dial(t, desk.Getenv)
}

// awaitPixels waits until a colour covers just these device pixels of an output.
func awaitPixels(t testing.TB, sway *testdesk.Sway, output string, fill color.RGBA, want image.Rectangle) *image.RGBA {
	t.Helper()
	var picture *image.RGBA
	testdesk.Eventually(t, fmt.Sprintf("%v at %v on %s", fill, want, output), func() bool {
		picture = sway.Screenshot(output)
		return testdesk.ColorBounds(picture, fill) == want
	})
	return picture
}

func TestSwayShowsEveryDevicePixel(t *testing.T) {
	for _, scale := range []int{1, 2} {
		t.Run(fmt.Sprint("scale ", scale), func(t *testing.T) {
			sway, b := startSway(t, testdesk.SwayOptions{Scale: float64(scale)})
			w := open(t, b, display.Focused)
			wantScreen(t, w, screenOf(firstOutput, 800/scale, 600/scale, float64(scale)))

			// A single pixel would be blurred by any resampling.
			dot := image.Pt(7, 3)
			dotted := frame(w, somewhere, red)
			dotted.Pixels.SetRGBA(dot.X, dot.Y, blue)
			testdesk.Must(t, w.Present(dotted))
			device := image.Rectangle{somewhere.Min.Mul(scale), somewhere.Max.Mul(scale)}
			picture := awaitPixels(t, sway, firstOutput, red, device)
			if got, want := testdesk.ColorBounds(picture, blue), image.Rect(0, 0, 1, 1).Add(device.Min).Add(dot); got != want {
				t.Errorf("the dot is at %v, want %v", got, want)
			}

			w.Close()
			awaitPixels(t, sway, firstOutput, red, image.Rectangle{})
		})
	}
}

func TestSwayBlendsMovesAndResizes(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	w := open(t, b, firstOutput)
	faded := frame(w, somewhere, color.RGBA{A: 255})
	faded.Opacity = 128
	testdesk.Must(t, w.Present(faded))
	awaitPixels(t, sway, firstOutput, color.RGBA{127, 127, 127, 255}, somewhere)

	output := image.Rect(0, 0, 800, 600)
	for _, bounds := range []image.Rectangle{
		image.Rect(400, 500, 790, 590), image.Rect(-12, -8, 60, 40), image.Rect(700, 560, 812, 610), output.Inset(-10), somewhere,
	} {
		awaitChange(t, b, "a frame callback", w.Ready)
		present(t, w, bounds, red)
		picture := awaitPixels(t, sway, firstOutput, red, bounds.Intersect(output))
		if got := testdesk.Foreground(picture, white); got != bounds.Intersect(output) {
			t.Errorf("a move to %v left pixels in %v", bounds, got)
		}
		wantScreen(t, w, screenOf(firstOutput, 800, 600, 1))
	}
}

func TestSwayKeepsClearOfPanels(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	sway.AddPanel("top", 30)
	w := open(t, b, display.Focused)
	wantScreen(t, w, screenOf(firstOutput, 800, 570, 1))
	present(t, w, somewhere, red)
	awaitPixels(t, sway, firstOutput, red, somewhere.Add(image.Pt(0, 30)))

	sway.AddPanel("bottom", 40)
	awaitScreen(t, b, w, screenOf(firstOutput, 800, 530, 1))
	present(t, w, image.Rect(0, 500, 800, 530), blue)
	awaitPixels(t, sway, firstOutput, blue, image.Rect(0, 530, 800, 560))
}

func TestSwayChangesTheOutputUnderAToast(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	w := open(t, b, display.Focused)
	present(t, w, somewhere, red)

	sway.Msg("output * scale 2")
	awaitScreen(t, b, w, screenOf(firstOutput, 400, 300, 2))
	present(t, w, somewhere, blue)
	awaitPixels(t, sway, firstOutput, blue, image.Rect(200, 100, 600, 220))

	sway.Msg("output * transform 90")
	awaitScreen(t, b, w, screenOf(firstOutput, 300, 400, 2))

	sway.Msg("output * transform normal scale 1 mode --custom 640x480")
	awaitScreen(t, b, w, screenOf(firstOutput, 640, 480, 1))
	present(t, w, somewhere, red)
	awaitPixels(t, sway, firstOutput, red, somewhere)
}

func TestSwayWithTwoOutputs(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	second := sway.AddOutput()
	sway.Msg("output", second, "scale 2")
	settle(t, b)
	if got, want := b.Outputs(), []string{firstOutput, second}; !slices.Equal(got, want) {
		t.Fatalf("Outputs() = %q, want %q", got, want)
	}

	sway.Msg("focus output", second)
	focused, named := open(t, b, display.Focused), open(t, b, firstOutput)
	wantScreen(t, focused, screenOf(second, 400, 300, 2))
	wantScreen(t, named, screenOf(firstOutput, 800, 600, 1))
	present(t, focused, somewhere, red)
	present(t, named, somewhere, blue)
	awaitPixels(t, sway, second, red, image.Rect(200, 100, 600, 220))
	awaitPixels(t, sway, firstOutput, blue, somewhere)

	sway.Msg("output", second, "scale 1")
	awaitScreen(t, b, focused, screenOf(second, 800, 600, 1))

	sway.Msg("focus output", firstOutput)
	wantScreen(t, open(t, b, display.Focused), screenOf(firstOutput, 800, 600, 1))
}

func TestSwayLeavesNoTrailOnASecondOutput(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	second := sway.AddOutput()
	settle(t, b)
	w := open(t, b, second)
	moved := somewhere.Add(image.Pt(0, 200))
	for _, bounds := range []image.Rectangle{somewhere, moved, moved.Inset(20)} {
		awaitChange(t, b, "a frame callback", w.Ready)
		present(t, w, bounds, red)
		awaitPixels(t, sway, second, red, bounds)
	}
}

func TestSwayPassesClicksAndKeysThrough(t *testing.T) {
	desk := testdesk.New(t)
	x := desk.StartX11(testdesk.X11Options{})
	sway := desk.StartSway(testdesk.SwayOptions{Nested: true})
	wev := sway.StartWev()
	present(t, open(t, dial(t, desk.Getenv), display.Focused), somewhere, red)
	testdesk.Eventually(t, "the toast to cover the window", func() bool {
		return testdesk.ColorBounds(x.Screenshot(), red) == somewhere
	})

	inside := somewhere.Min.Add(image.Pt(30, 20))
	x.Click(inside)
	x.Type("a")
	testdesk.Eventually(t, "the click and the key to arrive", func() bool {
		return slices.Equal(wev.Clicks(), []image.Point{inside}) && slices.Equal(wev.Keys(), []string{"a"})
	})
}

func TestSwayKeepsToastsBelowTheLocker(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	second := sway.AddOutput()
	settle(t, b)
	visible := open(t, b, firstOutput)
	present(t, visible, somewhere, red)
	notYetDrawn := open(t, b, second)
	awaitPixels(t, sway, firstOutput, red, somewhere)

	unlock := sway.Lock("#008000")
	green := color.RGBA{0, 128, 0, 255}
	awaitPixels(t, sway, second, green, image.Rect(0, 0, 800, 600))
	awaitPixels(t, sway, firstOutput, red, image.Rectangle{})
	moved := somewhere.Add(image.Pt(0, 100))
	present(t, visible, moved, blue)
	present(t, notYetDrawn, moved, blue)
	present(t, open(t, b, firstOutput), moved, blue)
	settle(t, b)
	for _, name := range []string{firstOutput, second} {
		if got := testdesk.Foreground(sway.Screenshot(name), green); !got.Empty() {
			t.Errorf("%v shows above the locker on %s", got, name)
		}
	}

	unlock()
	awaitPixels(t, sway, firstOutput, blue, moved)
	awaitPixels(t, sway, second, blue, moved)
}

// Each restacking makes sway arrange its layers, which must not cause another.
func TestSwayRestackingComesToAnEnd(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	still, moving := open(t, b, firstOutput), open(t, b, firstOutput)
	present(t, still, somewhere, red)
	unlock := sway.Lock("#008000")
	unlock()
	awaitPixels(t, sway, firstOutput, red, somewhere)
	lastSerial := func() uint32 {
		settle(t, b)
		b.mu.Lock()
		defer b.mu.Unlock()
		return b.windows[0].toast.serial
	}
	present(t, moving, somewhere.Add(image.Pt(0, 100)), blue)
	testdesk.Eventually(t, "sway to stop arranging", func() bool {
		before := lastSerial()
		return lastSerial() == before
	})
}

func TestSwayReportsIdleness(t *testing.T) {
	_, b := startSway(t, testdesk.SwayOptions{})
	states := watchAttention(b, 10*time.Millisecond)
	wantAttention(t, states, display.Attention{})
	wantAttention(t, states, display.Attention{Idle: true})
}

func TestSwayAdmitsItsLimitations(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	wantLimitations(t, b, display.FeatureLock)
	sway.Msg("output * scale 1.5")
	settle(t, b)
	wantLimitations(t, b, display.FeatureLock, display.FeatureSharpText)
}

func TestSwayFullscreen(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	sway.StartWev()
	if b.Fullscreen() {
		t.Error("a tiled window counts as fullscreen")
	}
	sway.Msg("fullscreen enable")
	testdesk.Eventually(t, "the window to be fullscreen", b.Fullscreen)
	present(t, open(t, b, display.Focused), somewhere, red)
	awaitPixels(t, sway, firstOutput, red, somewhere)

	sway.Msg("workspace elsewhere")
	testdesk.Eventually(t, "a hidden window not to count", func() bool { return !b.Fullscreen() })
}

func TestSwayFrozenAndThenKilled(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	w := open(t, b, display.Focused)
	sway.Signal(syscall.SIGSTOP)
	testdesk.Eventually(t, "the buffers to run out", func() bool {
		return errors.Is(w.Present(frame(w, somewhere, red)), display.ErrBusy)
	})
	sway.Signal(syscall.SIGCONT)
	awaitChange(t, b, "a buffer", func() bool { return w.Present(frame(w, somewhere, blue)) == nil })
	awaitPixels(t, sway, firstOutput, blue, somewhere)

	sway.Signal(syscall.SIGKILL)
	testdesk.Receive(t, "the connection to end", b.Done())
	wantError(t, b.Err(), errLost)
	wantError(t, w.Present(frame(w, somewhere, red)), errLost)
	w.Close()
}
