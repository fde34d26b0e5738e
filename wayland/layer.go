package wayland

import (
	"image"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// namespace is what compositor rules match toasts by.
const namespace = "toastd"

var onePixel = image.Pt(1, 1)

// layer is a click-through surface on the overlay layer. It keeps the
// protocol's defaults of no keyboard focus and an exclusive zone of 0, which
// puts it inside the work area.
type layer struct {
	wire          *wlwire.Client
	surface, role wlwire.ID

	// bounds is the place last asked for, and granted the size last configured.
	bounds  image.Rectangle
	granted image.Point
	serial  uint32
	unacked bool

	configured, closed bool
	// entered is the first output that the surface was on. A shadow that
	// overhangs may enter the next one too.
	entered *output
}

// newLayer makes a surface on an output, or on the compositor's choice if that
// is nil. It calls changed when the surface is resized, closed or on an output.
func (b *backend) newLayer(on *output, changed func()) *layer {
	l := &layer{wire: b.wire}
	l.surface = b.wire.New(func(event *wlwire.Message) {
		if event.Opcode == wlwire.SurfaceEnterEvent && l.entered == nil {
			id := event.ID()
			l.entered = b.findOutput(func(o *output) bool { return o.id == id })
			changed()
		}
	})
	b.wire.Send(b.compositor, wlwire.CompositorCreateSurface).ID(l.surface)
	b.wire.Send(l.surface, wlwire.SurfaceSetInputRegion).ID(b.emptyRegion)

	l.role = b.wire.New(func(event *wlwire.Message) {
		switch event.Opcode {
		case wlwire.LayerConfigureEvent:
			l.serial, l.unacked, l.configured = event.Uint(), true, true
			// Some compositors repeat the size whenever they arrange any layer.
			if size := image.Pt(event.Int(), event.Int()); size != l.granted {
				l.granted = size
				changed()
			}
		case wlwire.LayerClosedEvent:
			l.closed = true
			changed()
		}
	})
	var outputID wlwire.ID
	if on != nil {
		outputID = on.id
	}
	b.wire.Send(b.layerShell, wlwire.LayerShellGetSurface).
		ID(l.role, l.surface, outputID).Uint(wlwire.LayerOverlay).Text(namespace)
	return l
}

// stretch asks for the whole work area.
func (l *layer) stretch() {
	l.wire.Send(l.role, wlwire.LayerSetAnchor).Uint(wlwire.AnchorAllEdges)
}

// place asks for a part of the work area. It sends only what has changed, as
// each of these requests makes the compositor arrange the output again.
func (l *layer) place(bounds image.Rectangle) {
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

func (l *layer) attach(buf *buffer) {
	l.wire.Send(l.surface, wlwire.SurfaceAttach).ID(buf.id).Int(0, 0)
	l.damage()
}

func (l *layer) damage() {
	l.wire.Send(l.surface, wlwire.SurfaceDamage).Int(0, 0, l.bounds.Dx(), l.bounds.Dy())
}

// vacate has the present place repainted, ahead of a commit that leaves it. By
// itself, sway 1.7 does so only on an output at the origin of its layout, and
// on the others the old pixels stay on screen.
func (l *layer) vacate() {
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
	l.wire.Destroy(l.role, wlwire.LayerDestroy)
	l.wire.Destroy(l.surface, wlwire.SurfaceDestroy)
}
