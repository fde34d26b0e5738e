// Package placement decides where a toast goes in a work area, by Android's
// gravity, offsets and margins. Everything is in logical pixels.
package placement

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/value"
)

// Default distances from the anchored edge.
const (
	sideOffset = 24
	edgeOffset = 64
)

// Direction is the reading direction that resolves Start and End.
type Direction uint8

// The directions.
const (
	LTR Direction = iota
	RTL
)

// Directions names the directions.
var Directions = value.Keywords[Direction]{"ltr", "rtl"}

// Options are a placement as a caller or the config gives it.
type Options struct {
	Gravity                          value.Optional[Gravity]
	X, Y                             value.Optional[int]
	HorizontalMargin, VerticalMargin value.Optional[float64]
	Direction                        value.Optional[Direction]
}

// Over fills what the options leave out from defaults. Default offsets and
// margins belong to the default gravity, so another gravity does not take them.
func (r Options) Over(defaults Options) Options {
	r.Direction = r.Direction.Over(defaults.Direction)
	if r.Gravity.Set && r.Gravity.Value != defaults.Gravity.Or(Bottom) {
		return r
	}
	return Options{
		Gravity: r.Gravity.Over(defaults.Gravity), Direction: r.Direction,
		X: r.X.Over(defaults.X), Y: r.Y.Over(defaults.Y),
		HorizontalMargin: r.HorizontalMargin.Over(defaults.HorizontalMargin),
		VerticalMargin:   r.VerticalMargin.Over(defaults.VerticalMargin),
	}
}

// Placement is Options worked out for one work area. Toasts with equal
// placements stack.
type Placement struct{ x, y axis }

type axis struct {
	anchor         Anchor
	offset, length int
}

// In works the options out for a work area.
func (r Options) In(area image.Point) Placement {
	gravity := r.Gravity.Or(Bottom)
	if h := gravity.Horizontal; h == Start || h == End {
		gravity.Horizontal = Far
		if (h == Start) == (r.Direction.Value == LTR) {
			gravity.Horizontal = Near
		}
	}
	return Placement{
		x: newAxis(gravity.Horizontal, r.X, sideOffset, r.HorizontalMargin.Value, area.X),
		y: newAxis(gravity.Vertical, r.Y, edgeOffset, r.VerticalMargin.Value, area.Y),
	}
}

func newAxis(anchor Anchor, offset value.Optional[int], fromEdge int, margin float64, length int) axis {
	if anchor != Near && anchor != Far {
		fromEdge = 0
	}
	return axis{anchor, offset.Or(fromEdge) + int(math.Round(margin*float64(length))), length}
}

// Room is the largest that a toast may be, and the axes that it must fill.
func (p Placement) Room() (size image.Point, fillX, fillY bool) {
	return image.Pt(p.x.room(), p.y.room()), p.x.anchor == Fill, p.y.anchor == Fill
}

// AtSide reports whether the toast is anchored to the left or the right.
func (p Placement) AtSide() bool { return p.x.anchor == Near || p.x.anchor == Far }

// room insets a filled axis from both of its edges, but leaves enough to draw in.
func (a axis) room() int {
	const least = 64
	if a.anchor != Fill {
		return a.length
	}
	return min(max(a.length-2*a.offset, least), a.length)
}

// Place positions a toast, inside the work area whatever the offsets say.
func (p Placement) Place(size image.Point) image.Rectangle {
	corner := image.Pt(p.x.place(size.X), p.y.place(size.Y))
	return image.Rectangle{corner, corner.Add(size)}
}

func (a axis) place(size int) int {
	slack := a.length - size
	position := slack / 2
	switch a.anchor {
	case Near:
		position = a.offset
	case Far:
		position = slack - a.offset
	case Center:
		position += a.offset
	}
	return max(0, min(position, slack))
}
