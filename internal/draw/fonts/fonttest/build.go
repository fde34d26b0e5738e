package fonttest

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
	"testing"
	"unicode/utf16"

	ot "github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Font is a font under construction: its tables, by their tags.
type Font map[string][]byte

// Build starts a font from the Go font, as a family with some names. The first
// is its English name, and the second its Japanese one.
func Build(t testing.TB, names ...string) Font {
	t.Helper()
	loader, err := ot.NewLoader(bytes.NewReader(goregular.TTF))
	testdesk.Must(t, err)
	f := Font{}
	for _, tag := range loader.Tables() {
		f[tag.String()], err = loader.RawTable(tag)
		testdesk.Must(t, err)
	}
	const windows, unicodeBMP, family, style, english, japanese = 3, 1, 1, 2, 0x409, 0x411
	var records, texts []byte
	add := func(language, id int, name string) {
		text := Words(utf16.Encode([]rune(name))...)
		records = append(records, Words(windows, unicodeBMP, language, id, len(text), len(texts))...)
		texts = append(texts, text...)
	}
	add(english, family, names[0])
	add(english, style, "Regular")
	if len(names) > 1 {
		add(japanese, family, names[1])
	}
	f["name"] = slices.Concat(Words(0, len(records)/12, 6+len(records)), records, texts)
	return f
}

// Words encodes numbers in 16 bits each, as most of a font is.
func Words[T ~int | ~uint16 | ~uint32](values ...T) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint16(data, uint16(v))
	}
	return data
}

// Longs encodes numbers in 32 bits each.
func Longs(values ...int) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(v))
	}
	return data
}

// Glyphs is the number of glyphs in the font.
func (f Font) Glyphs() int { return int(binary.BigEndian.Uint16(f["maxp"][4:])) }

// Blank empties every outline, and leaves the font intact in every other way.
func (f Font) Blank() Font {
	clear(f["loca"])
	return f
}

// Bytes returns the font as a file.
func (f Font) Bytes() []byte {
	var tables []ot.Table
	for _, tag := range slices.Sorted(maps.Keys(f)) {
		tables = append(tables, ot.Table{Tag: ot.MustNewTag(tag), Content: f[tag]})
	}
	data := ot.WriteTTF(tables)
	if f["CFF2"] != nil {
		copy(data, "OTTO")
	}
	return data
}
