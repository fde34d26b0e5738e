package fonts

import (
	"image"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/vector"
)

// Phases is the number of places across a pixel at which a glyph can be drawn.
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

type glyphKey struct {
	id    font.GID
	size  float32
	phase int32
}

// painter holds the buffers that drawing any glyph uses.
type painter struct {
	rasterizer vector.Rasterizer
	path       []ot.Segment
}

// Glyph draws a glyph at size pixels to the em, phase/Phases of a pixel to the right.
func (f *Face) Glyph(id font.GID, size float32, phase int) *Glyph {
	if f.color {
		phase = 0
	}
	key := glyphKey{id, size, int32(phase)}
	if g := f.glyphs[key]; g != nil {
		return g
	}
	g := &Glyph{}
	f.try(func() (err error) {
		if f.strike != nil {
			g.Color, err = f.strike.draw(id, size)
		} else if layers, ok := f.font.GlyphDataColor(id); ok {
			g.Color, err = f.drawLayers(layers.Paint, size)
		} else {
			g.Mask, err = f.drawOutline(id, size, float32(phase)/Phases)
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

func (f *Face) drawOutline(id font.GID, size, shift float32) (image.Alpha, error) {
	path, err := f.outline(id)
	if err != nil {
		return image.Alpha{}, err
	}
	scale := size / float32(f.font.Upem())
	transform(path, func(p ot.SegmentPoint) ot.SegmentPoint {
		x, y := p.X*scale+shift, fitHeight(p.Y*scale, f.xHeight*scale, f.capHeight*scale)
		if f.slant {
			x += y * slope
		}
		return ot.SegmentPoint{X: x, Y: -y}
	})
	box := bounds(path)
	if f.thicken {
		box.max.X += size * thickening
	}
	mask := image.NewAlpha(box.pixels(size))
	p := &f.library.painter
	p.fill(mask, path, draw.Src)
	if f.thicken {
		// Steps of under a pixel leave no gap beside a hairline.
		steps := float32(math.Ceil(float64(size * thickening)))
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

// fitHeight stretches y so that the tops of small letters and of capitals fall
// on pixel edges. Like the slight hinting that desktops default to, it sharpens
// text and leaves widths alone.
func fitHeight(y, xHeight, capHeight float32) float32 {
	if y <= 0 || xHeight < 4 || capHeight < xHeight+1 {
		return y
	}
	// Small letters read better a little large than a little small.
	x, capital := float32(int(xHeight+0.6)), float32(int(capHeight+0.5))
	switch {
	case y <= xHeight:
		return y * x / xHeight
	case y <= capHeight:
		return x + (y-xHeight)*(capital-x)/(capHeight-xHeight)
	}
	return y + capital - capHeight
}

func transform(path []ot.Segment, move func(ot.SegmentPoint) ot.SegmentPoint) {
	for i := range path {
		points := path[i].ArgsSlice()
		for j := range points {
			points[j] = move(points[j])
		}
	}
}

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
