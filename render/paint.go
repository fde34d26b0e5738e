package render

import (
	"image"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/draw/raster"
)

// maxSymbolSide bounds a style's symbol in device pixels, and with it the cost of drawing one.
const maxSymbolSide = 512

// A painter paints an arranged tree, and keeps the memory for painting the next.
type painter struct {
	canvas image.RGBA
	tree   *tree
	// level is that of the bars for {progress}.
	level float64

	masks recent[maskKey, *image.Alpha]
	// corners is a stack of the pixels that rounded corners will uncover again.
	corners []byte
	// coverages is the mask for a stretch of one row of a ring.
	coverages []byte
}

// trim drops what a short toast does not need.
func (p *painter) trim() {
	const usualSide = 96
	masks := p.masks
	*p = painter{}
	for _, key := range masks.keys {
		if key.side > usualSide {
			return
		}
	}
	p.masks = masks
}

// paintTree paints a tree on a body whose corners have a radius.
func (p *painter) paintTree(canvas image.RGBA, t *tree, radius int, level float64) {
	p.canvas = canvas
	p.tree = t
	p.level = level
	p.corners = p.corners[:0]
	// The theme's padding keeps content out of the corners, but a layout's own may not.
	if !t.root.Padding.Set {
		radius = 0
	}
	inset := t.scale.device(t.palette.Border.Inset)
	p.withRoundCorners(canvas.Rect.Inset(inset), radius-inset, func() { p.paintContent(t.root) })
}

// paintedPixels adds up the device pixels that the elements may paint, text aside.
func (t *tree) paintedPixels() (total int) {
	body := image.Rectangle{Max: t.scale.point(t.size)}
	t.root.visit(func(n *node) {
		if n.Kind == layout.Bar || n.Kind == layout.Picture || n.background.A != 0 || t.radius(n) > 0 {
			size := n.box().Intersect(body).Size()
			total += size.X * size.Y
		}
	})
	return total
}

// radius returns that of a node's own corners, in device pixels.
func (t *tree) radius(n *node) int {
	return t.scale.device(n.Radius.Value.Pixels(t.spec.Metrics.Radius))
}

func (p *painter) paintNode(n *node) {
	box := p.mirrored(n.box())
	radius := 0
	// A picture rounds its own corners, which may be inside its box.
	if n.background.A != 0 || n.Kind.HoldsElements() {
		radius = p.tree.radius(n)
	}
	p.withRoundCorners(box, radius, func() {
		if n.background.A != 0 {
			raster.Fill(&p.canvas, box, n.background)
		}
		p.paintContent(n)
	})
}

func (p *painter) paintContent(n *node) {
	box := p.mirrored(n.contentBox())
	switch n.Kind {
	case layout.Text:
		y := &n.extents[yAxis]
		box.Min.Y += offset(y.align, yAxis, box.Dy()-n.text.height)
		n.text.block.Draw(&p.canvas, box.Min, n.color)
	case layout.Picture:
		p.paintPicture(n, box)
	case layout.Bar:
		p.paintBar(n, box)
	}
	for _, child := range n.children {
		p.paintNode(child)
	}
}

func (n *node) box() image.Rectangle {
	x, y := &n.extents[xAxis], &n.extents[yAxis]
	return image.Rectangle{Min: image.Pt(x.start, y.start), Max: image.Pt(x.start+x.size, y.start+y.size)}
}

// contentBox is the box within the padding.
func (n *node) contentBox() image.Rectangle {
	x, y := &n.extents[xAxis], &n.extents[yAxis]
	corner := image.Pt(x.start+x.before, y.start+y.before)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(max(0, x.size-x.padding()), max(0, y.size-y.padding())))}
}

// mirrored moves a box to the other side of a toast that runs from the right.
func (p *painter) mirrored(box image.Rectangle) image.Rectangle {
	if !p.tree.rtl {
		return box
	}
	width := p.tree.scale.device(p.tree.size.X)
	return image.Rectangle{Min: image.Pt(width-box.Max.X, box.Min.Y), Max: image.Pt(width-box.Min.X, box.Max.Y)}
}

// centered returns a box of a size in the middle of another.
func centered(size image.Point, within image.Rectangle) image.Rectangle {
	return image.Rectangle{Max: size}.Add(within.Min.Add(within.Size().Sub(size).Div(2)))
}

func (p *painter) paintPicture(n *node, box image.Rectangle) {
	if p.tree.spec.Reserved[n.Slot] {
		p.withRoundCorners(box, p.tree.radius(n), func() { raster.Fill(&p.canvas, box, p.tree.palette.Track()) })
		return
	}
	icon := p.tree.spec.Pictures[n.Slot]
	if icon.Pixels == nil {
		side := min(box.Dx(), box.Dy(), maxSymbolSide)
		symbol := p.masks.get(maskKey{p.tree.spec.Symbol, side}, drawMask)
		raster.Mask(&p.canvas, centered(symbol.Rect.Size(), box).Min, symbol, n.color)
		return
	}
	place := centered(icon.Pixels.Rect.Size(), box)
	shift := place.Min.Sub(icon.Pixels.Rect.Min)
	if icon.Symbolic {
		raster.Tint(&p.canvas, shift, icon.Pixels, n.color)
		return
	}
	p.withRoundCorners(place, p.tree.radius(n), func() { raster.Image(&p.canvas, shift, icon.Pixels) })
}
