package x11

import (
	"image"
	"time"

	"github.com/BurntSushi/xgb/shape"
	"github.com/BurntSushi/xgb/xproto"
)

// This file works around two things that Mutter does as a Wayland compositor,
// where it has no layer shell and so gets toasts through Xwayland.

// forgetsInputShapes reports whether each new picture makes a window take
// clicks again. Before version 45, Mutter resets the input region whenever
// Xwayland commits a buffer. It puts the window's own shape back only if the
// shape or the buffer's size has changed since the last commit. The fix was
// https://gitlab.gnome.org/GNOME/mutter/-/merge_requests/3022.
//
// A change of shape reaches Mutter over X11 and races with the commit, which
// comes over Wayland. A change of size is part of the commit, so it cannot lose
// that race. Every frame therefore gets a size of its own: see sizeCycle.
func (b *backend) forgetsInputShapes() bool {
	const fixedIn = 45
	manager := b.desktop.manager
	return b.isXwayland && manager.isMutter() && manager.mutterVersion < fixedIn
}

// sizeCycle pads a window's frames to sizes that all differ. Two sizes in turn
// would not do, as Xwayland skips frames while the compositor is busy.
type sizeCycle struct{ frames int }

// sizeCycleSide is how many paddings there are along each axis.
const sizeCycleSide = 16

// next returns a size that holds the given one, and that differs from the last
// 255 results whatever sizes were given for those.
func (c *sizeCycle) next(size image.Point) image.Point {
	c.frames++
	// The frame's number is in the remainders of the width and the height.
	pad := func(length, remainder int) int {
		return min(length+(remainder-length)&(sizeCycleSide-1), maxCoordinate)
	}
	return image.Pt(pad(size.X, c.frames), pad(size.Y, c.frames/sizeCycleSide))
}

// askMutterForMonitor finds the monitor that has the pointer, which Xwayland
// knows only while the pointer is over an X11 window. Mutter 43 to 49 centres a splash
// screen on that monitor, so this opens an invisible one and sees where it goes.
func (b *backend) askMutterForMonitor() (monitor, bool) {
	// A compositor that takes this long would not be showing the toast either.
	const timeout = 3 * time.Second
	probe, positions := xproto.Window(b.conn.NewID()), make(chan image.Point, 8)
	b.inbox.watchPosition(probe, positions)
	b.openSplash(probe)
	defer b.closeProbe(probe)
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	for {
		select {
		case position := <-positions:
			// The window may be moved near a corner before it is centred.
			for _, m := range b.desktop.monitors {
				if position.In(m.bounds.Inset(min(m.bounds.Dx(), m.bounds.Dy()) / 4)) {
					return m, true
				}
			}
		case <-timer.C:
			b.log.Warn("the compositor did not say which monitor is in use")
			return monitor{}, false
		case <-b.conn.Done():
			return monitor{}, false
		}
	}
}

// closeProbe holds the window's id back until the next probe is over, as Mutter
// may still be sending requests about it.
func (b *backend) closeProbe(probe xproto.Window) {
	xproto.DestroyWindow(b.x, probe)
	b.conn.Flush()
	if b.lastProbe != xproto.WindowNone {
		b.conn.FreeID(uint32(b.lastProbe))
	}
	b.lastProbe = probe
}

// openSplash maps one transparent pixel that takes neither clicks nor the focus.
func (s *server) openSplash(window xproto.Window) {
	const everyWorkspace = 0xffffffff
	xproto.CreateWindow(s.x, s.argb.depth, window, s.root, 0, 0, 1, 1, 0, xproto.WindowClassInputOutput, s.argb.id,
		xproto.CwBackPixel|xproto.CwBorderPixel|xproto.CwColormap, []uint32{0, 0, uint32(s.argb.colormap)})
	shape.Rectangles(s.x, shape.SoSet, shape.SkInput, xproto.ClipOrderingUnsorted, window, 0, 0, nil)
	s.refuseFocus(window)
	s.conn.SetText(window, xproto.AtomWmClass, xproto.AtomString, "toastd-probe\x00toastd\x00")
	s.conn.SetWords(window, s.atoms.windowType, xproto.AtomAtom, uint32(s.atoms.typeSplash))
	// A window on an empty workspace would make GNOME add another workspace.
	s.conn.SetWords(window, s.atoms.workspace, xproto.AtomCardinal, everyWorkspace)
	xproto.MapWindow(s.x, window)
	s.conn.Flush()
}
