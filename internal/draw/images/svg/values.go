package svg

import (
	"math"
	"strconv"
	"strings"

	"github.com/srwiley/rasterx"
)

// Sizes below tiny count as zero, and numbers beyond huge as mistakes.
const tiny, huge = 1e-9, 1e12

// farPixels is further than any picture is wide.
const farPixels = 1 << 20

// The two kinds of units that gradients, patterns, clips, masks and filters can have.
const userUnits, boxUnits = "userSpaceOnUse", "objectBoundingBox"

type matrix = rasterx.Matrix2D

// stretch is how much a matrix lengthens each axis.
func stretch(m matrix) point { return point{math.Hypot(m.A, m.B), math.Hypot(m.C, m.D)} }

type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(k float64) point { return point{p.x * k, p.y * k} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }

func (p point) through(m matrix) point {
	x, y := m.Transform(p.x, p.y)
	return point{x, y}
}

type box struct{ origin, size point }

// fromUnit maps the unit square onto the box.
func (b box) fromUnit() matrix {
	return rasterx.Identity.Translate(b.origin.x, b.origin.y).Scale(b.size.x, b.size.y)
}

// through is the box around a transformed one. A box with no area stays empty.
func (b box) through(m matrix) box {
	if !(b.size.x > 0 && b.size.y > 0) {
		return box{}
	}
	corners := newExtent()
	for _, corner := range [4]point{{}, {b.size.x, 0}, {0, b.size.y}, b.size} {
		corners.add(b.origin.plus(corner).through(m))
	}
	return corners.box()
}

// extent gathers the box around some points.
type extent struct{ low, high point }

func newExtent() extent { return extent{point{huge, huge}, point{-huge, -huge}} }

func (e *extent) add(p point) {
	e.low, e.high = point{min(e.low.x, p.x), min(e.low.y, p.y)}, point{max(e.high.x, p.x), max(e.high.y, p.y)}
}

func (e *extent) box() box { return box{e.low, e.high.minus(e.low)} }

// clamp takes NaN, which degenerate geometry produces, to low.
func clamp(value, low, high float64) float64 {
	if value > low {
		return min(value, high)
	}
	return low
}

// scanner reads SVG's lists of numbers, where "1.5.5-2" is three of them.
type scanner struct{ rest string }

func (s *scanner) skipSpace() { s.rest = strings.TrimLeft(s.rest, " ,\t\r\n") }

func (s *scanner) number() (float64, bool) {
	s.skipSpace()
	end := 0
	accept := func(set string) bool {
		ok := end < len(s.rest) && strings.IndexByte(set, s.rest[end]) >= 0
		if ok {
			end++
		}
		return ok
	}
	digits := func() (some bool) {
		for accept("0123456789") {
			some = true
		}
		return some
	}
	accept("+-")
	digits()
	if accept(".") {
		digits()
	}
	if mantissa := end; accept("eE") {
		accept("+-")
		if !digits() {
			end = mantissa
		}
	}
	if end == 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(s.rest[:end], 64)
	if err != nil || math.Abs(value) > huge {
		return 0, false
	}
	s.rest = s.rest[end:]
	return value, true
}

// flag reads one of an arc's flags, which need no space after them.
func (s *scanner) flag() (float64, bool) {
	s.skipSpace()
	if s.rest == "" || s.rest[0] != '0' && s.rest[0] != '1' {
		return 0, false
	}
	value := float64(s.rest[0] - '0')
	s.rest = s.rest[1:]
	return value, true
}

// numbers reads up to limit numbers, ignoring "px".
func numbers(text string, limit int) []float64 {
	var values []float64
	for s := (scanner{text}); len(values) < limit; s.rest = strings.TrimPrefix(s.rest, "px") {
		value, ok := s.number()
		if !ok {
			break
		}
		values = append(values, value)
	}
	return values
}

// length reads a number with a unit, where 100% is whole.
func length(text string, whole, fallback float64) float64 {
	s := scanner{text}
	value, ok := s.number()
	if !ok {
		return fallback
	}
	const inch = 96
	switch s.rest {
	case "%":
		return value * whole / 100
	case "pt":
		return value * inch / 72
	case "pc", "em":
		return value * inch / 6
	case "mm":
		return value * inch / 25.4
	case "cm":
		return value * inch / 2.54
	case "in":
		return value * inch
	}
	return value
}

func fraction(text string, fallback float64) float64 { return clamp(length(text, 1, fallback), 0, 1) }

// degrees reads an angle with a unit.
func degrees(text string) float64 {
	s := scanner{text}
	value, _ := s.number()
	switch s.rest {
	case "turn":
		return value * 360
	case "rad":
		return value * 180 / math.Pi
	}
	return value
}

// parseTransform reads the attribute, or the CSS property.
func parseTransform(text string) matrix {
	m := rasterx.Identity
	for step := range strings.SplitSeq(text, ")") {
		name, list, _ := strings.Cut(step, "(")
		var v [6]float64
		count := copy(v[:], numbers(list, len(v)))
		if count == 0 {
			continue
		}
		angle := degrees(list) * math.Pi / 180
		switch strings.Trim(name, " ,\t\r\n") {
		case "matrix":
			m = m.Mult(matrix{A: v[0], B: v[1], C: v[2], D: v[3], E: v[4], F: v[5]})
		case "translate":
			m = m.Translate(v[0], v[1])
		case "translateX":
			m = m.Translate(v[0], 0)
		case "translateY":
			m = m.Translate(0, v[0])
		case "scaleX":
			m = m.Scale(v[0], 1)
		case "scaleY":
			m = m.Scale(1, v[0])
		case "scale":
			m = m.Scale(v[0], v[min(count-1, 1)])
		case "rotate":
			m = m.Translate(v[1], v[2]).Rotate(angle).Translate(-v[1], -v[2])
		case "skewX":
			m = m.SkewX(angle)
		case "skewY":
			m = m.SkewY(angle)
		}
	}
	return m
}

// reference reads "url(#id) fallback".
func reference(text string) (address, fallback string, ok bool) {
	text, ok = strings.CutPrefix(text, "url(")
	if !ok {
		return "", "", false
	}
	address, fallback, _ = strings.Cut(text, ")")
	return strings.Trim(address, `"' `), strings.TrimSpace(fallback), true
}
