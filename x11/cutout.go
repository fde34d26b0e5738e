package x11

import (
	"encoding/binary"
	"image"
	"slices"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
)

// maxOutline bounds the rectangles in a window's shape. Painting takes the
// server time in proportion to their square: a dithered picture would freeze
// the desktop for seconds.
const maxOutline = 4096

// cutOut prepares a picture for a screen that cannot blend. It writes the
// pixels that are at least half opaque to dst, as opaque BGRA, and returns the
// rectangles that cover them, in YX-banded order, in outline's storage. A
// picture that is too intricate for that gets a plain backdrop.
func cutOut(dst []byte, src *image.RGBA, outline []xproto.Rectangle) []xproto.Rectangle {
	size := src.Rect.Size()
	outline = outline[:0]
	// A band is a run of rows that have the same columns. The last one starts at this index.
	band := 0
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
		if len(outline) > maxOutline {
			flatten(dst, src)
			return append(outline[:0], xproto.Rectangle{Width: uint16(size.X), Height: uint16(size.Y)})
		}
	}
	return outline
}

// flatten blends a picture over the grey on which both black and white text
// have a contrast of 4.5:1.
func flatten(dst []byte, src *image.RGBA) {
	const grey = 0x76
	size := src.Rect.Size()
	display.CopyBGRA(dst, size.X*bytesPerPixel, src, 0xff)
	for pixel := range slices.Chunk(dst[:size.X*size.Y*bytesPerPixel], bytesPerPixel) {
		backdrop := byte(grey * int(0xff-pixel[3]) / 0xff)
		pixel[0], pixel[1], pixel[2], pixel[3] = pixel[0]+backdrop, pixel[1]+backdrop, pixel[2]+backdrop, 0xff
	}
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
