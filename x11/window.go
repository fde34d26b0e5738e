package x11

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/BurntSushi/xgb/screensaver"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
)

// maxCoordinate is the protocol's limit on positions and sizes.
const maxCoordinate = math.MaxInt16

type window struct {
	backend *backend
	output  string
	// scale and translucent are what the caller was last told, and so what its
	// frames are drawn for.
	scale       float64
	translucent bool

	// surface is nil until the first frame.
	surface *surface
	// offset is from the corner of the work area, in device pixels.
	offset image.Point
	// size is that of the last frame. The surface may be padded beyond it.
	size    image.Point
	outline []xproto.Rectangle
	// These are the fence marks after the last two frames.
	lastFrame, frameBefore uint64

	keepScreenOn, orphaned, closed bool
}

// monitor returns the window's output, unless it has ever been found missing.
func (w *window) monitor() (monitor, bool) {
	m, ok := w.backend.desktop.monitor(w.output)
	w.orphaned = w.orphaned || !ok
	return m, !w.orphaned
}

func (w *window) Screen() (display.Screen, bool) {
	b := w.backend
	b.mu.Lock()
	defer b.mu.Unlock()
	m, ok := w.monitor()
	if !ok {
		return display.Screen{}, false
	}
	w.scale = b.desktop.scale
	w.translucent = b.desktop.translucent
	area := image.Pt(int(float64(m.work.Dx())/w.scale), int(float64(m.work.Dy())/w.scale))
	return display.Screen{
		Output: w.output, Area: area, Scale: w.scale, ResampledTo: w.scale * m.resampling,
		Refresh: m.refresh, Translucent: w.translucent,
	}, true
}

// Ready allows for one frame being on its way.
func (w *window) Ready() bool { return w.backend.fence.checkOrNotify(w.frameBefore) }

func (w *window) Present(frame display.Frame) error {
	if w.closed {
		return errors.New("the window is closed")
	}
	if frame.Pixels == nil {
		return errors.New("the frame has no pixels")
	}
	size := frame.Pixels.Rect.Size()
	if min(size.X, size.Y) < 1 || max(size.X, size.Y) > maxCoordinate {
		return fmt.Errorf("the frame is %dx%d pixels: an X window must be 1 to %d on each side", size.X, size.Y, maxCoordinate)
	}
	b := w.backend
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.conn.Err(); err != nil {
		return err
	}
	pixels, err := b.uploader.acquire(size.X * size.Y * bytesPerPixel)
	if err != nil {
		return err
	}
	if w.translucent {
		display.CopyBGRA(pixels.memory, size.X*bytesPerPixel, frame.Pixels, frame.Opacity)
	} else {
		w.outline = cutOut(pixels.memory, frame.Pixels, w.outline)
	}
	if w.surface == nil {
		// From here on, a window that is raised must be noticed.
		b.inbox.setShowing(true)
	}
	// A locker may have appeared a moment ago.
	b.catchUp()
	m, ok := w.monitor()
	if !ok {
		return display.ErrNoOutput
	}
	w.offset = display.DeviceSize(frame.Bounds.Min, w.scale)
	w.size = size
	w.draw(pixels, m)
	w.keepScreenOn = frame.KeepScreenOn
	b.updateScreenSaver()
	w.frameBefore = w.lastFrame
	w.lastFrame = b.fence.place()
	b.conn.Flush()
	return b.conn.Err()
}

func (w *window) draw(pixels *buffer, m monitor) {
	b := w.backend
	switch old := w.surface; {
	case old == nil:
		w.surface = b.takeSurface(w.translucent)
		b.shown = append(b.shown, w)
	case old.translucent != w.translucent:
		w.surface = b.takeSurface(w.translucent)
		// The old one stays up until the new one is.
		defer b.retireSurface(old)
	}
	w.surface.reserve(w.size)
	b.uploader.send(pixels, w.size, w.surface)
	w.showOn(m, w.outline)
}

// showOn shows the frame that the surface holds, at its place on a monitor.
func (w *window) showOn(m monitor, outline []xproto.Rectangle) {
	b := w.backend
	bounds := image.Rectangle{Max: w.size}.Add(m.work.Min).Add(w.offset)
	behindCover := b.desktop.isCovered(bounds)
	if behindCover && !w.surface.mapped {
		b.log.Debug("keeping a toast under a window that looks like a screen locker", "output", w.output)
	}
	if b.forgetsInputShapes() && w.surface.translucent {
		bounds.Max = bounds.Min.Add(w.surface.pad(w.size))
	}
	w.surface.show(bounds, outline, behindCover)
}

// followOutput keeps a toast in place on a work area that has moved, which the
// caller cannot see in its Screen.
func (w *window) followOutput() {
	if m, ok := w.monitor(); ok {
		w.showOn(m, w.surface.outline)
	}
}

func (w *window) Close() {
	b := w.backend
	b.mu.Lock()
	defer b.mu.Unlock()
	w.closed = true
	if w.surface != nil {
		b.shown = slices.DeleteFunc(b.shown, func(other *window) bool { return other == w })
		b.retireSurface(w.surface)
		w.surface = nil
		b.updateScreenSaver()
	}
	if len(b.shown) == 0 {
		b.inbox.setShowing(false)
		b.uploader.trim()
	}
	b.conn.Flush()
}

// updateScreenSaver holds one suspension for all the toasts that want it.
func (b *backend) updateScreenSaver() {
	wanted := slices.ContainsFunc(b.shown, func(w *window) bool { return w.keepScreenOn })
	if b.hasSuspend && wanted != b.saverSuspended {
		b.saverSuspended = wanted
		screensaver.Suspend(b.x, wanted)
	}
}
