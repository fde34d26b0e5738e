package codec

import (
	"image"
	"image/draw"
)

// palette holds premultiplied colours.
type palette [256][4]byte

// readPalette reads colours of three bytes, in the order red, green, blue.
// Those that the file leaves out are black.
func readPalette(data []byte) *palette {
	colors := &palette{}
	for i := range colors {
		colors[i] = [4]byte{byte(byteAt(data, 3*i)), byte(byteAt(data, 3*i+1)), byte(byteAt(data, 3*i+2)), 0xff}
	}
	return colors
}

// expand fills row from indexes of 1, 2, 4 or 8 bits.
func (p *palette) expand(row, indexes []byte, bits int) {
	for x := range len(row) / 4 {
		index := indexes[x*bits/8] >> (8 - bits - x*bits%8) & byte(1<<bits-1)
		*(*[4]byte)(row[4*x:]) = p[index]
	}
}

// Premultiply multiplies the colours of an RGBA row by their alpha.
func Premultiply(row []byte) {
	for ; len(row) >= 4; row = row[4:] {
		if alpha := uint(row[3]); alpha != 0xff {
			row[0] = byte((uint(row[0])*alpha + 0x7f) / 0xff)
			row[1] = byte((uint(row[1])*alpha + 0x7f) / 0xff)
			row[2] = byte((uint(row[2])*alpha + 0x7f) / 0xff)
		}
	}
}

func clampByte(value int) byte { return byte(min(max(value, 0), 0xff)) }

// RowsOf reads a picture that is already in memory.
func RowsOf(picture image.Image) *Rows {
	y := -1
	return NewRows(picture.Bounds().Size(), func(row []byte) error {
		y++
		copyRow(row, picture, y)
		return nil
	})
}

func copyRow(row []byte, from image.Image, y int) {
	line := &image.RGBA{Pix: row, Stride: len(row), Rect: image.Rect(0, 0, len(row)/4, 1)}
	draw.Draw(line, line.Rect, from, from.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
}
