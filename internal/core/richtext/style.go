package richtext

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// style is what a tag asks for. What it leaves out comes from the tags around it.
type style struct {
	// on and off are the emphasis to add and to take away.
	on, off                  Emphasis
	foreground, background   value.Optional[color.NRGBA]
	alpha, alphaOfBackground value.Optional[uint8]
	script                   script
}

func (s style) over(outer style) style {
	return style{
		on:                outer.on&^s.off | s.on,
		foreground:        s.foreground.Over(outer.foreground),
		background:        s.background.Over(outer.background),
		alpha:             s.alpha.Over(outer.alpha),
		alphaOfBackground: s.alphaOfBackground.Over(outer.alphaOfBackground),
		script:            cmp.Or(s.script, outer.script),
	}
}

func (s style) span(start, end int) Span {
	if s.background.Set {
		s.background.Value.A = s.alphaOfBackground.Or(s.background.Value.A)
	}
	return Span{
		Start: start, End: end, Emphasis: s.on,
		Foreground: s.foreground, Background: s.background, Transparency: 0xff - s.alpha.Or(0xff),
	}
}

func (t tag) style() (s style) {
	switch t.name {
	case "b", "strong":
		s.on = Bold
	case "i", "em":
		s.on = Italic
	case "u":
		s.on = Underline
	case "s", "del", "strike":
		s.on = Strikethrough
	case "tt", "code", "kbd", "pre":
		s.on = Monospace
	case "sup":
		s.script = superscript
	case "sub":
		s.script = subscript
	case "span", "font":
		// In order, so that attributes that disagree always give the same result.
		for _, name := range slices.Sorted(maps.Keys(t.attributes)) {
			s.readAttribute(name, strings.ToLower(t.attributes[name]))
		}
	}
	return s
}

// readAttribute reads an attribute of Pango's span, or the CSS property of the
// same meaning. One that cannot be read is left out.
func (s *style) readAttribute(name, text string) {
	switch strings.ReplaceAll(name, "-", "_") {
	case "foreground", "fgcolor", "color":
		_ = s.foreground.Take(value.Of(text).AsColor())
	case "background", "bgcolor", "background_color":
		_ = s.background.Take(value.Of(text).AsColor())
	case "alpha", "fgalpha":
		s.alpha = readAlpha(text)
	case "background_alpha", "bgalpha":
		s.alphaOfBackground = readAlpha(text)
	case "weight", "font_weight":
		weight, _ := strconv.Atoi(text) // A name leaves it zero.
		s.set(Bold, weight >= 600 || namesBold(text))
	case "style", "font_style":
		if strings.Contains(text, ":") {
			s.readCSS(text)
		} else {
			s.set(Italic, namesItalic(text))
		}
	case "underline":
		s.set(Underline, text != "none" && text != "false")
	case "strikethrough":
		s.set(Strikethrough, text == "true")
	case "font", "font_desc", "font_family", "face":
		s.readFont(text)
	}
}

func (s *style) set(emphasis Emphasis, on bool) {
	if on {
		s.on |= emphasis
	} else {
		s.off |= emphasis
	}
}

func (s *style) readCSS(declarations string) {
	for declaration := range strings.SplitSeq(declarations, ";") {
		if name, text, _ := strings.Cut(declaration, ":"); !strings.Contains(text, ":") {
			s.readAttribute(strings.TrimSpace(name), strings.TrimSpace(text))
		}
	}
}

// monospaceWords occur in the names of the usual fixed-width families.
var monospaceWords = []string{
	"mono", "monospace", "code", "firacode", "jetbrainsmono", "courier", "consolas", "inconsolata", "menlo", "hack", "iosevka", "terminus", "fixed",
}

// readFont reads a description such as "Fira Mono Bold 10".
func (s *style) readFont(description string) {
	if namesBold(description) {
		s.on |= Bold
	}
	if namesItalic(description) {
		s.on |= Italic
	}
	for word := range strings.FieldsFuncSeq(description, func(r rune) bool { return r < 'a' || r > 'z' }) {
		if slices.Contains(monospaceWords, word) {
			s.on |= Monospace
		}
	}
}

func namesBold(text string) bool {
	return strings.Contains(text, "bold") || strings.Contains(text, "heavy")
}

func namesItalic(text string) bool {
	return strings.Contains(text, "italic") || strings.Contains(text, "oblique")
}

// readAlpha reads a percentage, or Pango's number up to 65535.
func readAlpha(text string) value.Optional[uint8] {
	full := 65535.0
	if strings.HasSuffix(text, "%") {
		full = 100
	}
	number, ok := value.Of(strings.TrimSuffix(text, "%")).Number()
	if !ok || number < 0 {
		return value.Optional[uint8]{}
	}
	return value.Some(uint8(math.Round(0xff * min(number/full, 1))))
}
