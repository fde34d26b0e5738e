package fonts

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"
)

// rgba is a premultiplied colour with channels from 0 to 1.
type rgba [4]float32

func mix(a rgba, aShare float32, b rgba, bShare float32) rgba {
	for c := range a {
		a[c] = a[c]*aShare + b[c]*bShare
	}
	return a
}

// shader gives the colour at a point in font units.
type shader func(x, y float64) rgba

type palette []tables.ColorRecord

func (p palette) color(index uint16, alpha tables.Fixed214) rgba {
	// An index past the end stands for the text's colour. Glyphs are cached
	// for all themes, so that is a grey which shows on dark and on light.
	c := tables.ColorRecord{Red: 0x80, Green: 0x80, Blue: 0x80, Alpha: 0xff}
	if int(index) < len(p) {
		c = p[index]
	}
	a := float32(c.Alpha) / 255 * float32(max(0, min(fraction(alpha), 1)))
	return rgba{float32(c.Red) / 255 * a, float32(c.Green) / 255 * a, float32(c.Blue) / 255 * a, a}
}

// shaderOf returns nil unless node is a solid colour or a gradient.
func shaderOf(node tables.PaintTable, p palette) shader {
	switch n := node.(type) {
	case tables.PaintSolid:
		c := p.color(n.PaletteIndex, n.Alpha)
		return func(_, _ float64) rgba { return c }
	case tables.PaintVarSolid:
		return shaderOf(tables.PaintSolid{PaletteIndex: n.PaletteIndex, Alpha: n.Alpha}, p)
	case tables.PaintLinearGradient:
		return p.gradient(n.ColorLine).linear(at(n.X0, n.Y0), at(n.X1, n.Y1), at(n.X2, n.Y2))
	case tables.PaintVarLinearGradient:
		return p.gradient(fixedLine(n.ColorLine)).linear(at(n.X0, n.Y0), at(n.X1, n.Y1), at(n.X2, n.Y2))
	case tables.PaintRadialGradient:
		return p.gradient(n.ColorLine).radial(at(n.X0, n.Y0), at(n.X1, n.Y1), float64(n.Radius0), float64(n.Radius1))
	case tables.PaintVarRadialGradient:
		return p.gradient(fixedLine(n.ColorLine)).radial(at(n.X0, n.Y0), at(n.X1, n.Y1), float64(n.Radius0), float64(n.Radius1))
	case tables.PaintSweepGradient:
		return p.gradient(n.ColorLine).sweep(at(n.CenterX, n.CenterY), n.StartAngle, n.EndAngle)
	case tables.PaintVarSweepGradient:
		return p.gradient(fixedLine(n.ColorLine)).sweep(at(n.CenterX, n.CenterY), n.StartAngle, n.EndAngle)
	}
	return nil
}

func fixedLine(line tables.VarColorLine) tables.ColorLine {
	fixed := tables.ColorLine{Extend: line.Extend}
	for _, s := range line.ColorStops {
		fixed.ColorStops = append(fixed.ColorStops, tables.ColorStop{StopOffset: s.StopOffset, PaletteIndex: s.PaletteIndex, Alpha: s.Alpha})
	}
	return fixed
}

type point struct{ x, y float64 }

func at(x, y int16) point { return point{float64(x), float64(y)} }

func (p point) from(q point) point    { return point{p.x - q.x, p.y - q.y} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }
func (p point) cross(q point) float64 { return p.x*q.y - p.y*q.x }

type stop struct {
	offset float64
	color  rgba
}

type gradient struct {
	stops  []stop
	extend tables.Extend
}

func (p palette) gradient(line tables.ColorLine) gradient {
	g := gradient{extend: line.Extend}
	for _, s := range line.ColorStops {
		g.stops = append(g.stops, stop{fraction(s.StopOffset), p.color(s.PaletteIndex, s.Alpha)})
	}
	slices.SortStableFunc(g.stops, func(a, b stop) int { return cmp.Compare(a.offset, b.offset) })
	return g
}

