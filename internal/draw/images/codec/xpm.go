package codec

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

const (
	// maxXPMColors bounds the memory of the table of colours.
	maxXPMColors = 1 << 18
	// maxXPMLine is how much is read of the header or of one colour.
	maxXPMLine = 256
)

// xpmFile is C source: an array of strings for the header, each colour and each row.
type xpmFile struct {
	size                  image.Point
	colorCount, keyLength int
	rest                  []byte
}

func parseXPM(data []byte) (*Image, error) {
	f := &xpmFile{rest: data}
	header := string(span(f.nextString(), 0, maxXPMLine))
	if _, err := fmt.Sscan(header, &f.size.X, &f.size.Y, &f.colorCount, &f.keyLength); err != nil {
		return nil, errors.New("it has no header")
	}
	if f.colorCount > maxXPMColors || f.keyLength < 1 || f.keyLength > 8 {
		return nil, fmt.Errorf("%d colours of %d characters are not supported", f.colorCount, f.keyLength)
	}
	return &Image{Size: f.size, Open: f.open}, nil
}

// nextString returns the next quoted text that is not in a comment, or nil.
func (f *xpmFile) nextString() (text []byte) {
	for len(f.rest) > 0 {
		switch {
		case f.rest[0] == '"':
			text, f.rest, _ = bytes.Cut(f.rest[1:], []byte(`"`))
			return text
		case bytes.HasPrefix(f.rest, []byte("/*")):
			_, f.rest, _ = bytes.Cut(f.rest[2:], []byte("*/"))
		default:
			f.rest = f.rest[1:]
		}
	}
	return nil
}

func (f xpmFile) open(image.Point) (*Rows, error) {
	colors := map[string][4]byte{}
	for range f.colorCount {
		line := f.nextString()
		colors[string(span(line, 0, f.keyLength))] = parseXPMColor(xpmColorName(string(span(line, f.keyLength, maxXPMLine))))
	}
	return NewRows(f.size, func(row []byte) error {
		line := f.nextString()
		if len(line) == 0 {
			return errShort
		}
		for x := range f.size.X {
			*(*[4]byte)(row[4*x:]) = colors[string(span(line, x*f.keyLength, f.keyLength))]
		}
		return nil
	}), nil
}

// xpmColorName picks from a line such as "s border m black c light blue" the
// name for a colour screen, or else for the next best kind.
func xpmColorName(line string) string {
	names := map[string]string{}
	kind := ""
	for word := range strings.FieldsSeq(strings.ToLower(line)) {
		switch word {
		case "c", "g", "g4", "m", "s":
			kind = word
		default:
			names[kind] += word
		}
	}
	return cmp.Or(names["c"], names["g"], names["g4"], names["m"])
}

// parseXPMColor reads X11's colours. It takes a numbered shade such as "red3"
// for the plain colour, and an unknown name for black.
func parseXPMColor(name string) [4]byte {
	c := [4]byte{3: 0xff}
	if digits, isHex := strings.CutPrefix(name, "#"); isHex && len(digits) >= 3 {
		each := len(digits) / 3
		for i := range 3 {
			value, _ := strconv.ParseUint(strings.Repeat(digits[i*each:][:each], 2)[:2], 16, 8)
			c[i] = byte(value)
		}
		return c
	}
	plain := strings.TrimRight(name, "0123456789")
	// X11 and the web disagree on the names that have cases here.
	switch plain {
	case "none":
		return [4]byte{}
	case "gray", "grey":
		grey := byte(0xbe)
		if percent, err := strconv.Atoi(name[len(plain):]); err == nil {
			grey = byte((min(percent, 100)*0xff + 50) / 100)
		}
		return [4]byte{grey, grey, grey, 0xff}
	case "green":
		return [4]byte{0, 0xff, 0, 0xff}
	case "maroon":
		return [4]byte{0xb0, 0x30, 0x60, 0xff}
	case "purple":
		return [4]byte{0xa0, 0x20, 0xf0, 0xff}
	}
	named := colornames.Map[plain]
	return [4]byte{named.R, named.G, named.B, 0xff}
}
