package fonts

import (
	"math"
	"reflect"
	"slices"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/harfbuzz"
)

// digest mirrors the filter by which go-text skips the lookups that cannot apply
// to a glyph: three masks, each indexed by six bits of the glyph's number.
type digest [3]uint64

var digestShifts = [len(digest{})]int{4, 0, 6}

// newShaper works around a fault in go-text v0.3.5, which stops adding ranges of
// glyphs to a digest once any one of its masks is full. Lookups then miss glyphs:
// Nastaliq letters do not join, and other fonts lose kerning or ligatures.
//
// The digests are not exported. Adding to one can only make go-text try a lookup
// that it would have skipped, so the repair is harmless to a release without the
// fault. It does nothing in a release whose fields differ.
func newShaper(face *font.Face) *harfbuzz.Font {
	shaper := harfbuzz.NewFont(face)
	repairShaper(reflect.ValueOf(shaper).Elem(), face)
	return shaper
}

func repairShaper(shaper reflect.Value, face *font.Face) {
	for i, lookup := range face.GSUB.Lookups {
		repairDigests(itemOf(shaper, "gsubAccels", i), lookup.Subtables)
	}
	for i, lookup := range face.GPOS.Lookups {
		repairDigests(itemOf(shaper, "gposAccels", i), lookup.Subtables)
	}
}

func repairDigests[S interface{ Cov() tables.Coverage }](accelerator reflect.Value, subtables []S) {
	whole := digestIn(accelerator)
	if !slices.Contains(whole[:], math.MaxUint64) {
		return
	}
	for i, subtable := range subtables {
		if ranges, ok := subtable.Cov().(tables.Coverage2); ok {
			whole.add(ranges)
			digestIn(itemOf(accelerator, "subtables", i)).add(ranges)
		}
	}
}

// fieldOf and itemOf return the zero Value for what is not there.
func fieldOf(holder reflect.Value, name string) reflect.Value {
	if holder.Kind() != reflect.Struct {
		return reflect.Value{}
	}
	return holder.FieldByName(name)
}

func itemOf(holder reflect.Value, name string, i int) reflect.Value {
	if list := fieldOf(holder, name); list.Kind() == reflect.Slice && i < list.Len() {
		return list.Index(i)
	}
	return reflect.Value{}
}

// digestIn returns a digest that nothing reads if go-text's has another shape.
func digestIn(holder reflect.Value) *digest {
	field := fieldOf(holder, "digest")
	if field.Kind() != reflect.Array || field.Len() != len(digest{}) || field.Type().Elem().Kind() != reflect.Uint64 {
		return &digest{}
	}
	return (*digest)(field.Addr().UnsafePointer())
}

func (d *digest) add(coverage tables.Coverage2) {
	const bits = 64
	for i, shift := range digestShifts {
		for _, r := range coverage.Ranges {
			for bit := int(r.StartGlyphID) >> shift; bit <= int(r.EndGlyphID)>>shift && d[i] != math.MaxUint64; bit++ {
				d[i] |= 1 << (bit % bits)
			}
		}
	}
}
