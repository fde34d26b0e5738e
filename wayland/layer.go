package wayland

import (
	"image"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

var onePixel = image.Pt(1, 1)

// layer is a click-through surface on the overlay layer. It keeps the
// protocol's defaults of no keyboard focus and an exclusive zone of 0, which
// puts it inside the area that other layers' panels leave free.
type layer struct {
	*backend
	surface, role wlwire.ID
	// onChange is called when the layer is resized, closed or first on an output.
	onChange func()

	// bounds is the place last asked for, and granted the size last configured.
	bounds  image.Rectangle
	granted image.Point
	// serial is that of the last configure, which unacked says is still to be acknowledged.
	serial  uint32
	unacked bool

	configured, closed bool
	// entered is the first output that the surface was on. A shadow that
	// overhangs may enter the next one too.
	entered *output
}

// newLayer makes a surface on an output, or on the compositor's choice if that is nil.
func (b *backend) newLayer(on *output, onChange func()) *layer {
	b.beginOwnArrangement()
	l := &layer{backend: b, onChange: onChange}
	l.surface = b.wire.New(l.handleSurface)
	b.wire.Send(b.compositor, wlwire.CompositorCreateSurface).ID(l.surface)
	b.wire.Send(l.surface, wlwire.SurfaceSetInputRegion).ID(b.emptyRegion)
	var outputID wlwire.ID
	if on != nil {
		outputID = on.id
	}
	l.role = b.wire.New(l.handleRole)
	b.wire.Send(b.layerShell, wlwire.LayerShellGetSurface).
		ID(l.role, l.surface, outputID).Uint(wlwire.LayerOverlay).Text(b.quirks.namespace)
	return l
}

func (l *layer) handleSurface(event *wlwire.Message) {
	if event.Opcode == wlwire.SurfaceEnterEvent && l.entered == nil {
		id := event.ID()
		l.entered = l.findOutput(func(o *output) bool { return o.id == id })
		l.onChange()
	}
}

func (l *layer) handleRole(event *wlwire.Message) {
	switch event.Opcode {
	case wlwire.LayerConfigureEvent:
		l.serial = event.Uint()
		l.unacked = true
		l.configured = true
		l.noteConfigure()
		// sway 1.7 repeats the size whenever it arranges any layer.
		if size := image.Pt(event.Int(), event.Int()); size != l.granted {
			l.granted = size
			l.onChange()
		}
	case wlwire.LayerClosedEvent:
		l.closed = true
		l.onChange()
	}
}

// stretch asks for the whole area, less a margin above and to the left.
func (l *layer) stretch(margin image.Point) {
	l.wire.Send(l.role, wlwire.LayerSetAnchor).Uint(wlwire.AnchorAllEdges)
	l.wire.Send(l.role, wlwire.LayerSetMargin).Int(margin.Y, 0, 0, margin.X)
}

// place asks for a part of the area. It sends only what has changed, because
// each of these requests makes the compositor arrange the output again.
func (l *layer) place(bounds image.Rectangle) {
	if bounds == l.bounds {
		return
	}
	l.beginOwnArrangement()
	if l.bounds.Empty() {
		l.wire.Send(l.role, wlwire.LayerSetAnchor).Uint(wlwire.AnchorTopLeft)
	}
	if bounds.Size() != l.bounds.Size() {
		l.wire.Send(l.role, wlwire.LayerSetSize).Int(bounds.Dx(), bounds.Dy())
	}
	if bounds.Min != l.bounds.Min {
		l.wire.Send(l.role, wlwire.LayerSetMargin).Int(bounds.Min.Y, 0, 0, bounds.Min.X)
	}
	l.bounds = bounds
}

// moveToLayer changes the surface's layer, and commits.
func (l *layer) moveToLayer(which uint32) {
	l.beginOwnArrangement()
	l.wire.Send(l.role, wlwire.LayerSetLayer).Uint(which)
	l.commit()
}

func (l *layer) attach(buf *buffer) {
	l.wire.Send(l.surface, wlwire.SurfaceAttach).ID(buf.id).Int(0, 0)
	l.damage()
}

func (l *layer) damage() {
	l.wire.Send(l.surface, wlwire.SurfaceDamage).Int(0, 0, l.bounds.Dx(), l.bounds.Dy())
}

// repaintOldPlace must come before a commit that leaves the present place. By
// itself, sway 1.7 repaints that only on an output at the origin of its layout,
// and on the others the old pixels stay on screen. sway 1.9 has the fix:
// https://github.com/swaywm/sway/commit/48d6eda3cb0f79d2190756af44f01d028696bf0e.
func (l *layer) repaintOldPlace() {
	l.damage()
	l.wire.Send(l.surface, wlwire.SurfaceCommit)
}

func (l *layer) acknowledge() {
	if l.unacked {
		l.unacked = false
		l.wire.Send(l.role, wlwire.LayerAckConfigure).Uint(l.serial)
	}
}

// commit applies every request since the last one, all at once.
func (l *layer) commit() {
	l.acknowledge()
	l.wire.Send(l.surface, wlwire.SurfaceCommit)
}

func (l *layer) destroy() {
	l.beginOwnArrangement()
	l.wire.Destroy(l.role, wlwire.LayerDestroy)
	l.wire.Destroy(l.surface, wlwire.SurfaceDestroy)
}
