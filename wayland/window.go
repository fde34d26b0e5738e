package wayland

import (
	"image"
	"slices"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// window implements display.Window with two layer surfaces. The toast is
// anchored to the top left corner of the layers' area and placed by its margins.
// The probe is stretched over that area but given no pixels: the size that the
// compositor offers it is all that a client learns of panels.
type window struct {
	*backend
	toast, probe *layer
	// These are null while they are not in use.
	viewport, fractionalScale, frameCallback, inhibitor wlwire.ID

	// output is nil until the compositor reveals its choice. Until then, assumed
	// stands in for it.
	output, assumed *output
	workArea
	// preferredScale is 0 until the compositor states one.
	preferredScale float64
	// told is the Screen that the caller last got, and so is drawing for.
	told display.Screen
	// guessing is set until the work area that Open assumed has been checked.
	guessing bool

	// bufferScale and opacity are those of the last frame.
	bufferScale int
	opacity     uint8
	// awaitingFrame is set once Ready has refused the caller, who then waits for
	// Changes.
	awaitingFrame bool

	// These are the steps in a window's life, in order: the compositor has seen
	// its surfaces, Open has returned, it has been given a frame, the compositor
	// has painted one, and it has been closed.
	answered, opened, shown, painted, destroyed bool
}

// workArea is the part of an output where toasts may go.
type workArea struct {
	// layerArea is the size of the area in which the compositor places layer surfaces.
	layerArea image.Point
	panels    panels
}

func (a workArea) size() image.Point {
	size := a.layerArea.Sub(a.panels.topLeft).Sub(a.panels.bottomRight)
	return image.Pt(max(1, size.X), max(1, size.Y))
}

// wakeCaller fires Changes, but not during Open: a caller that tries again on
// every change would spin against a compositor that closes every surface. See retry.
func (w *window) wakeCaller() {
	if w.opened {
		w.changed = true
	}
}

// reportChange wakes the caller if what it was told of the screen no longer holds.
func (w *window) reportChange() {
	if w.opened && (w.isGone() || w.screen() != w.told) {
		w.wakeCaller()
	}
}

func (w *window) Screen() (display.Screen, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.told = w.screen()
	return w.told, !w.isGone()
}

func (w *window) screen() display.Screen {
	on := w.likelyOutput()
	screen := display.Screen{Output: on.name, Area: w.size(), Scale: w.scale(), Refresh: on.described.refresh, Translucent: true}
	if w.isResampled(on) {
		screen.ResampledTo = on.exactScale()
	}
	return screen
}

func (w *window) scale() float64 {
	on := w.likelyOutput()
	switch {
	case w.fractionalScale == 0:
		return float64(on.described.wholeScale)
	case w.preferredScale == 0, w.preferredScale == 1 && w.toast.entered == nil:
		// Until a surface is on screen, some compositors state no scale for it,
		// and KWin 5 states 1.
		return on.exactScale()
	}
	return w.preferredScale
}

func (w *window) likelyOutput() *output {
	if w.output != nil {
		return w.output
	}
	return w.assumed
}

func (w *window) isGone() bool {
	return w.destroyed || w.toast.closed || w.probe.closed || w.likelyOutput().removed || w.Err() != nil
}

func (w *window) Close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.destroy()
}

func (w *window) destroy() {
	if w.destroyed {
		return
	}
	if w.shown && w.output != nil && !w.isGone() {
		w.output.lastWorkArea = w.workArea
	}
	w.destroyed = true
	w.windows = slices.DeleteFunc(w.windows, func(other *window) bool { return other == w })
	w.keepScreenOn(false)
	w.wire.Ignore(w.frameCallback)
	w.wire.Destroy(w.fractionalScale, wlwire.FractionalScaleDestroy)
	w.wire.Destroy(w.viewport, wlwire.ViewportDestroy)
	w.destroyLayers(w.probe, w.toast)
	w.buffers.disown(w)
	_ = w.flush() // Done reports a lost connection, which has removed the window anyway.
}
