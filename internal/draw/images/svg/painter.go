package svg

import (
	"image"
	"image/color"
	"slices"
	"strings"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// painter draws one document.
type painter struct {
	Options
	ids      map[string]*node
	viewport point
	work     budget
	outline  outline
	block    textlayout.Block
	// fontsUsed has the fonts whose opening has been paid for.
	fontsUsed map[textlayout.Options]bool

	// canvas is all the pixels of the picture, or of the pattern's tile that is being drawn.
	canvas image.Rectangle
	// ownToPixels maps the document's own CSS pixels.
	ownToPixels matrix
	// measuring, unless it is nil, takes the shapes that would be drawn.
	measuring *extent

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
	leftOut    omissions
}

// isDrawn reports whether an element is one that shows, and its conditions hold.
// Of those for a language, the English ones are taken.
func (n *node) isDrawn() bool {
	switch n.tag {
	case "svg", "g", "a", "switch", "use", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "image":
		languages, isTranslated := n.attrs["systemLanguage"]
		isEnglish := strings.Contains(","+strings.ReplaceAll(languages, " ", ""), ",en")
		return n.attrs["requiredExtensions"] == "" && (!isTranslated || isEnglish)
	}
	return false
}

func (p *painter) draw(dst *image.RGBA, n *node, m matrix, s style) {
	p.work.spend(n.cost)
	if n.attrs["display"] == "none" {
		return
	}
	// Inkscape leaves empty boxes for text behind.
	hasText := func(child *node) bool {
		p.work.spend(1)
		return child.tag == "flowPara" && len(child.children) > 0
	}
	if n.tag == "foreignObject" || n.tag == "flowRoot" && slices.ContainsFunc(n.children, hasText) {
		p.leftOut.addElement(n)
	}
	if !n.isDrawn() {
		return
	}
	defer p.enter()()
	e := placed{n, m, p.restyle(s, n)}
	e.toPixels = m.Mult(p.ownTransform(e))
	if n.tag == "use" || n.tag == "svg" && n.parent != nil {
		origin := n.pair("x", "y", p.viewport, point{})
		e.toPixels = e.toPixels.Translate(origin.x, origin.y)
	}
	if p.measuring != nil {
		p.drawContent(dst, n, e.toPixels, e.style)
	} else {
		p.drawWithEffects(dst, e)
	}
}

// enter starts on an element, whose layers are given up on leaving. The limit on
// depth also ends elements that refer to themselves.
func (p *painter) enter() (leave func()) {
	if p.depth++; p.depth > maxDepth {
		panic(errTooComplex)
	}
	held := p.layerBytes
	return func() { p.depth, p.layerBytes = p.depth-1, held }
}

// ownTransform is an element's transform, about its transform-origin.
func (p *painter) ownTransform(e placed) matrix {
	m, words := parseTransform(e.attrs["transform"]), strings.Fields(e.attrs["transform-origin"])
	if len(words) == 0 {
		return m
	}
	within := box{size: p.viewport}
	if e.attrs["transform-box"] == "fill-box" {
		within = p.boundingBox(e)
	}
	x, y := words[0], append(words, "center")[1]
	if x == "top" || x == "bottom" || y == "left" || y == "right" {
		x, y = y, x
	}
	along := func(word string, whole float64) float64 {
		return length(word, whole, whole*map[string]float64{"center": 0.5, "right": 1, "bottom": 1}[word])
	}
	origin := within.origin.plus(point{along(x, within.size.x), along(y, within.size.y)})
	return rasterx.Identity.Translate(origin.x, origin.y).Mult(m).Translate(-origin.x, -origin.y)
}

func (p *painter) drawContent(dst *image.RGBA, n *node, m matrix, s style) {
	switch n.tag {
	case "svg", "g", "a":
		if n.tag == "svg" && n.parent != nil {
			p.drawViewport(dst, n, n.pair("width", "height", p.viewport, p.viewport), m, s)
		} else {
			p.drawChildren(dst, n, m, s)
		}
	case "switch":
		for _, child := range n.children {
			p.work.spend(child.cost)
			if child.isDrawn() {
				p.draw(dst, child, m, s)
				break
			}
		}
	case "use":
		if used := p.link(n.attrs["href"]); used != nil && used.tag == "symbol" {
			p.work.spend(used.cost)
			size := n.pair("width", "height", p.viewport, used.pair("width", "height", p.viewport, p.viewport))
			p.drawViewport(dst, used, size, m, p.restyle(s, used))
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
		shape := n.shape(p.viewport)
		if n.attrs["vector-effect"] == "non-scaling-stroke" && s.fill.server == nil && s.stroke.server == nil && p.measuring == nil {
			shape.transform(p.ownToPixels.Invert().Mult(m))
			m = p.ownToPixels
		}
		p.drawShape(dst, shape, m, s)
	}
}

// drawViewport draws a symbol or an inner svg element.
func (p *painter) drawViewport(dst *image.RGBA, n *node, size point, m matrix, s style) {
	if overflow := n.attrs["overflow"]; overflow != "visible" && overflow != "auto" && p.measuring == nil {
		dst = crop(dst, box{size: size}.pixels(m))
	}
	outer := p.viewport
	p.viewport = size
	if box, ok := n.viewBox(); ok {
		p.viewport = box.size
	}
	p.drawChildren(dst, n, m.Mult(n.fitViewBox(size)), s)
	p.viewport = outer
}

func (p *painter) drawChildren(dst *image.RGBA, n *node, m matrix, s style) {
	for _, child := range n.children {
		p.draw(dst, child, m, s)
	}
}

func (p *painter) drawShape(dst *image.RGBA, shape *path, m matrix, s style) {
	p.work.spend(segmentWork * len(shape.segments))
	switch {
	case p.measuring != nil:
		p.measure(p.measuring, shape, m)
	case s.hidden:
	case p.clipping:
		p.fillShape(dst, shape, m, s.clipEvenOdd, brush{flat(shading.Color{1, 1, 1, 1}), 1, flatWork})
	default:
		if s.marked {
			p.leftOut.add("markers")
		}
		for _, isStroke := range [2]bool{s.strokeFirst, !s.strokeFirst} {
			if !isStroke {
				p.fillShape(dst, shape, m, s.evenOdd, p.brush(s.fill, s.fillOpacity, shape, m, s))
			} else if b := p.brush(s.stroke, s.strokeOpacity, shape, m, s); b.shade != nil {
				p.outline.bounds = dst.Rect
				p.outline.stroke(shape, m, s)
				p.fill(dst, false, b)
			}
		}
	}
}

// resolve returns the flat colour of a paint, and notes that it is about to be used.
func (p *painter) resolve(with paint, s style) (c color.NRGBA, visible bool) {
	c = with.color
	if with.current {
		c = s.color
	}
	if with.server == nil && c.A == 0 {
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

// A brush colours the pixels of a shape. Its shade is nil if it leaves no mark.
type brush struct {
	shade     shading.Shader
	opacity   float64
	pixelWork int
}

func (p *painter) brush(with paint, opacity float64, shape *path, m matrix, s style) brush {
	switch c, visible := p.resolve(with, s); {
	case !visible:
		return brush{}
	case with.server == nil:
		return brush{flat(straight(c).Premultiplied()), opacity, flatWork}
	case with.server.tag == "pattern":
		return brush{p.pattern(with.server, shape, m), opacity, sampledWork}
	}
	return brush{p.gradient(with.server, shape, m), opacity, gradientWork}
}

func (p *painter) fillShape(dst *image.RGBA, shape *path, m matrix, evenOdd bool, b brush) {
	if b.shade != nil {
		p.outline.bounds = dst.Rect
		shape.flatten(m, p.outline.add)
		p.fill(dst, evenOdd, b)
	}
}

// fill paints the outline, and empties it.
func (p *painter) fill(dst *image.RGBA, evenOdd bool, b brush) {
	p.work.spend(p.outline.fillWork(b.pixelWork))
	p.outline.fill(evenOdd, func(left, y int, coverage []float32) {
		row := dst.Pix[dst.PixOffset(left, y):]
		for x, covered := range coverage {
			if covered > 1.0/512 {
				c := b.shade(float64(left+x)+0.5, float64(y)+0.5)
				k := 0xff * min(covered, 1) * float32(b.opacity)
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

// target is the element of a given kind that a property refers to, or nil.
func (p *painter) target(n *node, property, tag string) *node {
	address, _, isReference := reference(n.attrs[property])
	if !isReference && strings.Contains(n.attrs[property], "(") {
		p.leftOut.add("CSS shapes and gradients in " + property)
	}
	if linked := p.link(address); linked != nil && linked.tag == tag {
		return linked
	}
	return nil
}

// link is the element at an address such as "#id", or nil.
func (p *painter) link(address string) *node {
	id, isLocal := strings.CutPrefix(address, "#")
	if !isLocal && address != "" {
		p.leftOut.add(externalLinks)
	}
	return p.ids[id]
}
