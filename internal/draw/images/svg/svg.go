// Package svg draws the part of SVG that icons and views use: shapes, strokes, gradients,
// text, embedded bitmaps, clips, masks, references and simple style sheets. It
// leaves out filters and patterns, never opens a file that a document names, and
// bounds the work and memory that a document can cost.
package svg

import (
	"cmp"
	"errors"
	"image"
	"math"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// ErrNotSVG is the error for data that does not start as an SVG document.
var ErrNotSVG = errors.New("not an SVG image")

const (
	// MaxBytes is the longest document that callers should draw.
	MaxBytes = 4 << 20
	// maxSide bounds the size reported for a document: a vector loses nothing.
	maxSide = 4096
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

// HasOnlyShapes is IsQuick for the largest box that callers draw at once.
func HasOnlyShapes(data []byte) bool { return IsQuick(data, Options{Size: image.Pt(256, 256)}) }

// Options say how to draw a document.
type Options struct {
	// Size is what the document is scaled to, and Window the part of that to draw.
	// The zero Window is all of it.
	Size   image.Point
	Window image.Rectangle
	// Palette, unless it is zero, recolours a document that has KDE's colour classes.
	Palette theme.Palette
	// Fonts is called only for a document with text. Its selected font is the default.
	Fonts func() *fonts.Library
	// OpenBitmap reads the header of an embedded image, and returns nil if it cannot.
	OpenBitmap func(data []byte) Bitmap
}

func (o Options) window() image.Rectangle { return cmp.Or(o.Window, image.Rectangle{Max: o.Size}) }

// Draw draws a document. It is symbolic if it is drawn wholly in one grey given
// as currentColor, or in the colour class for text.
func Draw(data []byte, o Options) (pixels *image.RGBA, symbolic bool, err error) {
	p := &painter{Options: o, work: budget(baseWork + workPerPixel*area(o.window()))}
	pixels, err = p.drawDocument(data)
	return pixels, p.painted && !p.coloured, err
}

func (p *painter) drawDocument(data []byte) (pixels *image.RGBA, err error) {
	defer func() {
		if fault := recover(); fault == errTooComplex { //nolint:errorlint // The panic's own value, never wrapped.
			err = errTooComplex
		} else if fault != nil {
			panic(fault)
		}
	}()
	doc, err := parse(data)
	if err != nil {
		return nil, err
	}
	own := doc.root.ownSize()
	p.ids, p.viewport = doc.ids, own
	p.fontsUsed = map[textlayout.Options]bool{}
	p.outline = outline{work: &p.work, bounds: image.Rectangle{Max: p.window().Size()}}
	p.schemeText = doc.applyColorScheme(p.Palette)
	toPixels := rasterx.Identity.
		Translate(-float64(p.Window.Min.X), -float64(p.Window.Min.Y)).
		Scale(float64(p.Size.X)/own.x, float64(p.Size.Y)/own.y)
	if box, ok := doc.root.viewBox(); ok {
		p.viewport = box.size
		toPixels = toPixels.Mult(doc.root.fitViewBox(own))
	}
	p.rootStyle = p.restyle(initialStyle(), doc.root)
	p.work.spend(area(p.outline.bounds))
	canvas := image.NewRGBA(p.outline.bounds)
	p.draw(canvas, doc.root, toPixels, initialStyle())
	if !p.painted && p.skipped != "" {
		return nil, errors.New("it has only " + p.skipped)
	}
	return canvas, nil
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }
