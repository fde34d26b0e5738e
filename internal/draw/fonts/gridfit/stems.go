package gridfit

import (
	"math"

	ot "github.com/go-text/typesetting/font/opentype"
)

// CentreStems slides a whole glyph sideways, by too little to upset the spacing,
// to where its upright strokes are sharpest. In small text they are one pixel
// wide, and turn grey when they fall between two.
func (f *Fitter) CentreStems(path []ot.Segment, size float32) {
	const furthest = 0.2
	transpose(path)
	all := interval{-math.MaxFloat32, math.MaxFloat32}
	f.findEdges(path, column{all, all}, isClockwise(path))
	f.findStrokes(size)
	var best, least float32
	for i, shift := range [...]float32{0, -furthest / 2, furthest / 2, -furthest, furthest} {
		var cost float32
		for _, s := range f.strokes {
			cost += s.weight * blur(interval{s.low + shift, s.high + shift})
		}
		if i == 0 || cost < least {
			best = shift
			least = cost
		}
	}
	transpose(path)
	for i := range path {
		for j := range path[i].Args {
			path[i].Args[j].X += best
		}
	}
}

func transpose(path []ot.Segment) {
	for i := range path {
		for j, p := range path[i].Args {
			path[i].Args[j] = ot.SegmentPoint{X: p.Y, Y: p.X}
		}
	}
}
