package codec

import (
	"errors"
	"fmt"
	"image"
	"math/bits"
)

// The ways that a Windows bitmap is compressed.
const (
	bmpPlain     = 0
	bmpRLE8      = 1
	bmpRLE4      = 2
	bmpBitFields = 3
	bmpJPEG      = 4
	bmpPNG       = 5
)

// bitmap is a Windows bitmap, from a BMP or an ICO file.
type bitmap struct {
	size               image.Point
	topDown            bool
	depth, compression int
	colors             palette
	// masks pick red, green, blue and alpha out of a pixel of over 8 bits.
	masks  [4]uint32
	pixels []byte
	// inIcon means that pixels is followed by a mask, with a bit set for each clear pixel.
	inIcon bool
}

func parseBMP(data []byte) (*Image, error) {
	const fileHeaderBytes = 14
	b, err := parseBitmap(tail(data, fileHeaderBytes))
	if err != nil {
		return nil, err
	}
	if offset := int32At(little, data, 10); offset > fileHeaderBytes {
		b.pixels = tail(data, offset)
	}
	return &Image{Size: b.size, Open: b.open}, nil
}

// parseICO takes the largest of the file's pictures, and of those the deepest.
func parseICO(data []byte) (*Image, error) {
	const entryBytes = 16
	var best []byte
	bestRank := 0
	for i := range uint16At(little, data, 4) {
		entry := span(data, 6+i*entryBytes, entryBytes)
		picture := tail(data, int32At(little, entry, 12))
		width := int(byte(byteAt(entry, 0)-1)) + 1 // Zero stands for 256.
		rank := width<<16 + uint16At(little, entry, 6)
		if len(entry) == entryBytes && len(picture) > 0 && rank > bestRank {
			best, bestRank = picture, rank
		}
	}
	if string(span(best, 0, len(pngMagic))) == pngMagic {
		return parsePNG(best)
	}
	b, err := parseBitmap(best)
	if err != nil {
		return nil, err
	}
	b.inIcon = true
	b.size.Y /= 2 // The header counts the mask's rows too.
	return &Image{Size: b.size, Open: b.open}, nil
}

func parseBitmap(data []byte) (*bitmap, error) {
	const oldHeaderBytes, usualHeaderBytes = 12, 40
	headerBytes := int32At(little, data, 0)
	b := &bitmap{}
	colorBytes, colorCount := 4, 0
	switch {
	case headerBytes == oldHeaderBytes:
		b.size = image.Pt(uint16At(little, data, 4), uint16At(little, data, 6))
		b.depth = uint16At(little, data, 10)
		colorBytes = 3
	case headerBytes >= usualHeaderBytes && headerBytes <= len(data):
		height := int32At(little, data, 8)
		b.size = image.Pt(int32At(little, data, 4), max(height, -height))
		b.topDown = height < 0
		b.depth = uint16At(little, data, 14)
		b.compression = int32At(little, data, 16)
		colorCount = int32At(little, data, 32)
	default:
		return nil, errors.New("it has no header")
	}
	if err := b.setMasks(tail(data, usualHeaderBytes), headerBytes-usualHeaderBytes); err != nil {
		return nil, err
	}
	rest := tail(data, headerBytes)
	if b.compression == bmpBitFields && headerBytes == usualHeaderBytes {
		rest = tail(rest, 3*4)
	}
	if b.depth <= 8 {
		if colorCount <= 0 || colorCount > 1<<b.depth {
			colorCount = 1 << b.depth
		}
		for i := range b.colors {
			c := span(span(rest, 0, colorCount*colorBytes), i*colorBytes, 3)
			b.colors[i] = [4]byte{byte(byteAt(c, 2)), byte(byteAt(c, 1)), byte(byteAt(c, 0)), 0xff}
		}
		rest = tail(rest, colorCount*colorBytes)
	}
	b.pixels = rest
	return b, nil
}

// setMasks also checks the depth. Only a long header has a mask for alpha.
func (b *bitmap) setMasks(fields []byte, bytesInHeader int) error {
	switch plain := b.compression == bmpPlain; {
	case plain && (b.depth == 1 || b.depth == 4 || b.depth == 8):
	case b.compression == bmpRLE8 && b.depth == 8, b.compression == bmpRLE4 && b.depth == 4:
	case plain && b.depth == 16:
		b.masks = [4]uint32{0x7c00, 0x03e0, 0x001f}
	case plain && b.depth == 24:
		b.masks = [4]uint32{0xff0000, 0xff00, 0xff}
	case plain && b.depth == 32:
		b.masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	case b.compression == bmpBitFields && (b.depth == 16 || b.depth == 32):
		for i := range min(max(bytesInHeader/4, 3), 4) {
			b.masks[i] = uint32(int32At(little, fields, 4*i))
		}
	case plain:
		return unsupportedError(fmt.Sprintf("a depth of %d bits", b.depth))
	case b.compression == bmpJPEG, b.compression == bmpPNG:
		return unsupportedError("JPEG or PNG compression")
	default:
		return unsupportedError(fmt.Sprintf("compression %d at %d bits", b.compression, b.depth))
	}
	return nil
}

