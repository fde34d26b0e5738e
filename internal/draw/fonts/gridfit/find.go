package gridfit

import (
	"cmp"
	"iter"
	"slices"

	ot "github.com/go-text/typesetting/font/opentype"
)

// maxEdges bounds the work on a glyph. The densest ideographs have about 150.
const maxEdges = 400

// contours yields each closed part of a path.
func contours(path []ot.Segment) iter.Seq[[]ot.Segment] {
	return func(yield func([]ot.Segment) bool) {
		start := 0
		for end := 1; end <= len(path); end++ {
			if end < len(path) && path[end].Op != ot.SegmentOpMoveTo {
				continue
			}
			if !yield(path[start:end]) {
				return
			}
			start = end
		}
	}
}

// leg joins two successive points of a contour.
type leg struct {
	from, to               ot.SegmentPoint
	fromOnCurve, toOnCurve bool
}

func legs(contour []ot.Segment) iter.Seq[leg] {
	return func(yield func(leg) bool) {
		last := contour[len(contour)-1].ArgsSlice()
		l := leg{to: last[len(last)-1], toOnCurve: true}
		for i := range contour {
			points := contour[i].ArgsSlice()
			for j, p := range points {
				l = leg{l.to, p, l.toOnCurve, j == len(points)-1}
				if !yield(l) {
					return
				}
			}
		}
	}
}

// isClockwise tells which way the outer contours run: TrueType and CFF differ.
func isClockwise(path []ot.Segment) bool {
	var area float32
	for contour := range contours(path) {
		for l := range legs(contour) {
			area += (l.to.X - l.from.X) * (l.to.Y + l.from.Y)
		}
	}
	return area > 0
}

// column is the horizontal extent of a part of a glyph that stands beside the
// others, as both halves of 明 do. Each is fitted by itself.
type column struct {
	interval
	// middles holds the middles of its contours, and of no others.
	middles interval
}

func extent(contour []ot.Segment) interval {
	x := interval{contour[0].Args[0].X, contour[0].Args[0].X}
	for l := range legs(contour) {
		x = x.union(interval{l.to.X, l.to.X})
	}
	return x
}

func (f *Fitter) findColumns(path []ot.Segment, size float32) []column {
	f.columns = f.columns[:0]
	for contour := range contours(path) {
		x := extent(contour)
		f.columns = append(f.columns, column{x, interval{x.middle(), x.middle()}})
	}
	slices.SortFunc(f.columns, func(a, b column) int { return cmp.Compare(a.low, b.low) })
	merged := f.columns[:0]
	for _, c := range f.columns {
		if last := len(merged) - 1; last >= 0 && merged[last].overlap(c.interval) >= -Overshoot*size/4 {
			merged[last] = column{merged[last].union(c.interval), merged[last].middles.union(c.middles)}
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

func (c column) contours(path []ot.Segment) iter.Seq[[]ot.Segment] {
	return func(yield func([]ot.Segment) bool) {
		for contour := range contours(path) {
			if x := extent(contour).middle(); x >= c.middles.low && x <= c.middles.high && !yield(contour) {
				return
			}
		}
	}
}

// edge is a level stretch of a contour, straight or at the turn of a curve.
type edge struct {
	y float32
	x interval
	// top is whether the ink is below it.
	top bool
}

func (f *Fitter) findEdges(path []ot.Segment, c column, clockwise bool) {
	const steepest = 1.0 / 10
	f.edges = f.edges[:0]
	for contour := range c.contours(path) {
		for l := range legs(contour) {
			dx := l.to.X - l.from.X
			if abs(l.to.Y-l.from.Y) >= steepest*abs(dx) || len(f.edges) == maxEdges {
				continue
			}
			e := edge{x: interval{min(l.from.X, l.to.X), max(l.from.X, l.to.X)}, top: dx > 0 == clockwise}
			switch {
			case l.fromOnCurve && l.toOnCurve:
				e.y = (l.from.Y + l.to.Y) / 2
			case l.fromOnCurve:
				e.y = l.from.Y
			case l.toOnCurve:
				e.y = l.to.Y
			default:
				continue
			}
			f.edges = append(f.edges, e)
		}
	}
	slices.SortFunc(f.edges, func(a, b edge) int { return cmp.Compare(a.y, b.y) })
}

// stroke is the ink between a bottom edge and the top edge above it.
type stroke struct {
	interval
	x interval
	// weight is the length of the stroke: how much its sharpness counts.
	weight float32
	// A pinned stroke has an edge on one of the script's lines.
	pin    pin
	line   float32
	fitted interval
}

type pin uint8

const (
	loose pin = iota
	pinnedLow
	pinnedHigh
)

// findStrokes pairs the edges, and joins the strokes that lie at one height.
func (f *Fitter) findStrokes(size float32) {
	const thinnest, level = 0.1, 0.2
	f.strokes = f.strokes[:0]
	for i, bottom := range f.edges {
		if bottom.top {
			continue
		}
		uncovered := bottom.x.length()
		for _, top := range f.edges[i+1:] {
			if top.y-bottom.y > thickestStroke*size || uncovered <= 0 {
				break
			}
			shared := min(bottom.x.overlap(top.x), uncovered)
			if !top.top || shared <= 0 || top.y-bottom.y < thinnest {
				continue
			}
			uncovered -= shared
			s := stroke{interval: interval{bottom.y, top.y}, x: interval{max(bottom.x.low, top.x.low), min(bottom.x.high, top.x.high)}, weight: shared}
			at := slices.IndexFunc(f.strokes, func(other stroke) bool { return max(abs(other.low-s.low), abs(other.high-s.high)) < level })
			if at < 0 {
				f.strokes = append(f.strokes, s)
				continue
			}
			other := &f.strokes[at]
			if s.weight > other.weight {
				other.interval = s.interval
			}
			other.x = other.x.union(s.x)
			other.weight += s.weight
		}
	}
}

// pinStrokes ties strokes to the script's lines. A stroke without thickness
// holds each line in place, where no real one does.
func (f *Fitter) pinStrokes(size float32, lines Lines) {
	// The lines count for more than other strokes, since letters join along them.
	const precedence = 4
	for i := range f.strokes {
		switch s := &f.strokes[i]; {
		case lines.Baseline && abs(s.low) <= Overshoot*size:
			s.pin = pinnedLow
			s.weight *= precedence
		case lines.Top > 0 && abs(s.high-lines.Top) <= Overshoot*size:
			s.pin = pinnedHigh
			s.line = lines.Top
			s.weight *= precedence
		}
	}
	if lines.Baseline {
		f.strokes = append(f.strokes, stroke{pin: pinnedLow, weight: 1})
	}
	if lines.Top > 0 {
		f.strokes = append(f.strokes, stroke{interval: interval{lines.Top, lines.Top}, pin: pinnedHigh, line: lines.Top, weight: 1})
	}
}

// chooseStrokes keeps the longest strokes that share no height, from the bottom up.
func (f *Fitter) chooseStrokes() {
	const leastGap = 0.05
	slices.SortStableFunc(f.strokes, func(a, b stroke) int { return cmp.Compare(b.weight, a.weight) })
	kept := f.strokes[:0]
	for _, s := range f.strokes {
		if !slices.ContainsFunc(kept, func(other stroke) bool {
			return other.overlap(s.interval) > -leastGap || s.pin != loose && other.pin == s.pin
		}) {
			kept = append(kept, s)
		}
	}
	slices.SortFunc(kept, func(a, b stroke) int { return cmp.Compare(a.low, b.low) })
	f.strokes = kept
}
