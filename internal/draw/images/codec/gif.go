package codec

import (
	"bytes"
	"compress/lzw"
	"errors"
	"fmt"
	"image"
	"io"
)

// gifFrame is the first frame of a GIF, on a canvas that may be larger.
type gifFrame struct {
	canvas     image.Point
	bounds     image.Rectangle
	interlaced bool
	colors     *palette
	// pixels starts with the width of the first LZW code.
	pixels []byte
}

func parseGIF(data []byte) (*Image, error) {
	const extension, graphicControl, descriptor, interlacedFlag = 0x21, 0xf9, 0x2c, 0x40
	colors, rest := cutGIFPalette(tail(data, 13), byteAt(data, 10))
	clearIndex := -1
	for byteAt(rest, 0) != descriptor {
		switch {
		case len(rest) == 0:
			return nil, errors.New("it has no frame")
		case rest[0] != extension:
			rest = rest[1:]
		default:
			if byteAt(rest, 1) == graphicControl && byteAt(rest, 3)&1 != 0 {
				clearIndex = byteAt(rest, 6)
			}
			rest = walkGIFBlocks(tail(rest, 2), func([]byte) {})
		}
	}
	corner := image.Pt(uint16At(little, rest, 1), uint16At(little, rest, 3))
	size := image.Pt(uint16At(little, rest, 5), uint16At(little, rest, 7))
	flags := byteAt(rest, 9)
	ownColors, pixels := cutGIFPalette(tail(rest, 10), flags)
	if ownColors != nil {
		colors = ownColors
	}
	f := &gifFrame{
		bounds:     image.Rectangle{Min: corner, Max: corner.Add(size)},
		interlaced: flags&interlacedFlag != 0, colors: readPalette(colors), pixels: pixels,
	}
	if clearIndex >= 0 {
		f.colors[clearIndex] = [4]byte{}
	}
	// Some encoders give a canvas that is too small for the frame.
	f.canvas = image.Pt(max(uint16At(little, data, 6), f.bounds.Max.X), max(uint16At(little, data, 8), f.bounds.Max.Y))
	return &Image{Size: f.canvas, Open: f.open}, nil
}

func cutGIFPalette(data []byte, flags int) (colors, rest []byte) {
	const hasPalette = 0x80
	if flags&hasPalette == 0 {
		return nil, data
	}
	length := 3 << (flags&7 + 1)
	return span(data, 0, length), tail(data, length)
}

// walkGIFBlocks visits a chain of blocks, and returns what follows it.
func walkGIFBlocks(data []byte, visit func([]byte)) []byte {
	for byteAt(data, 0) != 0 {
		length := byteAt(data, 0)
		visit(span(data, 1, length))
		data = tail(data, 1+length)
	}
	return tail(data, 1)
}

func (f *gifFrame) open(image.Point) (*Rows, error) {
	var codes bytes.Buffer
	codes.Grow(len(f.pixels))
	walkGIFBlocks(tail(f.pixels, 1), func(block []byte) { codes.Write(block) })
	width := f.bounds.Dx()
	indexes := make([]byte, width*f.bounds.Dy())
	count, readErr := io.ReadFull(lzw.NewReader(&codes, lzw.LSB, byteAt(f.pixels, 0)), indexes)
	if count == 0 {
		return nil, errors.New("it is damaged: it has no pixels")
	}
	y := -1
	return NewRows(f.canvas, func(row []byte) error {
		y++
		clear(row)
		if y < f.bounds.Min.Y || y >= f.bounds.Max.Y {
			return nil
		}
		start := width * f.storedRow(y-f.bounds.Min.Y)
		if start+width > count {
			return fmt.Errorf("its pixels end early: %w", readErr)
		}
		f.colors.expand(row[4*f.bounds.Min.X:4*f.bounds.Max.X], indexes[start:], 8)
		return nil
	}), nil
}

// storedRow says where a row is in the file. An interlaced one has every eighth
// row first, and then those halfway between, three times over.
func (f *gifFrame) storedRow(y int) int {
	height := f.bounds.Dy()
	switch {
	case !f.interlaced:
		return y
	case y%8 == 0:
		return y / 8
	case y%4 == 0:
		return ceilDiv(height, 8) + y/8
	case y%2 == 0:
		return ceilDiv(height, 4) + y/4
	}
	return ceilDiv(height, 2) + y/2
}
