package fonts

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
)

// answerBytes is what the cache spends on an answer of Has.
const answerBytes = 16

// Has reports whether the font can draw char. A font that lists a letter but
// leaves it blank cannot.
func (f *Face) Has(char rune) bool {
	if char <= unicode.MaxASCII && f.drawableASCII[char] {
		return true
	}
	drawable, known := f.drawable[char]
	if known {
		return drawable
	}
	f.try(func() error {
		id, listed := f.font.NominalGlyph(char)
		if !listed || id == 0 {
			return nil
		}
		// An emoji font may list blank digits for the sake of their keycaps.
		drawable = !needsInk(char) || f.color && char <= unicode.MaxASCII || f.hasInk(id) || f.shapesToInk(char)
		if !drawable {
			f.library.reportBlank(f.location, char)
		}
		return nil
	})
	if char <= unicode.MaxASCII {
		f.drawableASCII[char] = drawable
	}
	f.drawable[char] = drawable
	f.glyphBytes += answerBytes
	return drawable
}

// needsInk is false for blanks and marks, and for what may show only as part of a sequence.
func needsInk(char rune) bool {
	const blankBraille, objectReplacement, nullNotehead = 0x2800, 0xfffc, 0x1d159
	return unicode.In(char, unicode.L, unicode.N, unicode.P, unicode.S) &&
		!unicode.In(char, unicode.Other_Default_Ignorable_Code_Point, unicode.Regional_Indicator, unicode.Sk) &&
		char != blankBraille && char != objectReplacement && char != nullNotehead
}

func (f *Face) hasInk(id font.GID) (inked bool) {
	f.try(func() error {
		if f.strike != nil {
			picture, err := f.strike.picture(id)
			inked = picture.data != nil
			return err
		}
		if _, layered := f.font.GlyphDataColor(id); layered {
			inked = true
			return nil
		}
		path, err := f.outline(id)
		inked = !bounds(path).pixels(float32(f.font.Upem())).Empty()
		return err
	})
	return inked
}

// shapesToInk covers the fonts that list a blank glyph, and replace it while shaping.
func (f *Face) shapesToInk(char rune) bool {
	shaped := f.Shape(nil, Run{Text: []rune{char}, End: 1, Script: language.LookupScript(char)})
	return slices.ContainsFunc(shaped, func(g Shaped) bool { return f.hasInk(g.ID) })
}
