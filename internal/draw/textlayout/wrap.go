package textlayout

import (
	"math"
	"strings"
)

// line is a stretch of a paragraph, without the blanks at its end.
type line struct {
	start, end int
	rtl        bool
	width      float32
	// sign is the ellipsis or hyphen that ends the line, if its face is not nil.
	sign run
}

// hyphenWidth is the share of an em left free for the hyphen of a broken word.
const hyphenWidth = 0.4

// trimmed moves end back over blanks.
func (b *Block) trimmed(start, end int) int {
	for end > start && kindOf(b.text[end-1]) == space {
		end--
	}
	return end
}

func (b *Block) widthOf(start, end int) float32 {
	end = b.trimmed(start, end)
	width := b.chars[end].x - b.chars[start].x
	if b.hyphenated(end) {
		width += hyphenWidth * b.options.Size
	}
	return width
}

func (b *Block) hyphenated(end int) bool {
	return end > 0 && end < len(b.text) && b.text[end-1] == softHyphen && b.text[end] != '\n'
}

// openLongWords lets a word that no line could hold break between any two graphemes.
func (b *Block) openLongWords(width float32) {
	start := 0
	for end := 1; end < len(b.chars); end++ {
		if !b.chars[end].canBreak {
			continue
		}
		if b.widthOf(start, end) > width {
			for i := start + 1; i < b.trimmed(start, end); i++ {
				b.chars[i].canBreak = b.chars[i].boundary && b.text[i] != '\n' && !inseparable(b.text[i-1], b.text[i:])
			}
		}
		start = end
	}
}

// inseparable keeps Thai and Lao vowels and silent letters with their syllables.
// Those scripts have no spaces between words, so their lines often break inside
// a long "word".
func inseparable(before rune, after []rune) bool {
	const neverLast, neverFirst, silencer = "เแโใไ\u0e31ເແໂໃໄ\u0eb1", "ะาๆະາໆ", '\u0e4c'
	return before >= 'ก' && (strings.ContainsRune(neverLast, before) || strings.ContainsRune(neverFirst, after[0]) ||
		len(after) > 1 && after[1] == silencer)
}

// lineEnd returns where the line from start ends. It is not whole if no
// permitted break fits, and the line ends at some other grapheme.
func (b *Block) lineEnd(start, limit int, width float32) (end int, whole bool) {
	end, forced := start, start
	for i := start + 1; i <= limit; i++ {
		c := &b.chars[i]
		if !c.boundary && i < limit {
			continue
		}
		// Blanks may hang over the edge, so only a line near it needs the exact width.
		if c.x-b.chars[start].x > width-b.options.Size && forced > start && b.widthOf(start, i) > width {
			break
		}
		forced = i
		if c.canBreak || i == limit {
			end = i
		}
	}
	if end == start {
		return forced, start == limit
	}
	return end, true
}

// breakLines fills at most maxLines lines. It reports whether they hold all of
// the text, and whether every break was a permitted one.
func (b *Block) breakLines(width float32, maxLines int) (complete, whole bool) {
	b.lines = b.lines[:0]
	whole = true
	for _, p := range b.paragraphs {
		for start := p.start; ; {
			if len(b.lines) == maxLines {
				return false, whole
			}
			end, ok := b.lineEnd(start, p.end, width)
			whole = whole && ok
			b.lines = append(b.lines, line{start: start, end: b.trimmed(start, end), rtl: p.rtl, width: b.widthOf(start, end)})
			start = end
			if start == p.end {
				break
			}
		}
	}
	return true, whole
}

// Wrap breaks the text into at most maxLines lines, ending in an ellipsis if
// that is not all of it. The limits must not exceed those given to Set.
func (b *Block) Wrap(width, maxLines int) {
	complete, _ := b.breakLines(float32(width), maxLines)
	b.truncated = len(b.lines) > 0 && (!complete || b.more)
	if b.truncated {
		b.ellipsize(float32(width))
	}
	for i := range b.lines {
		if l := &b.lines[i]; l.sign.face == nil && l.end > l.start && b.hyphenated(l.end) {
			b.endWith(l, '-')
		}
	}
}

func (b *Block) endWith(l *line, sign rune) {
	l.sign, l.width = b.shapeSign(sign, l.end)
	l.width += b.chars[l.end].x - b.chars[l.start].x
}

// ellipsize refills the last line with the graphemes that fit before an ellipsis.
func (b *Block) ellipsize(width float32) {
	l := &b.lines[len(b.lines)-1]
	if l.start == l.end && len(b.lines) > 1 {
		b.lines = b.lines[:len(b.lines)-1]
		l = &b.lines[len(b.lines)-1]
	}
	end := l.end
	for end < len(b.text) && b.text[end] != '\n' && b.chars[end].x-b.chars[l.start].x < width {
		end++
	}
	_, signWidth := b.shapeSign(ellipsis, end)
	for end > l.start && (!b.chars[end].boundary || b.widthOf(l.start, end)+signWidth > width) {
		end--
	}
	l.end = b.trimmed(l.start, end)
	b.endWith(l, ellipsis)
}

// Balance rewraps the text at the least width, down to minWidth, that takes no
// more lines. That evens the lines out and leaves no word alone on the last.
func (b *Block) Balance(minWidth int) {
	count, high := len(b.lines), b.Width()
	if b.truncated || !b.Wrapped() || high <= minWidth {
		return
	}
	for low := max(minWidth, high/3); low < high; {
		middle := (low + high) / 2
		if complete, whole := b.breakLines(float32(middle), count); complete && whole {
			high = middle
		} else {
			low = middle + 1
		}
	}
	b.Wrap(high, count)
}

// Width is that of the longest line, in whole pixels.
func (b *Block) Width() int {
	var width float32
	for _, l := range b.lines {
		width = max(width, l.width)
		if l.sign.face != nil && !b.truncated {
			width = max(width, b.widthOf(l.start, l.end))
		}
	}
	return int(math.Ceil(float64(width)))
}

// Wrapped reports whether any paragraph is broken or left out.
func (b *Block) Wrapped() bool { return b.truncated || len(b.lines) > len(b.paragraphs) }

// Lines is the number of lines.
func (b *Block) Lines() int { return len(b.lines) }
