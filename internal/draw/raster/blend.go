// Package raster holds the few pixel loops that drawing a toast spends its time in.
// Every image is premultiplied.
package raster

import (
	"encoding/binary"
	"image"
	"image/color"
)

// pack premultiplies c into a word with the byte order of image.RGBA.
func pack(c color.NRGBA) uint32 {
	return fade(uint32(c.R)|uint32(c.G)<<8|uint32(c.B)<<16|0xff<<24, uint32(c.A))
}

// fade multiplies each byte of pixel by alpha/255, rounding to nearest.
func fade(pixel, alpha uint32) uint32 {
	const lanes, half = 0x00ff00ff00ff00ff, 0x0080008000800080
	wide := (uint64(pixel)|uint64(pixel)<<24)&lanes*uint64(alpha) + half
	wide = (wide + wide>>8&lanes) >> 8 & lanes
	return uint32(wide | wide>>24)
}

func over(dst []byte, pixel uint32) {
	if alpha := pixel >> 24; alpha != 0xff {
		pixel += fade(binary.LittleEndian.Uint32(dst), 0xff-alpha)
	}
	binary.LittleEndian.PutUint32(dst, pixel)
}

// Fill paints r with c.
func Fill(dst *image.RGBA, r image.Rectangle, c color.NRGBA) {
	r = r.Intersect(dst.Rect)
	pixel := pack(c)
	// What lies beneath is nearly always one colour, so the last result is kept.
	beneath, result := uint32(0), pixel
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(r.Min.X, y):]
		for x := range r.Dx() {
			if found := binary.LittleEndian.Uint32(row[4*x:]); found != beneath {
				beneath = found
				result = pixel + fade(found, 0xff-pixel>>24)
			}
			binary.LittleEndian.PutUint32(row[4*x:], result)
		}
	}
}

// Mask paints c through mask, moved by offset.
func Mask(dst *image.RGBA, offset image.Point, mask *image.Alpha, c color.NRGBA) {
	r := mask.Rect.Add(offset).Intersect(dst.Rect)
	pixel := pack(c)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(r.Min.X, y):]
		for x, coverage := range mask.Pix[mask.PixOffset(r.Min.X-offset.X, y-offset.Y):][:r.Dx()] {
			if coverage != 0 {
				over(row[4*x:], fade(pixel, uint32(coverage)))
			}
		}
	}
}

// Brush paints many masks in one colour, with the same result as Mask. It is
// several times faster over the one background that it was made for.
type Brush struct {
	pixel, background uint32
	// blends has the result of each coverage over the background.
	blends [256]uint32
}

// Load sets the brush's colour, and takes its background from a point of dst.
func (b *Brush) Load(c color.NRGBA, dst *image.RGBA, at image.Point) {
	under := dst.RGBAAt(at.X, at.Y)
	pixel, background := pack(c), binary.LittleEndian.Uint32([]byte{under.R, under.G, under.B, under.A})
	if pixel == b.pixel && background == b.background {
		return
	}
	b.pixel, b.background = pixel, background
	for coverage := range b.blends {
		faded := fade(pixel, uint32(coverage))
		b.blends[coverage] = faded + fade(background, 0xff-faded>>24)
	}
}

// Paint paints through mask, moved by offset.
func (b *Brush) Paint(dst *image.RGBA, offset image.Point, mask *image.Alpha) {
	r := mask.Rect.Add(offset).Intersect(dst.Rect)
	to, from, background := dst.PixOffset(r.Min.X, r.Min.Y), mask.PixOffset(r.Min.X-offset.X, r.Min.Y-offset.Y), b.background
	for y := range r.Dy() {
		row := dst.Pix[to+y*dst.Stride:]
		for x, coverage := range mask.Pix[from+y*mask.Stride:][:r.Dx()] {
			if target := row[4*x : 4*x+4 : 4*x+4]; binary.LittleEndian.Uint32(target) == background {
				binary.LittleEndian.PutUint32(target, b.blends[coverage])
			} else {
				over(target, fade(b.pixel, uint32(coverage)))
			}
		}
	}
}

// Image paints src, moved by offset.
func Image(dst *image.RGBA, offset image.Point, src *image.RGBA) {
	eachRow(dst, offset, src, func(to, from []byte) {
		for i := 0; i < len(from); i += 4 {
			over(to[i:], binary.LittleEndian.Uint32(from[i:]))
		}
	})
}

// Tint paints c through the alpha of src, moved by offset.
func Tint(dst *image.RGBA, offset image.Point, src *image.RGBA, c color.NRGBA) {
	pixel := pack(c)
	eachRow(dst, offset, src, func(to, from []byte) {
		for i := 0; i < len(from); i += 4 {
			over(to[i:], fade(pixel, uint32(from[i+3])))
		}
	})
}

func eachRow(dst *image.RGBA, offset image.Point, src *image.RGBA, paint func(to, from []byte)) {
	r := src.Rect.Add(offset).Intersect(dst.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		paint(dst.Pix[dst.PixOffset(r.Min.X, y):], src.Pix[src.PixOffset(r.Min.X-offset.X, y-offset.Y):][:4*r.Dx()])
	}
}

// Harden makes each pixel opaque or fully clear, keeping its colour.
func Harden(img *image.RGBA) {
	for i := 0; i < len(img.Pix); i += 4 {
		pixel := img.Pix[i : i+4]
		switch alpha := int(pixel[3]); {
		case alpha < 0x80:
			clear(pixel)
		case alpha < 0xff:
			for c, v := range pixel {
				pixel[c] = uint8(min(0xff, (int(v)*0xff+alpha/2)/alpha))
			}
		}
	}
}
