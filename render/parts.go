package render

import (
	"image"
	"image/color"

	"github.com/toastd/toastd/internal/draw/raster"
	"github.com/toastd/toastd/internal/draw/theme"
)

// trackOpacity is the share of the foreground in the empty part of a bar.
const trackOpacity = 0.2

func (r *Renderer) drawIcon(dst *image.RGBA, box image.Rectangle, c *Content, p theme.Palette) {
	switch {
	case box.Empty():
	case c.Icon == nil:
		raster.Mask(dst, box.Min, r.masks.get(maskKey{c.Style, box.Dx()}, drawMask), p.Accent)
	default:
		offset := box.Min.Add(box.Size().Sub(c.Icon.Rect.Size()).Div(2)).Sub(c.Icon.Rect.Min)
		if c.TintIcon {
			raster.Tint(dst, offset, c.Icon, p.Accent)
		} else {
			raster.Image(dst, offset, c.Icon)
		}
	}
}

func (r *Renderer) drawBar(dst *image.RGBA, box image.Rectangle, percent int, rtl bool, p theme.Palette) {
	if box.Empty() || box.Dx() < box.Dy() {
		return
	}
	track := p.Foreground
	track.A = uint8(float64(track.A) * trackOpacity)
	r.drawCapsule(dst, box, track)
	if percent <= 0 {
		return
	}
	// The bar starts as a dot, so that 1% differs from none and each step shows.
	filled := box.Dy() + ((box.Dx()-box.Dy())*min(percent, 100)+50)/100
	if rtl {
		box.Min.X = box.Max.X - filled
	} else {
		box.Max.X = box.Min.X + filled
	}
	r.drawCapsule(dst, box, p.Accent)
}

// drawCapsule draws the halves of a disc with a rectangle between them.
func (r *Renderer) drawCapsule(dst *image.RGBA, box image.Rectangle, c color.NRGBA) {
	side, half := box.Dy(), box.Dy()/2
	disc := r.masks.get(maskKey{theme.Plain, side}, drawMask)
	left := image.Alpha{Pix: disc.Pix, Stride: side, Rect: image.Rect(0, 0, half, side)}
	right := image.Alpha{Pix: disc.Pix[side-half:], Stride: side, Rect: left.Rect}
	raster.Mask(dst, box.Min, &left, c)
	raster.Fill(dst, image.Rect(box.Min.X+half, box.Min.Y, box.Max.X-half, box.Max.Y), c)
	raster.Mask(dst, image.Pt(box.Max.X-half, box.Min.Y), &right, c)
}
