package wayland

import (
	"fmt"
	"image"
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/display"
	"github.com/toastd/toastd/internal/testdesk"
)

const firstOutput = "HEADLESS-1"

func startSway(t testing.TB, options testdesk.SwayOptions) (*testdesk.Sway, *backend) {
	t.Helper()
	desk := testdesk.New(t)
	options.Size = image.Pt(800, 600)
	sway := desk.StartSway(options)
	return sway, dial(t, desk)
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
			dotted, dot := frame(w, somewhere, red), image.Pt(7, 3)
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
