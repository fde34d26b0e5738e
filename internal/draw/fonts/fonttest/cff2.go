package fonttest

import (
	"bytes"
	"slices"
	"testing"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Variable turns the font into a variable one in the CFF2 format, with weights
// from 400 to 900. At 900 its letters are a quarter taller. As in real fonts,
// the outlines are in subroutines, both local and global.
func (f Font) Variable(t testing.TB) Font {
	t.Helper()
	const callLocal, callGlobal, bias, drawnGlyphs = 10, 29, 107, 100
	source, err := font.ParseTTF(bytes.NewReader(f.Bytes()))
	testdesk.Must(t, err)
	charstrings := make([][]byte, f.Glyphs())
	var local, global [][]byte
	for id := range drawnGlyphs {
		outline, _ := source.GlyphDataOutline(font.GID(id))
		programs := charstringOf(outline.Segments)
		call := number(id - bias)
		half := len(programs) / 2
		global = append(global, slices.Concat(programs[:half/2]...))
		local = append(local, slices.Concat(call, []byte{callGlobal}, slices.Concat(programs[half/2:half]...)))
		charstrings[id] = slices.Concat(call, []byte{callLocal}, slices.Concat(programs[half:]...))
	}
	f["CFF2"] = cff2Table(charstrings, local, global)
	f["maxp"] = slices.Concat(Longs(0x5000), Words(f.Glyphs()))
	f["fvar"] = slices.Concat(Words(1, 0, 16, 2, 1, 20, 0, 8), []byte("wght"), Longs(400<<16, 400<<16, 900<<16), Words(0, 2))
	// No width varies, so the one set of variations has no regions.
	f["HVAR"] = slices.Concat(Words(1, 0), Longs(20, 0, 0, 0), Words(1), Longs(12), Words(1), Longs(16), Words(1, 0), Words(f.Glyphs(), 0, 0))
	for _, tag := range []string{"glyf", "loca", "cvt ", "fpgm", "prep"} {
		delete(f, tag)
	}
	return f
}

func number(v int) []byte { return append([]byte{28}, Words(v)...) }

// charstringOf returns the program of each segment.
func charstringOf(path []ot.Segment) (programs [][]byte) {
	const lineTo, curveTo, blend, moveTo = 5, 8, 16, 21
	var x, y int
	for _, s := range path {
		points, operator := s.ArgsSlice(), byte(lineTo)
		switch s.Op {
		case ot.SegmentOpMoveTo:
			operator = moveTo
		case ot.SegmentOpQuadTo:
			control, end := points[0], points[1]
			points = []ot.SegmentPoint{
				{X: (float32(x) + 2*control.X) / 3, Y: (float32(y) + 2*control.Y) / 3},
				{X: (end.X + 2*control.X) / 3, Y: (end.Y + 2*control.Y) / 3}, end,
			}
			operator = curveTo
		}
		var values, deltas []byte
		for _, p := range points {
			values = slices.Concat(values, number(int(p.X)-x), number(int(p.Y)-y))
			deltas = slices.Concat(deltas, number(0), number(int(p.Y)/4-y/4))
			x, y = int(p.X), int(p.Y)
		}
		programs = append(programs, slices.Concat(values, deltas, number(2*len(points)), []byte{blend, operator}))
	}
	return programs
}

func cff2Index(items ...[]byte) []byte {
	index, end := slices.Concat(Longs(len(items)), []byte{4}, Longs(1)), 1
	for _, item := range items {
		end += len(item)
		index = append(index, Longs(end)...)
	}
	return append(index, slices.Concat(items...)...)
}

func cff2Table(charstrings, local, global [][]byte) []byte {
	const headerSize, one = 5, 1 << 14
	// entry is a dictionary's operator after an operand of fixed length.
	entry := func(operand int, operator ...byte) []byte { return slices.Concat([]byte{29}, Longs(operand), operator) }
	// The font matrix scales by 1/2048, which is 0.00048828125.
	const zero = "\x8b"
	scale := []byte{30, 0x48, 0x82, 0x81, 0x25, 0xc1, 0x1f}
	matrix := slices.Concat(scale, []byte(zero+zero), scale, []byte(zero+zero), []byte{12, 7})

	regions, sets := Words(1, 1, 0, one, one), Words(0, 0, 1, 0)
	store := slices.Concat(Words(1), Longs(12), Words(1), Longs(12+len(regions)), regions, sets)
	store = append(Words(len(store)), store...)
	private := entry(len(entry(0, 19)), 19)

	subrs, glyphs := cff2Index(global...), cff2Index(charstrings...)
	top := func(storeAt, glyphsAt, fontsAt int) []byte {
		return slices.Concat(matrix, entry(storeAt, 24), entry(glyphsAt, 17), entry(fontsAt, 12, 36))
	}
	storeAt := headerSize + len(top(0, 0, 0)) + len(subrs)
	glyphsAt := storeAt + len(store)
	privateAt := glyphsAt + len(glyphs)
	fontsAt := privateAt + len(private) + len(cff2Index(local...))
	fonts := cff2Index(slices.Concat(entry(len(private)), entry(privateAt, 18)))
	return slices.Concat([]byte{2, 0, headerSize}, Words(len(top(0, 0, 0))), top(storeAt, glyphsAt, fontsAt), subrs, store, glyphs, private, cff2Index(local...), fonts)
}
