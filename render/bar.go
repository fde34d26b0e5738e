package render

import (
	"cmp"
	"image"
	"image/color"
	"math"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/raster"
)

// The measures of a bar whose layout gives none, in logical pixels.
const (
	barThickness   = 6
	verticalHeight = 120
	ringSize       = 48
	// excessGap marks 100 on a bar whose level is past it.
	excessGap = 3
)

// fullLevel is a bar's normal maximum.
const fullLevel = 100

func (t *tree) buildBar(n *node) (shows bool) {
	n.level, shows = n.Level(&t.values)
	n.hasBar = n.Shape == layout.Horizontal
	n.extents[xAxis].grows = n.Shape == layout.Horizontal
	n.extents[yAxis].grows = n.Shape == layout.Vertical
	return shows
}

func (t *tree) thickness(bar *node) int {
	return max(1, t.scale.device(cmp.Or(bar.Thickness, barThickness)))
}

// barSize returns the size of a bar's content. A horizontal one takes the width that it gets.
func (t *tree) barSize(bar *node, a axis) int {
	switch {
	case bar.Shape == layout.Ring:
		return t.scale.device(cmp.Or(bar.Width, bar.Height, ringSize))
	case bar.Shape == layout.Horizontal && a == xAxis:
		return 0
	case bar.Shape == layout.Vertical && a == yAxis:
		return t.scale.device(verticalHeight)
	}
	return t.thickness(bar)
}

func (p *painter) paintBar(n *node, box image.Rectangle) {
	level := n.level
	if n.Content.Is(layout.ProgressName) {
		level = p.level
	}
	thickness := p.tree.thickness(n)
	switch n.Shape {
	case layout.Horizontal:
		box = centered(image.Pt(box.Dx(), min(thickness, box.Dy())), box)
		p.paintStraightBar(straightBar{box, xAxis, p.tree.rtl}, level, n.color)
	case layout.Vertical:
		box = centered(image.Pt(min(thickness, box.Dx()), box.Dy()), box)
		p.paintStraightBar(straightBar{box, yAxis, true}, level, n.color)
	case layout.Ring:
		p.paintRing(box, thickness, level, n.color)
	}
}

// A straightBar fills its box along an axis: from the right or the bottom if reversed.
type straightBar struct {
	box      image.Rectangle
	along    axis
	reversed bool
}

func (b straightBar) measures() (length, thickness int) {
	if b.along == xAxis {
		return b.box.Dx(), b.box.Dy()
	}
	return b.box.Dy(), b.box.Dx()
}

// part returns the stretch of the bar between two distances from where it starts to fill.
func (b straightBar) part(from, to int) image.Rectangle {
	length, thickness := b.measures()
	if b.reversed {
		from, to = length-to, length-from
	}
	if b.along == xAxis {
		return image.Rect(from, 0, to, thickness).Add(b.box.Min)
	}
	return image.Rect(0, from, thickness, to).Add(b.box.Min)
}

func (p *painter) paintStraightBar(bar straightBar, level float64, fill color.NRGBA) {
	length, thickness := bar.measures()
	if thickness == 0 || length < thickness {
		return
	}
	// A bar starts as a dot, so that 1% differs from none and each step shows.
	lengthOf := func(share float64, of int) int { return thickness + int(float64(of-thickness)*share+0.5) }
	gap := p.tree.scale.device(excessGap)
	// Past 100 the whole bar stands for the level, and a gap shows where 100 is.
	if level > fullLevel && length >= 2*thickness+gap {
		excess := lengthOf(1-fullLevel/level, length-thickness-gap)
		p.paintCapsule(bar.part(0, length-excess-gap), fill)
		p.paintCapsule(bar.part(length-excess, length), excessColor(fill, p.tree.palette))
		return
	}
	p.paintCapsule(bar.box, p.tree.palette.Track())
	if level > 0 {
		p.paintCapsule(bar.part(0, lengthOf(min(level/fullLevel, 1), length)), fill)
	}
}

