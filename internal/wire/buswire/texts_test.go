package buswire

import (
	"encoding/binary"
	"slices"
	"testing"
)

func TestTextsStopsAtItsLimitAndAtTheEndOfTheData(t *testing.T) {
	all := Strings{"default", "", "a", "Label"}
	data := all.encode(nil)
	for _, c := range []struct {
		signature    string
		bytes, limit int
		want         []string
	}{{"as", len(data), 9, all}, {"as", len(data), 3, all[:3]}, {"as", 16, 9, all[:1]}, {"ai", len(data), 9, nil}} {
		item := Item{Signature: c.signature, data: data[:c.bytes], order: binary.LittleEndian}
		if got := item.Texts(c.limit); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
