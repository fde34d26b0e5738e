package shading

import (
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"
)

// Color is red, green, blue and alpha from 0 to 1, premultiplied unless said otherwise.
type Color [4]float32

// Premultiplied converts a colour that is not.
func (c Color) Premultiplied() Color { return Color{c[0] * c[3], c[1] * c[3], c[2] * c[3], c[3]} }

// Straight undoes Premultiplied.
func (c Color) Straight() Color {
	if c[3] <= 0 {
		return Color{}
	}
	k := 1 / c[3]
	return Color{c[0] * k, c[1] * k, c[2] * k, c[3]}
}

// Times fades a colour.
func (c Color) Times(k float32) Color { return Color{c[0] * k, c[1] * k, c[2] * k, c[3] * k} }

// Mix adds shares of two colours.
func Mix(a Color, aShare float32, b Color, bShare float32) Color {
	for c := range a {
		a[c] = a[c]*aShare + b[c]*bShare
	}
	return a
}

// Composite combines two colours. The modes that blend by hue, saturation, colour
// and luminosity draw the source over the backdrop.
func Composite(mode tables.CompositeMode, source, backdrop Color) Color {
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
		return Mix(source, shares[mode][0], backdrop, shares[mode][1])
	}
	result := Mix(source, 1-b, backdrop, 1-s)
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
	case tables.CompositeOverlay:
		return blend(tables.CompositeHardLight, b, s)
	case tables.CompositeHardLight:
		if s <= 0.5 {
			return 2 * s * b
		}
		return 1 - 2*(1-s)*(1-b)
	case tables.CompositeColorDodge:
		return min(1, b/max(1-s, 1e-6))
	case tables.CompositeColorBurn:
		return 1 - min(1, (1-b)/max(s, 1e-6))
	case tables.CompositeDifference:
		return max(s-b, b-s)
	case tables.CompositeExclusion:
		return s + b - 2*s*b
	case tables.CompositeSoftLight:
		if s <= 0.5 {
			return b - (1-2*s)*b*(1-b)
		}
		return b + (2*s-1)*(float32(math.Sqrt(float64(b)))-b)
	}
	return s
}
