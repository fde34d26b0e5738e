package svg

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/toastd/toastd/internal/draw/shading"
)

func parseColor(text string) (color.NRGBA, bool) {
	// An ICC colour may follow.
	text, _, _ = strings.Cut(strings.ToLower(text), " icc-color")
	if name, list, ok := strings.Cut(text, "("); ok {
		return parseColorFunction(name, list[:min(len(list), 128)])
	}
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

func parseColorFunction(name, list string) (color.NRGBA, bool) {
	parts := append(strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", /)\t\n", r) }), "1")
	if len(parts) < 4 || strings.Contains(list, "(") {
		return color.NRGBA{}, false
	}
	var channel func(i int) float64
	switch name {
	case "rgb", "rgba":
		channel = func(i int) float64 { return length(parts[i], 255, 0) }
	case "hsl", "hsla":
		hue, saturation, lightness := degrees(parts[0]), length(parts[1], 100, 0)/100, length(parts[2], 100, 0)/100
		channel = func(i int) float64 {
			// A channel is full within 60° of its own hue, and gone from 120°.
			distance := math.Abs(math.Remainder(hue-120*float64(i), 360))
			return 255 * (lightness + saturation*min(lightness, 1-lightness)*clamp(3-distance/30, -1, 1))
		}
	default:
		return color.NRGBA{}, false
	}
	toByte := func(value float64) uint8 { return uint8(clamp(value, 0, 255) + 0.5) }
	return color.NRGBA{toByte(channel(0)), toByte(channel(1)), toByte(channel(2)), toByte(255 * fraction(parts[3], 1))}, true
}

// readColor takes a colour that it cannot read for a clear one, where the standard
// would often fall back to black. It returns false for a value that gives no colour.
func (p *painter) readColor(value string) (color.NRGBA, bool) {
	c, ok := parseColor(value)
	// SVG-edit writes "null".
	if ok || slices.Contains([]string{"", "inherit", "initial", "unset", "null", "currentcolor"}, strings.ToLower(value)) {
		return c, ok
	}
	p.leftOut.add(fmt.Sprintf("the colour %.32q", value))
	return color.NRGBA{}, true
}

// ownColor reads the "stop" or "flood" colour and opacity of an element, not premultiplied.
func (p *painter) ownColor(n *node, kind string) shading.Color {
	value := n.attrs[kind+"-color"]
	if value == "inherit" {
		value = n.inherited(kind + "-color")
	}
	given, ok := p.readColor(value)
	if strings.EqualFold(value, "currentColor") {
		given = p.styleAt(n).color
	} else if !ok {
		given = color.NRGBA{A: 0xff}
	}
	c := straight(given)
	c[3] *= float32(fraction(n.attrs[kind+"-opacity"], 1))
	return c
}

// straight converts a colour without premultiplying it.
func straight(c color.NRGBA) shading.Color {
	return shading.Color{float32(c.R) / 0xff, float32(c.G) / 0xff, float32(c.B) / 0xff, float32(c.A) / 0xff}
}
