package model

import (
	"hash/maphash"
	"strings"
	"unicode"

	"github.com/toastd/toastd/internal/draw/richtext"
)

// Content is what a toast shows. Once the toast is accepted its Content never
// changes, so goroutines share it freely: an update brings a new one.
type Content struct {
	Text string
	// Spans style parts of Text. Only a notification's markup makes them.
	Spans []richtext.Span
	Options
}

// IsEmpty reports whether the content has nothing to draw.
func (c *Content) IsEmpty() bool {
	return IsBlank(c.Text) && IsBlank(c.Title) && c.Icon == nil && c.View == nil && !c.Progress.Set
}

var fingerprintSeed = maphash.MakeSeed()

// Fingerprint is equal for contents with equal text and options.
func (c *Content) Fingerprint() uint64 {
	var hash maphash.Hash
	hash.SetSeed(fingerprintSeed)
	maphash.WriteComparable(&hash, c.Text)
	for _, option := range optionTable {
		option.hash(&hash, &c.Options)
	}
	return hash.Sum64()
}

// IsBlank reports whether text has nothing to see: only spaces, control
// characters and invisible marks such as a byte-order mark.
func IsBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsSpace(r) && !unicode.IsControl(r) && !unicode.In(r, unicode.Cf, unicode.Variation_Selector)
	})
}
