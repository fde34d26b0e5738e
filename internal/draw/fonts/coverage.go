package fonts

import (
	"sort"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// coverage is a set of characters, searched in the form that it has on disk:
// pages in order, each a 16-bit number and a bit for each of its characters.
type coverage []byte

const (
	pageRunes = 128
	pageSize  = 2 + pageRunes/8
)

func readCoverage(dir directory) (coverage, error) {
	data, err := dir.withOneCmap().read("cmap")
	if err != nil {
		return nil, err
	}
	subtables, _, err := tables.ParseCmap(data)
	if err != nil {
		return nil, err
	}
	cmap, _, err := font.ProcessCmap(subtables, tables.FPNone)
	if err != nil {
		return nil, err
	}
	return newCoverage(cmap), nil
}

func newCoverage(cmap font.Cmap) coverage {
	var ranges [][2]rune
	if ranger, ok := cmap.(font.CmapRuneRanger); ok {
		ranges = ranger.RuneRanges(nil)
	} else {
		// These old kinds of map have 16 bits, but a damaged one may list billions.
		for it := cmap.Iter(); it.Next() && len(ranges) < 1<<16; {
			r, _ := it.Char()
			ranges = append(ranges, [2]rune{r, r})
		}
	}
	sort.Slice(ranges, func(i, j int) bool { return ranges[i][0] < ranges[j][0] })

	var c coverage
	next, page := rune(0), rune(-1)
	for _, span := range ranges {
		for next = max(next, span[0]); next <= min(span[1], unicode.MaxRune); next++ {
			if next/pageRunes != page {
				page = next / pageRunes
				c = append(be.AppendUint16(c, uint16(page)), make([]byte, pageRunes/8)...)
			}
			c[len(c)-pageRunes/8+int(next%pageRunes/8)] |= 1 << (next % 8)
		}
	}
	return c
}

func (c coverage) has(r rune) bool {
	page := uint16(r / pageRunes)
	at := pageSize * sort.Search(len(c)/pageSize, func(i int) bool { return be.Uint16(c[i*pageSize:]) >= page })
	return at+pageSize <= len(c) && be.Uint16(c[at:]) == page && c[at+2+int(r%pageRunes/8)]&(1<<(r%8)) != 0
}
