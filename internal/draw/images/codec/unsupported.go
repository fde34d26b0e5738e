package codec

import (
	"bytes"
	"slices"
)

// unsupportedError names a format, or a variant of one, that is not read.
type unsupportedError string

func (e unsupportedError) Error() string { return string(e) + " is not supported" }

// otherFormat names an image format that is known but not read, or returns "".
func otherFormat(data []byte) string {
	has := func(at int, magic string) bool { return string(span(data, at, len(magic))) == magic }
	isOneOf := func(at int, values ...int) bool { return slices.Contains(values, byteAt(data, at)) }
	switch start := span(data, 0, 64); {
	case has(4, "ftyp") && bytes.Contains(start, []byte("avif")):
		return "AVIF"
	case has(4, "ftyphei"), has(4, "ftypmif1"):
		return "HEIF"
	case has(0, "\xff\x0a"), has(4, "JXL "):
		return "JPEG XL"
	case has(0, "\xff\x4f\xff\x51"), has(4, "jP  "):
		return "JPEG 2000"
	case has(0, "II+\x00"), has(0, "MM\x00+"):
		return "BigTIFF"
	case has(0, "icns"):
		return "ICNS"
	case has(0, "qoif"):
		return "QOI"
	case has(0, "P7\n"):
		return "PAM"
	case has(0, "! XPM2"):
		return "XPM2"
	case has(0, "#define ") && bytes.Contains(start, []byte("_width")):
		return "XBM"
	// TGA has no signature: these are whether it has a palette, its type and its depth.
	case isOneOf(1, 0, 1) && isOneOf(2, 1, 2, 3, 9, 10, 11) && isOneOf(16, 8, 15, 16, 24, 32):
		return "TGA"
	}
	return ""
}
