package wayland

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

type versions = map[wlwire.Interface]uint32

var (
	laptop  = testcompositor.Output{Name: "eDP-1", Area: image.Pt(1280, 770), Scale: 1.5}
	monitor = testcompositor.Output{Name: "DP-2", Area: image.Pt(1920, 1080), Scale: 2}
	both    = []testcompositor.Output{laptop, monitor}
)

func screenOn(o testcompositor.Output) display.Screen {
	return screenOf(o.Name, o.Area.X, o.Area.Y, o.Scale)
}

func TestOutputNames(t *testing.T) {
	for name, test := range map[string]struct {
		versions versions
		want     []string
	}{
		"from wl_output":  {versions{wlwire.XDGOutputManager: 0}, []string{"eDP-1", "DP-2"}},
		"from xdg-output": {versions{wlwire.Output: 3}, []string{"eDP-1", "DP-2"}},
		"made up":         {versions{wlwire.Output: 2, wlwire.XDGOutputManager: 1}, []string{"output-1", "output-2"}},
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{Outputs: both, Versions: test.versions})
			if got := b.Outputs(); !slices.Equal(got, test.want) {
				t.Fatalf("Outputs() = %q, want %q", got, test.want)
			}
			c.Unplug(laptop.Name)
			settle(t, b)
			present(t, open(t, b, test.want[1]), somewhere, red)
			if got := onlySurface(t, c, b).Output; got != monitor.Name {
				t.Errorf("the toast is on %s", got)
			}
		})
	}
}

func TestFocusedOutputIsKnownAfterOpen(t *testing.T) {
	for name, reveal := range map[string]testcompositor.Reveal{
		"told at once": testcompositor.RevealOnConfigure, "told when mapped": testcompositor.RevealOnMap,
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{Outputs: both, Reveal: reveal})
			c.Focus(monitor.Name)
			w := open(t, b, display.Focused)
			wantScreen(t, w, screenOn(monitor))

			// The toast stays where it opened, and so does what measures its area.
			c.Focus(laptop.Name)
			present(t, w, somewhere, red)
			if got := onlySurface(t, c, b).Output; got != monitor.Name {
				t.Errorf("the toast is on %s", got)
			}
			wantScreen(t, w, screenOn(monitor))
		})
	}
}

func TestFocusedOutputThatIsToldOnlyWhenPainted(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: both, Reveal: testcompositor.RevealOnFrame})
	c.Focus(monitor.Name)
	c.HoldFrames(true)
	w := open(t, b, display.Focused)
	if screen, ok := w.Screen(); !ok || screen.Area != monitor.Area {
		t.Fatalf("Screen() = %+v, %v", screen, ok)
	}
	present(t, w, somewhere, red)
	c.HoldFrames(false)
	awaitScreen(t, b, w, screenOn(monitor))
}

func TestFractionalScaleIsKnownBeforeTheFirstFrame(t *testing.T) {
	for name, likeKWin := range map[string]bool{"no scale is stated": false, "scale 1 is stated": true} {
		t.Run(name, func(t *testing.T) {
			output := laptop
			c, b := startScripted(t, testcompositor.Options{
				Outputs: []testcompositor.Output{output}, Reveal: testcompositor.RevealOnMap, StatesScaleOneAtFirst: likeKWin,
			})
			for _, scale := range []float64{1.5, 1.35, 1, 0.75, 2} {
				output.Scale = scale
				c.SetOutput(output)
				settle(t, b)
				// The second window guesses its work area, and must not be refused.
				for range 2 {
					w := open(t, b, display.Focused)
					wantScreen(t, w, screenOn(output))
					present(t, w, somewhere, red)
					settle(t, b)
					wantScreen(t, w, screenOn(output))
					w.Close()
				}
			}
		})
	}
}

func TestRefreshFollowsTheMode(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	output := testcompositor.DefaultOutput
	for millihertz, want := range map[int]time.Duration{59940: 16683350, 125000: 8 * time.Millisecond, 0: 0} {
		output.Millihertz = millihertz
		c.SetOutput(output)
		awaitChange(t, b, "a refresh of "+want.String(), func() bool {
			screen, _ := w.Screen()
			return screen.Refresh == want
		})
	}
}

func TestOutputsComeAndGo(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: []testcompositor.Output{}})
	_, err := b.Open(display.Focused)
	wantError(t, err, display.ErrNoOutput)

	for range 3 {
		c.SetOutput(laptop)
		awaitChange(t, b, "the output to appear", func() bool { return len(b.Outputs()) > 0 })
		_, err = b.Open("no such output")
		wantError(t, err, display.ErrNoOutput)
		w := open(t, b, display.Focused)
		wantScreen(t, w, screenOn(laptop))
		present(t, w, somewhere, red)
		settleAndTakeChange(t, b)

		c.Unplug(laptop.Name)
		awaitGone(t, b, w)
		wantError(t, w.Present(frame(w, somewhere, red)), display.ErrNoOutput)
		w.Close()
		_, err = b.Open(laptop.Name)
		wantError(t, err, display.ErrNoOutput)
	}
	settle(t, b)
	if left := c.Usage().Objects[wlwire.Output]; left != 0 {
		t.Errorf("%d outputs were never released", left)
	}
}

func TestOutputThatLeavesBeforeItIsDescribed(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: []testcompositor.Output{laptop}})
	c.Freeze(true)
	c.SetOutput(monitor)
	c.Unplug(monitor.Name)
	c.Freeze(false)
	settle(t, b)
	if got := b.Outputs(); !slices.Equal(got, []string{laptop.Name}) {
		t.Errorf("Outputs() = %q", got)
	}
}

func TestSurfacesThatTheCompositorCloses(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	settleAndTakeChange(t, b)
	c.RefuseSurfaces(true)
	awaitGone(t, b, w)
	w.Close()
	settleAndTakeChange(t, b)

	wantOpenToFailQuietly(t, b)
	if left := c.Usage().Objects[testcompositor.LayerSurface]; left != 0 {
		t.Errorf("%d closed surfaces were never destroyed", left)
	}
}

func TestRefusedCallerIsWokenEverMoreSeldom(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	settleAndTakeChange(t, b)
	c.RefuseSurfaces(true)
	for _, wait := range []time.Duration{firstRetryDelay, 2 * firstRetryDelay} {
		start := time.Now()
		_, err := b.Open(display.Focused)
		wantError(t, err, refusedError{})
		testdesk.Receive(t, "the time to try again", b.Changes())
		if waited := time.Since(start); waited < wait {
			t.Errorf("Changes fired after %v, want at least %v", waited, wait)
		}
	}
	c.RefuseSurfaces(false)
	present(t, open(t, b, display.Focused), somewhere, red)
	onlySurface(t, c, b)
}
