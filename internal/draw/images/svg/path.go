package svg

import (
	"math"
	"strings"

	"github.com/srwiley/rasterx"
)

const maxSegments = 100_000

type verb uint8

const (
	moveTo verb = iota
	lineTo
	curveTo
	closePath
)

// segment ends at end. Only a curve has control points.
type segment struct {
	verb                    verb
	control1, control2, end point
}

// path is an outline in user units. It has floating-point coordinates because
// rasterx's 64ths are too coarse for an icon that is 16 units wide, or 4.
type path struct {
	segments  []segment
	start, at point
}

func (p *path) add(s segment) {
	if len(p.segments) >= maxSegments {
		panic(errTooComplex)
	}
	if s.verb != moveTo && (len(p.segments) == 0 || p.segments[len(p.segments)-1].verb == closePath) {
		p.move(p.at)
	}
	p.segments = append(p.segments, s)
	p.at = s.end
}

func (p *path) move(to point) {
	p.add(segment{verb: moveTo, end: to})
	p.start = to
}

func (p *path) line(to point)          { p.add(segment{verb: lineTo, end: to}) }
func (p *path) curve(c1, c2, to point) { p.add(segment{curveTo, c1, c2, to}) }
func (p *path) close()                 { p.add(segment{verb: closePath, end: p.start}) }

func (p *path) quadratic(control, to point) {
	p.curve(p.at.plus(control.minus(p.at).times(2.0/3)), to.plus(control.minus(to).times(2.0/3)), to)
}

// arc works in the space where the ellipse is a unit circle.
func (p *path) arc(radius point, degrees float64, large, sweep bool, to point) {
	radius = point{math.Abs(radius.x), math.Abs(radius.y)}
	if radius.x < tiny || radius.y < tiny {
		p.line(to)
		return
	}
	middle := p.at.plus(to).times(0.5)
	fromUnit := rasterx.Identity.Translate(middle.x, middle.y).Rotate(degrees*math.Pi/180).Scale(radius.x, radius.y)
	from := p.at.through(fromUnit.Invert())
	half := math.Hypot(from.x, from.y)
	if !(half > tiny) {
		return
	}
	if half > 1 {
		// Radii too short to span the ends grow until they do.
		fromUnit = fromUnit.Scale(half, half)
		from = from.times(1 / half)
		half = 1
	}
	centre := point{from.y, -from.x}.times(math.Sqrt(1-half*half) / half)
	if large == sweep {
		centre = centre.times(-1)
	}
	turn := 2 * math.Asin(half)
	if large {
		turn = 2*math.Pi - turn
	}
	pieces := int(turn/(math.Pi/2+0.01)) + 1
	if !sweep {
		turn = -turn
	}
	step := turn / float64(pieces)
	handle := 4.0 / 3 * math.Tan(step/4)
	angle := math.Atan2(from.y-centre.y, from.x-centre.x)
	// along is the point at an angle, moved some way along its tangent.
	along := func(angle, way float64) point {
		sin, cos := math.Sincos(angle)
		return centre.plus(point{cos - way*sin, sin + way*cos}).through(fromUnit)
	}
	for range pieces - 1 {
		p.curve(along(angle, handle), along(angle+step, -handle), along(angle+step, 0))
		angle += step
	}
	p.curve(along(angle, handle), along(angle+step, -handle), to)
}

// parse reads path data up to its first mistake, as SVG asks.
func (p *path) parse(data string) {
	const commands = "MLHVCSQTAZ"
	arity := [len(commands)]int{2, 2, 1, 1, 6, 4, 4, 2, 7, 0}
	var command, previous byte
	var relative bool
	var control point
	for s := (scanner{data}); ; {
		s.skipSpace()
		if s.rest == "" {
			return
		}
		if letter := s.rest[0]; letter >= 'A' {
			command = letter &^ 0x20
			relative = letter >= 'a'
			s.rest = s.rest[1:]
		} else if command == 'Z' {
			return
		}
		kind := strings.IndexByte(commands, command)
		if kind < 0 {
			return
		}
		var v [7]float64
		for i := range arity[kind] {
			var ok bool
			if command == 'A' && (i == 3 || i == 4) {
				v[i], ok = s.flag()
			} else {
				v[i], ok = s.number()
			}
			if !ok {
				return
			}
		}
		var origin point
		if relative {
			origin = p.at
		}
		at := func(i int) point { return origin.plus(point{v[i], v[i+1]}) }
		mirrored := p.at
		if command == 'S' && (previous == 'C' || previous == 'S') || command == 'T' && (previous == 'Q' || previous == 'T') {
			mirrored = p.at.times(2).minus(control)
		}
		switch command {
		case 'M':
			p.move(at(0))
			command = 'L'
		case 'L':
			p.line(at(0))
		case 'H':
			p.line(point{origin.x + v[0], p.at.y})
		case 'V':
			p.line(point{p.at.x, origin.y + v[0]})
		case 'C':
			control = at(2)
			p.curve(at(0), control, at(4))
		case 'S':
			control = at(0)
			p.curve(mirrored, control, at(2))
		case 'Q':
			control = at(0)
			p.quadratic(control, at(2))
		case 'T':
			control = mirrored
			p.quadratic(control, at(0))
		case 'A':
			p.arc(point{v[0], v[1]}, v[2], v[3] == 1, v[4] == 1, at(5))
		case 'Z':
			p.close()
		}
		previous = command
	}
}

