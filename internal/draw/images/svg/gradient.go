package svg

import (
	"maps"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/toastd/toastd/internal/draw/shading"
)

func flat(c shading.Color) shading.Shader { return func(_, _ float64) shading.Color { return c } }

// gradient returns nil for one that paints nothing.
func (p *painter) gradient(n *node, shape *path, m matrix) shading.Shader {
	n = p.inheritTemplates(n)
	stops := p.readStops(n)
	if len(stops) == 0 {
		return nil
	}
	whole := p.viewport
	if n.attrs["gradientUnits"] != userUnits {
		whole = point{1, 1}
		m = m.Mult(p.shapeBox(shape).fromUnit())
	}
	fromPixels := m.Mult(parseTransform(n.attrs["gradientTransform"])).Invert()
	// The line of colours that is repeated runs from 0 to 1, wherever the stops are.
	first, last := shading.Stop{Color: stops[0].Color}, shading.Stop{Offset: 1, Color: stops[len(stops)-1].Color}
	g := shading.Gradient{
		Stops: append(append([]shading.Stop{first}, stops...), last), StraightAlpha: true,
		Extend: map[string]tables.Extend{"repeat": tables.ExtendRepeat, "reflect": tables.ExtendReflect}[n.attrs["spreadMethod"]],
	}
	from, to := n.pair("x1", "y1", whole, point{}), n.pair("x2", "y2", whole, point{whole.x, 0})
	centre, radius := n.pair("cx", "cy", whole, whole.times(0.5)), length(n.attrs["r"], whole.x, whole.x/2)
	shade := flat(last.Color.Premultiplied())
	if n.tag == "linearGradient" && from != to {
		shade = g.Linear(from.x, from.y, to.x, to.y, from.y-to.y, to.x-from.x)
	} else if focus := n.pair("fx", "fy", whole, centre); n.tag == "radialGradient" && radius > 0 {
		shade = g.Radial(focus.x, focus.y, length(n.attrs["fr"], whole.x, 0), centre.x, centre.y, radius)
	}
	return func(x, y float64) shading.Color { return shade(fromPixels.Transform(x, y)) }
}

// inheritTemplates fills in what a gradient or pattern leaves to those that it refers to.
func (p *painter) inheritTemplates(n *node) *node {
	const maxLinks = 8
	merged := &node{tag: n.tag, attrs: map[string]string{}}
	for link := 0; n != nil && link < maxLinks; link++ {
		p.work.spend(n.cost + 10*len(merged.attrs))
		attrs := maps.Clone(n.attrs)
		maps.Copy(attrs, merged.attrs)
		merged.attrs = attrs
		if len(merged.children) == 0 {
			merged.children = n.children
		}
		n = p.link(n.attrs["href"])
	}
	return merged
}

func (p *painter) readStops(gradient *node) []shading.Stop {
	var stops []shading.Stop
	offset := 0.0
	for _, n := range gradient.children {
		p.work.spend(n.cost)
		if n.tag != "stop" {
			continue
		}
		offset = max(offset, fraction(n.attrs["offset"], 0))
		stops = append(stops, shading.Stop{Offset: offset, Color: p.ownColor(n, "stop")})
	}
	return stops
}
