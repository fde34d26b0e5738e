package svg

import (
	"image"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
)

// maxLayerBytes bounds the layers that nested elements hold at once.
const maxLayerBytes = 96 << 20

// placed is an element in the place where it is being drawn.
type placed struct {
	*node
	toPixels matrix
	style    style
}

// drawWithEffects draws an element through its filter, clip, mask, opacity and blend mode.
func (p *painter) drawWithEffects(dst *image.RGBA, e placed) {
	clip := p.target(e.node, "clip-path", "clipPath")
	var mask, filter *node
	opacity, mode := 1.0, tables.CompositeSrcOver
	if !p.clipping {
		mask, filter = p.target(e.node, "mask", "mask"), p.filterOf(e.node)
		opacity, mode = fraction(e.attrs["opacity"], 1), p.blendMode(e.attrs["mix-blend-mode"])
	}
	if clip == nil && mask == nil && filter == nil && opacity == 1 && mode == tables.CompositeSrcOver && e.attrs["isolation"] != "isolate" {
		p.drawContent(dst, e.node, e.toPixels, e.style)
		return
	}
	if mask != nil {
		dst = crop(dst, p.region(mask, "maskUnits", e).pixels(e.toPixels))
	}
	var layer *image.RGBA
	if filter != nil {
		layer = crop(p.drawFiltered(filter, e), dst.Rect)
	} else {
		layer = p.newLayer(dst.Rect)
		p.drawContent(layer, e.node, e.toPixels, e.style)
	}
	// Exports from cairo keep masks as large as the page for parts that are off it.
	if !slices.ContainsFunc(layer.Pix, func(b byte) bool { return b != 0 }) {
		return
	}
	p.applyMask(layer, clip, e)
	p.applyMask(layer, mask, e)
	if mode != tables.CompositeSrcOver {
		p.work.spend(filterWork * area(layer.Rect))
	}
	eachPixel(dst, layer, func(to, from []byte) {
		switch k := float32(opacity); {
		case from[3] == 0:
		case mode == tables.CompositeSrcOver:
			blend(to, k*float32(from[0]), k*float32(from[1]), k*float32(from[2]), k*float32(from[3]))
		default:
			store(to, shading.Composite(mode, load(from).Times(k), load(to)))
		}
	})
}

var blendModes = map[string]tables.CompositeMode{
	"": tables.CompositeSrcOver, "normal": tables.CompositeSrcOver, "plus-lighter": tables.CompositePlus,
	"multiply": tables.CompositeMultiply, "screen": tables.CompositeScreen, "overlay": tables.CompositeOverlay,
	"darken": tables.CompositeDarken, "lighten": tables.CompositeLighten,
	"color-dodge": tables.CompositeColorDodge, "color-burn": tables.CompositeColorBurn,
	"hard-light": tables.CompositeHardLight, "soft-light": tables.CompositeSoftLight,
	"difference": tables.CompositeDifference, "exclusion": tables.CompositeExclusion,
}

// blendMode leaves out what would be blended in a way that is not supported.
func (p *painter) blendMode(name string) tables.CompositeMode {
	if slices.Contains([]string{"hue", "saturation", "color", "luminosity"}, name) {
		p.leftOut.add("the blend mode " + name)
		return tables.CompositeDest
	}
	if mode, ok := blendModes[name]; ok {
		return mode
	}
	return tables.CompositeSrcOver
}

// applyMask applies a clipPath or mask, if not nil, to the layer that holds an element.
func (p *painter) applyMask(layer *image.RGBA, mask *node, e placed) {
	if mask == nil {
		return
	}
	defer p.enter()()
	m := e.toPixels.Mult(parseTransform(mask.attrs["transform"]))
	if mask.attrs["clipPathUnits"] == boxUnits || mask.attrs["maskContentUnits"] == boxUnits {
		m = m.Mult(p.boundingBox(e).fromUnit())
	}
	cover, wasClipping := p.newLayer(layer.Rect), p.clipping
	p.clipping = mask.tag == "clipPath"
	p.drawChildren(cover, mask, m, p.styleAt(mask))
	p.clipping = wasClipping
	p.applyMask(cover, p.target(mask, "clip-path", "clipPath"), e)
	byAlpha := mask.attrs["mask-type"] == "alpha"
	eachPixel(layer, cover, func(pixel, c []byte) {
		keep := (54*int(c[0]) + 183*int(c[1]) + 19*int(c[2])) >> 8
		if byAlpha {
			keep = int(c[3])
		}
		for i, value := range pixel {
			pixel[i] = byte(int(value) * keep / 0xff)
		}
	})
}

