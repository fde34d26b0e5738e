// Package layout is the language that describes a toast's view: it parses a
// description in JSON into a tree of elements, and says which of them have
// something to show. Package render measures and paints the tree.
//
// docs/layouts.md is the reference for the language.
package layout

import (
	"image/color"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// The limits of a description. They bound the time that parsing and drawing take.
const (
	MaxBytes    = 16 << 10
	MaxElements = 64
	MaxDepth    = 8
	MaxPictures = 8
	// MaxLength bounds every length, in logical pixels.
	MaxLength = 2000
)

// Layout is a parsed description. It never changes, so goroutines share it freely.
type Layout struct {
	// Root is a row, column or overlay. It is the toast's body, so its size,
	// padding, background and radius are the frame's.
	Root *Element
	// Pictures lists the picture elements, in the order of their Slot.
	Pictures []*Element
	// Source is the description as it was written.
	Source string
}

// Kind says what an element is. Its name is the key that holds the element's content.
type Kind uint8

// The kinds of element. The first three hold others.
const (
	Row Kind = iota
	Column
	Overlay
	Text
	Picture
	Bar
	Space
)

var kinds = value.Keywords[Kind]{"row", "column", "overlay", "text", "picture", "bar", "space"}

func (k Kind) String() string { return kinds[k] }

// HoldsElements reports whether elements of this kind have children.
func (k Kind) HoldsElements() bool { return k <= Overlay }

// Element is one node of a layout. Lengths are in logical pixels. A zero field
// was left out, and takes its default from the parent or the theme.
type Element struct {
	Kind     Kind
	Children []*Element
	// Content is a text's words, a picture's icon or a bar's level.
	Content Template
	// If and Unless name values. The element needs one of the first and none of the second.
	If, Unless []string

	// Width and Height include the padding.
	Width, Height, MinWidth, MinHeight int
	Padding                            value.Optional[Insets]
	Gap                                value.Optional[int]
	Radius                             value.Optional[Radius]
	// Weight is the element's share of the spare room in a row or column.
	Weight            float64
	Align, VAlign     Align
	Color, Background Color

	TextSize TextSize
	// TextWeight runs from 100 to 900, as in CSS.
	TextWeight int
	Lines      int

	// Slot is a picture's place in Layout.Pictures.
	Slot int
	Fit  Fit

	Shape Shape
	// Thickness is that of a bar, or the length of a space.
	Thickness int
}

// Insets is the padding on each side. Start is the left in left-to-right text.
type Insets struct{ Top, End, Bottom, Start int }

// Align is where an element sits in the room that it has, along one axis.
type Align uint8

// The alignments. Start and End are the top and the bottom on the vertical axis.
const (
	Unaligned Align = iota
	Start
	Center
	End
	Fill
)

// Fit is how a picture meets a box of other proportions.
type Fit uint8

// Contain shows all of the picture, and Cover crops it to fill the box.
const (
	Contain Fit = iota
	Cover
)

// Shape is the form of a bar.
type Shape uint8

// The shapes of a bar.
const (
	Horizontal Shape = iota
	Vertical
	Ring
)

// TextSize is in logical pixels, or a multiple of the theme's size if Relative.
type TextSize struct {
	Size     float64
	Relative bool
}

// Pixels resolves the size against the theme's.
func (s TextSize) Pixels(themeSize float64) float64 {
	switch {
	case s.Size == 0:
		return themeSize
	case s.Relative:
		return s.Size * themeSize
	}
	return s.Size
}

// Radius is in logical pixels, or a percentage of the theme's radius if Relative.
type Radius struct {
	Size     int
	Relative bool
}

// Pixels resolves the radius against the theme's. A theme may have a huge one to
// make every toast a pill, so a share is taken of no more than the default.
func (r Radius) Pixels(themeRadius int) int {
	if !r.Relative {
		return r.Size
	}
	return (r.Size*min(themeRadius, theme.DefaultMetrics().Radius) + 50) / 100
}

// Color is a role in the theme, or Value if the role is Literal.
type Color struct {
	Role  Role
	Value color.NRGBA
}

// Role names one of the theme's colours.
type Role uint8

// The roles. Muted is for secondary text, and Track is the empty part of a bar.
const (
	NoColor Role = iota
	Foreground
	Background
	Accent
	Muted
	Track
	Success
	Warning
	Error
	Literal
)
