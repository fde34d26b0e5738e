package svg

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"github.com/srwiley/rasterx"
	"golang.org/x/image/colornames"
)

// Sizes below tiny count as zero, and numbers beyond huge as mistakes.
const tiny, huge = 1e-9, 1e12

type matrix = rasterx.Matrix2D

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

func parseTransform(text string) matrix {
	m := rasterx.Identity
	for step := range strings.SplitSeq(text, ")") {
		name, list, _ := strings.Cut(step, "(")
		var v [6]float64
		count := copy(v[:], numbers(list, len(v)))
		if count == 0 {
			continue
		}
		angle := v[0] * math.Pi / 180
		switch strings.Trim(name, " ,\t\r\n") {
		case "matrix":
			m = m.Mult(matrix{A: v[0], B: v[1], C: v[2], D: v[3], E: v[4], F: v[5]})
		case "translate":
			m = m.Translate(v[0], v[1])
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

func parseColor(text string) (color.NRGBA, bool) {
	text = strings.ToLower(text)
	if name, list, ok := strings.Cut(text, "("); ok && strings.HasPrefix(name, "rgb") {
		parts := append(strings.FieldsFunc(list[:min(len(list), 128)], func(r rune) bool { return strings.ContainsRune(", /)\t\n", r) }), "1")
		if len(parts) < 4 {
			return color.NRGBA{}, false
		}
		channel := func(i int) uint8 { return uint8(clamp(length(parts[i], 255, 0), 0, 255) + 0.5) }
		return color.NRGBA{channel(0), channel(1), channel(2), uint8(255*fraction(parts[3], 1) + 0.5)}, true
	}
	// An ICC colour may follow.
	text, _, _ = strings.Cut(text, " ")
	digits, isHex := strings.CutPrefix(text, "#")
	if !isHex {
		named, ok := colornames.Map[text]
		return color.NRGBA(named), ok || text == "transparent"
	}
	if len(digits) == 3 || len(digits) == 4 {
		var doubled []byte
		for _, digit := range []byte(digits) {
			doubled = append(doubled, digit, digit)
		}
		digits = string(doubled)
	}
	if len(digits) == 6 {
		digits += "ff"
	}
	v, err := strconv.ParseUint(digits, 16, 32)
	return color.NRGBA{uint8(v >> 24), uint8(v >> 16), uint8(v >> 8), uint8(v)}, err == nil && len(digits) == 8
}

// reference reads "url(#id) fallback".
func reference(text string) (id, fallback string, ok bool) {
	text, ok = strings.CutPrefix(text, "url(")
	id, fallback, _ = strings.Cut(text, ")")
	return strings.Trim(id, `#"' `), strings.TrimSpace(fallback), ok
}
