package fonts

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io"
	"math"

	"github.com/go-text/typesetting/font"

	"github.com/toastd/toastd/internal/draw/raster"
)

// strike is the largest set of bitmaps in a colour font such as Noto Color
// Emoji. Its pictures, 10 MB in all, are read from the file one by one.
type strike struct {
	// subtables is the part of the CBLC table that locates each picture.
	subtables []byte
	count     int
	ppem      float32
	pictures  *io.SectionReader
}

const (
	cblcHeaderSize   = 8
	strikeRecordSize = 48
	strikePPEMOffset = 45
	// maxBitmapSide is the most that a bitmap's metrics can describe.
	maxBitmapSide = 255
)

func readStrike(dir directory) (*strike, error) {
	cblc, err := dir.read("CBLC")
	if err != nil {
		return nil, err
	}
	s := &strike{pictures: dir.table("CBDT")}
	for i := range int(be.Uint32(cblc[4:])) {
		record := cblc[cblcHeaderSize+i*strikeRecordSize:]
		if ppem := float32(record[strikePPEMOffset]); ppem > s.ppem {
			s.subtables, s.count, s.ppem = cblc[be.Uint32(record):], int(be.Uint32(record[8:])), ppem
		}
	}
	if s.ppem == 0 {
		return nil, errors.New("the font has no bitmaps")
	}
	return s, nil
}

// locate returns the format of a glyph's picture and its place in the CBDT
// table, which is empty for a glyph without one.
func (s *strike) locate(id font.GID) (format uint16, start, end int64, err error) {
	for i := range s.count {
		record := s.subtables[8*i:]
		first, last := font.GID(be.Uint16(record)), font.GID(be.Uint16(record[2:]))
		if id < first || id > last {
			continue
		}
		header := s.subtables[be.Uint32(record[4:]):]
		base, offsets, n := int64(be.Uint32(header[4:])), header[8:], id-first
		switch be.Uint16(header) {
		case 1:
			start, end = int64(be.Uint32(offsets[4*n:])), int64(be.Uint32(offsets[4*n+4:]))
		case 3:
			start, end = int64(be.Uint16(offsets[2*n:])), int64(be.Uint16(offsets[2*n+2:]))
		default:
			return 0, 0, 0, errors.New("the font's bitmap index is in an unsupported format")
		}
		return be.Uint16(header[2:]), base + start, base + end, nil
	}
	return 0, 0, 0, nil
}

// metricsSizes is the length of the metrics before the PNG in each picture format.
var metricsSizes = map[uint16]int{17: 5, 18: 8}

func (s *strike) draw(id font.GID, size float32) (*image.RGBA, error) {
	format, start, end, err := s.locate(id)
	if err != nil || start == end {
		return nil, err
	}
	metricsSize, ok := metricsSizes[format]
	if !ok {
		return nil, errors.New("the font's bitmaps are in an unsupported format")
	}
	data, err := readAt(s.pictures, start, end-start)
	if err != nil {
		return nil, err
	}
	encoded := data[metricsSize+4:]
	if header, err := png.DecodeConfig(bytes.NewReader(encoded)); err == nil && max(header.Width, header.Height) > maxBitmapSide {
		return nil, errors.New("a bitmap is larger than its metrics allow")
	}
	picture, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		return nil, err
	}
	scaled := func(v int) int { return int(math.Round(float64(float32(v) * size / s.ppem))) }
	corner := image.Pt(scaled(int(int8(data[2]))), -scaled(int(int8(data[3]))))
	glyph := image.NewRGBA(image.Rect(0, 0, scaled(picture.Bounds().Dx()), scaled(picture.Bounds().Dy())).Add(corner))
	raster.Scale(glyph, picture)
	return glyph, nil
}
