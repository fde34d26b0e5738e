package wayland

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"maps"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

func wantShown(t *testing.T, got testcompositor.Surface, want display.Frame) {
	t.Helper()
	// The surface may be larger than the frame, if the rest of it is clear.
	padded := image.NewRGBA(got.Pixels.Rect.Union(want.Pixels.Rect))
	draw.Draw(padded, want.Pixels.Rect, want.Pixels, image.Point{}, draw.Src)
	if got.Bounds.Min != want.Bounds.Min || !want.Bounds.In(got.Bounds) || !bytes.Equal(got.Pixels.Pix, padded.Pix) {
		t.Errorf("showing %v of %v at %v, want %v of %v at %v",
			got.Pixels.Rect.Size(), got.Pixels.At(0, 0), got.Bounds, want.Pixels.Rect.Size(), want.Pixels.At(0, 0), want.Bounds)
	}
}

func TestWindowIsAClickThroughOverlay(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	settle(t, b)
	if len(c.Surfaces()) != 0 || !w.Ready() {
		t.Fatal("a new window must be invisible and ready")
	}
	present(t, w, somewhere, red)
	if got := onlySurface(t, c, b); got.Namespace != "toastd" || !got.Overlay || !got.ClickThrough || got.KeepsScreenOn {
		t.Errorf("got %+v", got)
	}
	w.Close()
	w.Close()
	settle(t, b)
	if len(c.Surfaces()) != 0 {
		t.Error("the surface outlived its window")
	}
}

func TestScaleChangesUnderAToast(t *testing.T) {
	odd := image.Rect(5, 9, 206, 70)
	for name, test := range map[string]struct {
		versions versions
		want     []float64
	}{
		"fractional":            {nil, []float64{1.25, 1.5, 3, 1}},
		"no fractional scaling": {versions{wlwire.FractionalScaleManager: 0}, []float64{2, 2, 3, 1}},
		"no viewporter":         {versions{wlwire.Viewporter: 0}, []float64{2, 2, 3, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{Versions: test.versions})
			w := open(t, b, display.Focused)
			for i, scale := range []float64{1.25, 1.5, 3, 1} {
				stale := frame(w, odd, blue)
				settleAndTakeChange(t, b)
				changed := testcompositor.DefaultOutput
				changed.Scale = scale
				c.SetOutput(changed)
				want := screenOf(changed.Name, changed.Area.X, changed.Area.Y, test.want[i])
				if want.Scale != scale {
					want.ResampledTo = scale
				}
				awaitScreen(t, b, w, want)
				// A frame drawn just before the change must still be valid.
				for _, next := range []display.Frame{stale, frame(w, odd, red)} {
					testdesk.Must(t, w.Present(next))
					wantShown(t, onlySurface(t, c, b), next)
				}
			}
		})
	}
}

func TestWorkAreaChangesUnderAToast(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: both, Reveal: testcompositor.RevealOnMap})
	w := open(t, b, display.Focused)
	present(t, w, somewhere, red)
	settleAndTakeChange(t, b)
	withPanel := laptop
	withPanel.Area.Y -= 40
	withPanel.Panels.Y += 40
	c.SetOutput(withPanel)
	awaitScreen(t, b, w, screenOn(withPanel))
}

func TestFramesThatCannotBeShownAreRefused(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Versions: versions{wlwire.Viewporter: 0}})
	w := open(t, b, display.Focused)
	good := frame(w, somewhere, red)
	testdesk.Must(t, w.Present(good))
	for _, bad := range []display.Frame{
		{Pixels: good.Pixels},
		{Pixels: testdesk.Solid(image.Point{}, blue), Bounds: somewhere},
		{Pixels: testdesk.Solid(image.Pt(300, 90), blue), Bounds: somewhere},
		{Pixels: testdesk.Solid(image.Pt(100, 30), blue), Bounds: somewhere},
	} {
		wantOneLine(t, w.Present(bad), "cannot show")
	}
	wantShown(t, onlySurface(t, c, b), good)
}

func TestScreenThatIsOffStallsNothing(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	c.HoldFrames(true)
	w := open(t, b, display.Focused)
	for shade := range uint8(20) {
		next := frame(w, somewhere, color.RGBA{R: shade, A: 255})
		testdesk.Must(t, w.Present(next))
		wantShown(t, onlySurface(t, c, b), next)
	}
	if waiting := c.Usage().Objects[testcompositor.Callback]; waiting != 1 || w.Ready() {
		t.Errorf("%d callbacks are waiting, and Ready() = %v", waiting, w.Ready())
	}
	settleAndTakeChange(t, b)
	c.HoldFrames(false)
	awaitChange(t, b, "a frame callback", w.Ready)
}

