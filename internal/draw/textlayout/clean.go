package textlayout

import (
	"unicode"

	"github.com/toastd/toastd/internal/core/richtext"
)

// The longest stretches kept of what takes time or room but says nothing.
const (
	maxNewlines = 2
	// maxInvisible leaves room for a flag's tag sequence and any real stack of marks.
	maxInvisible = 8
	// narrowestSpace is a share of an em. No more spaces are kept in a row than could fill a line.
	narrowestSpace = 0.2
)

const (
	softHyphen   = '\u00ad'
	ellipsis     = '…'
	joiner       = '\u200d'
	noBreakSpace = '\u00a0'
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
	case r != noBreakSpace && r != '\u202f' && r != '\u2007' && unicode.Is(unicode.Zs, r):
		return space
	}
	return visible
}

// char is what is known of one character of the cleaned text.
type char struct {
	// span indexes Block.spans.
	span int32
	// tab marks a space that reaches to the next tab stop.
	tab bool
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

// cleaner copies text into a block, a character at a time.
type cleaner struct {
	*Block
	// ink is the length of the copy up to the last character that is not blank.
	ink int
	// letters estimates the width of the copy, and lines counts its newlines.
	letters, lines int
	// lastTabbed is the last line that has a tab.
	lastTabbed int
	// These count what has come in a row since the last visible character.
	joined, spaces, newlines, invisibles int
}

// clean copies text into the block, up to about limit letters' width, without
// control characters and without blanks at the end of the text or of a line. It
// reports whether anything visible was left out.
func (b *Block) clean(text string, spans []richtext.Span, limit int) (more bool) {
	b.text, b.chars = b.text[:0], b.chars[:0]
	b.spans = append(b.spans[:0], richtext.Span{Emphasis: b.options.Emphasis})
	b.tabbedLines = 0
	c := cleaner{Block: b, lastTabbed: -1}
	maxSpaces := 1 + int(float32(b.options.Width)/(narrowestSpace*b.options.Size))
	previous, k := rune(-1), dropped
	for i, r := range text {
		for len(spans) > 0 && spans[0].End <= i {
			spans = spans[1:]
		}
		if r == '\n' && previous == '\r' {
			previous = r
			continue
		}
		if r != previous {
			previous = r
			k = kindOf(r)
		}
		var span *richtext.Span
		if len(spans) > 0 && spans[0].Start <= i {
			span = &spans[0]
		}
		// Spaces on a coloured background are how scripts draw a bar.
		painted := k == space && span != nil && span.Background.Set
		switch {
		case k == visible || painted:
			if c.letters >= limit || c.lines > b.options.MaxLines {
				c.dropBlanks()
				return true
			}
			if painted {
				r = noBreakSpace
			}
			c.addVisible(r, span)
		case k == invisible && c.invisibles < maxInvisible:
			c.add(r, span)
			c.ink = len(b.text)
			c.invisibles++
		case (k == space || k == tab) && c.spaces < maxSpaces:
			c.addBlank(r, span)
		case k == newline && c.newlines < maxNewlines:
			c.addNewline()
		}
	}
	c.dropBlanks()
	return false
}

func (c *cleaner) add(r rune, span *richtext.Span) {
	var index int32
	if span != nil {
		if len(c.spans) == 1 || c.spans[len(c.spans)-1].Start != span.Start {
			c.spans = append(c.spans, *span)
			c.spans[len(c.spans)-1].Emphasis |= c.options.Emphasis
		}
		index = int32(len(c.spans) - 1)
	}
	c.text = append(c.text, r)
	c.chars = append(c.chars, char{span: index})
}

func (c *cleaner) addVisible(r rune, span *richtext.Span) {
	c.letters += c.spaces
	switch {
	case r < firstWide:
		c.letters++
	case c.ink > 0 && c.text[c.ink-1] == joiner && c.joined < maxJoined:
		c.joined++
	default:
		c.letters += 2
		c.joined = 0
	}
	c.add(r, span)
	c.ink = len(c.text)
	c.spaces, c.newlines, c.invisibles = 0, 0, 0
}

// addBlank keeps blanks at the very start only in monospace text, where they make columns.
func (c *cleaner) addBlank(r rune, span *richtext.Span) {
	emphasis := c.options.Emphasis
	if span != nil {
		emphasis |= span.Emphasis
	}
	if c.ink == 0 && emphasis&richtext.Monospace == 0 {
		return
	}
	c.spaces++
	if r != '\t' {
		c.add(r, span)
		return
	}
	c.add(' ', span)
	c.chars[len(c.chars)-1].tab = true
	if c.lastTabbed != c.lines {
		c.lastTabbed = c.lines
		c.tabbedLines++
	}
}

func (c *cleaner) addNewline() {
	end := len(c.text)
	for end > c.ink && c.text[end-1] != '\n' {
		end--
	}
	c.text, c.chars = c.text[:end], c.chars[:end]
	c.spaces = 0
	if c.ink > 0 {
		c.add('\n', nil)
		c.newlines++
		c.lines++
	}
}

func (c *cleaner) dropBlanks() { c.text, c.chars = c.text[:c.ink], c.chars[:c.ink] }
