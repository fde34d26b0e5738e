// Package richtext describes emphasis within plain text, and reads it from the
// markup of the Desktop Notifications Specification.
package richtext

// Emphasis is a set of text styles.
type Emphasis uint8

// The styles that a Span can combine.
const (
	Bold Emphasis = 1 << iota
	Italic
	Underline
)

// Span gives the bytes from Start up to End an emphasis. The spans of a text
// are in order and do not overlap.
type Span struct {
	Start, End int
	Emphasis   Emphasis
}
