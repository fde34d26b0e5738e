package x11

import (
	"encoding/binary"
	"image"
	"slices"

	"github.com/BurntSushi/xgb/xproto"
)

// cutOut prepares a picture for a screen that cannot blend. It writes the
// pixels that are at least half opaque to dst, as opaque BGRA, and appends the
// rectangles that cover them to outline, in YX-banded order.
func cutOut(dst []byte, src *image.RGBA, outline []xproto.Rectangle) []xproto.Rectangle {
	size := src.Rect.Size()
	band := len(outline)
	for y := range size.Y {
		from := src.Pix[y*src.Stride:][:size.X*bytesPerPixel]
		to := dst[y*len(from):][:len(from)]
		row := len(outline)
		for x := 0; x < size.X; x++ {
			if run := copyRun(to[x*bytesPerPixel:], from[x*bytesPerPixel:]); run > 0 {
				outline = append(outline, xproto.Rectangle{X: int16(x), Y: int16(y), Width: uint16(run), Height: 1})
				x += run
			}
		}
		sameColumns := func(a, b xproto.Rectangle) bool { return a.X == b.X && a.Width == b.Width }
		if slices.EqualFunc(outline[band:row], outline[row:], sameColumns) {
			outline = outline[:row]
			for i := band; i < row; i++ {
				outline[i].Height++
			}
		} else {
			band = row
		}
	}
	return outline
}

// copyRun converts pixels up to the first that is less than half opaque, and
// returns how many there were.
func copyRun(to, from []byte) int {
	// Most pixels are the same as their neighbour, which saves dividing.
	var last, converted uint32
	run := 0
	for ; len(from) >= bytesPerPixel && len(to) >= bytesPerPixel; from, to = from[bytesPerPixel:], to[bytesPerPixel:] {
		pixel := binary.LittleEndian.Uint32(from)
		if pixel < 0x80<<24 {
			break
		}
		if pixel != last {
			last, converted = pixel, opaqueBGRA(pixel)
		}
		binary.LittleEndian.PutUint32(to, converted)
		run++
	}
	return run
}

// opaqueBGRA undoes the premultiplication, which would darken the pixel.
func opaqueBGRA(rgba uint32) uint32 {
	alpha := rgba >> 24
	factor := (0xff<<16 + alpha/2) / alpha
	channel := func(value uint32) uint32 { return min(0xff, (value&0xff*factor+1<<15)>>16) }
	return 0xff<<24 | channel(rgba)<<16 | channel(rgba>>8)<<8 | channel(rgba>>16)
}
