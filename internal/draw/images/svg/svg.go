// Package svg draws the part of SVG that icons and views use: shapes, strokes, gradients,
// patterns, text, embedded bitmaps, clips, masks, simple filters and CSS. It says what
// it leaves out, never opens a file that a document names, and bounds the work and
// memory that a document can cost.
package svg

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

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
	header, err := expandEntities(data[:min(len(data), maxHeaderBytes)])
	if err != nil {
		return image.Point{}, err
	}
	root, _, err := readRoot(header)
	if err != nil {
		return image.Point{}, err
	}
	size := root.ownSize()
	shrink := min(1, maxSide/max(size.x, size.y))
	return image.Pt(max(1, int(math.Round(size.x*shrink))), max(1, int(math.Round(size.y*shrink)))), nil
}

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

// Drawing is a drawn document.
type Drawing struct {
	Pixels *image.RGBA
	// Symbolic means that it is drawn wholly in one grey given as currentColor,
	// or in the colour class for text.
	Symbolic bool
	// LeftOut names the features that it uses and that are not supported.
	LeftOut []string
}

const externalLinks = "links to other files"

// omissions is a short list of features, each named once.
type omissions []string

func (o *omissions) add(feature string) {
	const most = 8
	if len(*o) < most && !slices.Contains(*o, feature) {
		*o = append(*o, feature)
	}
}

func (o *omissions) addElement(n *node) { o.add(fmt.Sprintf("<%.32s>", n.tag)) }

// Draw draws a document.
func Draw(data []byte, o Options) (Drawing, error) {
	p := &painter{Options: o, work: budget(baseWork + workPerPixel*area(o.window()))}
	pixels, err := p.drawDocument(data)
	if err != nil {
		return Drawing{}, err
	}
	slices.Sort(p.leftOut) // Attributes are read in no order.
	if !p.painted && len(p.leftOut) > 0 {
		return Drawing{}, errors.New("it has only what is not supported: " + strings.Join(p.leftOut, "; "))
	}
	return Drawing{pixels, p.painted && !p.coloured, p.leftOut}, nil
}

func (p *painter) drawDocument(data []byte) (pixels *image.RGBA, err error) {
	defer func() {
		if fault := recover(); fault == errTooComplex { //nolint:errorlint // The panic's own value, never wrapped.
			err = errTooComplex
		} else if fault != nil {
			panic(fault)
		}
	}()
	if data, err = expandEntities(data); err != nil {
		return nil, err
	}
	doc, err := parse(data, &p.work, &p.leftOut)
	if err != nil {
		return nil, err
	}
	own := doc.root.ownSize()
	p.ids, p.viewport = doc.ids, own
	p.fontsUsed = map[textlayout.Options]bool{}
	p.outline.work, p.canvas = &p.work, image.Rectangle{Max: p.window().Size()}
	p.schemeText = doc.applyColorScheme(p.Palette)
	toPixels := rasterx.Identity.
		Translate(-float64(p.Window.Min.X), -float64(p.Window.Min.Y)).
		Scale(float64(p.Size.X)/own.x, float64(p.Size.Y)/own.y)
	p.ownToPixels = toPixels
	if box, ok := doc.root.viewBox(); ok {
		p.viewport = box.size
		toPixels = toPixels.Mult(doc.root.fitViewBox(own))
	}
	p.work.spend(area(p.canvas))
	pixels = image.NewRGBA(p.canvas)
	p.draw(pixels, doc.root, toPixels, initialStyle())
	return pixels, nil
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }
