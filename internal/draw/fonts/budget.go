package fonts

import "errors"

// ErrTooCostly is what shaping and drawing panic with once a piece of work has
// used up its budget, as there is no other way out of the loops that set text.
var ErrTooCostly = errors.New("its text is too costly to draw: use less of it, or a smaller size")

// Work is paid for before it is done, in units that take at most some 15 ns, or
// a byte and a half of memory.
const (
	maxWork = 32_000_000
	// runeWork is for shaping a character.
	runeWork = 100
	// colorWork is for each pixel of a colour glyph, and layerWork for each pixel of
	// a canvas for its layers. A pixel of an outline costs 1.
	colorWork, layerWork = 4, 12
	// copiedPixels is how many pixels of a drawn glyph are put in place for 1.
	copiedPixels = 8
)

// budget is the work that may still be done before the next Select.
type budget int

func (b *budget) spend(units int) {
	*b -= budget(units)
	if *b < 0 {
		panic(ErrTooCostly)
	}
}
