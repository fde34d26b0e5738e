package testcompositor

import (
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// defaultVersion is high enough for everything that toastd asks of any global.
const defaultVersion = 4

// global is an entry in the registry. It is kept after its removal, because a
// request to bind it may be on its way.
type global struct {
	name, version uint32
	kind          wlwire.Interface
	output        Output
	removed       bool
}

func (c *Compositor) addGlobal(kind wlwire.Interface, version uint32, output Output) {
	if chosen, isSet := c.options.Versions[kind]; isSet {
		version = chosen
	}
	if version == 0 {
		return
	}
	g := &global{name: uint32(len(c.globals) + 1), version: version, kind: kind, output: output}
	c.globals = append(c.globals, g)
	for _, cl := range c.clients {
		for _, registry := range cl.registries {
			cl.advertise(registry, g)
		}
	}
}

func (c *Compositor) removeGlobal(g *global) {
	g.removed = true
	for _, cl := range c.clients {
		for _, registry := range cl.registries {
			cl.socket.Send(registry, wlwire.RegistryGlobalRemoveEvent).Uint(g.name)
		}
	}
}

func (cl *client) advertise(registry wlwire.ID, g *global) {
	cl.socket.Send(registry, wlwire.RegistryGlobalEvent).Uint(g.name).Text(string(g.kind)).Uint(g.version)
}

func (cl *client) getRegistry(m *wlwire.Message) {
	registry := cl.add(m.ID(), "wl_registry", requests{wlwire.RegistryBind: cl.bind})
	cl.registries = append(cl.registries, registry)
	for _, g := range cl.globals {
		if !g.removed {
			cl.advertise(registry, g)
		}
	}
}

func (cl *client) bind(m *wlwire.Message) {
	index := m.Int() - 1
	kind := wlwire.Interface(m.Text())
	version := m.Uint()
	id := m.ID()
	offered := index >= 0 && index < len(cl.globals) && cl.globals[index].kind == kind && version <= cl.globals[index].version
	if !cl.require(offered, id, "version %d of %s is not on offer", version, kind) {
		return
	}
	switch kind {
	case wlwire.Compositor:
		cl.add(id, kind, requests{
			wlwire.CompositorCreateSurface: cl.createSurface,
			// No request adds to a region, so every region is empty.
			wlwire.CompositorCreateRegion: func(m *wlwire.Message) { cl.add(m.ID(), "wl_region", nil) },
		})
	case wlwire.Shm:
		cl.add(id, kind, requests{wlwire.ShmCreatePool: cl.createPool})
	case wlwire.Output:
		cl.bindOutput(id, cl.globals[index], version)
	case wlwire.XDGOutputManager:
		cl.add(id, kind, requests{wlwire.XDGOutputManagerGet: cl.getXDGOutput})
	case wlwire.LayerShell:
		cl.layerShellVersion = version
		cl.add(id, kind, requests{wlwire.LayerShellGetSurface: cl.extend((*surface).addLayerRole)})
	case wlwire.Viewporter:
		cl.add(id, kind, requests{wlwire.ViewporterGet: cl.extend((*surface).addViewport)})
	case wlwire.FractionalScaleManager:
		cl.add(id, kind, requests{wlwire.FractionalScaleManagerGet: cl.extend((*surface).addFractionalScale)})
	case wlwire.IdleInhibitManager:
		cl.add(id, kind, requests{wlwire.IdleInhibitManagerCreate: cl.extend((*surface).addInhibitor)})
	case wlwire.ToplevelManager:
		cl.bindToplevels(id)
	case wlwire.Seat:
		cl.add(id, kind, nil)
		cl.seats[id] = cl.globals[index]
	case wlwire.IdleNotifier:
		cl.add(id, kind, requests{wlwire.IdleNotifierGet: cl.getIdleNotification})
	case wlwire.KDEIdle:
		cl.add(id, kind, requests{wlwire.KDEIdleGetTimeout: cl.getKDEIdleTimeout})
	case wlwire.LockNotifier:
		cl.add(id, kind, requests{wlwire.LockNotifierGet: cl.getLockNotification})
	}
}

func (cl *client) bindToplevels(manager wlwire.ID) {
	cl.add(manager, wlwire.ToplevelManager, requests{wlwire.ToplevelManagerStop: func(*wlwire.Message) {
		// A window may always open just before the request arrives.
		cl.announce(manager, Toplevel{})
		cl.socket.Send(manager, wlwire.ToplevelManagerFinishedEvent)
		cl.remove(manager)
	}})
	for _, toplevel := range cl.toplevels {
		cl.announce(manager, toplevel)
	}
}

func (cl *client) announce(manager wlwire.ID, toplevel Toplevel) {
	id := wlwire.FirstServerID
	for cl.exists(id) {
		id++
	}
	cl.objects[id] = object{"zwlr_foreign_toplevel_handle_v1", requests{wlwire.ToplevelDestroy: cl.destroy}}
	var states []uint32
	if toplevel.Activated {
		states = append(states, wlwire.ToplevelActivated)
	}
	if toplevel.Fullscreen {
		states = append(states, wlwire.ToplevelFullscreen)
	}
	cl.socket.Send(manager, wlwire.ToplevelManagerToplevelEvent).ID(id)
	cl.socket.Send(id, wlwire.ToplevelStateEvent).Uints(states...)
}
