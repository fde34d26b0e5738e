package render

import (
	"github.com/toastd/toastd/internal/draw/richtext"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

const (
	// reservedDigits is the room kept for each number: enough for 100%.
	reservedDigits = 3
	// maxSteadyBytes is a length of text beyond which a toast is as wide as it may be.
	maxSteadyBytes = 1024
)

// steadyWidth finds a width for a progress toast that does not depend on its
// numbers, by measuring its text with zeros in their place. Updates that change
// only the numbers reuse the measurement.
type steadyWidth struct {
	font        string
	options     textlayout.Options
	title, text string
	width       int

	block   textlayout.Block
	scratch []byte
}

func (s *steadyWidth) of(r *Renderer, c *Content, font string, options textlayout.Options) int {
	if len(c.Title)+len(c.Text) > maxSteadyBytes {
		return options.Width
	}
	for _, span := range c.Spans {
		options.Emphasis |= span.Emphasis & richtext.Bold
	}
	titleChanged, textChanged := s.update(&s.title, c.Title), s.update(&s.text, c.Text)
	if titleChanged || textChanged || font != s.font || options != s.options {
		s.font, s.options = font, options
		s.width = s.measure(r, s.text, options)
		options.Emphasis = richtext.Bold
		s.width = max(s.width, s.measure(r, s.title, options))
	}
	return s.width
}

// update sets pattern to text with its numbers as zeros, and reports whether that changed it.
func (s *steadyWidth) update(pattern *string, text string) bool {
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
	if *pattern == string(s.scratch) {
		return false
	}
	*pattern = string(s.scratch)
	return true
}

func (s *steadyWidth) measure(r *Renderer, pattern string, options textlayout.Options) int {
	s.block.Set(r.fonts, pattern, nil, options)
	if s.block.Wrapped() {
		return options.Width
	}
	// The slack absorbs kerning, which differs from digit to digit.
	return s.block.Width() + int(options.Size/4)
}
