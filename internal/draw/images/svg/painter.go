package svg

import (
	"image"
	"image/color"
	"math"
	"strings"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// maxLayerBytes bounds the layers that nested groups hold at once.
const maxLayerBytes = 96 << 20

// painter draws one document.
type painter struct {
	Options
	ids      map[string]*node
	viewport point
	work     budget
	// dryRun pays for filling shapes without doing it, and cannot afford a font or a bitmap.
	dryRun  bool
	outline outline
	block   textlayout.Block
	// fontsUsed has the fonts whose opening has been paid for.
	fontsUsed map[textlayout.Options]bool

	// rootStyle is what clips and masks inherit.
	rootStyle style

	depth, layerBytes int
	// clipping is set within a clipPath, where shapes are solid and unstroked.
	clipping bool

	// painted is whether anything has been drawn, and lastColor in what.
	painted   bool
	lastColor color.NRGBA
	// coloured is set once the document has shown that it is not symbolic.
	coloured bool
	// schemeText is the colour that KDE's class for text has been given, if any.
	schemeText color.NRGBA
	// skipped describes an element that should have been drawn.
	skipped string
}

func (p *painter) draw(dst *image.RGBA, n *node, m matrix, s style) {
	p.work.spend(n.cost)
	if n.attrs["display"] == "none" {
		return
	}
	switch n.tag {
	case "svg", "g", "a", "switch", "use", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "image":
	case "foreignObject", "flowRoot":
		p.skipped = "<" + n.tag + ">, which is not supported"
		return
	default:
		return
	}
	// The limit on depth also ends elements that refer to themselves.
	p.depth++
	if p.depth > maxDepth {
		panic(errTooComplex)
	}
	defer func() { p.depth-- }()

	s = p.restyle(s, n)
	m = m.Mult(parseTransform(n.attrs["transform"]))
	if n.tag == "use" || n.tag == "svg" && p.depth > 1 {
		origin := n.pair("x", "y", p.viewport, point{})
		m = m.Translate(origin.x, origin.y)
	}
	opacity := fraction(n.attrs["opacity"], 1)
	if p.clipping {
		opacity = 1
	}
	clip, mask := p.target(n, "clip-path", "clipPath"), p.target(n, "mask", "mask")
	if opacity == 1 && clip == nil && mask == nil {
		p.drawContent(dst, n, m, s)
		return
	}
	p.withLayer(func(layer *image.RGBA) {
		p.drawContent(layer, n, m, s)
		p.cut(layer, n, clip, m)
		p.cut(layer, n, mask, m)
		for i := 0; i < len(layer.Pix); i += 4 {
			if from := layer.Pix[i : i+4]; from[3] != 0 {
				k := float32(opacity)
				blend(dst.Pix[i:i+4], k*float32(from[0]), k*float32(from[1]), k*float32(from[2]), k*float32(from[3]))
			}
		}
	})
}

func (p *painter) drawContent(dst *image.RGBA, n *node, m matrix, s style) {
	if p.dryRun && (n.tag == "text" || n.tag == "image") {
		panic(errTooComplex)
	}
	switch n.tag {
	case "svg":
		if p.depth > 1 {
			m = m.Mult(n.fitViewBox(n.pair("width", "height", p.viewport, p.viewport)))
		}
		fallthrough
	case "g", "a", "switch":
		p.drawChildren(dst, n, m, s)
	case "use":
		used := p.ids[strings.TrimPrefix(n.attrs["href"], "#")]
		if used != nil && used.tag == "symbol" {
			p.work.spend(used.cost)
			m = m.Mult(used.fitViewBox(n.pair("width", "height", p.viewport, p.viewport)))
			p.drawChildren(dst, used, m, p.restyle(s, used))
		} else if used != nil {
			p.draw(dst, used, m, s)
		}
	case "text":
		if p.Fonts != nil {
			p.drawText(dst, n, m, s)
		}
	case "image":
		if !s.hidden {
			p.drawBitmap(dst, n, m)
		}
	default:
		if !s.hidden {
			p.drawShape(dst, n.shape(p.viewport), m, s)
		}
	}
}

func (p *painter) drawChildren(dst *image.RGBA, n *node, m matrix, s style) {
	for _, child := range n.children {
		p.draw(dst, child, m, s)
	}
}

func (p *painter) drawShape(dst *image.RGBA, shape *path, m matrix, s style) {
	p.work.spend(segmentWork * len(shape.segments))
	if p.clipping {
		shape.flatten(m, p.outline.add)
		p.fill(dst, s.clipEvenOdd, flat(shading.Color{1, 1, 1, 1}), 1, flatWork)
		return
	}
	if shade := p.shader(s.fill, shape, m, s); shade != nil {
		shape.flatten(m, p.outline.add)
		p.fill(dst, s.evenOdd, shade, s.fillOpacity, s.fill.pixelWork())
	}
	if shade := p.shader(s.stroke, shape, m, s); shade != nil {
		p.outline.stroke(shape, m, s)
		p.fill(dst, false, shade, s.strokeOpacity, s.stroke.pixelWork())
	}
}

// resolve returns the flat colour of a paint, and notes that it is about to be used.
func (p *painter) resolve(with paint, s style) (c color.NRGBA, visible bool) {
	c = with.color
	if with.current {
		c = s.color
	}
	if with.gradient == nil && c.A == 0 {
		return c, false
	}
	const greyEnough = 24
	isTextColor := c == p.schemeText || max(c.R, c.G, c.B)-min(c.R, c.G, c.B) <= greyEnough
	if !with.current || !isTextColor || p.painted && c != p.lastColor {
		p.coloured = true
	}
	p.painted = true
	p.lastColor = c
	return c, true
}

// shader returns nil for a paint that leaves no mark.
func (p *painter) shader(with paint, shape *path, m matrix, s style) shading.Shader {
	c, visible := p.resolve(with, s)
	if !visible {
		return nil
	}
	if with.gradient != nil {
		return p.gradient(with.gradient, shape, m, s.color)
	}
	return flat(straight(c).Premultiplied())
}

func (p *painter) fill(dst *image.RGBA, evenOdd bool, shade shading.Shader, opacity float64, pixelWork int) {
	p.work.spend(p.outline.fillWork(pixelWork))
	if p.dryRun {
		p.outline.edges = p.outline.edges[:0]
	}
	p.outline.fill(evenOdd, func(left, y int, coverage []float32) {
		row := dst.Pix[dst.PixOffset(left, y):]
		for x, covered := range coverage {
			if covered > 1.0/512 {
				c := shade(float64(left+x)+0.5, float64(y)+0.5)
				k := 0xff * min(covered, 1) * float32(opacity)
				blend(row[4*x:4*x+4], k*c[0], k*c[1], k*c[2], k*c[3])
			}
		}
	})
}

// blend puts a premultiplied colour, with channels up to 255, over a pixel.
func blend(pixel []byte, r, g, b, a float32) {
	keep := 1 - a/0xff
	for i, value := range [4]float32{r, g, b, a} {
		pixel[i] = byte(value + keep*float32(pixel[i]) + 0.5)
	}
}

func (p *painter) withLayer(use func(*image.RGBA)) {
	pixels := area(p.outline.bounds)
	p.work.spend(layerWork * pixels)
	p.layerBytes += 4 * pixels
	if p.layerBytes > maxLayerBytes {
		panic(errTooComplex)
	}
	use(image.NewRGBA(p.outline.bounds))
	p.layerBytes -= 4 * pixels
}

// target is the element of a given kind that a property refers to, or nil.
func (p *painter) target(n *node, property, tag string) *node {
	if id, _, ok := reference(n.attrs[property]); ok && p.ids[id] != nil && p.ids[id].tag == tag {
		return p.ids[id]
	}
	return nil
}

// cut applies a clipPath or mask, if not nil, to the layer that holds n.
func (p *painter) cut(layer *image.RGBA, n, stencil *node, m matrix) {
	if stencil == nil {
		return
	}
	p.work.spend(stencil.cost + n.cost)
	m = m.Mult(parseTransform(stencil.attrs["transform"]))
	if stencil.attrs["clipPathUnits"] == "objectBoundingBox" || stencil.attrs["maskContentUnits"] == "objectBoundingBox" {
		shape := n.shape(p.viewport)
		if len(shape.segments) == 0 {
			return // A group is not measured, and so is left whole.
		}
		m = m.Mult(p.measure(shape).fromUnit())
	}
	p.withLayer(func(cover *image.RGBA) {
		wasClipping := p.clipping
		p.clipping = stencil.tag == "clipPath"
		p.drawChildren(cover, stencil, m, p.restyle(p.rootStyle, stencil))
		p.clipping = wasClipping
		byAlpha := stencil.attrs["mask-type"] == "alpha"
		for i := 0; i < len(cover.Pix); i += 4 {
			c := cover.Pix[i : i+4]
			keep := (54*int(c[0]) + 183*int(c[1]) + 19*int(c[2])) >> 8
			if byAlpha {
				keep = int(c[3])
			}
			for j := i; j < i+4; j++ {
				layer.Pix[j] = byte(int(layer.Pix[j]) * keep / 0xff)
			}
		}
	})
}

// measure is a shape's bounding box.
func (p *painter) measure(shape *path) box {
	p.work.spend(segmentWork * len(shape.segments))
	low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	shape.flatten(rasterx.Identity, func(_, to point) {
		p.work.spend(edgeWork)
		low = point{min(low.x, to.x), min(low.y, to.y)}
		high = point{max(high.x, to.x), max(high.y, to.y)}
	})
	return box{low, high.minus(low)}
}
