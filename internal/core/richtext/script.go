package richtext

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// script is whether text is raised or lowered.
type script uint8

const (
	onBaseline script = iota
	superscript
	subscript
)

// These characters have raised and lowered forms that most fonts can draw.
const (
	baselineForms = "0123456789+-=()"
	raisedForms   = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾"
	loweredForms  = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎"
)

// readsTheSameLevel lists raised text that needs no sign on the baseline.
var readsTheSameLevel = []string{"", "st", "nd", "rd", "th", "%", "°", "®", "™", "*"}

// rewrite says in plain text what raising or lowering meant, so that ten cubed
// does not read as 103, on screen or in the history.
func (s script) rewrite(text string) string {
	if s == onBaseline || slices.Contains(readsTheSameLevel, strings.TrimSpace(text)) {
		return text
	}
	forms, sign := []rune(raisedForms), "^"
	if s == subscript {
		forms, sign = []rune(loweredForms), "_"
	}
	switch {
	case strings.Trim(text, baselineForms) == "":
		return strings.Map(func(r rune) rune { return forms[strings.IndexRune(baselineForms, r)] }, text)
	case strings.Contains(text, " "):
		return text // Words are raised or lowered only to make them small.
	case utf8.RuneCountInString(text) == 1:
		return sign + text
	}
	return sign + "(" + text + ")"
}
