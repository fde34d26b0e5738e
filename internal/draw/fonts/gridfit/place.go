package gridfit

import "math"

// What each kind of harm costs. Blur costs up to half a stroke's length.
const (
	// moveCost is that of moving a stroke by a pixel, and grows with the square of the distance.
	moveCost = 1.0
	// stretchCost is that of doubling the space between two strokes.
	stretchCost = 1.0
	// crowdCost is that of closing the space between two strokes, for each pixel of their length.
	crowdCost = 2.0
	// maxMove is the furthest that a stroke goes, in pixels.
	maxMove = 1.0
	// maxReweighting is the share by which a stroke may become thicker or thinner.
	maxReweighting = 0.25
)

// option is a place for a stroke.
type option struct {
	interval
	// cost is the least for this stroke and all below it, which is reached by way of options[below].
	cost  float32
	below int
}

// placeStrokes finds the places that cost least in all, by dynamic programming.
func (f *Fitter) placeStrokes() {
	f.options = f.options[:0]
	// The options of the stroke below are options[first:last].
	first, last := 0, 0
	for i := range f.strokes {
		s := &f.strokes[i]
		f.addOptions(s)
		for j := last; j < len(f.options) && i > 0; j++ {
			o := &f.options[j]
			least := float32(math.Inf(1))
			o.below = first
			for k := first; k < last; k++ {
				if cost := f.options[k].cost + spaceCost(&f.strokes[i-1], s, o.low-f.options[k].high); cost < least {
					least = cost
					o.below = k
				}
			}
			o.cost += least
		}
		first, last = last, len(f.options)
	}
	best := first
	for j := first; j < last; j++ {
		if f.options[j].cost < f.options[best].cost {
			best = j
		}
	}
	if last > 0 && math.IsInf(float64(f.options[best].cost), 1) {
		// The text is too small for its strokes to fit between the lines.
		f.strokes = f.strokes[:0]
	}
	for i := len(f.strokes) - 1; i >= 0; i-- {
		f.strokes[i].fitted = f.options[best].interval
		best = f.options[best].below
	}
}

func (f *Fitter) addOptions(s *stroke) {
	add := func(low, thickness float32) {
		place := interval{low, low + thickness}
		if move := place.middle() - s.middle(); abs(move) <= maxMove || s.pin != loose {
			f.options = append(f.options, option{interval: place, cost: s.weight*blur(place) + moveCost*move*move})
		}
	}
	thickness := s.length()
	if whole := floor(thickness + 0.5); abs(whole-thickness) <= maxReweighting*thickness {
		thickness = whole
	}
	switch s.pin {
	case pinnedLow:
		add(s.line, thickness)
	case pinnedHigh:
		add(s.line-thickness, thickness)
	case loose:
		for step := float32(-1); step <= 2; step++ {
			add(floor(s.low)+step, thickness)
			if thickness != floor(thickness) {
				add(floor(s.high)+step-thickness, thickness)
			}
		}
		// Where there are more strokes than rows, some must stay between two.
		for _, shift := range [...]float32{-0.5, -0.25, 0, 0.25, 0.5} {
			add(s.low+shift, s.length())
		}
	}
}

// blur is zero for a stroke that fills whole rows, and a half for one that half fills two.
func blur(place interval) (total float32) {
	for row := floor(place.low); row < place.high; row++ {
		filled := place.overlap(interval{row, row + 1})
		total += filled * (1 - filled)
	}
	return total
}

// spaceCost is the cost of changing the space between two strokes.
func spaceCost(below, above *stroke, space float32) float32 {
	if space < 0 {
		return float32(math.Inf(1))
	}
	was := above.low - below.high
	// Half a pixel more keeps the change of a tiny space from seeming huge.
	stretch := (space - was) / (was + 0.5)
	crowding := max(0, 1-space/min(was, 1))
	return stretchCost*stretch*stretch + crowdCost*crowding*crowding*max(0, below.x.overlap(above.x))
}