func (g gradient) at(t float64) rgba {
	if len(g.stops) == 0 || math.IsNaN(t) {
		return rgba{}
	}
	first, last := g.stops[0], g.stops[len(g.stops)-1]
	if span := last.offset - first.offset; span > 0 {
		switch turns := (t - first.offset) / span; g.extend {
		case tables.ExtendRepeat:
			t = first.offset + span*(turns-math.Floor(turns))
		case tables.ExtendReflect:
			t = first.offset + span*math.Abs(turns-2*math.Round(turns/2))
		}
	}
	if t <= first.offset {
		return first.color
	}
	for i, next := range g.stops[1:] {
		if previous := g.stops[i]; t < next.offset {
			share := float32((t - previous.offset) / (next.offset - previous.offset))
			return mix(previous.color, 1-share, next.color, share)
		}
	}
	return last.color
}

// linear runs from start to end, with lines of one colour parallel to start-side.
func (g gradient) linear(start, end, side point) shader {
	along := side.from(start)
	length := end.from(start).cross(along)
	return func(x, y float64) rgba { return g.at(point{x, y}.from(start).cross(along) / length) }
}

// radial colours a point by the last circle, of those between and beyond the
// two given, that passes through it.
func (g gradient) radial(centre0, centre1 point, radius0, radius1 float64) shader {
	move, grow := centre1.from(centre0), radius1-radius0
	a := move.dot(move) - grow*grow
	return func(x, y float64) rgba {
		p := point{x, y}.from(centre0)
		b, c := p.dot(move)+radius0*grow, p.dot(p)-radius0*radius0
		t0, t1 := c/(2*b), c/(2*b)
		if a != 0 {
			root := math.Sqrt(b*b - a*c)
			t0, t1 = (b+root)/a, (b-root)/a
		}
		for _, t := range [...]float64{max(t0, t1), min(t0, t1)} {
			if radius0+t*grow >= 0 {
				return g.at(t)
			}
		}
		return rgba{}
	}
}

func (g gradient) sweep(centre point, start, end tables.Fixed214) shader {
	// The angles are stored less half a turn, so that a full turn fits.
	from, to := fraction(start)+1, fraction(end)+1
	return func(x, y float64) rgba {
		halfTurns := math.Mod(math.Atan2(y-centre.y, x-centre.x)/math.Pi+2, 2)
		return g.at((halfTurns - from) / (to - from))
	}
}

// composite combines two colours. Blend modes that emoji fonts do not use draw
// the source over the backdrop.
func composite(mode tables.CompositeMode, source, backdrop rgba) rgba {
	s, b := source[3], backdrop[3]
	shares := [...][2]float32{
		tables.CompositeClear: {0, 0}, tables.CompositeSrc: {1, 0}, tables.CompositeDest: {0, 1},
		tables.CompositeSrcOver: {1, 1 - s}, tables.CompositeDestOver: {1 - b, 1},
		tables.CompositeSrcIn: {b, 0}, tables.CompositeDestIn: {0, s},
		tables.CompositeSrcOut: {1 - b, 0}, tables.CompositeDestOut: {0, 1 - s},
		tables.CompositeSrcAtop: {b, 1 - s}, tables.CompositeDestAtop: {1 - b, s},
		tables.CompositeXor: {1 - b, 1 - s}, tables.CompositePlus: {1, 1},
	}
	if int(mode) < len(shares) {
		return mix(source, shares[mode][0], backdrop, shares[mode][1])
	}
	result := mix(source, 1-b, backdrop, 1-s)
	if s > 0 && b > 0 {
		for c := range 3 {
			result[c] += s * b * blend(mode, source[c]/s, backdrop[c]/b)
		}
		result[3] += s * b
	}
	return result
}

func blend(mode tables.CompositeMode, s, b float32) float32 {
	switch mode {
	case tables.CompositeMultiply:
		return s * b
	case tables.CompositeScreen:
		return s + b - s*b
	case tables.CompositeDarken:
		return min(s, b)
	case tables.CompositeLighten:
		return max(s, b)
	case tables.CompositeSoftLight:
		if s <= 0.5 {
			return b - (1-2*s)*b*(1-b)
		}
		return b + (2*s-1)*(float32(math.Sqrt(float64(b)))-b)
	}
	return s
}
