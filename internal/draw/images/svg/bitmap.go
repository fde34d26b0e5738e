package svg

import (
	"encoding/base64"
	"image"
	"math"
	"strings"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
)

// Bitmap is an image file that a document holds.
type Bitmap interface {
	Size() image.Point
	Scale(to image.Point) (*image.RGBA, error)
}

// drawBitmap draws an image element whose address is its data.
func (p *painter) drawBitmap(dst *image.RGBA, n *node, m matrix) {
	bitmap := p.openBitmap(n.attrs["href"])
	if bitmap == nil {
		p.leftOut.add("an <image> that is not an embedded bitmap")
		return
	}
	own := point{float64(bitmap.Size().X), float64(bitmap.Size().Y)}
	frame := n.frame(p.viewport, box{size: own})
	fitted := rasterx.Identity.Translate(frame.origin.x, frame.origin.y).Mult(n.fitBox(box{size: own}, frame.size))
	low, high := point{}.through(fitted), own.through(fitted)
	low = point{max(low.x, frame.origin.x), max(low.y, frame.origin.y)}
	high = point{min(high.x, frame.origin.x+frame.size.x), min(high.y, frame.origin.y+frame.size.y)}
	visible := &path{}
	visible.roundedBox(box{low, high.minus(low)}, point{}, false)
	if p.measuring != nil {
		p.measure(p.measuring, visible, m)
		return
	}
	p.work.spend(int(own.x * own.y * bitmapWork))

	// It is filtered down to its size on screen, and then sampled.
	onScreen := m.Mult(fitted)
	shrunk := func(length, zoom float64) int { return int(math.Round(clamp(length*zoom, 1, length))) }
	size := image.Pt(shrunk(own.x, stretch(onScreen).x), shrunk(own.y, stretch(onScreen).y))
	pixels, err := bitmap.Scale(size)
	if err != nil {
		p.leftOut.add("a damaged <image>")
		return
	}
	p.painted = true
	p.coloured = true

	toBitmap := onScreen.Scale(own.x/float64(size.X), own.y/float64(size.Y)).Invert()
	shade := func(x, y float64) shading.Color { return sample(pixels, point{x, y}.through(toBitmap)) }
	p.fillShape(dst, visible, m, false, brush{shade, 1, sampledWork})
}

// openBitmap returns nil for anything but a bitmap in a data address.
func (p *painter) openBitmap(address string) Bitmap {
	_, encoded, isData := strings.Cut(address, ";base64,")
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(encoded), ""), "="))
	if !isData || err != nil || p.OpenBitmap == nil {
		return nil
	}
	return p.OpenBitmap(data)
}

// sample blends the four pixels around a point.
func sample(pixels *image.RGBA, at point) (c shading.Color) {
	last := pixels.Rect.Max.Sub(image.Pt(1, 1))
	x, y := clamp(at.x-0.5, 0, float64(last.X)), clamp(at.y-0.5, 0, float64(last.Y))
	right, down := float32(x-math.Floor(x)), float32(y-math.Floor(y))
	for i, weight := range [4]float32{(1 - right) * (1 - down), right * (1 - down), (1 - right) * down, right * down} {
		pixel := pixels.Pix[pixels.PixOffset(min(int(x)+i%2, last.X), min(int(y)+i/2, last.Y)):]
		for channel := range c {
			c[channel] += weight * float32(pixel[channel]) / 0xff
		}
	}
	return c
}
