// Package render turns a toast's content, a theme and a scale into pixels. It
// knows nothing of displays.
//
// It is part of the daemon and not a supported API: programs use package toast.
package render

import (
	"image"

	"github.com/toastd/toastd/internal/draw/richtext"
	"github.com/toastd/toastd/internal/draw/theme"
)

// Content is what a toast shows.
type Content struct {
	Title string
	Text  string
	// Spans emphasize parts of Text.
	Spans []richtext.Span
	// Icon is already at its size in device pixels, within a square of
	// Metrics.IconSize. Without one, a Style other than Plain draws its symbol.
	Icon *image.RGBA
	// TintIcon draws only the icon's alpha, in the theme's colour.
	TintIcon bool
	Style    theme.Style
	// Progress is a percentage, drawn if HasProgress.
	Progress    int
	HasProgress bool
	// View replaces everything else, frame and shadow included. It is shown at
	// ViewSize logical pixels, shrunk in proportion if that exceeds Target.Area.
	View     image.Image
	ViewSize image.Point
	// RTL is the direction of a toast whose text has none of its own.
	RTL bool
}

// Target is the room that a toast is drawn for, in logical pixels.
type Target struct {
	// Scale is device pixels to a logical pixel.
	Scale float64
	// Area bounds the toast's body. Text that does not fit is ellipsized.
	Area image.Point
	// FillX and FillY stretch the body across Area.
	FillX, FillY bool
	// MinWidth keeps the body from getting narrower than an earlier frame.
	MinWidth int
	// Translucent is false where the display can only cut a window to shape:
	// there is then no shadow, and each pixel is opaque or fully clear.
	Translucent bool
}

// Picture is a drawn toast. Drawing into the same Picture again reuses its memory.
type Picture struct {
	// Pixels is premultiplied, with bounds from (0,0) to Size times the scale,
	// rounded as display.DeviceSize does.
	Pixels *image.RGBA
	// Size is the logical size, shadow included.
	Size image.Point
	// Body is the toast itself within Size: the part that is placed.
	Body image.Rectangle
	// Stretches is whether the toast obeys Target.MinWidth. One of a fixed shape does not.
	Stretches bool
}
