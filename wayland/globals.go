package wayland

import (
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// offer is a global that the compositor advertises.
type offer struct {
	name    uint32
	kind    wlwire.Interface
	version uint32
}

// globals holds the compositor's singletons. Those that it lacks are null.
type globals struct {
	registry wlwire.ID
	offers   []offer

	compositor, shm, layerShell  wlwire.ID
	viewporter, fractionalScales wlwire.ID
	xdgOutputs, idleInhibitors   wlwire.ID
	xdgShell                     wlwire.ID
}

func (b *backend) handleRegistry(event *wlwire.Message) {
	switch event.Opcode {
	case wlwire.RegistryGlobalEvent:
		o := offer{name: event.Uint(), kind: wlwire.Interface(event.Text()), version: event.Uint()}
		b.offers = append(b.offers, o)
		// The first outputs wait for bindGlobals, as they may need xdg-output.
		if o.kind == wlwire.Output && b.layerShell != 0 {
			b.addOutput(o)
		}
	case wlwire.RegistryGlobalRemoveEvent:
		name := event.Uint()
		b.offers = slices.DeleteFunc(b.offers, func(o offer) bool { return o.name == name })
		b.removeOutput(name)
		b.removeSeat(name)
	}
}

func (b *backend) bindGlobals() error {
	const (
		bufferScaleSince = 3
		xdgNameSince     = 2
	)
	shell, found := b.findOffer(wlwire.LayerShell, 1)
	if !found {
		return ErrNoLayerShell
	}
	b.layerShell = b.bind(shell, min(shell.version, wlwire.LayerSetLayerSince), nil)
	b.compositor = b.bindSingleton(wlwire.Compositor, bufferScaleSince, nil)
	b.shm = b.bindSingleton(wlwire.Shm, 1, nil)
	if b.compositor == 0 || b.shm == 0 {
		return fmt.Errorf("the Wayland compositor lacks %s or version %d of %s: use --backend x11",
			wlwire.Shm, bufferScaleSince, wlwire.Compositor)
	}
	b.buffers = bufferPool{wire: b.wire, shm: b.shm}
	b.xdgOutputs = b.bindSingleton(wlwire.XDGOutputManager, xdgNameSince, nil)
	b.idleInhibitors = b.bindSingleton(wlwire.IdleInhibitManager, 1, nil)
	b.viewporter = b.bindSingleton(wlwire.Viewporter, 1, nil)
	// A fractional scale can only be honoured through a viewport.
	if b.viewporter != 0 {
		b.fractionalScales = b.bindSingleton(wlwire.FractionalScaleManager, 1, nil)
	}
	if b.quirks.workAreaIncludesPanels {
		b.xdgShell = b.bindSingleton(wlwire.XDGShell, 1, b.answerPing)
	}
	for _, o := range b.offers {
		if o.kind == wlwire.Output {
			b.addOutput(o)
		}
	}
	b.log.Debug("connected to the Wayland compositor", "outputs", len(b.outputs), "namespace", b.quirks.namespace,
		"fractional_scale", b.fractionalScales != 0, "idle_inhibit", b.idleInhibitors != 0)
	return nil
}

// bindSingleton binds one version of a global, or returns the null object if
// the compositor does not have it.
func (b *backend) bindSingleton(kind wlwire.Interface, version uint32, handler wlwire.Handler) wlwire.ID {
	o, found := b.findOffer(kind, version)
	if !found {
		return 0
	}
	return b.bind(o, version, handler)
}

// findOffer returns the first global of a kind that has at least this version.
func (g *globals) findOffer(kind wlwire.Interface, version uint32) (offer, bool) {
	for _, o := range g.offers {
		if o.kind == kind && o.version >= version {
			return o, true
		}
	}
	return offer{}, false
}

func (g *globals) isOffered(kind wlwire.Interface, version uint32) bool {
	_, found := g.findOffer(kind, version)
	return found
}

func (b *backend) bind(o offer, version uint32, handler wlwire.Handler) wlwire.ID {
	id := b.wire.New(handler)
	b.wire.Send(b.registry, wlwire.RegistryBind).Uint(o.name).Text(string(o.kind)).Uint(version).ID(id)
	return id
}
