// Package svg draws the part of SVG that icons use: shapes, strokes, gradients,
// clips, masks, references and simple style sheets. It leaves out text, filters,
// patterns and embedded images, never opens another file, and bounds the work
// and memory that a document can cost.
package svg

import (
	"errors"
	"image"
	"math"

	"github.com/srwiley/rasterx"
)

// ErrNotSVG is the error for data that does not start as an SVG document.
var ErrNotSVG = errors.New("not an SVG image")

var errTooComplex = errors.New("too complex to draw")

const (
	// maxSide bounds the size reported for a document: a vector loses nothing.
	maxSide = 4096
	// A unit of work is about one pixel blended.
	baseWork, workPerPixel = 30_000_000, 20
)

// Size is the size that a document asks for. It reads only the first element.
func Size(data []byte) (image.Point, error) {
	root, _, err := readRoot(data)
	if err != nil {
		return image.Point{}, err
	}
	size := root.ownSize()
	shrink := min(1, maxSide/max(size.x, size.y))
	return image.Pt(max(1, int(math.Round(size.x*shrink))), max(1, int(math.Round(size.y*shrink)))), nil
}

// Draw draws a document at a size. It is symbolic if it is drawn wholly in one
// grey given as currentColor, which is how KDE's icons ask for the text's colour.
func Draw(data []byte, size image.Point) (pixels *image.RGBA, symbolic bool, err error) {
	defer func() {
		if fault := recover(); fault == errTooComplex { //nolint:errorlint // The panic's own value, never wrapped.
			pixels, symbolic, err = nil, false, errTooComplex
		} else if fault != nil {
			panic(fault)
		}
	}()
	doc, err := parse(data)
	if err != nil {
		return nil, false, err
	}
	own := doc.root.ownSize()
	p := &painter{ids: doc.ids, viewport: own, work: budget(baseWork + workPerPixel*size.X*size.Y)}
	p.outline.work = &p.work
	p.outline.bounds = image.Rectangle{Max: size}
	pixels = image.NewRGBA(p.outline.bounds)
	toPixels := rasterx.Identity.Scale(float64(size.X)/own.x, float64(size.Y)/own.y)
	if box, ok := doc.root.viewBox(); ok {
		p.viewport = box.size
		toPixels = toPixels.Mult(doc.root.fitViewBox(own))
	}
	p.draw(pixels, doc.root, toPixels, initialStyle())
	if !p.painted && p.skipped != "" {
		return nil, false, errors.New("it has only <" + p.skipped + ">, which is not supported")
	}
	return pixels, p.painted && !p.coloured, nil
}

// budget is the work that a document may still cost.
type budget int

// spend panics with errTooComplex, which Draw recovers, since that is the only
// way out of the stroker's loops.
func (b *budget) spend(units int) {
	if *b -= budget(units); *b < 0 {
		panic(errTooComplex)
	}
}
