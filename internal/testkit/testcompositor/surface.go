package testcompositor

import (
	"bytes"
	"image"
	"math"
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Surface is a layer surface that is on screen.
type Surface struct {
	Output, Namespace string
	// Bounds is in logical pixels from the corner of the work area.
	Bounds image.Rectangle
	// Pixels is the buffer, in device pixels. It must not be changed.
	Pixels *image.RGBA
	// Frames counts the buffers that have been committed.
	Frames int

	Overlay, ClickThrough bool
	// KeepsScreenOn counts only an inhibitor that was made after the surface was
	// first painted, as Hyprland does. It ends when any of the surface's
	// inhibitors is destroyed, as on niri and COSMIC.
	KeepsScreenOn bool
}

// Surfaces lists what is on screen, oldest first.
func (c *Compositor) Surfaces() []Surface {
	c.mu.Lock()
	defer c.mu.Unlock()
	var shown []Surface
	for _, cl := range c.clients {
		for _, s := range cl.surfaces {
			if s.isMapped() {
				shown = append(shown, Surface{
					Output: s.output.output.Name, Namespace: s.namespace,
					Bounds: image.Rectangle{Max: s.current.size}.Add(s.current.margin),
					Pixels: s.pixels, Frames: s.frames,
					Overlay: s.current.overlay, ClickThrough: s.current.clickThrough, KeepsScreenOn: s.inhibiting,
				})
			}
		}
	}
	return shown
}

// state is what a commit applies.
type state struct {
	buffer                    *buffer
	scale                     int
	anchor                    uint32
	size, margin, destination image.Point
	clickThrough, overlay     bool
}

type surface struct {
	*client
	id, role, fractionalScale wlwire.ID

	pending, current               state
	attached                       bool
	damage                         image.Rectangle
	pendingCallbacks, dueCallbacks []wlwire.ID
	pixels                         *image.RGBA
	frames                         int
	inhibiting                     bool

	output    *global
	namespace string

	committed, acked, entered, painted, closed bool
	unackedSerials                             []uint32
	toldSize                                   image.Point
	toldScale                                  float64
}

func (s *surface) isMapped() bool { return s.role != 0 && !s.closed && s.current.buffer != nil }

func (cl *client) createSurface(m *wlwire.Message) {
	s := &surface{client: cl, pending: state{scale: 1}}
	cl.surfaces = append(cl.surfaces, s)
	s.id = cl.add(m.ID(), "wl_surface", requests{
		wlwire.SurfaceAttach: func(m *wlwire.Message) {
			s.pending.buffer = cl.buffers[m.ID()]
			s.attached = true
			cl.require(s.pending.buffer != nil, s.id, "no such buffer")
		},
		wlwire.SurfaceDamage: func(m *wlwire.Message) {
			corner := image.Pt(m.Int(), m.Int())
			s.damage = s.damage.Union(image.Rectangle{Min: corner, Max: corner.Add(image.Pt(m.Int(), m.Int()))})
		},
		wlwire.SurfaceFrame: func(m *wlwire.Message) {
			s.pendingCallbacks = append(s.pendingCallbacks, cl.add(m.ID(), Callback, nil))
		},
		wlwire.SurfaceSetInputRegion: func(m *wlwire.Message) { s.pending.clickThrough = cl.objects[m.ID()].kind == "wl_region" },
		wlwire.SurfaceSetBufferScale: func(m *wlwire.Message) { s.pending.scale = m.Int() },
		wlwire.SurfaceCommit:         s.commit,
		wlwire.SurfaceDestroy: func(*wlwire.Message) {
			cl.require(s.role == 0, s.id, "the surface was destroyed before its role")
			cl.surfaces = slices.DeleteFunc(cl.surfaces, func(other *surface) bool { return other == s })
			for _, id := range slices.Concat(s.pendingCallbacks, s.dueCallbacks, []wlwire.ID{s.id}) {
				cl.remove(id)
			}
		},
	})
}

// extend handles a request whose first arguments are a new id and a surface.
func (cl *client) extend(handle func(*surface, wlwire.ID, *wlwire.Message)) wlwire.Handler {
	return func(m *wlwire.Message) {
		id, surfaceID := m.ID(), m.ID()
		i := slices.IndexFunc(cl.surfaces, func(s *surface) bool { return s.id == surfaceID })
		if cl.require(i >= 0, id, "no surface %d", surfaceID) {
			handle(cl.surfaces[i], id, m)
		}
	}
}

func (s *surface) addLayerRole(id wlwire.ID, m *wlwire.Message) {
	if outputID := m.ID(); outputID == 0 {
		s.output = s.focusedOutput()
	} else {
		s.output = s.outputs[outputID]
		s.require(s.output != nil, id, "no output %d", outputID)
	}
	s.pending.overlay = m.Uint() == wlwire.LayerOverlay
	s.namespace = m.Text()
	// There is no handler for asking for the keyboard or an exclusive zone, so
	// either one fails the test.
	s.role = s.add(id, LayerSurface, requests{
		wlwire.LayerSetSize:   func(m *wlwire.Message) { s.pending.size = image.Pt(m.Int(), m.Int()) },
		wlwire.LayerSetAnchor: func(m *wlwire.Message) { s.pending.anchor = m.Uint() },
		wlwire.LayerSetMargin: func(m *wlwire.Message) {
			top, _, _, left := m.Int(), m.Int(), m.Int(), m.Int()
			s.pending.margin = image.Pt(left, top)
		},
		wlwire.LayerAckConfigure: func(m *wlwire.Message) {
			i := slices.Index(s.unackedSerials, m.Uint())
			s.acked = s.require(i >= 0, id, "no such configure to acknowledge")
			s.unackedSerials = s.unackedSerials[i+1:]
		},
		wlwire.LayerSetLayer: func(m *wlwire.Message) {
			s.require(s.layerShellVersion >= wlwire.LayerSetLayerSince, id, "set_layer is not in version %d", s.layerShellVersion)
			s.pending.overlay = m.Uint() == wlwire.LayerOverlay
		},
		wlwire.LayerDestroy: func(*wlwire.Message) {
			s.role = 0
			s.remove(id)
			if slices.ContainsFunc(s.surfaces, func(other *surface) bool {
				return other.isMapped() && other.current.overlay && other.output != s.output
			}) {
				s.keyboardGrabs++
			}
		},
	})
}

func (s *surface) addViewport(id wlwire.ID, _ *wlwire.Message) {
	s.add(id, "wp_viewport", requests{
		wlwire.ViewportSetDestination: func(m *wlwire.Message) { s.pending.destination = image.Pt(m.Int(), m.Int()) },
		wlwire.ViewportDestroy:        s.destroy,
	})
}

func (s *surface) addFractionalScale(id wlwire.ID, _ *wlwire.Message) {
	s.fractionalScale = s.add(id, "wp_fractional_scale_v1", requests{wlwire.FractionalScaleDestroy: func(*wlwire.Message) {
		s.fractionalScale = 0
		s.remove(id)
	}})
	if s.options.StatesScaleOneAtFirst {
		s.toldScale = 1
		s.socket.Send(id, wlwire.FractionalScalePreferredEvent).Int(wlwire.ScaleDenominator)
	}
}

func (s *surface) addInhibitor(id wlwire.ID, _ *wlwire.Message) {
	s.inhibiting = s.painted
	s.add(id, IdleInhibitor, requests{wlwire.IdleInhibitorDestroy: func(*wlwire.Message) {
		s.inhibiting = false
		s.remove(id)
	}})
}

func (s *surface) commit(*wlwire.Message) {
	s.current = s.pending
	s.committed = true
	s.dueCallbacks = append(s.dueCallbacks, s.pendingCallbacks...)
	s.pendingCallbacks = nil
	now := s.current
	stretched := now.anchor == wlwire.AnchorAllEdges && now.size == image.Point{}
	placed := now.anchor == wlwire.AnchorTopLeft && now.size.X > 0 && now.size.Y > 0
	s.require(stretched || placed, s.role, "anchor %d does not go with size %v", now.anchor, now.size)
	if now.buffer != nil {
		s.require(s.acked, s.role, "a buffer came before a configure was acknowledged")
		// Any other size would be on screen for a moment in the wrong place.
		fits := now.destination == now.size || now.destination == image.Point{} && now.size.Mul(now.scale) == now.buffer.size
		s.require(fits, s.id, "a buffer of %v at scale %d is not the layer's size, %v", now.buffer.size, now.scale, now.size)
	}
	if s.attached {
		s.require(image.Rectangle{Max: now.size}.In(s.damage), s.id, "the damage %v leaves stale pixels", s.damage)
		s.require(now.buffer.committed == nil, s.id, "the buffer was attached again before its release")
		now.buffer.committed = bytes.Clone(now.buffer.memory)
		s.pixels = now.buffer.picture()
		s.frames++
		if s.options.Reveal == RevealOnMap {
			s.reveal()
		}
	}
	s.attached = false
	s.damage = image.Rectangle{}
}

func (s *surface) catchUp() {
	if s.role == 0 || s.closed || !s.committed {
		return
	}
	if s.output == nil || s.output.removed || s.refuseSurfaces {
		s.closed = true
		s.socket.Send(s.role, wlwire.LayerClosedEvent)
		return
	}
	painting := s.current.buffer != nil && !s.holdFrames
	if s.entered || painting || s.options.Reveal == RevealOnConfigure {
		s.reveal()
	}
	size := s.current.size
	if size == (image.Point{}) {
		size = s.output.output.Area.Sub(s.current.margin)
	}
	if size != s.toldSize {
		s.toldSize = size
		s.serial++
		s.unackedSerials = append(s.unackedSerials, s.serial)
		s.socket.Send(s.role, wlwire.LayerConfigureEvent).Uint(s.serial).Int(size.X, size.Y)
	}
	if painting {
		s.painted = true
		for _, callback := range s.dueCallbacks {
			s.finish(callback)
		}
		s.dueCallbacks = nil
	}
}

// reveal tells the surface its output and scale, if it does not know them.
func (s *surface) reveal() {
	for id, g := range s.outputs {
		if g == s.output && !s.entered {
			s.socket.Send(s.id, wlwire.SurfaceEnterEvent).ID(id)
		}
	}
	s.entered = true
	if scale := s.output.output.Scale; s.fractionalScale != 0 && scale != s.toldScale {
		s.toldScale = scale
		s.socket.Send(s.fractionalScale, wlwire.FractionalScalePreferredEvent).Int(int(math.Round(scale * wlwire.ScaleDenominator)))
	}
}
