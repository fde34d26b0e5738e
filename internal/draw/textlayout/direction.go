package textlayout

import (
	"reflect"
	"slices"

	"github.com/go-text/typesetting/bidi"
	classes "golang.org/x/text/unicode/bidi"
)

// firstRTL is the first character that can make text run right to left.
const firstRTL = 0x590

// directionOf returns the direction of the first letter outside any isolate.
func directionOf(text []rune) (rtl, found bool) {
	isolates := 0
	for _, r := range text {
		properties, _ := classes.LookupRune(r)
		switch class := properties.Class(); class {
		case classes.LRI, classes.RLI, classes.FSI:
			isolates++
		case classes.PDI:
			isolates = max(0, isolates-1)
		case classes.L, classes.R, classes.AL:
			if isolates == 0 {
				return class != classes.L, true
			}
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
