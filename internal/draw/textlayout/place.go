package textlayout

import (
	"image"
	"image/color"
	"math"
	"sort"
	"unicode"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/raster"
)

// Vertical measures, in ems. They do not come from the fonts, so that a toast
// keeps its height whichever fonts its characters fall back to.
const (
	lineHeight = 1.4
	// capHeight is what is centred in a line.
	capHeight       = 0.72
	underlineOffset = 0.12
	strikeOffset    = -0.3
	ruleThickness   = 1.0 / 15
	// overhang is how far ink may stick out of a block before the block grows.
	overhang = 0.1
	// maxLineGrowth bounds the room made above or below a line for tall scripts and stacks of marks.
	maxLineGrowth = 2.5
)

type placedGlyph struct {
	*fonts.Glyph
	at   image.Point
	span int32
}

// patch is a rectangle in one of a span's colours.
type patch struct {
	image.Rectangle
	span int32
}

func round(v float32) int { return int(math.Floor(float64(v) + 0.5)) }

// LineHeight is the usual distance between baselines at a size.
func LineHeight(size float32) int { return max(1, round(size*lineHeight)) }

// Place aligns each line within width, and returns the height of the whole. That
// includes the room which a tall script needs, so blocks can be stacked.
func (b *Block) Place(width int) (height int) {
	b.glyphs, b.backgrounds, b.rules = b.glyphs[:0], b.backgrounds[:0], b.rules[:0]
	size := b.options.Size
	step := LineHeight(size)
	ascent := (step + round(size*capHeight)) / 2
	inkBottom := 0
	for i, l := range b.lines {
		firstGlyph, firstBackground, firstRule := len(b.glyphs), len(b.backgrounds), len(b.rules)
		ink := b.placeLine(l, b.indent(l, width))
		if overlap := inkBottom - (height + ascent + ink.Min.Y); i > 0 {
			height += max(0, min(overlap, round(size*maxLineGrowth)))
		} else {
			height += b.roomFor(overlap)
		}
		baseline := image.Pt(0, height+ascent)
		if i == 0 {
			b.baseline = baseline.Y
		}
		for j := firstGlyph; j < len(b.glyphs); j++ {
			b.glyphs[j].at.Y += baseline.Y
		}
		for j := firstBackground; j < len(b.backgrounds); j++ {
			b.backgrounds[j].Min.Y, b.backgrounds[j].Max.Y = height, height+step
		}
		for j := firstRule; j < len(b.rules); j++ {
			b.rules[j].Rectangle = b.rules[j].Add(baseline)
		}
		inkBottom = baseline.Y + ink.Max.Y
		height += step
	}
	return height + b.roomFor(inkBottom-height)
}

// Baseline is how far below Draw's origin the first line stands, after Place.
func (b *Block) Baseline() int { return b.baseline }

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
		// The sign belongs to the character past the end, which takes the style of the line's last.
		b.chars[len(b.text)].span = b.chars[max(l.start, l.end-1)].span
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
	for _, r := range b.visualRuns(l) {
		for _, g := range b.shaped[r.first:r.last] {
			span := b.chars[g.Cluster].span
			glyph, at := b.drawGlyph(&r, g, x)
			if bounds := glyph.Bounds(); !bounds.Empty() {
				b.glyphs = append(b.glyphs, placedGlyph{glyph, at, span})
				ink = ink.Union(bounds.Add(at))
			}
			if span > 0 || b.options.Emphasis != 0 {
				b.decorate(span, round(x), round(x+g.Advance))
			}
			x += g.Advance
		}
	}
	return ink
}

// splitPixel returns the pixel that a position is in, and how many phases further it is.
func splitPixel(position float32) (pixel int, phase uint8) {
	steps := round(position * fonts.Phases)
	rest := steps & (fonts.Phases - 1)
	return (steps - rest) / fonts.Phases, uint8(rest)
}

// drawGlyph returns a glyph whose advance starts at x, and the pixel that its origin goes to.
func (b *Block) drawGlyph(r *run, g fonts.Shaped, x float32) (*fonts.Glyph, image.Point) {
	char := ' '
	if int(g.Cluster) < len(b.text) {
		char = b.text[g.Cluster]
	}
	pen := fonts.Pen{Size: b.options.Size, Script: r.script}
	// Digits and brackets keep their Latin heights among the letters of any script.
	if char <= unicode.MaxASCII {
		pen.Script = language.Latin
	}
	at := image.Pt(0, round(g.Y))
	switch {
	case r.face.Color():
		at.X = round(x + g.X)
	case isTile(char):
		pen.Fit = tileFit(char)
		at.X = round(x + g.X)
	case r.cascades:
		pen.Fit = fonts.Unfitted
		at.X, pen.Right = splitPixel(x + g.X)
		at.Y, pen.Down = splitPixel(g.Y)
	default:
		at.X, pen.Right = splitPixel(x + g.X)
	}
	return r.face.Glyph(g.ID, pen), at
}

// decorate adds the background and the rules that a span has between two columns of pixels.
func (b *Block) decorate(span int32, left, right int) {
	size, style := b.options.Size, &b.spans[span]
	if style.Background.Set {
		b.backgrounds = append(b.backgrounds, patch{image.Rect(left, 0, right, 0), span})
	}
	addRule := func(top int) {
		b.rules = append(b.rules, patch{image.Rect(left, top, right, top+max(1, round(size*ruleThickness))), span})
	}
	if style.Emphasis&richtext.Underline != 0 {
		addRule(max(1, round(size*underlineOffset)))
	}
	if style.Emphasis&richtext.Strikethrough != 0 {
		addRule(round(size * (strikeOffset - ruleThickness/2)))
	}
}

// Draw paints the placed text with its top left corner at origin, in c where its spans give no colour.
func (b *Block) Draw(dst *image.RGBA, origin image.Point, c color.NRGBA) {
	for _, p := range b.backgrounds {
		raster.Fill(dst, p.Add(origin), b.spans[p.span].Background.Value)
	}
	for _, p := range b.rules {
		raster.Fill(dst, p.Add(origin), b.spans[p.span].Foreground.Or(c))
	}
	for i, g := range b.glyphs {
		if i == 0 || g.span != b.glyphs[i-1].span {
			b.brush.Load(b.spans[g.span].Foreground.Or(c), dst, origin.Add(g.at))
		}
		if g.Color != nil {
			raster.Image(dst, origin.Add(g.at), g.Color)
		} else {
			b.brush.Paint(dst, origin.Add(g.at), &g.Mask)
		}
	}
}
