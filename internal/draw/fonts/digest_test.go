package fonts

import (
	"math"
	"reflect"
	"testing"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// These stand for go-text's own types, with a digest of any type.
type (
	subtableWith[D any] struct{ digest D }
	lookupWith[D any]   struct {
		digest    D
		subtables []subtableWith[D]
	}
	shaperWith[L any] struct{ gsubAccels L }
)

func shaperOf[D any](full D) *shaperWith[[]lookupWith[D]] {
	return &shaperWith[[]lookupWith[D]]{[]lookupWith[D]{{full, make([]subtableWith[D], 1)}}}
}

func TestDigestsAreRepairedOnlyInTheShapeThatIsKnown(t *testing.T) {
	const full = math.MaxUint64
	glyph64 := tables.Coverage2{Ranges: []tables.RangeRecord{{StartGlyphID: 64, EndGlyphID: 64}}}
	face := &font.Face{Font: &font.Font{}}
	face.GSUB.Lookups = []font.GSUBLookup{{Subtables: []tables.GSUBLookup{tables.MultipleSubs{Coverage: glyph64}}}}

	known := shaperOf([3]uint64{full})
	repairShaper(reflect.ValueOf(known).Elem(), face)
	if got := known.gsubAccels[0]; got.digest != (digest{full, 1, 2}) || got.subtables[0].digest != (digest{16, 1, 2}) {
		t.Errorf("the repaired digests are %v", got)
	}

	for name, build := range map[string]func() any{
		"more masks":     func() any { return shaperOf([4]uint64{full}) },
		"narrower masks": func() any { return shaperOf([3]uint32{math.MaxUint32, math.MaxUint32}) },
		"a slice":        func() any { return shaperOf([]uint64{full, 0, 0}) },
		"no lookups":     func() any { return &shaperWith[[]lookupWith[digest]]{} },
		"pointers":       func() any { return &shaperWith[[]*lookupWith[digest]]{[]*lookupWith[digest]{{digest: digest{full}}}} },
		"a map":          func() any { return &shaperWith[map[int]lookupWith[digest]]{map[int]lookupWith[digest]{0: {}}} },
		"other names":    func() any { return &lookupWith[digest]{digest: digest{full}} },
	} {
		shaper := build()
		err := guarded(func() error {
			repairShaper(reflect.ValueOf(shaper).Elem(), face)
			return nil
		})
		if err != nil || !reflect.DeepEqual(shaper, build()) {
			t.Errorf("with %s, it became %v: %v", name, shaper, err)
		}
	}
}
