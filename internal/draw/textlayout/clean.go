package textlayout

import (
	"unicode"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/draw/richtext"
)

// The longest stretches kept of what takes time or room but says nothing.
const (
	maxSpaces   = 8
	maxNewlines = 2
	// maxInvisible leaves room for a flag's tag sequence and any real stack of marks.
	maxInvisible = 8
	spacesInTab  = 4
)

const (
	softHyphen = '\u00ad'
	ellipsis   = '…'
	joiner     = '\u200d'
)

type kind uint8

const (
	visible kind = iota
	// invisible characters have no width of their own: marks, joiners, direction controls.
	invisible
	space
	tab
	newline
	dropped
)

func kindOf(r rune) kind {
	switch {
	case r > ' ' && r < 0x7f:
		return visible
	case r == ' ':
		return space
	case r == '\t':
		return tab
	case r >= '\n' && r <= '\r', r == '\u0085', r == '\u2028', r == '\u2029':
		return newline
	case r < 0xa0, r == '\ufeff':
		return dropped
	case r >= 0x300 && r <= 0x36f, unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return invisible
	case r != '\u00a0' && r != '\u202f' && r != '\u2007' && unicode.Is(unicode.Zs, r):
		return space
	}
	return visible
}

// char is what is known of one character of the cleaned text.
type char struct {
	emphasis richtext.Emphasis
	// level is the bidi embedding level: odd is right to left.
	level int8
	// boundary marks the start of a grapheme, and canBreak where a line may start.
	boundary, canBreak bool
	// x is the width of all that comes before.
	x float32
}

const (
	// firstWide is where characters that are twice as wide as a letter begin.
	firstWide = 0x2e80
	// maxJoined is how many emoji can join another and take no room of their own.
	maxJoined = 3
)

// clean copies text into the block, up to about limit letters' width, without
// control characters and without blanks at the end of the text or of a line. It
// reports whether anything visible was left out.
func (b *Block) clean(text string, spans []richtext.Span, limit int) (more bool) {
	b.text, b.chars = b.text[:0], b.chars[:0]
	var emphasis richtext.Emphasis
	add := func(r rune) {
		b.text, b.chars = append(b.text, r), append(b.chars, char{emphasis: emphasis})
	}
	// ink is the length up to the last character that is not blank.
	var ink, letters, joined, lines, spaces, newlines, invisibles int
	previous, k := rune(-1), dropped
	for i := 0; i < len(text) && !more; {
		r, size := rune(text[i]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(text[i:])
		}
		for len(spans) > 0 && spans[0].End <= i {
			spans = spans[1:]
		}
		if emphasis = 0; len(spans) > 0 && spans[0].Start <= i {
			emphasis = spans[0].Emphasis
		}
		i += size
		secondOfCRLF := r == '\n' && previous == '\r'
		if r != previous {
			previous, k = r, kindOf(r)
		}
		switch {
		case k == visible:
			if more = letters >= limit || lines > b.options.MaxLines; more {
				break
			}
			switch letters += spaces; {
			case r < firstWide:
				letters++
			case ink > 0 && b.text[ink-1] == joiner && joined < maxJoined:
				joined++
			default:
				letters, joined = letters+2, 0
			}
			add(r)
			ink, spaces, newlines, invisibles = len(b.text), 0, 0, 0
		case k == invisible && invisibles < maxInvisible:
			add(r)
			ink = len(b.text)
			invisibles++
		case ink == 0:
		case k == space && spaces < maxSpaces:
			add(r)
			spaces++
		case k == tab:
			for n := 0; n < spacesInTab && spaces < maxSpaces; n++ {
				add(' ')
				spaces++
			}
		case k == newline && !secondOfCRLF && newlines < maxNewlines:
			end := len(b.text)
			for end > ink && b.text[end-1] != '\n' {
				end--
			}
			b.text, b.chars = b.text[:end], b.chars[:end]
			add('\n')
			spaces = 0
			newlines++
			lines++
		}
	}
	b.text, b.chars = b.text[:ink], b.chars[:ink]
	return more
}