// shape is the outline of an element, empty if it is not a shape.
func (n *node) shape(viewport point) *path {
	pair := func(x, y string) point { return n.pair(x, y, viewport, point{}) }
	radii := func() point {
		given := pair("rx", "ry")
		return n.pair("rx", "ry", viewport, point{given.y, given.x})
	}
	p := &path{}
	switch n.tag {
	case "path":
		p.parse(n.attrs["d"])
	case "polyline":
		p.parse("M" + n.attrs["points"])
	case "polygon":
		p.parse("M" + n.attrs["points"] + "Z")
	case "line":
		p.move(pair("x1", "y1"))
		p.line(pair("x2", "y2"))
	case "rect":
		p.roundedBox(box{pair("x", "y"), pair("width", "height")}, radii(), false)
	case "circle", "ellipse":
		radius := radii()
		if n.tag == "circle" {
			radius = pair("r", "r")
		}
		p.roundedBox(box{pair("cx", "cy").minus(radius), radius.times(2)}, radius, true)
	}
	return p
}

// pair reads two lengths, whose percentages are of whole.
func (n *node) pair(x, y string, whole, fallback point) point {
	return point{length(n.attrs[x], whole.x, fallback.x), length(n.attrs[y], whole.y, fallback.y)}
}

// roundedBox starts where dashes do: at the top left, or on the right of an ellipse.
func (p *path) roundedBox(b box, radius point, isEllipse bool) {
	if b.size.x <= 0 || b.size.y <= 0 {
		return
	}
	r := point{clamp(radius.x, 0, b.size.x/2), clamp(radius.y, 0, b.size.y/2)}
	low, high := b.origin, b.origin.plus(b.size)
	corners := [][2]point{
		{{high.x - r.x, low.y}, {high.x, low.y + r.y}},
		{{high.x, high.y - r.y}, {high.x - r.x, high.y}},
		{{low.x + r.x, high.y}, {low.x, high.y - r.y}},
		{{low.x, low.y + r.y}, {low.x + r.x, low.y}},
	}
	if isEllipse {
		corners = append(corners[1:], corners[0])
	}
	p.move(corners[3][1])
	for _, corner := range corners {
		p.line(corner[0])
		p.arc(r, 0, false, true, corner[1])
	}
	p.close()
}

func (p *path) transform(m matrix) {
	for i, s := range p.segments {
		p.segments[i] = segment{s.verb, s.control1.through(m), s.control2.through(m), s.end.through(m)}
	}
}

// flatten visits the transformed outline as straight lines, with every subpath closed.
func (p *path) flatten(m matrix, visit func(from, to point)) {
	var start, at point
	line := func(to point) {
		if to != at {
			visit(at, to)
		}
		at = to
	}
	for i, s := range p.segments {
		end := s.end.through(m)
		switch s.verb {
		case moveTo:
			if i > 0 {
				line(start)
			}
			start, at = end, end
		case curveTo:
			a, b, c := at, s.control1.through(m), s.control2.through(m)
			bend1, bend2 := a.plus(c).minus(b.times(2)), b.plus(end).minus(c.times(2))
			// This many steps keep within a fiftieth of a pixel of the curve.
			steps := math.Ceil(clamp(math.Sqrt(38*math.Sqrt(max(bend1.dot(bend1), bend2.dot(bend2)))), 1, 128))
			for step := 1.0; step < steps; step++ {
				t, u := step/steps, 1-step/steps
				line(a.times(u * u * u).plus(b.times(3 * u * u * t)).plus(c.times(3 * u * t * t)).plus(end.times(t * t * t)))
			}
		}
		line(end)
	}
	line(start)
}
