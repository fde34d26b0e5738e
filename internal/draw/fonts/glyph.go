package fonts

import (
	"image"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"
	"golang.org/x/image/vector"

	"github.com/toastd/toastd/internal/draw/fonts/gridfit"
)

// Phases is the number of places across or down a pixel at which a glyph can be drawn.
const Phases = 4

const (
	// thickening is the share of an em that imitated bold adds to a stem.
	thickening = 1.0 / 24
	// slope is that of imitated italics: about 12 degrees.
	slope = 0.21
	// reach is how many ems from its origin a glyph is drawn, which bounds the
	// cost of a damaged outline. The widest real glyph, U+FDFD, needs about ten.
	reach = 12
	// glyphOverhead is what the cache spends on a glyph besides its pixels.
	glyphOverhead = 160
)

// Glyph is a drawn glyph, with its origin at (0, 0). At most one of its images has pixels.
type Glyph struct {
	Mask  image.Alpha
	Color *image.RGBA
}

// Bounds is the rectangle that holds the glyph's ink.
func (g *Glyph) Bounds() image.Rectangle {
	if g.Color != nil {
		return g.Color.Rect
	}
	return g.Mask.Rect
}

// Pen says how a glyph is drawn.
type Pen struct {
	// Size is pixels to the em.
	Size   float32
	Script language.Script
	Fit    Fit
	// Right and Down shift the glyph by that many Phases of a pixel.
	Right, Down uint8
}

// glyphKey packs a glyph's number and its pen into the kind of key that a map finds quickest.
type glyphKey uint64

// keyOf keeps only the kind of the pen's script. Scripts share little but punctuation.
func keyOf(id font.GID, pen Pen) glyphKey {
	shape := uint16(pen.Fit)<<8 | uint16(pen.Right)<<4 | uint16(pen.Down)
	if hasLatinHeights(pen.Script) {
		shape |= 1 << 15
	}
	return glyphKey(math.Float32bits(pen.Size))<<32 | glyphKey(shape)<<16 | glyphKey(uint16(id))
}

// painter holds the buffers that drawing any glyph uses.
type painter struct {
	rasterizer vector.Rasterizer
	fitter     gridfit.Fitter
	path       []ot.Segment
}

// Glyph draws a glyph.
func (f *Face) Glyph(id font.GID, pen Pen) *Glyph {
	if f.color {
		pen = Pen{Size: pen.Size}
	}
	key := keyOf(id, pen)
	if g := f.glyphs[key]; g != nil {
		f.library.work.spend(area(g.Bounds()) / copiedPixels)
		return g
	}
	g := &Glyph{}
	f.try(func() (err error) {
		if f.strike != nil {
			g.Color, err = f.drawPicture(id, pen.Size)
		} else if layers, ok := f.font.GlyphDataColor(id); ok {
			g.Color, err = f.drawLayers(layers.Paint, pen.Size)
		} else {
			g.Mask, err = f.drawOutline(id, pen)
		}
		return err
	})
	f.glyphs[key] = g
	f.glyphBytes += glyphOverhead + len(g.Mask.Pix)
	if g.Color != nil {
		f.glyphBytes += len(g.Color.Pix)
	}
	return g
}

func (f *Face) forgetGlyphs() {
	f.drawable = map[rune]bool{}
	f.glyphs = map[glyphKey]*Glyph{}
	f.glyphBytes = 0
}

// outline returns a glyph's path in font units, valid until the next call.
func (f *Face) outline(id font.GID) (path []ot.Segment, err error) {
	p := &f.library.painter
	p.path, err = f.outlines.Append(p.path[:0], int(id))
	return p.path, err
}

// Segment is a piece of an outline.
type Segment = ot.Segment

// AppendOutline appends a glyph's outline to path, at size pixels to the em, with
// its origin at (x, y) and y growing downwards.
func (f *Face) AppendOutline(path []Segment, id font.GID, size, x, y float32) []Segment {
	if f.strike != nil {
		return path
	}
	f.try(func() error {
		glyph, err := f.outline(id)
		scale := size / float32(f.font.Upem())
		start := len(path)
		path = append(path, glyph...)
		transform(path[start:], func(p ot.SegmentPoint) ot.SegmentPoint {
			if f.slant {
				p.X += p.Y * slope
			}
			return ot.SegmentPoint{X: x + p.X*scale, Y: y - p.Y*scale}
		})
		return err
	})
	return path
}

