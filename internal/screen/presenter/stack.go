package presenter

import (
	"image"
	"math"
	"slices"
)

// A stack is the surfaces that ask for the same place on the same output.
func (s *surface) sharesStackWith(other *surface) bool {
	return s.screen.Output == other.screen.Output && s.position == other.position
}

// arrange gives each surface a place that overlaps no other, in the order of the toasts.
func (p *Presenter) arrange() {
	for urgent, displaced := p.assignPlaces(); urgent != nil; urgent, displaced = p.assignPlaces() {
		p.toasts = slices.DeleteFunc(p.toasts, func(t *toast) bool { return t == urgent })
		p.toasts = slices.Insert(p.toasts, slices.Index(p.toasts, displaced), urgent)
	}
	fromEdge := p.toasts
	if p.scene.Look.Config.NewestFirst {
		fromEdge = slices.Clone(p.toasts)
		slices.Reverse(fromEdge)
	}
	for i, t := range fromEdge {
		for _, s := range t.surfaces {
			if !s.hasPicture() || s.crowded {
				continue
			}
			if p.scene.Look.Config.NewestFirst {
				// The older toasts have had the first claim to room. Only the order changes.
				s.place, _ = s.position.Stack(s.takenBy(fromEdge[:i]), s.place.Size())
			}
			p.moveToPlace(s, fromEdge[:i])
		}
	}
}

// takenBy lists the places that toasts have on the surface's output.
func (s *surface) takenBy(toasts []*toast) (taken []image.Rectangle) {
	for _, t := range toasts {
		for _, placed := range t.surfaces {
			if placed.hasPicture() && !placed.crowded && placed.screen.Output == s.screen.Output {
				taken = append(taken, placed.place)
			}
		}
	}
	return taken
}

// assignPlaces stops at an urgent toast that lacks room which a lesser one has,
// and returns the two.
func (p *Presenter) assignPlaces() (urgent, displaced *toast) {
	for i, t := range p.toasts {
		for _, s := range t.surfaces {
			if !s.hasPicture() {
				continue
			}
			rivals := s.assignPlace(t, p.toasts[:i])
			if !s.crowded || !t.isUrgent() {
				continue
			}
			for _, rival := range slices.Backward(rivals) {
				if !rival.isUrgent() {
					return t, rival
				}
			}
		}
	}
	return nil, nil
}

// assignPlace finds room beside the earlier toasts, and returns those of the same
// lane and stack. Only these rivals can crowd it out. Where it is other toasts
// that leave no room, it overlaps them rather than wait.
func (s *surface) assignPlace(t *toast, earlier []*toast) (rivals []*toast) {
	rivalWaits := false
	for _, other := range earlier {
		for _, placed := range other.surfaces {
			if placed.hasPicture() && other.Content.Lane == t.Content.Lane && placed.sharesStackWith(s) {
				rivals = append(rivals, other)
				rivalWaits = rivalWaits || placed.crowded
			}
		}
	}
	place, fits := s.position.Stack(s.takenBy(earlier), s.picture.Body.Size())
	s.place = place
	// A small toast does not overtake a large one that found no room.
	s.crowded = rivalWaits || !fits && rivals != nil
	return rivals
}

// moveToPlace lets a surface glide into room that another has left. Any other
// move is at once, as the update that causes it is.
func (p *Presenter) moveToPlace(s *surface, earlier []*toast) {
	lift := float64(s.place.Min.Y - s.position.Place(s.place.Size()).Min.Y)
	switch {
	case !s.presented:
		s.lift = restingAt(lift)
		// It rides on a neighbour that is still gliding, which it would otherwise cover.
		if neighbour := s.lastInStack(earlier); neighbour != nil {
			s.lift = neighbour.lift
			s.lift.from += lift - neighbour.lift.to
			s.lift.to = lift
		}
	case lift == s.lift.to:
	case math.Abs(lift) < math.Abs(s.lift.to) && s.position == s.shown.position:
		// A glide goes further than a fade, so it takes longer.
		s.lift.moveTo(p.now, lift, p.animation()*3/2)
	default:
		s.lift = restingAt(lift)
	}
}

func (s *surface) lastInStack(toasts []*toast) *surface {
	for _, t := range slices.Backward(toasts) {
		for _, other := range t.surfaces {
			if other.hasPicture() && !other.crowded && other.sharesStackWith(s) {
				return other
			}
		}
	}
	return nil
}
