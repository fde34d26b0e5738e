package svg

import (
	"math"

	"github.com/srwiley/rasterx"
	"golang.org/x/image/math/fixed"
)

// stroke adds the outline of a path's stroke. The stroker works in a space that
// is scaled evenly, so that the pen stays round, and finer than the pixels.
func (o *outline) stroke(p *path, m matrix, s style) {
	const finer, reach = 16, 1 << 18
	zoom := finer * max(math.Hypot(m.A, m.B), math.Hypot(m.C, m.D))
	scaled := func(value float64) fixed.Int26_6 { return fixed.Int26_6(64 * clamp(value*zoom, -reach, reach)) }
	toPen := func(p point) fixed.Point26_6 { return fixed.Point26_6{X: scaled(p.x), Y: scaled(p.y)} }
	if scaled(s.strokeWidth) <= 1 {
		return
	}

	var dashes []float64
	period := 0.0
	for _, dash := range s.dashes {
		dashes = append(dashes, clamp(dash*zoom, 1, reach))
		period += 2 * dashes[len(dashes)-1]
	}
	offset := math.Mod(s.dashOffset*zoom, period)
	if offset < 0 {
		offset += period
	}
	lineCap, gap, join := rasterx.ButtCap, rasterx.FlatGap, rasterx.Miter
	switch s.lineCap {
	case "round":
		lineCap = rasterx.RoundCap
	case "square":
		lineCap = rasterx.SquareCap
	}
	switch s.lineJoin {
	case "round":
		gap, join = rasterx.RoundGap, rasterx.Round
	case "bevel":
		join = rasterx.Bevel
	}
	dasher := rasterx.NewDasher(1, 1, &pen{outline: o, toPixels: m.Scale(1/(64*zoom), 1/(64*zoom))})
	dasher.SetStroke(scaled(s.strokeWidth), fixed.Int26_6(64*clamp(s.miterLimit, 1, 32)),
		lineCap, lineCap, gap, join, dashes, clamp(offset, 0, period))

	var at fixed.Point26_6
	for _, segment := range p.segments {
		o.work.spend(50 + len(dashes))
		end := toPen(segment.end)
		switch segment.verb {
		case moveTo:
			dasher.Stop(false)
			dasher.Start(end)
		case lineTo:
			if end != at {
				dasher.Line(end)
			}
		case curveTo:
			dasher.CubeBezier(toPen(segment.control1), toPen(segment.control2), end)
		case closePath:
			dasher.Stop(true)
		}
		at = end
	}
	dasher.Stop(false)
}

// pen receives the stroker's edges. The stroker calls no other Scanner methods.
type pen struct {
	rasterx.Scanner
	outline  *outline
	toPixels matrix
	at       point
}

func (p *pen) SetBounds(int, int) {}
func (p *pen) Clear()             {}
func (p *pen) SetWinding(bool)    {}

func (p *pen) Start(at fixed.Point26_6) {
	p.at = point{float64(at.X), float64(at.Y)}.through(p.toPixels)
}

func (p *pen) Line(to fixed.Point26_6) {
	from := p.at
	p.Start(to)
	p.outline.add(from, p.at)
}
