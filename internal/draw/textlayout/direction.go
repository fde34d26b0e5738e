package textlayout

import (
	"reflect"
	"slices"

	"github.com/go-text/typesetting/bidi"
	classes "golang.org/x/text/unicode/bidi"
)

// firstRTL is the first character that can make text run right to left.
const firstRTL = 0x590

// Direction returns that of the first letter near the start of text, if it has one.
func Direction(text string) (rtl, found bool) {
	const near = 1024
	var search directionSearch
	for _, r := range text[:min(len(text), near)] {
		if rtl, found := search.next(r); found {
			return rtl, true
		}
	}
	return false, false
}

func directionOf(text []rune) (rtl, found bool) {
	var search directionSearch
	for _, r := range text {
		if rtl, found := search.next(r); found {
			return rtl, true
		}
	}
	return false, false
}

// directionSearch looks for the first letter outside any isolate.
type directionSearch struct{ isolates int }

func (s *directionSearch) next(r rune) (rtl, found bool) {
	properties, _ := classes.LookupRune(r)
	switch class := properties.Class(); class {
	case classes.LRI, classes.RLI, classes.FSI:
		s.isolates++
	case classes.PDI:
		s.isolates = max(0, s.isolates-1)
	case classes.L, classes.R, classes.AL:
		if s.isolates == 0 {
			return class != classes.L, true
		}
	}
	return false, false
}

// setLevels gives each character of a paragraph its embedding level.
func (b *Block) setLevels(p paragraph) {
	text, chars := b.text[p.start:p.end], b.chars[p.start:p.end]
	if len(text) == 0 || !p.rtl && slices.Max(text) < firstRTL {
		return
	}
	direction := bidi.LeftToRight
	if p.rtl {
		direction = bidi.RightToLeft
	}
	// The runs that go-text exports merge neighbouring levels of one direction,
	// which puts "שלום 12 abc" in the wrong order inside English text. Only its
	// unexported levels tell the number from the word after it.
	levels := reflect.ValueOf(b.bidi.Segment(text, direction)).FieldByName("levels")
	for i := range min(len(chars), levels.Len()) {
		chars[i].level = int8(levels.Index(i).Int())
	}
}

// reorder puts a line's runs in their order on screen, by rule L2 of the
// bidirectional algorithm.
func reorder(runs []run) {
	var highest int8
	for _, r := range runs {
		highest = max(highest, r.level)
	}
	for level := highest; level > 0; level-- {
		for start := 0; start < len(runs); start++ {
			end := start
			for end < len(runs) && runs[end].level >= level {
				end++
			}
			slices.Reverse(runs[start:end])
			start = end
		}
	}
}
