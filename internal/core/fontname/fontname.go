// Package fontname reads the ways in which people write a font: Pango's
// "Inter Semi-Bold 11", fontconfig's "Inter-11:weight=180", and a list of
// families joined by commas.
package fontname

import (
	"slices"
	"strconv"
	"strings"
)

// Weights as OpenType and CSS count them, and the width of an ordinary font.
const (
	Regular     = 400
	Bold        = 700
	NormalWidth = 100
)

// Description is a font as someone wrote it. A zero field was not given.
type Description struct {
	// Families are in order of preference.
	Families []string
	// Weight is from 1 to 1000, and Width a percentage of the normal width.
	Weight, Width int
	Italic        bool
	// Style is the name that a font gives its own style, such as "Retina".
	Style string
	// Size is in logical pixels.
	Size float64
}

const (
	pixelsPerPoint = 96.0 / 72
	// A number outside these bounds is part of a name, as in "Source Serif 4".
	leastSize, mostSize = 5, 200
)

// Parse reads a description. Any text is one, since any text can name a family.
func Parse(text string) Description {
	readings := Readings(text)
	return readings[len(readings)-1]
}

// Size returns the size that a description gives, in logical pixels, or 0.
func Size(text string) float64 {
	// This is asked for each frame, and usually of a font without a size.
	if !strings.ContainsAny(text, "0123456789") {
		return 0
	}
	return Parse(text).Size
}

// Readings returns each way to read a description, from the one with the longest
// family name to the one with the shortest. Only the installed fonts can tell
// whether "Archivo Black" is a family, or the heaviest weight of Archivo.
func Readings(text string) []Description {
	text = strings.TrimSpace(text)
	// These are the prefixes of i3's config and of X resources.
	text = strings.TrimPrefix(strings.TrimPrefix(text, "pango:"), "xft:")
	parts := split(text, ':')
	readings := readFamilies(parts[0])
	for i := range readings {
		for _, property := range parts[1:] {
			readings[i].setProperty(property)
		}
	}
	return readings
}

// split cuts text at each separator that no backslash escapes.
func split(text string, separator byte) []string {
	var parts []string
	start := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case separator:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}

// readFamilies reads a list of families, and the style and size that follow it.
func readFamilies(text string) []Description {
	var d Description
	text, variations, _ := strings.Cut(text, " @")
	names := split(text, ',')
	for _, name := range names[:len(names)-1] {
		// Pango takes a size only at the very end, but people give each family one.
		// A single comma at the end is Pango's way to say that a number is part of the name.
		if shorter, size := cutSize(name); size > 0 && hasSize(names[len(names)-1]) && hasName(names[len(names)-1]) {
			name = shorter
		}
		d = d.withFamily(name)
	}

	last := strings.TrimSpace(names[len(names)-1])
	name, size := cutSize(last)
	d.Size = size
	var readings []Description
	if size > 0 && name != "" {
		named := d.withFamily(last)
		named.Size = 0
		readings = append(readings, named)
	}
	words := strings.Fields(name)
	for {
		readings = append(readings, d.withFamily(strings.Join(words, " ")))
		taken := d.takeStyle(words)
		if taken == 0 {
			break
		}
		words = words[:len(words)-taken]
	}
	for i := range readings {
		readings[i].setVariations(variations)
	}
	return readings
}

func hasSize(text string) bool {
	_, size := cutSize(text)
	return size > 0
}

// hasName reports whether text holds more than a style and a size.
func hasName(text string) bool { return len(Parse(text).Families) > 0 }

func (d Description) withFamily(name string) Description {
	name = strings.Trim(strings.ReplaceAll(name, `\`, ""), " \t\"'")
	if name != "" {
		d.Families = append(slices.Clip(d.Families), name)
	}
	return d
}

// cutSize takes a size off the end of text, where it follows a space or a hyphen.
func cutSize(text string) (rest string, size float64) {
	text = strings.TrimSpace(text)
	at := strings.LastIndexAny(text, " \t-")
	size = parseSize(text[at+1:], pixelsPerPoint)
	if size == 0 || at > 0 && text[at-1] == '\\' {
		return text, 0
	}
	return strings.TrimSpace(text[:max(0, at)]), size
}

// parseSize returns a size in pixels, or 0. A bare number is multiplied by unit.
func parseSize(text string, unit float64) float64 {
	if number, inPixels := strings.CutSuffix(text, "px"); inPixels {
		text = number
		unit = 1
	}
	size, err := strconv.ParseFloat(strings.TrimSuffix(text, "pt"), 64)
	if err != nil || !(size >= leastSize && size <= mostSize) {
		return 0
	}
	return size * unit
}

// setVariations reads Pango's list of axes, such as "wght=450,wdth=90".
func (d *Description) setVariations(list string) {
	for variation := range strings.SplitSeq(list, ",") {
		axis, text, _ := strings.Cut(strings.TrimSpace(variation), "=")
		text, rest, _ := strings.Cut(text, " ")
		if size := parseSize(rest, pixelsPerPoint); size > 0 {
			d.Size = size
		}
		value, err := strconv.ParseFloat(text, 64)
		switch {
		case err != nil || !(value >= 1 && value <= 1000):
		case axis == "wght":
			d.Weight = int(value)
		case axis == "wdth":
			d.Width = int(value)
		}
	}
}

// setProperty reads one of fontconfig's properties: "size=11", or a bare "bold".
// Those that do not choose a font, such as "antialias=true", are ignored.
func (d *Description) setProperty(property string) {
	name, value, _ := strings.Cut(property, "=")
	value = strings.TrimSpace(value)
	number, err := strconv.ParseFloat(value, 64)
	isNumber := err == nil && number >= 0 && number <= 1000
	name = strings.ToLower(strings.TrimSpace(name))
	switch {
	case value == "":
		d.setStyle(name)
	case name == "family":
		*d = d.withFamily(value)
	case name == "size":
		d.Size = parseSize(value, pixelsPerPoint)
	case name == "pixelsize":
		d.Size = parseSize(value, 1)
	case name == "fontvariations":
		d.setVariations(value)
	case name == "style":
		d.Style = value
		for words := strings.Fields(value); len(words) > 0; {
			words = words[:len(words)-max(1, d.takeStyle(words))]
		}
	case name == "weight" && isNumber:
		d.Weight = openTypeWeight(number)
	case name == "width" && isNumber:
		d.Width = int(number)
	case name == "slant" && isNumber:
		d.Italic = number > 0
	case name == "weight" || name == "width" || name == "slant":
		d.setStyle(value)
	}
}
