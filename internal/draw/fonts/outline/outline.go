// Package outline reads the outlines of TrueType, CFF and CFF2 fonts, variable or
// not, from the file a glyph at a time.
//
// go-text holds every outline of a font in the heap, 34 MB for variable Noto CJK,
// and its v0.3.5 cuts a CFF2 glyph short at the end of its first subroutine.
//
// The readers index a font's bytes without checking each offset, so a damaged
// font can make them panic. Their work and memory are bounded whatever it holds.
package outline

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	ot "github.com/go-text/typesetting/font/opentype"
)

// Reader reads the glyphs of one font.
type Reader interface {
	// Append appends a glyph's outline to path, in font units with y growing upwards.
	Append(path []ot.Segment, glyph int) ([]ot.Segment, error)
}

// Tables returns one of a font's tables, which is empty if the font lacks it.
type Tables func(tag string) *io.SectionReader

// Open returns the reader for a font. coords place a variable font on each of
// its axes, from -1 to 1.
func Open(table Tables, coords []float32) (Reader, error) {
	switch {
	case table("CFF2").Size() > 0:
		return openCFF2(table("CFF2"), coords)
	case table("CFF ").Size() > 0:
		return openCFF(table("CFF "))
	}
	return openTrueType(table, coords)
}

var (
	be = binary.BigEndian

	errCutShort   = errors.New("the outlines are cut short or damaged")
	errNoGlyph    = errors.New("a glyph's outline is missing")
	errTooComplex = errors.New("a glyph's outline is too complex")
)

// maxRead is far more than any one glyph or header takes.
const maxRead = 1 << 20

// read returns size bytes of a table, in the memory of buffer if that has room.
func read(buffer []byte, table *io.SectionReader, offset, size int64) ([]byte, error) {
	if offset < 0 || size < 0 || size > maxRead || offset+size > table.Size() {
		return nil, errCutShort
	}
	buffer = slices.Grow(buffer[:0], int(size))[:size]
	if size == 0 {
		return buffer, nil
	}
	_, err := table.ReadAt(buffer, offset)
	return buffer, err
}

// unsigned reads a big-endian number of any length.
func unsigned(data []byte) (n int64) {
	for _, b := range data {
		n = n<<8 | int64(b)
	}
	return n
}

// fraction reads a signed 2.14 number.
func fraction(data []byte) float32 { return float32(int16(be.Uint16(data))) / (1 << 14) }

// influence is how much a variation counts at coord on one axis: fully at its
// peak, and fading to nothing at its start and end.
func influence(coord, start, peak, end float32) float32 {
	switch {
	case peak == 0 || coord == peak || start > peak || peak > end || start < 0 && end > 0:
		return 1
	case coord <= start || coord >= end:
		return 0
	case coord < peak:
		return (coord - start) / (peak - start)
	}
	return (end - coord) / (end - peak)
}
