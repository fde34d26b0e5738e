package svg

import "errors"

var errTooComplex = errors.New("too complex to draw")

// Every loop pays for its work before it runs, in units of about 5 ns.
// BenchmarkPrices shows whether the prices are still true.
const (
	// baseWork and workPerPixel are the most that a document may cost.
	baseWork, workPerPixel = 100_000_000, 60

	// The work of visiting an element, apart from its attributes, and of a step in applying CSS.
	elementWork, selectorWork = 200, 20
	segmentWork, edgeWork     = 30, 10
	// The work for a pixel that is painted flat, or from a gradient, or from a bitmap or pattern.
	flatWork, gradientWork, sampledWork = 2, 8, 12
	// layerWork is for each pixel of a layer: it is cleared, and then used once.
	layerWork = 2
	// primitiveWork is for setting up a filter primitive, filterWork for each pixel
	// that it reads or writes, and blurWork for each that it blurs.
	primitiveWork, filterWork, blurWork = 500, 8, 16
	// bitmapWork is for decoding and scaling a pixel of an embedded bitmap.
	bitmapWork = 10
	// The work of opening a font, and of shaping a byte of text.
	fontWork, byteWork = 500_000, 1000
)

// budget is the work that a document may still cost.
type budget int

// spend panics with errTooComplex, which drawDocument recovers, since that is
// the only way out of the stroker's loops.
func (b *budget) spend(units int) {
	*b -= budget(units)
	if *b < 0 {
		panic(errTooComplex)
	}
}
