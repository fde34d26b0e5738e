package model

import (
	"hash/maphash"
	"slices"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/richtext"
)

// Content is what a toast shows. Once the toast is accepted its Content never
// changes, so goroutines share it freely: an update brings a new one.
type Content struct {
	// App is the name that a layout can show.
	App  string
	Text string
	// Spans style parts of Text. Only a notification's markup makes them.
	Spans []richtext.Span
	Options
}

// IsEmpty reports whether the content has nothing to draw, unless its layout does.
func (c *Content) IsEmpty() bool {
	return !c.HasText() && IsBlank(c.Title) && c.Icon == nil && c.View == nil && !c.Progress.Set
}

// HasText reports whether the text has anything to see. Spaces count if they
// are coloured, as scripts draw bars with them.
func (c *Content) HasText() bool { return !IsBlank(c.Text) || c.hasColoredSpans() }

func (c *Content) hasColoredSpans() bool {
	return slices.ContainsFunc(c.Spans, func(span richtext.Span) bool { return span.Background.Set && span.End > span.Start })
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

// IsBlank reports whether text has nothing to see.
func IsBlank(text string) bool { return layout.IsBlank(text) }