func (f *Face) drawOutline(id font.GID, pen Pen) (image.Alpha, error) {
	if err := f.measureLines(pen.Script); err != nil {
		return image.Alpha{}, err
	}
	path, err := f.outline(id)
	if err != nil || bounds(path).pixels(float32(f.font.Upem())).Empty() {
		return image.Alpha{}, err
	}
	size := pen.Size
	scale := size / float32(f.font.Upem())
	transform(path, func(p ot.SegmentPoint) ot.SegmentPoint { return ot.SegmentPoint{X: p.X * scale, Y: p.Y * scale} })
	f.fitToGrid(path, id, pen)
	transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
		if f.slant {
			p.X += p.Y * slope
		}
		return ot.SegmentPoint{X: p.X + float32(pen.Right)/Phases, Y: float32(pen.Down)/Phases - p.Y}
	})
	if pen.Fit == ForScript && f.lines[pen.Script].Baseline {
		f.library.painter.fitter.CentreStems(path, size)
	}
	box := bounds(path)
	if f.thicken {
		box.max.X += size * thickening
	}
	steps := float32(math.Ceil(float64(size * thickening)))
	f.library.work.spend(area(box.pixels(size)) * (1 + int(steps)*oneIf(f.thicken)))
	mask := image.NewAlpha(box.pixels(size))
	p := &f.library.painter
	p.fill(mask, path, draw.Src)
	if f.thicken {
		// Steps of under a pixel leave no gap beside a hairline.
		for range int(steps) {
			transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
				p.Move(size*thickening/steps, 0)
				return p
			})
			p.fill(mask, path, draw.Over)
		}
	}
	return *mask, nil
}

func transform(path []ot.Segment, move func(ot.SegmentPoint) ot.SegmentPoint) {
	for i := range path {
		points := path[i].ArgsSlice()
		for j := range points {
			points[j] = move(points[j])
		}
	}
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }

type box struct{ min, max ot.SegmentPoint }

func bounds(path []ot.Segment) box {
	if len(path) == 0 {
		return box{}
	}
	b := box{path[0].Args[0], path[0].Args[0]}
	for i := range path {
		for _, p := range path[i].ArgsSlice() {
			b.min.X, b.min.Y = min(b.min.X, p.X), min(b.min.Y, p.Y)
			b.max.X, b.max.Y = max(b.max.X, p.X), max(b.max.Y, p.Y)
		}
	}
	return b
}

// pixels returns those that the box touches, or none if it is out of a glyph's reach.
func (b box) pixels(size float32) image.Rectangle {
	if extent := max(-b.min.X, -b.min.Y, b.max.X, b.max.Y); !(extent <= reach*size) {
		return image.Rectangle{}
	}
	return image.Rect(
		int(math.Floor(float64(b.min.X))), int(math.Floor(float64(b.min.Y))),
		int(math.Ceil(float64(b.max.X))), int(math.Ceil(float64(b.max.Y))))
}

// fill draws path, which is in the mask's coordinates.
func (p *painter) fill(mask *image.Alpha, path []ot.Segment, op draw.Op) {
	if mask.Rect.Empty() {
		return
	}
	r := &p.rasterizer
	r.Reset(mask.Rect.Dx(), mask.Rect.Dy())
	r.DrawOp = op
	x, y := float32(mask.Rect.Min.X), float32(mask.Rect.Min.Y)
	for _, s := range path {
		a := s.Args
		switch s.Op {
		case ot.SegmentOpMoveTo:
			r.ClosePath()
			r.MoveTo(a[0].X-x, a[0].Y-y)
		case ot.SegmentOpLineTo:
			r.LineTo(a[0].X-x, a[0].Y-y)
		case ot.SegmentOpQuadTo:
			r.QuadTo(a[0].X-x, a[0].Y-y, a[1].X-x, a[1].Y-y)
		case ot.SegmentOpCubeTo:
			r.CubeTo(a[0].X-x, a[0].Y-y, a[1].X-x, a[1].Y-y, a[2].X-x, a[2].Y-y)
		}
	}
	r.ClosePath()
	r.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}
