package wayland

import (
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
)

// startUsed has had one toast on the laptop's screen, so Open can guess.
func startUsed(t *testing.T) (*testcompositor.Compositor, *backend) {
	c, b := startScripted(t, testcompositor.Options{Outputs: []testcompositor.Output{laptop}})
	w := open(t, b, display.Focused)
	present(t, w, somewhere, red)
	w.Close()
	settleAndTakeChange(t, b)
	return c, b
}

func TestLaterOpenDoesNotWaitForTheCompositor(t *testing.T) {
	c, b := startUsed(t)
	c.Freeze(true)
	w := open(t, b, display.Focused)
	wantScreen(t, w, screenOn(laptop))
	drawn := frame(w, somewhere, blue)
	c.Freeze(false)
	wantError(t, w.Present(drawn), nil)
	if got := onlySurface(t, c, b).Bounds; got != somewhere {
		t.Errorf("the toast is at %v", got)
	}
}

func TestFrameDrawnForWrongGuessIsNotShown(t *testing.T) {
	withPanel, rescaled := laptop, laptop
	withPanel.Area.Y -= 30
	withPanel.Panels.Y += 30
	rescaled.Scale = 1.25
	for name, changed := range map[string]testcompositor.Output{"work area": withPanel, "scale": rescaled} {
		t.Run(name, func(t *testing.T) {
			c, b := startUsed(t)
			c.Freeze(true)
			w := open(t, b, display.Focused)
			drawn := frame(w, somewhere, blue)
			c.SetOutput(changed)
			c.Freeze(false)
			wantError(t, w.Present(drawn), display.ErrBusy)
			if !settleAndTakeChange(t, b) || len(c.Surfaces()) > 0 {
				t.Fatal("want Changes to fire, and nothing on screen")
			}
			wantScreen(t, w, screenOn(changed))
			present(t, w, somewhere, blue)
			onlySurface(t, c, b)
		})
	}
}

func TestGuessIsNotRepeatedWhenSurfacesAreRefused(t *testing.T) {
	c, b := startUsed(t)
	c.RefuseSurfaces(true)
	w := open(t, b, display.Focused)
	wantError(t, w.Present(frame(w, somewhere, red)), display.ErrNoOutput)
	w.Close()
	settleAndTakeChange(t, b)

	wantOpenToFailQuietly(t, b)
}
