package fonts

import (
	"slices"
	"unicode/utf16"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// location names one font. offset tells the fonts of a collection apart, and
// modified a repaired file from the damaged one that it replaced.
type location struct {
	path     string
	offset   uint32
	modified int64
}

// span is the weights or widths that a font has. Only a variable font has more than one.
type span struct{ least, most int }

func (s span) nearest(value int) int { return max(s.least, min(value, s.most)) }

// entry is what must be known of a font to choose it without opening it.
type entry struct {
	location
	family string
	// names are all the names of the font's family, and styles those of its style,
	// in the form that names are compared in. The first of names is family.
	names, styles []string
	// width is a percentage of the normal width.
	weight, width span
	// A font that leans is a variable one that can be both upright and italic.
	italic, leans bool
	color         bool
	coverage      coverage
}

// key is the same for all the fonts of one family.
func (e *entry) key() string { return e.names[0] }

func (e *entry) embedded() bool { return isEmbedded(e.path) }

// The axes of a variable font that a style sets.
var (
	weightAxis = ot.MustNewTag("wght")
	widthAxis  = ot.MustNewTag("wdth")
	italicAxis = ot.MustNewTag("ital")
	slantAxis  = ot.MustNewTag("slnt")
)

func (e *entry) describe(dir directory) error {
	loader, err := ot.NewLoader(dir.without())
	if err != nil {
		return err
	}
	about, _ := font.Describe(loader, nil)
	weight, width := int(about.Aspect.Weight), int(100*about.Aspect.Stretch)
	e.family = about.Family
	e.names = []string{font.NormalizeFamily(about.Family)}
	e.weight, e.width = span{weight, weight}, span{width, width}
	e.italic = about.Aspect.Style == font.StyleItalic
	e.color = dir.has("CBDT", "COLR", "sbix")
	e.readAxes(dir)
	if err := e.readNames(dir); err != nil {
		return err
	}
	e.coverage, err = readCoverage(dir)
	return err
}

func (e *entry) readAxes(dir directory) {
	// A font without a readable fvar table is used as one that does not vary.
	data, _ := dir.read("fvar")
	fvar, _, _ := tables.ParseFvar(data)
	for _, axis := range fvar.Axis {
		switch axis.Tag {
		case weightAxis:
			e.weight = span{int(axis.Minimum), int(axis.Maximum)}
		case widthAxis:
			e.width = span{int(axis.Minimum), int(axis.Maximum)}
		case italicAxis, slantAxis:
			e.leans = e.leans || axis.Minimum < axis.Maximum && !e.italic
		}
	}
}

// readNames adds the names of the family and the style in every language. They
// include the old kind that holds a style, such as "DejaVu Sans Condensed".
func (e *entry) readNames(dir directory) error {
	const (
		headerSize, recordSize = 6, 12
		macintosh              = 1
	)
	data, err := dir.read("name")
	if err != nil || len(data) < headerSize {
		return err
	}
	count, texts := int(be.Uint16(data[2:])), int(be.Uint16(data[4:]))
	for i := range min(count, (len(data)-headerSize)/recordSize) {
		record := data[headerSize+i*recordSize:]
		var list *[]string
		switch be.Uint16(record[6:]) {
		case 1, 16, 21:
			list = &e.names
		case 2, 17, 22:
			list = &e.styles
		default:
			continue
		}
		start := texts + int(be.Uint16(record[10:]))
		end := start + int(be.Uint16(record[8:]))
		// Names for the Macintosh are in old encodings, and repeat the others.
		if be.Uint16(record) == macintosh || end > len(data) {
			continue
		}
		if name := font.NormalizeFamily(decodeUTF16(data[start:end])); !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	return nil
}

func decodeUTF16(data []byte) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = be.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}
