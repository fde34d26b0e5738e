package fonts

import (
	"errors"
	"image"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/toastd/toastd/internal/draw/shading"
)

// maxPaints bounds the work on one glyph, whose paints may refer to each other in a circle.
const maxPaints = 10000

// layerPainter draws a glyph of the COLR table, version 0 or 1. Variable paints
// are drawn at their default values.
type layerPainter struct {
	face *Face
	size float32
	// area is what each canvas covers. It is found by a first pass without one.
	area   image.Rectangle
	paints int
	err    error
}

// canvas has a pixel for each in the painter's area. A nil one only measures.
type canvas []shading.Color

func (f *Face) drawLayers(root tables.PaintTable, size float32) (*image.RGBA, error) {
	scale := float64(size) / float64(f.font.Upem())
	toPixels := affine{A: scale, D: -scale}
	p := layerPainter{face: f, size: size}
	p.paint(nil, root, toPixels, nil)
	if p.err != nil || p.area.Empty() {
		return nil, p.err
	}
	result := p.newCanvas()
	p.paints = 0
	p.paint(result, root, toPixels, nil)
	glyph := image.NewRGBA(p.area)
	for i, pixel := range result {
		for c, v := range pixel {
			glyph.Pix[4*i+c] = uint8(255*max(0, min(v, pixel[3], 1)) + 0.5)
		}
	}
	return glyph, p.err
}

func (p *layerPainter) newCanvas() canvas {
	p.face.library.work.spend(layerWork * area(p.area))
	return make(canvas, area(p.area))
}

// paint draws node over dst, through clip unless that is nil.
func (p *layerPainter) paint(dst canvas, node tables.PaintTable, m affine, clip *image.Alpha) {
	p.paints++
	if p.paints > maxPaints {
		p.err = errors.New("a colour glyph has too many layers")
	}
	if p.err != nil {
		return
	}
	if child, local, ok := transformOf(node); ok {
		p.paint(dst, child, m.Mult(local), clip)
		return
	}
	colr := p.face.font.COLR
	switch n := node.(type) {
	case tables.PaintColrLayersResolved:
		for _, layer := range n {
			solid := tables.PaintSolid{PaletteIndex: layer.PaletteIndex, Alpha: fixedOne}
			p.paint(dst, tables.PaintGlyph{GlyphID: layer.GlyphID, Paint: solid}, m, clip)
		}
	case tables.PaintColrLayers:
		var layers []tables.PaintTable
		layers, p.err = colr.LayerList.Resolve(n)
		for _, layer := range layers {
			p.paint(dst, layer, m, clip)
		}
	case tables.PaintColrGlyph:
		if other, ok := colr.Search(n.GlyphID); ok {
			p.paint(dst, other, m, clip)
		}
	case tables.PaintGlyph:
		if inner := p.clipTo(font.GID(n.GlyphID), m, clip, dst == nil); inner != nil {
			p.paint(dst, n.Paint, m, inner)
		}
	case tables.PaintComposite:
		var source, backdrop canvas
		if dst != nil {
			source, backdrop = p.newCanvas(), p.newCanvas()
		}
		p.paint(source, n.SourcePaint, m, nil)
		p.paint(backdrop, n.BackdropPaint, m, nil)
		p.cover(dst, clip, func(i, _, _ int) shading.Color { return shading.Composite(n.CompositeMode, source[i], backdrop[i]) })
	default:
		if colorAt := shaderOf(node, p.face.font.CPAL[0]); colorAt != nil {
			toFont := m.Invert()
			p.cover(dst, clip, func(_, x, y int) shading.Color { return colorAt(toFont.Transform(float64(x)+0.5, float64(y)+0.5)) })
		}
	}
}

// clipTo returns the part of outer inside a glyph, or nil if there is nothing to draw.
func (p *layerPainter) clipTo(id font.GID, m affine, outer *image.Alpha, measuring bool) *image.Alpha {
	path, err := p.face.outline(id)
	if err != nil {
		p.err = err
		return nil
	}
	transform(path, func(point ot.SegmentPoint) ot.SegmentPoint {
		x, y := m.Transform(float64(point.X), float64(point.Y))
		return ot.SegmentPoint{X: float32(x), Y: float32(y)}
	})
	// Flags clip their shading with shapes far larger than the glyph.
	em := int(math.Ceil(float64(p.size)))
	r := bounds(path).pixels(p.size).Intersect(image.Rect(-em, -2*em, 3*em, em))
	if measuring {
		p.area = p.area.Union(r)
		return nil
	}
	p.face.library.work.spend(area(r))
	mask := image.NewAlpha(r.Intersect(p.area))
	p.face.library.painter.fill(mask, path, draw.Src)
	if outer != nil {
		for i, a := range mask.Pix {
			x, y := mask.Rect.Min.X+i%mask.Stride, mask.Rect.Min.Y+i/mask.Stride
			mask.Pix[i] = uint8(int(a) * int(outer.AlphaAt(x, y).A) / 255)
		}
	}
	return mask
}

// cover paints each pixel inside clip with a colour, given its index and place.
func (p *layerPainter) cover(dst canvas, clip *image.Alpha, colorAt func(i, x, y int) shading.Color) {
	if dst == nil {
		return
	}
	r := p.area
	if clip != nil {
		r = clip.Rect
	}
	p.face.library.work.spend(area(r))
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			coverage := float32(1)
			if clip != nil {
				coverage = float32(clip.AlphaAt(x, y).A) / 255
			}
			if i := (y-p.area.Min.Y)*p.area.Dx() + x - p.area.Min.X; coverage > 0 {
				source := colorAt(i, x, y)
				dst[i] = shading.Mix(source, coverage, dst[i], 1-source[3]*coverage)
			}
		}
	}
}
