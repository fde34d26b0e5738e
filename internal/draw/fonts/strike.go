package fonts

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/go-text/typesetting/font"

	"github.com/toastd/toastd/internal/draw/raster"
)

// strike is one size of the pictures in a colour font. They take 10 MB in Noto
// Color Emoji, so they are read from the file one by one.
type strike interface {
	// picture returns one without data for a glyph that has none.
	picture(id font.GID) (picture, error)
}

// picture is a glyph as a PNG.
type picture struct {
	data []byte
	// ppem is the size that it was drawn at.
	ppem float32
	// left and top, or else bottom, place it: rightwards and upwards from the glyph's origin.
	left, top, bottom int
	fromBottom        bool
}

func readStrike(dir directory) (strike, error) {
	if dir.has("CBDT") {
		return readCBDT(dir)
	}
	return readSbix(dir)
}

var (
	errNoBitmaps    = errors.New("the font has no bitmaps")
	errBitmapFormat = errors.New("the font's bitmaps are in an unsupported format")
)

// maxPictureSide bounds the memory that a damaged picture can ask for.
const maxPictureSide = 1024

func (f *Face) drawPicture(id font.GID, size float32) (*image.RGBA, error) {
	p, err := f.strike.picture(id)
	if err != nil || p.data == nil {
		return nil, err
	}
	header, err := png.DecodeConfig(bytes.NewReader(p.data))
	if err != nil {
		return nil, err
	}
	if side := max(header.Width, header.Height); side > maxPictureSide || float32(side) > reach*p.ppem {
		return nil, errors.New("a bitmap is far larger than a glyph")
	}
	scaled := func(v int) int { return int(math.Round(float64(float32(v) * size / p.ppem))) }
	f.library.work.spend(colorWork * max(header.Width*header.Height, scaled(header.Width)*scaled(header.Height)))
	decoded, err := png.Decode(bytes.NewReader(p.data))
	if err != nil {
		return nil, err
	}
	if p.fromBottom {
		p.top = p.bottom + header.Height
	}
	glyph := image.NewRGBA(image.Rect(0, 0, scaled(header.Width), scaled(header.Height)).Add(image.Pt(scaled(p.left), -scaled(p.top))))
	raster.Scale(glyph, decoded)
	return glyph, nil
}

// cbdtStrike is the largest strike in the tables that Google's fonts use.
type cbdtStrike struct {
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
)

func readCBDT(dir directory) (*cbdtStrike, error) {
	cblc, err := dir.read("CBLC")
	if err != nil {
		return nil, err
	}
	s := &cbdtStrike{pictures: dir.table("CBDT")}
	for i := range int(be.Uint32(cblc[4:])) {
		record := cblc[cblcHeaderSize+i*strikeRecordSize:]
		if ppem := float32(record[strikePPEMOffset]); ppem > s.ppem {
			s.subtables = cblc[be.Uint32(record):]
			s.count = int(be.Uint32(record[8:]))
			s.ppem = ppem
		}
	}
	if s.ppem == 0 {
		return nil, errNoBitmaps
	}
	return s, nil
}

// locate returns the format of a glyph's picture and its place in the CBDT
// table, which is empty for a glyph without one.
func (s *cbdtStrike) locate(id font.GID) (format uint16, start, end int64, err error) {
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

func (s *cbdtStrike) picture(id font.GID) (picture, error) {
	format, start, end, err := s.locate(id)
	if err != nil || start == end {
		return picture{}, err
	}
	metricsSize, ok := metricsSizes[format]
	if !ok {
		return picture{}, errBitmapFormat
	}
	data, err := readAt(s.pictures, start, end-start)
	if err != nil {
		return picture{}, err
	}
	return picture{data: data[metricsSize+4:], ppem: s.ppem, left: int(int8(data[2])), top: int(int8(data[3]))}, nil
}

// sbixStrike is the largest strike in the table that Apple's fonts use.
type sbixStrike struct {
	table *io.SectionReader
	start int64
	ppem  float32
}

func readSbix(dir directory) (*sbixStrike, error) {
	const headerSize = 8
	s := &sbixStrike{table: dir.table("sbix")}
	header, err := readAt(s.table, 0, headerSize)
	if err != nil {
		return nil, err
	}
	offsets, err := readAt(s.table, headerSize, 4*int64(be.Uint32(header[4:])))
	if err != nil {
		return nil, err
	}
	for offset := range slices.Chunk(offsets, 4) {
		start := int64(be.Uint32(offset))
		size, err := readAt(s.table, start, 2)
		if err != nil {
			return nil, err
		}
		if ppem := float32(be.Uint16(size)); ppem > s.ppem {
			s.start = start
			s.ppem = ppem
		}
	}
	if s.ppem == 0 {
		return nil, errNoBitmaps
	}
	return s, nil
}

func (s *sbixStrike) picture(id font.GID) (picture, error) {
	const strikeHeaderSize, glyphHeaderSize = 4, 8
	// A glyph may share the picture of another, which must have its own.
	for range 2 {
		bounds, err := readAt(s.table, s.start+strikeHeaderSize+4*int64(id), 8)
		if err != nil {
			return picture{}, err
		}
		start, end := int64(be.Uint32(bounds)), int64(be.Uint32(bounds[4:]))
		data, err := readAt(s.table, s.start+start, end-start)
		if err != nil || start == end {
			return picture{}, err
		}
		switch string(data[4:glyphHeaderSize]) {
		case "png ":
			left, bottom := int16(be.Uint16(data)), int16(be.Uint16(data[2:]))
			return picture{data: data[glyphHeaderSize:], ppem: s.ppem, left: int(left), bottom: int(bottom), fromBottom: true}, nil
		case "dupe":
			id = font.GID(be.Uint16(data[glyphHeaderSize:]))
		default:
			// Another font stands in for a picture that is not a PNG.
			return picture{}, nil
		}
	}
	return picture{}, errBitmapFormat
}
