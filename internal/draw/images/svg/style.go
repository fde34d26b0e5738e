package svg

import (
	"image/color"
	"math"
	"strings"
)

const maxDashes = 16

// style holds the properties that an element inherits.
type style struct {
	fill, stroke               paint
	fillOpacity, strokeOpacity float64
	color                      color.NRGBA
	evenOdd, clipEvenOdd       bool
	hidden, strokeFirst        bool
	// marked is for markers, which are left out.
	marked                  bool
	strokeWidth, miterLimit float64
	lineCap, lineJoin       string
	dashes                  []float64
	dashOffset              float64
	font                    font
}

// paint is a gradient or pattern, the current colour or a colour, which is clear for none.
type paint struct {
	server  *node
	current bool
	color   color.NRGBA
}

func initialStyle() style {
	black := color.NRGBA{A: 0xff}
	return style{
		fill: paint{color: black}, color: black, fillOpacity: 1, strokeOpacity: 1, strokeWidth: 1, miterLimit: 4,
		font: font{size: 16},
	}
}

// restyle applies an element's properties. One with a bad value is inherited.
func (p *painter) restyle(s style, n *node) style {
	diagonal := math.Hypot(p.viewport.x, p.viewport.y) / math.Sqrt2
	for name, value := range n.attrs {
		if value == "inherit" {
			continue
		}
		switch name {
		case "fill":
			s.fill = p.parsePaint(value, s.fill)
		case "stroke":
			s.stroke = p.parsePaint(value, s.stroke)
		case "color":
			if c, ok := p.readColor(value); ok {
				s.color = c
			}
		case "paint-order":
			before, _, found := strings.Cut(value, "stroke")
			s.strokeFirst = found && !strings.Contains(before, "fill")
		case "marker", "marker-start", "marker-mid", "marker-end":
			s.marked = s.marked || p.target(n, name, "marker") != nil
		case "fill-opacity":
			s.fillOpacity = fraction(value, s.fillOpacity)
		case "stroke-opacity":
			s.strokeOpacity = fraction(value, s.strokeOpacity)
		case "fill-rule":
			s.evenOdd = value == "evenodd"
		case "clip-rule":
			s.clipEvenOdd = value == "evenodd"
		case "visibility":
			s.hidden = value != "visible"
		case "stroke-width":
			s.strokeWidth = length(value, diagonal, s.strokeWidth)
		case "stroke-miterlimit":
			s.miterLimit = length(value, 0, s.miterLimit)
		case "stroke-linecap":
			s.lineCap = value
		case "stroke-linejoin":
			s.lineJoin = value
		case "stroke-dasharray":
			s.dashes = parseDashes(value)
		case "stroke-dashoffset":
			s.dashOffset = length(value, diagonal, s.dashOffset)
		default:
			s.font.restyle(name, value)
		}
	}
	return s
}

// styleAt is the style of an element where it stands, which is what clips, masks and patterns have.
func (p *painter) styleAt(n *node) style {
	if n == nil {
		return initialStyle()
	}
	p.work.spend(n.cost)
	return p.restyle(p.styleAt(n.parent), n)
}

func (p *painter) parsePaint(value string, inherited paint) paint {
	if address, fallback, ok := reference(value); ok {
		switch n := p.link(address); {
		case n == nil:
		case n.tag == "linearGradient", n.tag == "radialGradient", n.tag == "pattern":
			return paint{server: n}
		case !n.isDrawn(): // A shape is no paint, though it may share a gradient's id.
			p.leftOut.addElement(n)
		}
		value = fallback
		inherited = paint{}
	}
	switch strings.ToLower(value) {
	case "none":
		return paint{}
	case "currentcolor":
		return paint{current: true}
	}
	if c, ok := p.readColor(value); ok {
		return paint{color: c}
	}
	return inherited
}

// parseDashes returns nil for a solid line.
func parseDashes(value string) []float64 {
	dashes := numbers(value, maxDashes)
	for _, dash := range dashes {
		if dash > 0 {
			return dashes
		}
	}
	return nil
}
