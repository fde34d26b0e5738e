// Package gridfit sharpens a glyph by moving its horizontal strokes onto rows of
// pixels, as the slight hinting of other programs does. It works from the outline
// alone, and leaves widths as they are.
//
// Heights are changed by a map that never reverses their order, so strokes cannot
// cross or come apart. All paths are in pixels, with y growing upwards from the baseline.
package gridfit

import (
	"cmp"
	"math"
	"slices"

	ot "github.com/go-text/typesetting/font/opentype"
)

// Lines are the heights that all the letters of a script share, which must come
// out the same in each of them.
type Lines struct {
	// Baseline is whether the letters stand on one. Ideographs do not.
	Baseline bool
	// Top is the height of most letters, as at the headline of Devanagari, or 0.
	Top float32
}

// Shares of an em.
const (
	// Overshoot is how far a round letter may pass a line and still look level with it.
	Overshoot = 0.025
	// thickestStroke is that of a black weight.
	thickestStroke = 0.22
)

// Fitter holds the memory that fitting needs. The zero Fitter is ready for use.
type Fitter struct {
	edges   []edge
	strokes []stroke
	options []option
	columns []column
}

// Fit moves the points of a glyph that is drawn at size pixels to the em.
func (f *Fitter) Fit(path []ot.Segment, size float32, lines Lines) {
	if lines.Top > 0 {
		top := RoundHeight(lines.Top)
		for i := range path {
			for j, p := range path[i].ArgsSlice() {
				path[i].Args[j].Y += (top - lines.Top) * max(0, min(p.Y/lines.Top, 1))
			}
		}
		lines.Top = top
	}
	clockwise := isClockwise(path)
	for _, c := range f.findColumns(path, size) {
		f.findEdges(path, c, clockwise)
		f.findStrokes(size)
		f.pinStrokes(size, lines)
		f.chooseStrokes()
		f.placeStrokes()
		for contour := range c.contours(path) {
			for i := range contour {
				for j, p := range contour[i].ArgsSlice() {
					contour[i].Args[j].Y = f.moved(p.Y)
				}
			}
		}
	}
}

// RoundHeight rounds the height of small letters, which read better a little
// large than a little small.
func RoundHeight(height float32) float32 { return floor(height + 0.6) }

// moved returns where a height goes: with the stroke that it is in, or in
// proportion between the two around it.
func (f *Fitter) moved(y float32) float32 {
	if len(f.strokes) == 0 {
		return y
	}
	at, _ := slices.BinarySearchFunc(f.strokes, y, func(s stroke, y float32) int { return cmp.Compare(s.high, y) })
	if at == len(f.strokes) {
		last := &f.strokes[at-1]
		return y + last.fitted.high - last.high
	}
	s := &f.strokes[at]
	switch {
	case y == s.low:
		return s.fitted.low
	case y > s.low:
		return s.mapTo(s.fitted, y)
	case at == 0:
		return y + s.fitted.low - s.low
	}
	below := &f.strokes[at-1]
	return interval{below.high, s.low}.mapTo(interval{below.fitted.high, s.fitted.low}, y)
}

type interval struct{ low, high float32 }

func (a interval) length() float32 { return a.high - a.low }

func (a interval) middle() float32 { return (a.low + a.high) / 2 }

// overlap is negative for intervals that are apart.
func (a interval) overlap(b interval) float32 { return min(a.high, b.high) - max(a.low, b.low) }

func (a interval) union(b interval) interval { return interval{min(a.low, b.low), max(a.high, b.high)} }

func (a interval) mapTo(b interval, v float32) float32 {
	return b.low + (v-a.low)*b.length()/a.length()
}

func floor(v float32) float32 { return float32(math.Floor(float64(v))) }

func abs(v float32) float32 { return max(v, -v) }
