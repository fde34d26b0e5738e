package svg

import (
	"cmp"
	"image"
	"math"
	"math/bits"
	"slices"
)

const (
	// subrows is how many times each row of pixels is sampled.
	subrows  = 16
	maxEdges = 200_000
)

// outline turns edges into coverage. x/image/vector cannot stand in for it: it
// has no even-odd rule, and it overdraws where a stroke crosses itself.
type outline struct {
	bounds image.Rectangle
	work   *budget
	edges  []edge
}

// edge crosses the subrows from first up to end, starting x from the left of the bounds.
type edge struct {
	first, end int32
	winding    int32
	x, slope   float64
}

func (o *outline) add(from, to point) {
	o.work.spend(edgeWork)
	if len(o.edges) >= maxEdges {
		panic(errTooComplex)
	}
	from.x, to.x = from.x-float64(o.bounds.Min.X), to.x-float64(o.bounds.Min.X)
	var winding int32 = 1
	if from.y > to.y {
		from, to = to, from
		winding = -1
	}
	subrow := func(y float64) int32 {
		return int32(clamp(math.Ceil(y*subrows-0.5), float64(o.bounds.Min.Y*subrows), float64(o.bounds.Max.Y*subrows)))
	}
	if first, end := subrow(from.y), subrow(to.y); first < end {
		slope := (to.x - from.x) / (to.y - from.y) / subrows
		o.edges = append(o.edges, edge{first, end, winding, from.x + slope*(float64(first)+0.5-from.y*subrows), slope})
	}
}

// fillWork is the most that filling the outline can cost.
func (o *outline) fillWork(pixelWork int) int {
	if len(o.edges) == 0 {
		return 0
	}
	crossings, top, bottom := 0, o.edges[0].first, o.edges[0].end
	left, right := math.Inf(1), math.Inf(-1)
	for _, e := range o.edges {
		crossings += int(e.end - e.first)
		top, bottom = min(top, e.first), max(bottom, e.end)
		last := e.x + e.slope*float64(e.end-e.first-1)
		left, right = min(left, e.x, last), max(right, e.x, last)
	}
	width, height := o.bounds.Dx(), int(bottom-top)
	if right >= left { // Otherwise one is NaN.
		width = int(clamp(right, 0, float64(width))-clamp(left, 0, float64(width))) + 2
	}
	// The edges are sorted once, and the crossings of each subrow again.
	sorting := len(o.edges)*bits.Len(uint(len(o.edges))) + crossings*bits.Len(uint(crossings/height))
	return o.bounds.Dx() + height + sorting + pixelWork*width*(height/subrows+1)
}

// fill visits the coverage of each row, from column x on, and empties the outline.
func (o *outline) fill(evenOdd bool, visit func(x, y int, coverage []float32)) {
	waiting := o.edges
	o.edges = o.edges[:0]
	if len(waiting) == 0 {
		return
	}
	slices.SortFunc(waiting, func(a, b edge) int { return int(a.first - b.first) })
	width := o.bounds.Dx()
	// Each cell holds the change in coverage from the cell on its left.
	cells := make([]float32, width+2)
	var windingMask int32 = -1
	if evenOdd {
		windingMask = 1
	}
	var active []edge
	for y := int(waiting[0].first / subrows); len(waiting)+len(active) > 0; y++ {
		left, right := width, 0
		for subrow := int32(y * subrows); subrow < int32(y+1)*subrows; subrow++ {
			for ; len(waiting) > 0 && waiting[0].first == subrow; waiting = waiting[1:] {
				active = append(active, waiting[0])
			}
			active = slices.DeleteFunc(active, func(e edge) bool { return e.end <= subrow })
			slices.SortFunc(active, func(a, b edge) int { return cmp.Compare(a.x, b.x) })
			var winding int32
			for i := range active {
				e := &active[i]
				wasInside := winding&windingMask != 0
				winding += e.winding
				if inside := winding&windingMask != 0; inside != wasInside {
					change := float32(1.0 / subrows)
					if !inside {
						change = -change
					}
					x := clamp(e.x, 0, float64(width))
					cell := int(x)
					part := float32(x - float64(cell))
					cells[cell] += change * (1 - part)
					cells[cell+1] += change * part
					left, right = min(left, cell), max(right, cell+2)
				}
				e.x += e.slope
			}
		}
		if left < min(right, width) {
			for x := left + 1; x < right; x++ {
				cells[x] += cells[x-1]
			}
			visit(o.bounds.Min.X+left, y, cells[left:min(right, width)])
		}
		clear(cells[min(left, right):right])
	}
}
