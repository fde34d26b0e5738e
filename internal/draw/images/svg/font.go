package svg

import (
	"slices"
	"strconv"
	"strings"
)

const normalWeight, boldWeight = 400, 700

// font is the part of a style that says how text is set.
type font struct {
	// families is a CSS list. Empty means the toast's own font.
	families string
	size     float64
	weight   int
	italic   bool
	rtl      bool
	// spaced and decorated are for letter-spacing and text-decoration, which are left out.
	spaced, decorated bool
	// anchor is the share of a text's width that comes before its position.
	anchor float64
	// drop is how far below its position a text's baseline is, in ems.
	drop float64
}

// restyle applies one property. It ignores those that are not about text.
func (f *font) restyle(name, value string) {
	switch name {
	case "font-family":
		f.families = value
	case "font-size":
		f.size = clamp(f.length(value, f.size, f.size), 0, huge)
	case "font-weight":
		f.weight = parseWeight(value, f.weight)
	case "font-style":
		f.italic = value != "normal"
	case "letter-spacing":
		f.spaced = length(value, 1, 0) != 0
	case "text-decoration":
		f.decorated = value != "none"
	case "direction":
		f.rtl = value == "rtl"
	case "text-anchor":
		f.anchor = map[string]float64{"middle": 0.5, "end": 1}[value]
	case "dominant-baseline", "alignment-baseline":
		f.drop = baselineDrop(value)
	}
}

// length reads the first of a list of lengths, where an em is the font's size.
func (f *font) length(text string, whole, fallback float64) float64 {
	text, _, _ = strings.Cut(strings.ReplaceAll(text, ",", " "), " ")
	if ems, ok := strings.CutSuffix(text, "em"); ok {
		return f.size * length(ems, 0, 1)
	}
	return length(text, whole, fallback)
}

func parseWeight(value string, inherited int) int {
	switch value {
	case "normal", "lighter":
		return normalWeight
	case "bold", "bolder":
		return boldWeight
	}
	if weight, err := strconv.Atoi(value); err == nil && weight >= 1 && weight <= 1000 {
		return weight
	}
	return inherited
}

// baselineDrop uses the proportions that text fonts commonly have.
func baselineDrop(baseline string) float64 {
	switch baseline {
	case "middle":
		return 0.27
	case "central", "mathematical":
		return 0.36
	case "hanging":
		return 0.76
	case "text-before-edge", "text-top":
		return 0.95
	case "text-after-edge", "text-bottom", "ideographic":
		return -0.24
	}
	return 0
}

// expandFont spells out a shorthand such as "italic bold 14px/1.2 Inter, serif".
func expandFont(shorthand string) map[string]string {
	words := strings.Fields(shorthand)
	isSize := func(word string) bool { return length(word, 1, 0) > 0 && parseWeight(word, 0) == 0 }
	at := slices.IndexFunc(words, isSize)
	if at < 0 {
		return nil
	}
	declared := map[string]string{}
	declared["font-size"], _, _ = strings.Cut(words[at], "/")
	declared["font-family"] = strings.Join(words[at+1:], " ")
	declared["font-style"] = "normal"
	declared["font-weight"] = "normal"
	for _, word := range words[:at] {
		if word == "italic" || word == "oblique" {
			declared["font-style"] = word
		} else if word != "normal" && parseWeight(word, 0) > 0 {
			declared["font-weight"] = word
		}
	}
	return declared
}
