package fontname

import (
	"cmp"
	"math"
	"strings"
)

// takeStyle reads the style that words end with, and returns how many words it has.
func (d *Description) takeStyle(words []string) int {
	last := len(words) - 1
	switch {
	case last >= 1 && d.setStyle(words[last-1]+words[last]):
		return 2
	case last >= 0 && d.setStyle(words[last]):
		return 1
	}
	return 0
}

// setStyle applies a word such as "Semi-Bold", and reports whether it is one.
func (d *Description) setStyle(word string) bool {
	word = strings.ToLower(strings.ReplaceAll(word, "-", ""))
	switch word {
	case "italic", "oblique":
		d.Italic = true
	case "normal", "roman":
	default:
		weight, width := weightNamed(word), widthNamed(word)
		d.Weight, d.Width = cmp.Or(weight, d.Weight), cmp.Or(width, d.Width)
		return weight != 0 || width != 0
	}
	return true
}

func weightNamed(word string) int {
	switch word {
	case "thin":
		return 100
	case "ultralight", "extralight":
		return 200
	case "light":
		return 300
	case "semilight", "demilight":
		return 350
	case "book":
		return 380
	case "regular":
		return Regular
	case "medium":
		return 500
	case "semibold", "demibold":
		return 600
	case "bold":
		return Bold
	case "ultrabold", "extrabold":
		return 800
	case "heavy", "black":
		return 900
	case "ultraheavy", "extraheavy", "ultrablack", "extrablack":
		return 1000
	}
	return 0
}

func widthNamed(word string) int {
	switch word {
	case "ultracondensed":
		return 50
	case "extracondensed":
		return 62
	case "condensed":
		return 75
	case "semicondensed":
		return 87
	case "semiexpanded":
		return 112
	case "expanded":
		return 125
	case "extraexpanded":
		return 150
	case "ultraexpanded":
		return 200
	}
	return 0
}

// The same weights on OpenType's scale and on fontconfig's.
var (
	openTypeWeights   = []float64{100, 200, 300, 350, 380, 400, 500, 600, 700, 800, 900, 1000}
	fontconfigWeights = []float64{0, 40, 50, 55, 75, 80, 100, 180, 200, 205, 210, 215}
)

// FontconfigWeight converts an OpenType weight to the scale on which fontconfig
// measures how near two weights are.
func FontconfigWeight(weight int) float64 {
	return convert(float64(weight), openTypeWeights, fontconfigWeights)
}

// openTypeWeight reads a number past the end of fontconfig's scale as CSS would.
func openTypeWeight(weight float64) int {
	if weight > fontconfigWeights[len(fontconfigWeights)-1] {
		return int(weight)
	}
	return int(math.Round(convert(weight, fontconfigWeights, openTypeWeights)))
}

func convert(value float64, from, to []float64) float64 {
	value = max(value, from[0])
	for i := 1; i < len(from); i++ {
		if value <= from[i] {
			return to[i-1] + (value-from[i-1])*(to[i]-to[i-1])/(from[i]-from[i-1])
		}
	}
	return to[len(to)-1]
}
