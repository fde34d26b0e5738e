package fonts

import (
	"math"
	"slices"
	"unicode"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts/gridfit"
)

// Fit says how a glyph is fitted to the grid of pixels.
type Fit uint8

// The ways to fit a glyph.
const (
	// ForScript puts the heights that matter in the glyph's script on pixel edges.
	ForScript Fit = iota
	// Tile also makes the glyph exactly as wide as its rounded advance, so that it meets its neighbours.
	Tile
	// Block is a Tile made of rectangles, whose every height is rounded.
	Block
	// Unfitted suits letters that join at any height, as in Nastaliq.
	Unfitted
)

// fitToGrid adjusts a path that is in pixels, with y growing upwards.
func (f *Face) fitToGrid(path []ot.Segment, id font.GID, pen Pen) {
	scale := pen.Size / float32(f.font.Upem())
	switch {
	case pen.Fit == Unfitted:
	case pen.Fit == Tile:
		f.library.painter.fitter.Fit(path, pen.Size, gridfit.Lines{})
		stretchToWholePixels(path, f.font.HorizontalAdvance(id)*scale)
	case pen.Fit == Block:
		transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
			return ot.SegmentPoint{X: p.X, Y: float32(math.Round(float64(p.Y)))}
		})
		stretchToWholePixels(path, f.font.HorizontalAdvance(id)*scale)
	case hasLatinHeights(pen.Script):
		transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
			return ot.SegmentPoint{X: p.X, Y: fitHeight(p.Y, f.xHeight*scale, f.capHeight*scale)}
		})
	default:
		lines := f.lines[pen.Script]
		lines.Top *= scale
		f.library.painter.fitter.Fit(path, pen.Size, lines)
	}
}

func hasLatinHeights(script language.Script) bool {
	switch script {
	case 0, language.Latin, language.Greek, language.Cyrillic, language.Common, language.Inherited, language.Unknown:
		return true
	}
	return false
}

// fitHeight stretches y so that the tops of small letters and of capitals fall
// on pixel edges. That is enough to sharpen an alphabet whose horizontal strokes
// nearly all lie on those lines or on the baseline.
func fitHeight(y, xHeight, capHeight float32) float32 {
	if y <= 0 || xHeight < 4 || capHeight < xHeight+1 {
		return y
	}
	x, capital := gridfit.RoundHeight(xHeight), float32(int(capHeight+0.5))
	switch {
	case y <= xHeight:
		return y * x / xHeight
	case y <= capHeight:
		return x + (y-xHeight)*(capital-x)/(capHeight-xHeight)
	}
	return y + capital - capHeight
}

// stretchToWholePixels also cuts off what a tile has beyond its advance, which
// would show as a seam in translucent text.
func stretchToWholePixels(path []ot.Segment, advance float32) {
	if advance < 1 {
		return
	}
	transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
		return ot.SegmentPoint{X: max(0, min(p.X/advance, 1)) * float32(int(advance+0.5)), Y: p.Y}
	})
}

// measureLines finds the lines of a script, in font units, from the first of its letters.
func (f *Face) measureLines(script language.Script) error {
	const sampleSize = 24
	if _, known := f.lines[script]; known || hasLatinHeights(script) {
		return nil
	}
	switch script {
	case language.Han, language.Hangul, language.Hiragana, language.Katakana, language.Bopomofo, language.Yi:
		// Each of these characters fills a square in its own way.
		return nil
	}
	var tops []float32
	for _, letters := range language.ScriptRanges {
		for char := letters.Start; letters.Script == script && char <= letters.End && len(tops) < sampleSize; char++ {
			id, listed := f.font.NominalGlyph(char)
			if !listed || !unicode.In(char, unicode.Lo, unicode.Ll) {
				continue
			}
			path, err := f.outline(id)
			if err != nil {
				return err
			}
			tops = append(tops, bounds(path).max.Y)
		}
	}
	f.lines[script] = gridfit.Lines{Baseline: true, Top: commonest(tops, gridfit.Overshoot*float32(f.font.Upem()))}
	return nil
}

// commonest returns the height that most others are near, or 0 if few agree.
func commonest(heights []float32, near float32) (height float32) {
	slices.Sort(heights)
	most := len(heights) / 3
	for start, end := 0, 0; start < len(heights); start++ {
		for end < len(heights) && heights[end]-heights[start] <= near {
			end++
		}
		if end-start > most {
			most = end - start
			height = heights[start+most/2]
		}
	}
	return height
}
