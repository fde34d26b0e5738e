package codec

import (
	"bytes"
	"encoding/binary"
	"image"
)

// Orientation is what must be done to stored pixels to show them upright.
type Orientation struct {
	// flipX and flipY mirror the stored picture, and transpose then swaps its axes.
	flipX, flipY, transpose bool
}

// Size turns a stored size into the upright one, or back.
func (o Orientation) Size(size image.Point) image.Point {
	if o.transpose {
		return image.Pt(size.Y, size.X)
	}
	return size
}

// Apply returns a stored picture upright.
func (o Orientation) Apply(stored *image.RGBA) *image.RGBA {
	if o == (Orientation{}) {
		return stored
	}
	size := stored.Rect.Size()
	upright := image.NewRGBA(image.Rectangle{Max: o.Size(size)})
	for y := range size.Y {
		for x := range size.X {
			to := image.Pt(x, y)
			if o.flipX {
				to.X = size.X - 1 - x
			}
			if o.flipY {
				to.Y = size.Y - 1 - y
			}
			to = o.Size(to)
			upright.SetRGBA(to.X, to.Y, stored.RGBAAt(x, y))
		}
	}
	return upright
}

const exifPrefix = "Exif\x00\x00"

// readOrientation reads EXIF data, which has the layout of a TIFF file.
func readOrientation(exif []byte) Orientation {
	const orientationTag = 274
	switch tiffField(bytes.TrimPrefix(exif, []byte(exifPrefix)), orientationTag) {
	case 2:
		return Orientation{flipX: true}
	case 3:
		return Orientation{flipX: true, flipY: true}
	case 4:
		return Orientation{flipY: true}
	case 5:
		return Orientation{transpose: true}
	case 6:
		return Orientation{flipY: true, transpose: true}
	case 7:
		return Orientation{flipX: true, flipY: true, transpose: true}
	case 8:
		return Orientation{flipX: true, transpose: true}
	}
	return Orientation{}
}

// tiffField returns the first number that a tag has in the first directory of
// a TIFF file, or 0.
func tiffField(data []byte, tag int) int {
	const entryBytes, shortType, longType = 12, 3, 4
	var order binary.ByteOrder = little
	if byteAt(data, 0) == 'M' {
		order = big
	}
	directory := tail(data, int32At(order, data, 4))
	for i := range uint16At(order, directory, 0) {
		entry := span(directory, 2+i*entryBytes, entryBytes)
		if uint16At(order, entry, 0) != tag || int32At(order, entry, 4) < 1 {
			continue
		}
		// Values that do not fit in the entry are where it points.
		kind, count, values := uint16At(order, entry, 2), int32At(order, entry, 4), tail(entry, 8)
		if count > 2 || count > 1 && kind == longType {
			values = tail(data, int32At(order, entry, 8))
		}
		switch kind {
		case shortType:
			return uint16At(order, values, 0)
		case longType:
			return int32At(order, values, 0)
		}
	}
	return 0
}