// region is the part of an element's user space that its mask or filter covers.
func (p *painter) region(effect *node, unitsAttribute string, e placed) box {
	p.work.spend(effect.cost)
	usual := box{point{-0.1, -0.1}, point{1.2, 1.2}}
	if effect.attrs[unitsAttribute] == userUnits {
		return effect.frame(p.viewport, usual.through(box{size: p.viewport}.fromUnit()))
	}
	return effect.frame(point{1, 1}, usual).through(p.boundingBox(e).fromUnit())
}

// boundingBox measures an element's shapes, without their strokes, in its user space.
func (p *painter) boundingBox(e placed) box {
	p.work.spend(e.cost)
	// Text is set at its size on screen.
	zoom := clamp(stretch(e.toPixels).y, tiny, huge)
	outer, measured := p.measuring, newExtent()
	p.measuring = &measured
	p.drawContent(nil, e.node, rasterx.Identity.Scale(zoom, zoom), e.style)
	p.measuring = outer
	return measured.box().through(rasterx.Identity.Scale(1/zoom, 1/zoom))
}

func (p *painter) shapeBox(shape *path) box {
	measured := newExtent()
	p.measure(&measured, shape, rasterx.Identity)
	return measured.box()
}

func (p *painter) measure(into *extent, shape *path, m matrix) {
	p.work.spend(segmentWork * len(shape.segments))
	shape.flatten(m, func(_, to point) {
		p.work.spend(edgeWork)
		into.add(to)
	})
}

// hold counts memory against maxLayerBytes until the current element has been drawn.
func (p *painter) hold(bytes int) {
	if p.layerBytes += bytes; p.layerBytes > maxLayerBytes {
		panic(errTooComplex)
	}
}

func (p *painter) newLayer(r image.Rectangle) *image.RGBA {
	p.work.spend(layerWork * area(r))
	p.hold(4 * area(r))
	return image.NewRGBA(r)
}

// crop shares the pixels of a layer. Drawing never goes outside its target's Rect.
func crop(layer *image.RGBA, to image.Rectangle) *image.RGBA {
	cropped, _ := layer.SubImage(to).(*image.RGBA)
	return cropped
}

// pixels is those that a box touches.
func (b box) pixels(m matrix) image.Rectangle {
	const slack = 1e-4
	b = b.through(m)
	down := func(value float64) int { return int(math.Floor(clamp(value+slack, -farPixels, farPixels))) }
	return image.Rect(down(b.origin.x), down(b.origin.y), -down(-b.origin.x-b.size.x), -down(-b.origin.y-b.size.y))
}

// eachPixel visits the pixels that two layers have in the same place.
func eachPixel(a, b *image.RGBA, visit func(a, b []byte)) {
	r := a.Rect.Intersect(b.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		rowA, rowB := a.Pix[a.PixOffset(r.Min.X, y):], b.Pix[b.PixOffset(r.Min.X, y):]
		for i := 0; i < 4*r.Dx(); i += 4 {
			visit(rowA[i:i+4], rowB[i:i+4])
		}
	}
}

func load(pixel []byte) shading.Color {
	return shading.Color{float32(pixel[0]), float32(pixel[1]), float32(pixel[2]), float32(pixel[3])}.Times(1.0 / 0xff)
}

func store(pixel []byte, c shading.Color) {
	for i, value := range c {
		pixel[i] = byte(0xff*unit(min(value, c[3])) + 0.5)
	}
}

// unit clamps a channel to its range.
func unit(value float32) float32 {
	if value > 0 {
		return min(value, 1)
	}
	return 0
}
