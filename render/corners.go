package render

import (
	"image"
	"math"
)

// withRoundCorners calls paint, and then uncovers what was beneath the corners
// of box. That clips anything at the cost of the corners alone.
func (p *painter) withRoundCorners(box image.Rectangle, radius int, paint func()) {
	if radius <= 0 {
		paint()
		return
	}
	shape := newRoundRect(box, float64(radius))
	base := len(p.corners)
	p.eachCornerRun(box, shape, func(_ image.Point, pixels []byte) { p.corners = append(p.corners, pixels...) })
	paint()
	beneath := p.corners[base:]
	p.eachCornerRun(box, shape, func(at image.Point, pixels []byte) {
		for i := 0; i < len(pixels); i += 4 {
			inside := int(255*coverage(shape.distance(float64(at.X+i/4)+0.5, float64(at.Y)+0.5)) + 0.5)
			for c := i; c < i+4; c++ {
				pixels[c] = uint8((int(pixels[c])*inside + int(beneath[c])*(255-inside) + 127) / 255)
			}
		}
		beneath = beneath[len(pixels):]
	})
	p.corners = p.corners[:base]
}

// eachCornerRun visits the runs of pixels in box that are not wholly inside its shape.
func (p *painter) eachCornerRun(box image.Rectangle, shape roundRect, visit func(at image.Point, pixels []byte)) {
	shown := box.Intersect(p.canvas.Rect)
	visitRun := func(y, from, to int) {
		from, to = max(from, shown.Min.X), min(to, shown.Max.X)
		if from < to {
			visit(image.Pt(from, y), p.canvas.Pix[p.canvas.PixOffset(from, y):][:4*(to-from)])
		}
	}
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		// intoCorner is how far the row's outer edge is past the end of the straight side.
		intoCorner := shape.radius - float64(min(y-box.Min.Y, box.Max.Y-1-y))
		if intoCorner <= 0 {
			continue
		}
		run := int(math.Ceil(shape.radius - math.Sqrt(shape.radius*shape.radius-intoCorner*intoCorner)))
		leftEnd := box.Min.X + run
		visitRun(y, box.Min.X, leftEnd)
		visitRun(y, max(leftEnd, box.Max.X-run), box.Max.X)
	}
}
