package gridfit

import (
	"math/rand/v2"
	"slices"
	"testing"

	ot "github.com/go-text/typesetting/font/opentype"
)

// bars returns a rectangle from left to right for each range of heights.
func bars(left, right float32, heights ...interval) (path []ot.Segment) {
	for _, y := range heights {
		for i, p := range []ot.SegmentPoint{{X: left, Y: y.low}, {X: left, Y: y.high}, {X: right, Y: y.high}, {X: right, Y: y.low}} {
			path = append(path, ot.Segment{Op: ot.SegmentOp(min(i, 1)), Args: [3]ot.SegmentPoint{p}})
		}
	}
	return path
}

func heightsOf(path []ot.Segment) (heights []interval) {
	for bar := range slices.Chunk(path, 4) {
		heights = append(heights, interval{bar[0].Args[0].Y, bar[1].Args[0].Y})
	}
	return heights
}

func TestStrokesLandOnRows(t *testing.T) {
	for name, test := range map[string]struct {
		path  []ot.Segment
		lines Lines
		want  []interval
	}{
		"three strokes":  {bars(0, 12, interval{0.3, 1.4}, interval{5.6, 6.7}, interval{10.2, 11.3}), Lines{}, []interval{{0, 1}, {6, 7}, {10, 11}}},
		"a gap is kept":  {bars(0, 12, interval{2.45, 3.45}, interval{4.1, 5.1}), Lines{}, []interval{{2, 3}, {4, 5}}},
		"weight is kept": {bars(0, 12, interval{2.125, 3.625}), Lines{}, []interval{{2, 3.5}}},
		"side by side":   {append(bars(0, 5, interval{3.3, 4.3}), bars(7, 12, interval{3.8, 4.8})...), Lines{}, []interval{{3, 4}, {4, 5}}},
		"overshoot":      {bars(0, 8, interval{-0.2, 0.9}, interval{8.5, 9.6}), Lines{Baseline: true, Top: 9.3}, []interval{{0, 1}, {8, 9}}},
	} {
		new(Fitter).Fit(test.path, 15, test.lines)
		if got := heightsOf(test.path); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestStrokesKeepTheirOrderAndStayNear(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 7))
	var fitter Fitter
	for range 2000 {
		var before []interval
		for y := -random.Float32(); y < 13; {
			bar := interval{y, y + 0.3 + 2*random.Float32()}
			before = append(before, bar)
			y = bar.high + 0.2 + 2*random.Float32()
		}
		path := bars(0, 12, before...)
		fitter.Fit(path, 15, Lines{})
		after := heightsOf(path)
		for i, bar := range after {
			crossed := i > 0 && bar.low < after[i-1].high
			if crossed || abs(bar.middle()-before[i].middle()) > maxMove+0.01 || abs(bar.length()/before[i].length()-1) > maxReweighting+0.01 {
				t.Fatalf("%v became %v", before, after)
			}
		}
	}
}
