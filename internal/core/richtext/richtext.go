// Package richtext describes styles within plain text, and reads them from the
// markup that notifications carry.
package richtext

import (
	"image/color"

	"github.com/toastd/toastd/internal/value"
)

// Emphasis is a set of text styles.
type Emphasis uint8

// The styles that a Span can combine.
const (
	Bold Emphasis = 1 << iota
	Italic
	Underline
	Strikethrough
	// Monospace text lines up in columns, so its spaces all count.
	Monospace
)

// Span styles the bytes from Start up to End. The spans of a text are in order
// and do not overlap.
type Span struct {
	Start, End int
	Emphasis   Emphasis
	// Foreground replaces the colour of the text, and Background is painted
	// behind it. Either may be translucent.
	Foreground, Background value.Optional[color.NRGBA]
	// Transparency fades the text, from 0 for opaque to 255 for invisible.
	// OnSurface folds it into Foreground, so nothing that draws reads it.
	Transparency uint8
}

// look is the span without its place in the text.
func (s Span) look() Span {
	s.Start, s.End = 0, 0
	return s
}

// appendSpan adds a span, unless it is empty or plain. One that continues the
// last is joined to it.
func appendSpan(spans []Span, next Span) []Span {
	if next.Start == next.End || next.look() == (Span{}) {
		return spans
	}
	if last := len(spans) - 1; last >= 0 && spans[last].End == next.Start && spans[last].look() == next.look() {
		spans[last].End = next.End
		return spans
	}
	return append(spans, next)
}
