package testcompositor

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Output is a monitor.
type Output struct {
	Name string
	// Area is the size of the work area in logical pixels.
	Area  image.Point
	Scale float64
	// Panels is the width and height that the output has beyond its work area.
	Panels image.Point
	// Millihertz is the refresh rate.
	Millihertz int
}

func (o Output) size() image.Point { return o.Area.Add(o.Panels) }

// DefaultOutput is the one output of a compositor that was given none.
var DefaultOutput = Output{Name: "FAKE-1", Area: image.Pt(1280, 720), Scale: 1}

// SetOutput plugs in an output, or changes the one that has its name.
func (c *Compositor) SetOutput(output Output) {
	c.update(func() {
		g := c.findOutput(output.Name)
		if g == nil {
			c.addGlobal(wlwire.Output, defaultVersion, output)
			return
		}
		// A panel changes the work area without any event on the output.
		modeChanged := g.output.Scale != output.Scale || g.output.size() != output.size() || g.output.Millihertz != output.Millihertz
		g.output = output
		for _, cl := range c.clients {
			for id, bound := range cl.outputs {
				if bound == g && modeChanged {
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
		c.removeGlobal(g)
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
	cl.add(id, wlwire.Output, handlers)
	cl.outputs[id] = g
	if version >= wlwire.OutputNameSince {
		cl.socket.Send(id, wlwire.OutputNameEvent).Text(g.output.Name)
	}
	cl.describe(id, g.output)
}

func (cl *client) describe(id wlwire.ID, output Output) {
	pixels := display.DeviceSize(output.size(), output.Scale)
	cl.socket.Send(id, wlwire.OutputModeEvent).Uint(wlwire.ModeCurrent).Int(pixels.X, pixels.Y, output.Millihertz)
	// This mode is only one that the output could have.
	cl.socket.Send(id, wlwire.OutputModeEvent).Uint(0).Int(640, 480, 24000)
	if xdgOutput := cl.xdgOutputs[id]; xdgOutput != 0 {
		cl.socket.Send(xdgOutput, wlwire.XDGOutputSizeEvent).Int(output.size().X, output.size().Y)
	}
	cl.socket.Send(id, wlwire.OutputScaleEvent).Int(int(math.Ceil(output.Scale)))
	cl.socket.Send(id, wlwire.OutputDoneEvent)
}

func (cl *client) getXDGOutput(m *wlwire.Message) {
	id, outputID := m.ID(), m.ID()
	cl.add(id, "zxdg_output_v1", requests{wlwire.XDGOutputDestroy: func(*wlwire.Message) {
		delete(cl.xdgOutputs, outputID)
		cl.remove(id)
	}})
	if g := cl.outputs[outputID]; cl.require(g != nil, id, "no such output") {
		cl.xdgOutputs[outputID] = id
		cl.socket.Send(id, wlwire.XDGOutputNameEvent).Text(g.output.Name)
		cl.describe(outputID, g.output)
	}
}
