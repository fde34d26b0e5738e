// Package render turns a toast's content, a layout, a theme and a scale into
// pixels. It knows nothing of displays.
//
// It is part of the daemon and not a supported API: programs use package toast.
package render

import (
	"fmt"
	"image"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/images"
)

// Spec is a toast's content with all that was chosen and loaded for it.
type Spec struct {
	// Content must not change once it has been drawn: the Renderer knows it by its address.
	Content *model.Content
	Layout  *layout.Layout
	// Width is the body's in logical pixels, or 0 to leave it to the layout.
	Width   int
	Metrics theme.Metrics
	Palette theme.Palette
	// Symbol, unless it is Plain, stands in for an icon that has no pixels.
	Symbol theme.Style
	// Pictures has the pixels of each picture element by its slot, loaded for
	// SlotOf. An element that has none takes no room.
	Pictures [layout.MaxPictures]images.Icon
	// Reserved marks the slots whose pictures are yet to come. Each is a faint tile.
	Reserved [layout.MaxPictures]bool
	// Level is where the bars for {progress} stand. It differs from the
	// content's progress while they move.
	Level float64
	// RTL is the direction of a toast whose text has none of its own.
	RTL bool

	// View replaces the layout, the frame and the shadow. It is shown at
	// ViewSize logical pixels, shrunk in proportion if that exceeds Target.Area.
	View     image.Image
	ViewSize image.Point
}

// SlotOf says what to load for one of the layout's pictures.
func (s *Spec) SlotOf(picture *layout.Element, t Target) images.Slot {
	return images.Slot{
		Box:     pictureBox(picture, s.Metrics, t),
		Cover:   picture.Fit == layout.Cover,
		Palette: s.bodyPalette(),
	}
}

// CheckPictures refuses a layout whose pictures would take too much memory.
func (s *Spec) CheckPictures(t Target) error {
	total := 0
	for _, picture := range s.Layout.Pictures {
		box := pictureBox(picture, s.Metrics, t)
		total += box.X * box.Y
	}
	if total > maxPicturePixels {
		return fmt.Errorf("its layout is too costly to draw: the pictures have %d pixels in all, and the limit is %d", total, maxPicturePixels)
	}
	return nil
}

// Target is the room that a toast is drawn for, in logical pixels.
type Target struct {
	// Scale is device pixels to a logical pixel.
	Scale float64
	// Area bounds the toast's body. Text that does not fit is ellipsized.
	Area image.Point
	// FillX and FillY stretch the body across Area.
	FillX, FillY bool
	// MinWidth widens the body of a toast that has no fixed shape.
	MinWidth int
	// Column is what such a toast shares with those above and below it.
	Column Column
	// AlignStart keeps the content of a widened body at its start, not in its middle.
	AlignStart bool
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
	// Stretches is whether the toast obeys Target.MinWidth and Target.Column. One of a fixed shape does not.
	Stretches bool
	Widths    Widths
}
