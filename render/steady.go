package render

import (
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

const (
	// reservedDigits is the room kept for each number: enough for 100%.
	reservedDigits = 3
	// maxSteadyBytes is a length of text beyond which a toast is as wide as it may be.
	maxSteadyBytes = 1024
)

// steadyWidth finds a width for the text of a progress toast that does not
// depend on its numbers, by measuring it with zeros in their place. Updates that
// change only the numbers reuse the measurement.
type steadyWidth struct {
	font    string
	options textlayout.Options
	// pattern is the text with its numbers as zeros.
	pattern string
	width   int

	block   textlayout.Block
	scratch []byte
}

func (s *steadyWidth) of(library *fonts.Library, font, text string, spans []richtext.Span, options textlayout.Options) int {
	if len(text) > maxSteadyBytes {
		return options.Width
	}
	for _, span := range spans {
		options.Emphasis |= span.Emphasis & (richtext.Bold | richtext.Monospace)
	}
	changed := s.updatePattern(text)
	if changed || font != s.font || options != s.options {
		s.font = font
		s.options = options
		s.width = s.measure(library)
	}
	return s.width
}

// updatePattern takes the pattern of text, and reports whether it is a new one.
func (s *steadyWidth) updatePattern(text string) bool {
	isDigit := func(i int) bool { return i < len(text) && text[i] >= '0' && text[i] <= '9' }
	s.scratch = s.scratch[:0]
	for i := 0; i < len(text); {
		if !isDigit(i) {
			s.scratch = append(s.scratch, text[i])
			i++
			continue
		}
		for n := 0; n < reservedDigits || isDigit(i); n++ {
			s.scratch = append(s.scratch, '0')
			if isDigit(i) {
				i++
			}
		}
	}
	if s.pattern == string(s.scratch) {
		return false
	}
	s.pattern = string(s.scratch)
	return true
}

func (s *steadyWidth) measure(library *fonts.Library) int {
	s.block.Set(library, s.pattern, nil, s.options)
	if s.block.Wrapped() {
		return s.options.Width
	}
	// The slack absorbs kerning, which differs from digit to digit.
	return s.block.Width() + int(s.options.Size/4)
}