// paintCapsule paints the halves of a disc with a rectangle between them. Its
// ends are no rounder than the theme's corners.
func (p *painter) paintCapsule(box image.Rectangle, c color.NRGBA) {
	side := min(box.Dx(), box.Dy())
	if radius := p.tree.scale.device(p.tree.spec.Metrics.Radius); 2*radius < side {
		p.withRoundCorners(box, radius, func() { raster.Fill(&p.canvas, box, c) })
		return
	}
	half := side / 2
	disc := p.masks.get(maskKey{theme.Plain, side}, drawMask)
	// halfSize is that of each end, and inset how much of the box an end takes.
	halfSize, inset := image.Pt(half, side), image.Pt(half, 0)
	if box.Dy() > box.Dx() {
		halfSize, inset = image.Pt(side, half), image.Pt(0, half)
	}
	first := image.Alpha{Pix: disc.Pix, Stride: side, Rect: image.Rectangle{Max: halfSize}}
	last := first
	last.Pix = disc.Pix[disc.PixOffset(side-halfSize.X, side-halfSize.Y):]
	raster.Mask(&p.canvas, box.Min, &first, c)
	raster.Fill(&p.canvas, image.Rectangle{Min: box.Min.Add(inset), Max: box.Max.Sub(inset)}, c)
	raster.Mask(&p.canvas, box.Max.Sub(halfSize), &last, c)
}

// A ring fills clockwise from its top in any script, as a clock does.
type ring struct {
	centreX, centreY float64
	// radius reaches the middle of the band, which is twice halfWidth wide.
	radius, halfWidth float64
}

func (p *painter) paintRing(box image.Rectangle, thickness int, level float64, fill color.NRGBA) {
	outer := float64(min(box.Dx(), box.Dy())) / 2
	halfWidth := min(float64(thickness), outer) / 2
	r := ring{float64(box.Min.X+box.Max.X) / 2, float64(box.Min.Y+box.Max.Y) / 2, outer - halfWidth, halfWidth}
	if level < fullLevel {
		p.paintArc(r, 1, p.tree.palette.Track())
	}
	p.paintArc(r, level/fullLevel, fill)
	// Past 100 it goes round a second time.
	if level > fullLevel {
		p.paintArc(r, level/fullLevel-1, excessColor(fill, p.tree.palette))
	}
}

// paintArc paints a share of a ring, with round ends. It visits only the band.
func (p *painter) paintArc(r ring, share float64, c color.NRGBA) {
	if share <= 0 {
		return
	}
	sin, cos := math.Sincos(2 * math.Pi * share)
	distance := func(x, y float64) float64 {
		// The end of the arc points at (sin, -cos), and beforeEnd is the half plane behind it.
		afterStart, beforeEnd := x >= 0, x*cos+y*sin <= 0
		if share >= 1 || afterStart && beforeEnd || share > 0.5 && (afterStart || beforeEnd) {
			return math.Abs(length(x, y)-r.radius) - r.halfWidth
		}
		return min(length(x, y+r.radius), length(x-r.radius*sin, y+r.radius*cos)) - r.halfWidth
	}
	outer, inner := r.radius+r.halfWidth+1, max(0, r.radius-r.halfWidth-1)
	bounds := p.canvas.Rect
	for row := max(bounds.Min.Y, int(r.centreY-outer)); row < min(bounds.Max.Y, int(r.centreY+outer)+1); row++ {
		y := float64(row) + 0.5 - r.centreY
		reach, hole := math.Sqrt(max(0, outer*outer-y*y)), math.Sqrt(max(0, inner*inner-y*y))
		for _, run := range [...][2]float64{{-reach, -hole}, {hole, reach}} {
			from, to := int(math.Round(r.centreX+run[0])), int(math.Round(r.centreX+run[1]))
			p.coverages = p.coverages[:0]
			for x := from; x < to; x++ {
				p.coverages = append(p.coverages, uint8(255*coverage(distance(float64(x)+0.5-r.centreX, y))+0.5))
			}
			mask := image.Alpha{Pix: p.coverages, Stride: len(p.coverages), Rect: image.Rect(0, 0, len(p.coverages), 1)}
			raster.Mask(&p.canvas, image.Pt(from, row), &mask, c)
		}
	}
}
