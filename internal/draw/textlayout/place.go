package textlayout

import (
	"image"
	"image/color"
	"math"
	"sort"

	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/raster"
	"github.com/toastd/toastd/internal/draw/richtext"
)

// Vertical measures, in ems. They do not come from the fonts, so that a toast
// keeps its height whichever fonts its characters fall back to.
const (
	lineHeight = 1.4
	// capHeight is what is centred in a line.
	capHeight          = 0.72
	underlineOffset    = 0.12
	underlineThickness = 1.0 / 15
	// overhang is how far ink may stick out of a block before the block grows.
	overhang = 0.1
	// maxLineGrowth bounds the room made above or below a line for tall scripts and stacks of marks.
	maxLineGrowth = 1.5
)

type placedGlyph struct {
	*fonts.Glyph
	at image.Point
}

func round(v float32) int { return int(math.Floor(float64(v) + 0.5)) }

// LineHeight is the usual distance between baselines at a size.
func LineHeight(size float32) int { return max(1, round(size*lineHeight)) }

// Place aligns each line within width, and returns the height of the whole. That
// includes the room which a tall script needs, so blocks can be stacked.
func (b *Block) Place(width int) (height int) {
	b.glyphs, b.underlines = b.glyphs[:0], b.underlines[:0]
	size := b.options.Size
	step := LineHeight(size)
	ascent := (step + round(size*capHeight)) / 2
	inkBottom := 0
	for i, l := range b.lines {
		firstGlyph, firstUnderline := len(b.glyphs), len(b.underlines)
		ink := b.placeLine(l, b.indent(l, width))
		if overlap := inkBottom - (height + ascent + ink.Min.Y); i > 0 {
			height += max(0, min(overlap, round(size*maxLineGrowth)))
		} else {
			height += b.roomFor(overlap)
		}
		baseline := image.Pt(0, height+ascent)
		for j := firstGlyph; j < len(b.glyphs); j++ {
			b.glyphs[j].at.Y += baseline.Y
		}
		for j := firstUnderline; j < len(b.underlines); j++ {
			b.underlines[j] = b.underlines[j].Add(baseline)
		}
		inkBottom = baseline.Y + ink.Max.Y
		height += step
	}
	return height + b.roomFor(inkBottom-height)
}

// roomFor returns how much a block grows for ink that sticks out of it.
func (b *Block) roomFor(ink int) int {
	if ink <= round(b.options.Size*overhang) {
		return 0
	}
	return min(ink, round(b.options.Size*maxLineGrowth))
}

// indent returns where a line starts, from the left.
func (b *Block) indent(l line, width int) float32 {
	spare := float32(width) - l.width
	switch {
	case b.options.Align == Center:
		return spare / 2
	case l.rtl == (b.options.Align == Start):
		return spare
	}
	return 0
}

// Outline returns the outlines of the first line and its width. The line starts
// at the origin, on its baseline, and y grows downwards.
func (b *Block) Outline() (path []fonts.Segment, advance float32) {
	if len(b.lines) == 0 {
		return nil, 0
	}
	for _, r := range b.visualRuns(b.lines[0]) {
		for _, g := range b.shaped[r.first:r.last] {
			path = r.face.AppendOutline(path, g.ID, b.options.Size, advance+g.X, g.Y)
			advance += g.Advance
		}
	}
	return path, advance
}

// visualRuns returns the parts of the runs that lie on a line, from left to right.
func (b *Block) visualRuns(l line) []run {
	b.visual = b.visual[:0]
	for _, r := range b.runs[sort.Search(len(b.runs), func(i int) bool { return b.runs[i].end > l.start }):] {
		if r.start >= l.end {
			break
		}
		outside := func(g fonts.Shaped) bool { return int(g.Cluster) < l.start || int(g.Cluster) >= l.end }
		for r.first < r.last && outside(b.shaped[r.first]) {
			r.first++
		}
		for r.first < r.last && outside(b.shaped[r.last-1]) {
			r.last--
		}
		b.visual = append(b.visual, r)
	}
	if sign := l.sign; sign.face != nil {
		if l.rtl {
			sign.level = 1
		}
		for i := sign.first; i < sign.last; i++ {
			b.shaped[i].Cluster = int32(len(b.text))
		}
		b.visual = append(b.visual, sign)
	}
	reorder(b.visual)
	return b.visual
}

// placeLine sets a line on a baseline at zero, and returns the bounds of its ink.
func (b *Block) placeLine(l line, x float32) (ink image.Rectangle) {
	size := b.options.Size
	for _, r := range b.visualRuns(l) {
		for _, g := range b.shaped[r.first:r.last] {
			steps := round((x + g.X) * fonts.Phases)
			phase := steps & (fonts.Phases - 1)
			at := image.Pt((steps-phase)/fonts.Phases, round(g.Y))
			if r.face.Color() {
				at.X = round(x + g.X)
			}
			glyph := r.face.Glyph(g.ID, size, phase)
			if bounds := glyph.Bounds(); !bounds.Empty() {
				b.glyphs = append(b.glyphs, placedGlyph{glyph, at})
				ink = ink.Union(bounds.Add(at))
			}
			if (b.chars[g.Cluster].emphasis|b.options.Emphasis)&richtext.Underline != 0 {
				top := max(1, round(size*underlineOffset))
				b.underlines = append(b.underlines, image.Rect(round(x), top, round(x+g.Advance), top+max(1, round(size*underlineThickness))))
			}
			x += g.Advance
		}
	}
	return ink
}

// Draw paints the placed text with its top left corner at origin.
func (b *Block) Draw(dst *image.RGBA, origin image.Point, c color.NRGBA) {
	for _, u := range b.underlines {
		raster.Fill(dst, u.Add(origin), c)
	}
	for _, g := range b.glyphs {
		if g.Color != nil {
			raster.Image(dst, origin.Add(g.at), g.Color)
		} else {
			raster.Mask(dst, origin.Add(g.at), &g.Mask, c)
		}
	}
}
