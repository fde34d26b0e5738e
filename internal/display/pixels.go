package display

import (
	"encoding/binary"
	"image"
)

// CopyBGRA writes src to dst, scaled by opacity, in the byte order that X11
// and Wayland both call ARGB32. Rows in dst are stride bytes apart.
func CopyBGRA(dst []byte, stride int, src *image.RGBA, opacity uint8) {
	const evenBytes = 0x00ff00ff
	size := src.Rect.Size()
	// 255 becomes 256, so that full opacity is exact after the shift.
	factor := uint32(opacity) + uint32(opacity>>7)
	for y := range size.Y {
		from := src.Pix[y*src.Stride:][:size.X*4]
		to := dst[y*stride:][:size.X*4]
		for len(from) >= 4 && len(to) >= 4 {
			pixel := binary.LittleEndian.Uint32(from)
			redBlue := (pixel & evenBytes * factor) >> 8 & evenBytes
			greenAlpha := (pixel >> 8 & evenBytes * factor) &^ evenBytes
			binary.LittleEndian.PutUint32(to, redBlue<<16|redBlue>>16|greenAlpha)
			from, to = from[4:], to[4:]
		}
	}
}
