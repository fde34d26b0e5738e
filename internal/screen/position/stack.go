package position

import (
	"image"
	"slices"

	"github.com/toastd/toastd/internal/core/placement"
)

// StackGap is the usual Gap, and the furthest that a toast travels on its way in.
const StackGap = 8

// Stack positions a toast clear of those that are on screen already. It goes up
// or down from its own place by as little as it can, by preference away from
// the edge that it is anchored to. If there is no room it returns its own place.
func (p Position) Stack(taken []image.Rectangle, size image.Point) (place image.Rectangle, fits bool) {
	home := p.Place(size)
	upwards := p.y.anchor == placement.Far
	for _, up := range []bool{upwards, !upwards} {
		place = p.slideClear(home, taken, up)
		if place.Min.Y >= 0 && place.Max.Y <= p.y.length {
			return place, true
		}
		// The offset keeps toasts away from the edge, so a stack does not grow back into it.
		if p.y.anchor != placement.Center {
			break
		}
	}
	return home, false
}

// slideClear moves a place up or down until it overlaps nothing.
func (p Position) slideClear(place image.Rectangle, taken []image.Rectangle, up bool) image.Rectangle {
	for {
		withGap := image.Rect(place.Min.X, place.Min.Y-p.Gap, place.Max.X, place.Max.Y+p.Gap)
		i := slices.IndexFunc(taken, withGap.Overlaps)
		if i < 0 {
			return place
		}
		shift := taken[i].Max.Y + p.Gap - place.Min.Y
		if up {
			shift = taken[i].Min.Y - p.Gap - place.Max.Y
		}
		place = place.Add(image.Pt(0, shift))
	}
}

// Entrance is where a toast starts out from, relative to its place: a little
// towards the edge that it is anchored to, or below if it has none. That is no
// more than the gap, so that it does not cross its neighbour on the way in.
func (p Position) Entrance() image.Point {
	distance := min(p.Gap, StackGap)
	switch {
	case p.y.anchor == placement.Near:
		return image.Pt(0, -distance)
	case p.y.anchor == placement.Far:
		return image.Pt(0, distance)
	case p.x.anchor == placement.Near:
		return image.Pt(-distance, 0)
	case p.x.anchor == placement.Far:
		return image.Pt(distance, 0)
	}
	return image.Pt(0, distance)
}

// Confine moves a place by as little as puts it inside the work area.
func (p Position) Confine(place image.Rectangle) image.Rectangle {
	corner := image.Pt(
		max(0, min(place.Min.X, p.x.length-place.Dx())),
		max(0, min(place.Min.Y, p.y.length-place.Dy())),
	)
	return place.Add(corner.Sub(place.Min))
}
