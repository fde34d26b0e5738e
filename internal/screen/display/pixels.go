package display

import (
	"encoding/binary"
	"image"
	"math/bits"
)

// CopyBGRA writes src to dst, scaled by opacity, in the byte order that X11
// and Wayland both call ARGB32. Rows in dst are stride bytes apart.
func CopyBGRA(dst []byte, stride int, src *image.RGBA, opacity uint8) {
	size := src.Rect.Size()
	// 255 becomes 256, so that full opacity is exact after the shift.
	factor := uint64(opacity) + uint64(opacity>>7)
	for y := range size.Y {
		from := src.Pix[y*src.Stride:][:size.X*4]
		to := dst[y*stride:][:len(from)]
		i := 0
		for ; i+8 <= len(from); i += 8 {
			binary.LittleEndian.PutUint64(to[i:i+8], twoBGRA(binary.LittleEndian.Uint64(from[i:i+8]), factor))
		}
		if i < len(from) {
			binary.LittleEndian.PutUint32(to[i:], uint32(twoBGRA(uint64(binary.LittleEndian.Uint32(from[i:])), factor)))
		}
	}
}

// twoBGRA converts two RGBA pixels at once, and scales them by factor/256.
func twoBGRA(pixels, factor uint64) uint64 {
	const evenBytes = 0x00ff00ff00ff00ff
	redBlue := (pixels & evenBytes * factor) &^ evenBytes
	greenAlpha := (pixels >> 8 & evenBytes * factor) &^ evenBytes
	// Reversing the bytes swaps red with blue, and the rotation swaps the pixels back.
	return bits.RotateLeft64(bits.ReverseBytes64(redBlue), 32) | greenAlpha
}
