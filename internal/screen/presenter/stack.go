package presenter

import (
	"image"
	"slices"

	"github.com/toastd/toastd/internal/screen/placement"
)

// stacks tracks the room taken at each placement, in one pass over the cards.
type stacks []stack

type stack struct {
	output    string
	placement placement.Placement
	taken     image.Rectangle
	// full keeps a small toast from overtaking a large one that did not fit.
	full bool
}

func (all *stacks) add(output string, at placement.Placement, size image.Point) (place image.Rectangle, fits bool) {
	i := slices.IndexFunc(*all, func(s stack) bool { return s.output == output && s.placement == at })
	if i < 0 {
		i, *all = len(*all), append(*all, stack{output: output, placement: at})
	}
	s := &(*all)[i]
	place, fits = at.Stack(s.taken, size)
	s.taken, s.full = s.taken.Union(place), s.full || !fits
	return place, !s.full
}
