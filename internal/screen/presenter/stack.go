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

// arrange gives each surface a place that overlaps no other, in the order of the cards.
func (p *Presenter) arrange() {
	for urgent, displaced := p.assignPlaces(); urgent != nil; urgent, displaced = p.assignPlaces() {
		p.cards = slices.DeleteFunc(p.cards, func(c *card) bool { return c == urgent })
		p.cards = slices.Insert(p.cards, slices.Index(p.cards, displaced), urgent)
	}
	for i, c := range p.cards {
		for _, s := range c.surfaces {
			if s.hasPicture() && !s.crowded {
				p.moveToPlace(s, p.cards[:i])
			}
		}
	}
}

// assignPlaces stops at an urgent card that lacks room which a lesser one has,
// and returns the two.
func (p *Presenter) assignPlaces() (urgent, displaced *card) {
	for i, c := range p.cards {
		for _, s := range c.surfaces {
			if !s.hasPicture() {
				continue
			}
			rivals := s.assignPlace(c, p.cards[:i])
			if !s.crowded || !c.isUrgent() {
				continue
			}
			for _, rival := range slices.Backward(rivals) {
				if !rival.isUrgent() {
					return c, rival
				}
			}
		}
	}
	return nil, nil
}

// assignPlace finds room beside the earlier cards, and returns those of the same
// lane and stack. Only these rivals can crowd it out. Where it is other toasts
// that leave no room, it overlaps them rather than wait.
func (s *surface) assignPlace(c *card, earlier []*card) (rivals []*card) {
	var taken []image.Rectangle
	rivalWaits := false
	for _, other := range earlier {
		for _, placed := range other.surfaces {
			if !placed.hasPicture() || placed.screen.Output != s.screen.Output {
				continue
			}
			if !placed.crowded {
				taken = append(taken, placed.place)
			}
			if other.Content.Lane == c.Content.Lane && placed.sharesStackWith(s) {
				rivals = append(rivals, other)
				rivalWaits = rivalWaits || placed.crowded
			}
		}
	}
	place, fits := s.position.Stack(taken, s.picture.Body.Size())
	s.place = place
	// A small toast does not overtake a large one that found no room.
	s.crowded = rivalWaits || !fits && rivals != nil
	return rivals
}

// moveToPlace lets a surface glide into room that another has left. Any other
// move is at once, as the update that causes it is.
func (p *Presenter) moveToPlace(s *surface, earlier []*card) {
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

func (s *surface) lastInStack(cards []*card) *surface {
	for _, c := range slices.Backward(cards) {
		for _, other := range c.surfaces {
			if other.hasPicture() && !other.crowded && other.sharesStackWith(s) {
				return other
			}
		}
	}
	return nil
}
