package wayland

import (
	"image"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// panels is the room that Plasma 5's panels take at each edge of the layers'
// area. Other compositors leave panels out of that area, and there it is zero.
type panels struct{ topLeft, bottomRight image.Point }

// probeMargin is left above and to the left of the probe where panels must be
// measured. KWin 5 notices which output a surface is on only when the surface
// moves, and without a margin one on the first output never does.
func (b *backend) probeMargin() image.Point {
	if b.quirks.workAreaIncludesPanels {
		return onePixel
	}
	return image.Point{}
}

// measurePanels finds Plasma 5's panels, which KWin ignores when it places
// layer surfaces. It does keep popups clear of them. So this asks for a popup
// as large as the whole area, sees what KWin cuts it down to, and destroys it
// without having shown it.
//
// KWin 5 does not check that a popup's parent still exists, and it removes the
// probe along with its output. So this runs only straight after the probe was
// configured in a new window, and never in answer to a change of outputs.
func (w *window) measurePanels() error {
	area, margin := w.layerArea, w.probeMargin()
	positioner := w.wire.New(nil)
	w.wire.Send(w.xdgShell, wlwire.XDGShellCreatePositioner).ID(positioner)
	w.wire.Send(positioner, wlwire.PositionerSetSize).Int(area.X, area.Y)
	w.wire.Send(positioner, wlwire.PositionerSetAnchorRect).Int(0, 0, 1, 1)
	w.wire.Send(positioner, wlwire.PositionerSetAnchor).Uint(wlwire.PositionerTopLeft)
	w.wire.Send(positioner, wlwire.PositionerSetGravity).Uint(wlwire.PositionerBottomRight)
	w.wire.Send(positioner, wlwire.PositionerSetOffset).Int(-margin.X, -margin.Y)
	w.wire.Send(positioner, wlwire.PositionerSetAdjustment).Uint(wlwire.PositionerResize)

	surface := w.wire.New(nil)
	w.wire.Send(w.compositor, wlwire.CompositorCreateSurface).ID(surface)
	xdgSurface := w.wire.New(nil)
	w.wire.Send(w.xdgShell, wlwire.XDGShellGetSurface).ID(xdgSurface, surface)
	answered := false
	popup := w.wire.New(func(event *wlwire.Message) {
		answered = true
		if event.Opcode != wlwire.PopupConfigureEvent {
			return
		}
		corner := image.Pt(event.Int(), event.Int()).Add(margin)
		free := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(event.Int(), event.Int()))}
		free = free.Intersect(image.Rectangle{Max: area})
		if !free.Empty() {
			w.panels = panels{topLeft: free.Min, bottomRight: area.Sub(free.Max)}
			w.reportChange()
		}
	})
	w.wire.Send(xdgSurface, wlwire.XDGSurfaceGetPopup).ID(popup, 0, positioner)
	w.wire.Send(w.probe.role, wlwire.LayerGetPopup).ID(popup)
	w.wire.Send(surface, wlwire.SurfaceCommit)
	if err := w.flush(); err != nil {
		return err
	}
	err := w.await(func() bool { return answered || w.isGone() })

	w.wire.Destroy(popup, wlwire.PopupDestroy)
	w.wire.Destroy(xdgSurface, wlwire.XDGSurfaceDestroy)
	w.wire.Destroy(surface, wlwire.SurfaceDestroy)
	w.wire.Destroy(positioner, wlwire.PositionerDestroy)
	return err
}

// answerPing tells the compositor that toastd is alive, as xdg-shell requires.
func (b *backend) answerPing(event *wlwire.Message) {
	if event.Opcode == wlwire.XDGShellPingEvent {
		b.wire.Send(b.xdgShell, wlwire.XDGShellPong).Uint(event.Uint())
	}
}