func TestKeepScreenOnIsAlwaysReleased(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	c.HoldBuffers(true)
	w := open(t, b, display.Focused)
	wantInhibitors := func(want int) {
		t.Helper()
		settle(t, b)
		if got := c.Usage().Objects[testcompositor.IdleInhibitor]; got != want {
			t.Fatalf("%d inhibitors, want %d", got, want)
		}
	}
	plain, inhibiting := frame(w, somewhere, red), frame(w, somewhere, red)
	inhibiting.KeepScreenOn = true
	for range maxHeldBuffers {
		testdesk.Must(t, w.Present(inhibiting))
		wantInhibitors(1)
	}
	if !onlySurface(t, c, b).KeepsScreenOn {
		t.Error("the inhibitor is not on the visible surface")
	}
	wantError(t, w.Present(plain), display.ErrBusy)
	wantInhibitors(0)
	wantError(t, w.Present(inhibiting), display.ErrBusy)
	wantInhibitors(1)
	w.Close()
	wantInhibitors(0)
}

func TestKeepScreenOnSurvivesTheCompositorsFadeIn(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	c.HoldFrames(true)
	w := open(t, b, display.Focused)
	inhibiting := frame(w, somewhere, red)
	inhibiting.KeepScreenOn = true
	testdesk.Must(t, w.Present(inhibiting))
	if onlySurface(t, c, b).KeepsScreenOn {
		t.Fatal("the compositor counted an inhibitor on a transparent surface")
	}
	c.HoldFrames(false)
	if !onlySurface(t, c, b).KeepsScreenOn {
		t.Error("the inhibitor was not made again once the surface was painted")
	}
}

func TestMoveNeedsNoBufferAndNoAnswer(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: []testcompositor.Output{laptop}})
	c.HoldBuffers(true)
	w := open(t, b, display.Focused)
	gliding := frame(w, somewhere, red)
	for range maxHeldBuffers {
		testdesk.Must(t, w.Present(gliding))
	}
	settle(t, b)
	c.Freeze(true)
	gliding.SamePixels = true
	for range 20 {
		gliding.Bounds = gliding.Bounds.Add(image.Pt(1, 3))
		testdesk.Must(t, w.Present(gliding))
	}
	c.Freeze(false)
	wantShown(t, onlySurface(t, c, b), gliding)

	gliding.Opacity = 0
	wantError(t, w.Present(gliding), display.ErrBusy)
	c.HoldBuffers(false)
	settle(t, b)
	testdesk.Must(t, w.Present(gliding))
	if got := onlySurface(t, c, b); got.Frames != maxHeldBuffers+1 || got.Pixels.RGBAAt(0, 0).A != 0 {
		t.Errorf("after a change of opacity, there were %d buffers and the colour is %v", got.Frames, got.Pixels.At(0, 0))
	}
}

func TestFramesWakeOnlyACallerThatWaitsForThem(t *testing.T) {
	_, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	settleAndTakeChange(t, b)
	for inset := range 5 {
		present(t, w, somewhere.Inset(inset), red)
		if settleAndTakeChange(t, b) {
			t.Fatal("Changes fired though the caller was waiting for nothing")
		}
	}
}

func TestOptionalProtocolsMayBeMissing(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Versions: versions{wlwire.IdleInhibitManager: 0, wlwire.ToplevelManager: 0}})
	c.SetToplevels(testcompositor.Toplevel{Activated: true, Fullscreen: true})
	w := open(t, b, display.Focused)
	inhibiting := frame(w, somewhere, red)
	inhibiting.KeepScreenOn = true
	testdesk.Must(t, w.Present(inhibiting))
	wantShown(t, onlySurface(t, c, b), inhibiting)
	if b.Fullscreen() {
		t.Error("Fullscreen() is true though the compositor does not say")
	}
}

func TestFullscreenLeavesNoSubscription(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	before := c.Usage().Objects
	for _, test := range []struct {
		toplevels []testcompositor.Toplevel
		want      bool
	}{
		{nil, false},
		{[]testcompositor.Toplevel{{}, {Activated: true, Fullscreen: true}, {}}, true},
		{[]testcompositor.Toplevel{{Activated: true}, {Fullscreen: true}}, false},
	} {
		c.SetToplevels(test.toplevels...)
		for range 5 {
			if got := b.Fullscreen(); got != test.want {
				t.Errorf("Fullscreen() = %v with %+v", got, test.toplevels)
			}
		}
	}
	settle(t, b)
	if after := c.Usage().Objects; !maps.Equal(before, after) {
		t.Errorf("objects went from %v to %v", before, after)
	}
}
