// Package position works out where a toast goes in a work area, and how toasts
// stack there. Everything is in logical pixels.
package position

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/core/placement"

	"github.com/toastd/toastd/internal/value"
)

// Default distances from the anchored edge.
const (
	sideOffset = 24
	edgeOffset = 64
)

// Position is a placement worked out for one work area. Toasts with equal
// positions stack.
type Position struct {
	x, y axis
	// Gap is the distance between toasts that would otherwise overlap.
	Gap int
}

type axis struct {
	anchor         placement.Anchor
	offset, length int
}

// Of works a placement out for a work area.
func Of(r placement.Options, area image.Point) Position {
	gravity := r.Gravity.Or(placement.Bottom)
	if h := gravity.Horizontal; h == placement.Start || h == placement.End {
		gravity.Horizontal = placement.Far
		if (h == placement.Start) == (r.Direction.Value == placement.LTR) {
			gravity.Horizontal = placement.Near
		}
	}
	return Position{
		x:   newAxis(gravity.Horizontal, r.X, sideOffset, r.HorizontalMargin.Value, area.X),
		y:   newAxis(gravity.Vertical, r.Y, edgeOffset, r.VerticalMargin.Value, area.Y),
		Gap: StackGap,
	}
}

func newAxis(anchor placement.Anchor, offset value.Optional[int], fromEdge int, margin float64, length int) axis {
	if anchor != placement.Near && anchor != placement.Far {
		fromEdge = 0
	}
	return axis{anchor, offset.Or(fromEdge) + int(math.Round(margin*float64(length))), length}
}

// Room is the largest that a toast may be, and the axes that it must fill.
func (p Position) Room() (size image.Point, fillX, fillY bool) {
	return image.Pt(p.x.room(), p.y.room()), p.x.anchor == placement.Fill, p.y.anchor == placement.Fill
}

// Anchor is where the toast sits across the work area.
func (p Position) Anchor() placement.Anchor { return p.x.anchor }

// AtSide reports whether the toast is anchored to the left or the right.
func (p Position) AtSide() bool { return p.x.anchor == placement.Near || p.x.anchor == placement.Far }

// room insets a filled axis from both of its edges, but leaves enough to draw in.
func (a axis) room() int {
	const least = 64
	if a.anchor != placement.Fill {
		return a.length
	}
	return min(max(a.length-2*a.offset, least), a.length)
}

// Place positions a toast, inside the work area whatever the offsets say.
func (p Position) Place(size image.Point) image.Rectangle {
	corner := image.Pt(p.x.place(size.X), p.y.place(size.Y))
	return image.Rectangle{corner, corner.Add(size)}
}

func (a axis) place(size int) int {
	slack := a.length - size
	position := slack / 2
	switch a.anchor {
	case placement.Near:
		position = a.offset
	case placement.Far:
		position = slack - a.offset
	case placement.Center:
		position += a.offset
	}
	return max(0, min(position, slack))
}