func (b bitmap) open(image.Point) (*Rows, error) {
	rows := NewRows(b.size, nil)
	stride := ceilDiv(b.size.X*b.depth, 32) * 4
	if b.compression == bmpRLE8 || b.compression == bmpRLE4 {
		b.pixels, rows.flaw = b.expandRuns()
		b.depth = 8
		stride = b.size.X
	}
	// A short file lacks its top rows, so it cannot be left to fail as it is read.
	if 2*(len(b.pixels)/stride) <= b.size.Y {
		return nil, fmt.Errorf("it is damaged: %w", errShort)
	}
	if !b.usesAlpha(stride) {
		b.masks[3] = 0
	}
	maskStride := ceilDiv(b.size.X, 32) * 4
	y := -1
	rows.next = func(row []byte) error {
		y++
		stored := b.size.Y - 1 - y
		if b.topDown {
			stored = y
		}
		line := span(b.pixels, stored*stride, stride)
		present := min(b.size.X, len(line)*8/b.depth)
		if present < b.size.X {
			rows.flaw = errShort
			clear(row)
		}
		b.expand(row[:4*present], line)
		if b.inIcon && b.masks[3] == 0 {
			clearMasked(row, tail(b.pixels, b.size.Y*stride+stored*maskStride))
		}
		return nil
	}
	return rows, nil
}

// usesAlpha tells alpha from padding, which is all zero.
func (b *bitmap) usesAlpha(stride int) bool {
	if b.depth != 32 {
		return b.masks[3] != 0
	}
	for pixels := span(b.pixels, 0, stride*b.size.Y); len(pixels) >= 4; pixels = pixels[4:] {
		if little.Uint32(pixels)&b.masks[3] != 0 {
			return true
		}
	}
	return false
}

func (b *bitmap) expand(row, line []byte) {
	if b.depth <= 8 {
		b.colors.expand(row, line, b.depth)
		return
	}
	pixelBytes := b.depth / 8
	for x := range len(row) / 4 {
		var word [4]byte
		copy(word[:], line[x*pixelBytes:][:pixelBytes])
		pixel := little.Uint32(word[:])
		for channel, mask := range b.masks {
			value := uint64(0xff)
			if mask != 0 {
				shift := bits.TrailingZeros32(mask)
				value = uint64(pixel&mask>>shift) * 0xff / uint64(mask>>shift)
			}
			row[4*x+channel] = byte(value)
		}
	}
	Premultiply(row)
}

func clearMasked(row, mask []byte) {
	for x := range len(row) / 4 {
		if byteAt(mask, x/8)&(0x80>>(x%8)) != 0 {
			clear(row[4*x : 4*x+4])
		}
	}
}

// expandRuns decodes run-length coding into a byte for each pixel.
func (b *bitmap) expandRuns() (indexes []byte, flaw error) {
	const endOfLine, endOfBitmap, jump = 0, 1, 2
	indexes = make([]byte, b.size.X*b.size.Y)
	x, y := 0, 0
	// put writes count pixels from packed, which is repeated if it is too short.
	put := func(count int, packed []byte) {
		for i := range min(count, b.size.X-x) {
			index := packed[i*b.depth/8%len(packed)]
			if b.depth == 4 {
				index = index >> (4 - i%2*4) & 0xf
			}
			indexes[y*b.size.X+x+i] = index
		}
		x = min(x+count, b.size.X)
	}
	for data := b.pixels; y < b.size.Y; {
		if len(data) < 2 {
			return indexes[:y*b.size.X], errShort
		}
		count, code, length := int(data[0]), int(data[1]), 2
		switch {
		case count > 0:
			put(count, data[1:2])
		case code == endOfLine:
			x = 0
			y++
		case code == endOfBitmap:
			return indexes, nil
		case code == jump:
			x += byteAt(data, 2)
			y += byteAt(data, 3)
			length = 4
		case len(data) > 2:
			length += ceilDiv(code*b.depth, 16) * 2
			put(code, span(data, 2, length-2))
		}
		data = tail(data, length)
	}
	return indexes, nil
}
