package textlayout

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts"
)

const (
	textSelector  = '\ufe0e'
	emojiSelector = '\ufe0f'
	keycap        = '\u20e3'
)

// emojiByDefault holds the characters below U+10000 that have Unicode's
// Emoji_Presentation property, as first and last of each range.
var emojiByDefault = [][2]rune{
	{0x231a, 0x231b}, {0x23e9, 0x23ec}, {0x23f0, 0x23f0}, {0x23f3, 0x23f3}, {0x25fd, 0x25fe}, {0x2614, 0x2615},
	{0x2648, 0x2653}, {0x267f, 0x267f}, {0x2693, 0x2693}, {0x26a1, 0x26a1}, {0x26aa, 0x26ab}, {0x26bd, 0x26be},
	{0x26c4, 0x26c5}, {0x26ce, 0x26ce}, {0x26d4, 0x26d4}, {0x26ea, 0x26ea}, {0x26f2, 0x26f3}, {0x26f5, 0x26f5},
	{0x26fa, 0x26fa}, {0x26fd, 0x26fd}, {0x2705, 0x2705}, {0x270a, 0x270b}, {0x2728, 0x2728}, {0x274c, 0x274c},
	{0x274e, 0x274e}, {0x2753, 0x2755}, {0x2757, 0x2757}, {0x2795, 0x2797}, {0x27b0, 0x27b0}, {0x27bf, 0x27bf},
	{0x2b1b, 0x2b1c}, {0x2b50, 0x2b50}, {0x2b55, 0x2b55},
}

func isPictograph(r rune) bool { return r >= 0x1f000 && r <= 0x1faff }

// isEmoji reports whether a grapheme asks to be drawn in colour.
func isEmoji(grapheme []rune) bool {
	base, rest := grapheme[0], grapheme[1:]
	switch {
	case base <= unicode.MaxASCII:
		return slices.Contains(rest, keycap)
	case slices.Contains(rest, textSelector):
		return false
	case isPictograph(base) || slices.Contains(rest, emojiSelector) || slices.ContainsFunc(rest, isPictograph):
		return true
	}
	return base >= emojiByDefault[0][0] &&
		slices.ContainsFunc(emojiByDefault, func(span [2]rune) bool { return base >= span[0] && base <= span[1] })
}

// needsGlyph is false for what the shaper hides or makes up when a font lacks it.
func needsGlyph(r rune) bool {
	return r < softHyphen || !unicode.In(r, unicode.Zs, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) &&
		(!unicode.Is(unicode.Cf, r) || unicode.Is(unicode.Prepended_Concatenation_Mark, r))
}

// lacks returns the first character of a grapheme that face cannot draw.
func lacks(face *fonts.Face, grapheme []rune) (rune, bool) {
	for _, r := range grapheme {
		if !face.Has(r) && needsGlyph(r) {
			return r, true
		}
	}
	return 0, false
}

// faceFor chooses one font for a whole grapheme. face is the style's text font,
// and previous is the font before the grapheme if that has the same style, or else nil.
func (b *Block) faceFor(grapheme []rune, style fonts.Style, face, previous *fonts.Face) *fonts.Face {
	base := grapheme[0]
	if isEmoji(grapheme) {
		// A digit alone would lead to a font that cannot draw its keycap.
		key := base
		if base <= unicode.MaxASCII {
			key = keycap
		}
		if emoji := b.fonts.Fallback(key, style, b.region, true); emoji != nil && emoji.Has(base) {
			return emoji
		}
	}
	if _, lacking := lacks(face, grapheme); !lacking {
		return face
	}
	// Punctuation that several scripts share, such as the danda, matches its sentence.
	if previous != nil && !previous.Color() && !fonts.IsCJK(base) && !language.LookupScript(base).Strong() {
		if _, lacking := lacks(previous, grapheme); !lacking {
			return previous
		}
	}
	if !face.Has(base) {
		if fallback := b.fonts.Fallback(base, style, b.region, false); fallback != nil {
			face = fallback
		}
	}
	if mark, lacking := lacks(face, grapheme); lacking && mark != base {
		if other := b.fonts.Fallback(mark, style, b.region, false); other != nil && other.Has(base) && !other.Color() {
			return other
		}
	}
	return face
}

// regionOf tells Japanese and Korean text by the letters beside its Han characters.
func regionOf(text []rune) fonts.Region {
	for _, r := range text {
		if !fonts.IsCJK(r) {
			continue
		}
		switch language.LookupScript(r) {
		case language.Hiragana, language.Katakana:
			return fonts.Japan
		case language.Hangul:
			return fonts.Korea
		}
	}
	return fonts.NoRegion
}
