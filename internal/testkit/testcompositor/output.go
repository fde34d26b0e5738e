package testcompositor

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Output is a monitor.
type Output struct {
	Name string
	// Area is the size of the work area in logical pixels.
	Area  image.Point
	Scale float64
}

// DefaultOutput is the one output of a compositor that was given none.
var DefaultOutput = Output{Name: "FAKE-1", Area: image.Pt(1280, 720), Scale: 1}

// SetOutput plugs in an output, or changes the one that has its name.
func (c *Compositor) SetOutput(output Output) {
	c.update(func() {
		g := c.findOutput(output.Name)
		if g == nil {
			c.addGlobal(wlwire.Output, output)
			return
		}
		// A panel changes the work area without any event on the output.
		rescaled := g.output.Scale != output.Scale
		g.output = output
		for _, cl := range c.clients {
			for id, bound := range cl.outputs {
				if bound == g && rescaled {
					cl.describe(id, output)
				}
			}
		}
	})
}

// Unplug removes an output and closes the surfaces on it.
func (c *Compositor) Unplug(name string) {
	c.update(func() {
		g := c.findOutput(name)
		if g == nil {
			c.t.Errorf("there is no output %q to unplug", name)
			return
		}
		g.removed = true
		for _, cl := range c.clients {
			for _, registry := range cl.registries {
				cl.socket.Send(registry, wlwire.RegistryGlobalRemoveEvent).Uint(g.name)
			}
		}
	})
}

// Focus names the output for surfaces that leave the choice to the compositor.
// Until then, or once it is unplugged, they go to the first.
func (c *Compositor) Focus(name string) { c.update(func() { c.focused = name }) }

func (c *Compositor) findOutput(name string) *global {
	for _, g := range c.globals {
		if g.kind == wlwire.Output && !g.removed && g.output.Name == name {
			return g
		}
	}
	return nil
}

func (c *Compositor) focusedOutput() *global {
	if g := c.findOutput(c.focused); g != nil {
		return g
	}
	for _, g := range c.globals {
		if g.kind == wlwire.Output && !g.removed {
			return g
		}
	}
	return nil
}

func (cl *client) bindOutput(id wlwire.ID, g *global, version uint32) {
	handlers := requests{}
	if version >= wlwire.OutputReleaseSince {
		handlers[wlwire.OutputRelease] = func(*wlwire.Message) {
			delete(cl.outputs, id)
			cl.remove(id)
		}
	}
	cl.outputs[cl.add(id, wlwire.Output, handlers)] = g
	if version >= wlwire.OutputNameSince {
		cl.socket.Send(id, wlwire.OutputNameEvent).Text(g.output.Name)
	}
	cl.describe(id, g.output)
}

func (cl *client) describe(id wlwire.ID, output Output) {
	cl.socket.Send(id, wlwire.OutputScaleEvent).Int(int(math.Ceil(output.Scale)))
	cl.socket.Send(id, wlwire.OutputDoneEvent)
}

func (cl *client) getXDGOutput(m *wlwire.Message) {
	id := cl.add(m.ID(), "zxdg_output_v1", requests{wlwire.XDGOutputDestroy: cl.destroy})
	if g := cl.outputs[m.ID()]; cl.require(g != nil, id, "no such output") {
		cl.socket.Send(id, wlwire.XDGOutputNameEvent).Text(g.output.Name)
	}
}
