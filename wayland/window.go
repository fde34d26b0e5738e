package wayland

import (
	"fmt"
	"image"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// maxHeldBuffers allows one on screen, one committed and one to spare for a
// compositor that is late in releasing.
const maxHeldBuffers = 3

// window implements display.Window with two layer surfaces. The toast is
// anchored to the work area's top left corner and placed by its margins. The
// gauge is stretched over the work area but given no pixels: the size that the
// compositor offers it is the only news of panels that a client gets.
type window struct {
	*backend
	toast, gauge *layer
	// These are null while they are not in use.
	viewport, fractionalScale, frameCallback, inhibitor wlwire.ID

	// output is nil until the compositor reveals its choice; assumed stands in.
	output, assumed *output
	geometry
	bufferScale int
	// guessing is set until the geometry that Open assumed has been checked
	// against told, the Screen that the caller is drawing for.
	guessing bool
	told     display.Screen

	answered, opened, shown, destroyed bool
}

// geometry is what only a surface is told of its output.
type geometry struct {
	area           image.Point
	preferredScale float64 // 0 until the compositor states one
}

// notify fires Changes, but not during Open: a caller that tries again on every
// change would spin against a compositor that closes every surface.
func (w *window) notify() { w.changed = w.changed || w.opened }

func (w *window) Screen() (display.Screen, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.told = w.screen()
	return w.told, !w.gone()
}

func (w *window) screen() display.Screen {
	on := w.likelyOutput()
	screen := display.Screen{Output: on.name, Area: w.area, Scale: w.preferredScale, Translucent: true}
	if screen.Scale == 0 {
		screen.Scale = float64(on.scale)
	}
	return screen
}

func (w *window) likelyOutput() *output {
	if w.output != nil {
		return w.output
	}
	return w.assumed
}

func (w *window) gone() bool {
	return w.destroyed || w.toast.closed || w.gauge.closed || w.likelyOutput().removed || w.Err() != nil
}

func (w *window) Ready() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.frameCallback == 0 && !w.starved()
}

func (w *window) starved() bool { return w.buffers.held(w) >= maxHeldBuffers }

// bufferReleasing is called just before one of the window's buffers comes free.
func (w *window) bufferReleasing() {
	if w.starved() {
		w.notify()
	}
}

func (w *window) Present(frame display.Frame) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err := w.Err(); err != nil {
		return err
	}
	if w.guessing {
		if err := w.checkGuess(); err != nil {
			return err
		}
	}
	if w.gone() {
		return display.ErrNoOutput
	}
	drawErr := w.draw(frame)
	// This holds even for a frame that was refused, so that a compositor which
	// keeps its buffers cannot keep the screen on.
	w.keepScreenOn(frame.KeepScreenOn && w.shown)
	if err := w.flush(); err != nil {
		return err
	}
	return drawErr
}

func (w *window) draw(frame display.Frame) error {
	logical, device := frame.Bounds.Size(), frame.Pixels.Rect.Size()
	// The scale comes from the frame, as the output's may have changed since it
	// was drawn, and a buffer that its scale does not divide is a fatal error.
	scale := device.X / max(1, logical.X)
	if frame.Bounds.Empty() || frame.Pixels.Rect.Empty() || w.viewport == 0 && logical.Mul(scale) != device {
		return fmt.Errorf("cannot show %d by %d pixels in a window of %d by %d", device.X, device.Y, logical.X, logical.Y)
	}
	if w.starved() {
		return display.ErrBusy
	}
	buf, err := w.buffers.take(w, device)
	if err != nil {
		return err
	}
	display.CopyBGRA(buf.memory, device.X*bytesPerPixel, frame.Pixels, frame.Opacity)

	if w.shown && !w.toast.bounds.In(frame.Bounds) {
		w.toast.vacate()
	}
	if w.viewport != 0 {
		w.wire.Send(w.viewport, wlwire.ViewportSetDestination).Int(logical.X, logical.Y)
	} else if scale != w.bufferScale {
		w.bufferScale = scale
		w.wire.Send(w.toast.surface, wlwire.SurfaceSetBufferScale).Int(scale)
	}
	// One callback at a time, or they would pile up while the screen is off.
	if w.frameCallback == 0 {
		w.frameCallback = w.wire.New(w.frameDone)
		w.wire.Send(w.toast.surface, wlwire.SurfaceFrame).ID(w.frameCallback)
	}
	w.toast.place(frame.Bounds)
	w.toast.attach(buf)
	w.toast.commit()
	w.gauge.acknowledge()
	w.shown = true
	return nil
}

func (w *window) frameDone(*wlwire.Message) {
	w.frameCallback = 0
	w.notify()
}

func (w *window) keepScreenOn(wanted bool) {
	switch {
	case !wanted:
		w.wire.Destroy(w.inhibitor, wlwire.IdleInhibitorDestroy)
		w.inhibitor = 0
	case w.inhibitor == 0 && w.idleInhibitors != 0:
		w.inhibitor = w.wire.New(nil)
		w.wire.Send(w.idleInhibitors, wlwire.IdleInhibitManagerCreate).ID(w.inhibitor, w.toast.surface)
	}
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
	if w.shown && w.output != nil && !w.gone() {
		w.output.lastSeen = w.geometry
	}
	w.destroyed = true
	w.keepScreenOn(false)
	w.wire.Ignore(w.frameCallback)
	w.wire.Destroy(w.fractionalScale, wlwire.FractionalScaleDestroy)
	w.wire.Destroy(w.viewport, wlwire.ViewportDestroy)
	w.gauge.destroy()
	w.toast.destroy()
	w.buffers.disown(w)
	_ = w.flush() // Done reports a lost connection, which has removed the window anyway.
}
