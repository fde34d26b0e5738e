package svg

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"sort"
	"strings"
)

// rgba is a colour with channels from 0 to 1, not premultiplied.
type rgba [4]float32

func toRGBA(c color.NRGBA) rgba {
	return rgba{float32(c.R) / 0xff, float32(c.G) / 0xff, float32(c.B) / 0xff, float32(c.A) / 0xff}
}

// shader gives the colour at a point in pixels.
type shader func(point) rgba

type stop struct {
	offset float64
	color  rgba
}

// gradient returns nil for one that paints nothing.
func (p *painter) gradient(n *node, shape *path, m matrix, current color.NRGBA) shader {
	n = p.inheritGradient(n)
	stops := p.readStops(n, current)
	if len(stops) == 0 {
		return nil
	}
	whole := p.viewport
	if n.attrs["gradientUnits"] != "userSpaceOnUse" {
		whole = point{1, 1}
		m = m.Mult(p.measure(shape).fromUnit())
	}
	fromPixels := m.Mult(parseTransform(n.attrs["gradientTransform"])).Invert()
	position := radialPosition(n, whole)
	if n.tag == "linearGradient" {
		position = linearPosition(n, whole)
	}
	spread := n.attrs["spreadMethod"]
	return func(at point) rgba {
		t := position(at.through(fromPixels))
		switch spread {
		case "repeat":
			t -= math.Floor(t)
		case "reflect":
			t = math.Abs(t - 2*math.Round(t/2))
		}
		next := sort.Search(len(stops), func(i int) bool { return stops[i].offset > t })
		if next == 0 || next == len(stops) {
			return stops[max(next-1, 0)].color
		}
		from, to := stops[next-1], stops[next]
		part := float32((t - from.offset) / (to.offset - from.offset))
		for i := range from.color {
			from.color[i] += part * (to.color[i] - from.color[i])
		}
		return from.color
	}
}

// inheritGradient fills in what a gradient leaves to those that it refers to.
func (p *painter) inheritGradient(n *node) *node {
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
		n = p.ids[strings.TrimPrefix(n.attrs["href"], "#")]
	}
	return merged
}

func (p *painter) readStops(gradient *node, current color.NRGBA) []stop {
	var stops []stop
	offset := 0.0
	for _, n := range gradient.children {
		p.work.spend(n.cost)
		if n.tag != "stop" {
			continue
		}
		given, ok := parseColor(cmp.Or(n.attrs["stop-color"], "black"))
		if !ok {
			given = p.restyle(style{color: current}, n).color
		}
		c := toRGBA(given)
		c[3] *= float32(fraction(n.attrs["stop-opacity"], 1))
		offset = max(offset, fraction(n.attrs["offset"], 0))
		stops = append(stops, stop{offset, c})
	}
	return stops
}

func linearPosition(n *node, whole point) func(point) float64 {
	from := n.pair("x1", "y1", whole, point{})
	axis := n.pair("x2", "y2", whole, point{whole.x, 0}).minus(from)
	return func(at point) float64 { return at.minus(from).dot(axis) / axis.dot(axis) }
}

func radialPosition(n *node, whole point) func(point) float64 {
	centre := n.pair("cx", "cy", whole, whole.times(0.5))
	focus := n.pair("fx", "fy", whole, centre)
	radius := length(n.attrs["r"], whole.x, whole.x/2)
	toCentre := centre.minus(focus)
	a := max(radius*radius-toCentre.dot(toCentre), tiny)
	// The answer is the t whose circle, centred t of the way from the focus to
	// the centre and t times the radius, passes through the point.
	return func(at point) float64 {
		d := at.minus(focus)
		b := d.dot(toCentre)
		return (math.Sqrt(b*b+a*d.dot(d)) - b) / a
	}
}
