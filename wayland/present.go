package wayland

import (
	"cmp"
	"fmt"
	"image"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// maxHeldBuffers allows one on screen, one committed and one to spare for a
// compositor that is late in releasing.
const maxHeldBuffers = 3

func (w *window) Ready() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.awaitingFrame = w.frameCallback != 0
	return !w.awaitingFrame && !w.isOutOfBuffers()
}

func (w *window) isOutOfBuffers() bool { return w.buffers.countHeld(w) >= maxHeldBuffers }

// beforeBufferRelease is called just before one of the window's buffers comes free.
func (w *window) beforeBufferRelease() {
	if w.isOutOfBuffers() {
		w.wakeCaller()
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
	if w.isGone() {
		return cmp.Or(w.Err(), display.ErrNoOutput) // The connection may have ended just now.
	}
	frameErr := w.commitFrame(frame)
	// This holds even for a frame that was refused, so that a compositor which
	// keeps its buffers cannot keep the screen on.
	w.keepScreenOn(frame.KeepScreenOn && w.shown)
	if err := w.flush(); err != nil {
		return err
	}
	return frameErr
}

func (w *window) commitFrame(frame display.Frame) error {
	bounds, bufferSize, err := w.fitFrame(frame)
	if err != nil {
		return err
	}
	resized := !w.shown || bounds.Size() != w.toast.bounds.Size()
	var buf *buffer
	if resized || !frame.SamePixels || frame.Opacity != w.opacity {
		if w.isOutOfBuffers() {
			return display.ErrBusy
		}
		buf, err = w.buffers.take(w, bufferSize)
		if err != nil {
			return err
		}
		buf.fill(frame.Pixels, frame.Opacity)
	} else if bounds == w.toast.bounds {
		return nil
	}

	if w.shown && !w.toast.bounds.In(bounds) {
		w.toast.repaintOldPlace()
	}
	w.toast.place(bounds)
	if buf != nil {
		w.scaleBufferTo(bounds.Size(), buf)
		w.toast.attach(buf)
	}
	// One callback at a time, or they would pile up while the screen is off.
	if w.frameCallback == 0 {
		w.frameCallback = w.wire.New(w.handleFrameDone)
		w.wire.Send(w.toast.surface, wlwire.SurfaceFrame).ID(w.frameCallback)
	}
	w.toast.commit()
	w.probe.acknowledge()
	w.opacity = frame.Opacity
	w.shown = true
	return nil
}

// fitFrame returns where a frame's surface goes in the layers' area, and the
// size of its buffer. Both may be a little larger than the frame.
func (w *window) fitFrame(frame display.Frame) (bounds image.Rectangle, bufferSize image.Point, err error) {
	logical, device := frame.Bounds.Size(), frame.Pixels.Rect.Size()
	// Without a viewport, a buffer that is not a whole multiple of its surface
	// is a fatal error. The output's scale is no guide to that multiple, as it
	// may have changed since the frame was drawn.
	isWholeMultiple := logical.Mul(device.X/max(1, logical.X)) == device
	if frame.Bounds.Empty() || frame.Pixels.Rect.Empty() || w.viewport == 0 && !isWholeMultiple {
		return bounds, device, fmt.Errorf("cannot show %d by %d pixels in a window of %d by %d", device.X, device.Y, logical.X, logical.Y)
	}
	bounds = frame.Bounds.Add(w.panels.topLeft)
	scale := w.scale()
	if display.DeviceSize(logical, scale) != device {
		return bounds, device, nil // It was drawn for an earlier scale, and will be drawn again.
	}
	var reserved image.Point
	if whole := w.likelyOutput().size; whole != (image.Point{}) {
		reserved = whole.Sub(w.layerArea)
	}
	bounds = fitToPixelGrid(bounds, scale, reserved)
	return bounds, display.DeviceSize(bounds.Size(), scale), nil
}

// scaleBufferTo tells the compositor how large a buffer is in logical pixels.
func (w *window) scaleBufferTo(logical image.Point, buf *buffer) {
	if w.viewport != 0 {
		w.wire.Send(w.viewport, wlwire.ViewportSetDestination).Int(logical.X, logical.Y)
	} else if scale := buf.size.X / logical.X; scale != w.bufferScale {
		w.bufferScale = scale
		w.wire.Send(w.toast.surface, wlwire.SurfaceSetBufferScale).Int(scale)
	}
}

func (w *window) handleFrameDone(*wlwire.Message) {
	w.frameCallback = 0
	if w.awaitingFrame {
		w.awaitingFrame = false
		w.wakeCaller()
	}
	// Hyprland 0.56 fades a surface in, and ignores an inhibitor that was made while
	// the surface was still transparent. It sends no frame callback until then.
	// The old one must go first: niri 25.11 and COSMIC 1.4 keep a set of inhibiting
	// surfaces, and drop a surface when any one of its inhibitors is destroyed.
	if !w.painted && w.inhibitor != 0 {
		w.keepScreenOn(false)
		w.keepScreenOn(true)
	}
	w.painted = true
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
