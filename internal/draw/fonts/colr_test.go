package fonts

import (
	"bytes"
	"image"
	"image/color"
	"testing"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const red, blue = 0, 1

func goGlyph(t testing.TB, char rune) font.GID {
	plain, err := font.ParseTTF(bytes.NewReader(goregular.TTF))
	testdesk.Must(t, err)
	id, _ := plain.NominalGlyph(char)
	return id
}

// layeredFont adds to the Go font a palette, and layers that make its A a red block under a blue dot.
func layeredFont(t testing.TB) fonttest.Font {
	built := fonttest.Build(t, "Layers")
	built["COLR"] = fonttest.Words(0, 1, 0, 14, 0, 20, 2, goGlyph(t, 'A'), 0, 2, goGlyph(t, '█'), red, goGlyph(t, '●'), blue)
	built["CPAL"] = fonttest.Words(0, 2, 1, 2, 0, 14, 0, 0x0000, 0xffff, 0xff00, 0x00ff)
	return built
}

// colorFace returns layeredFont and its glyphs for A and the block.
func colorFace(t *testing.T) (f *Face, letter, block font.GID) {
	h := newHome(t, "")
	h.install("color.ttf", layeredFont(t).Bytes())
	return h.library("", "").Fallback('A', Style{}, NoRegion, true), goGlyph(t, 'A'), goGlyph(t, '█')
}

func near(a, b color.RGBA) bool {
	within := func(x, y uint8) bool { return max(x, y)-min(x, y) <= 8 }
	return within(a.R, b.R) && within(a.G, b.G) && within(a.B, b.B) && within(a.A, b.A)
}

func TestLayersStackInOrder(t *testing.T) {
	f, letter, _ := colorFace(t)
	glyph := f.Glyph(letter, Pen{Size: 64}).Color
	if glyph == nil {
		t.Fatal("the glyph has no colours")
	}
	if dot, block := glyph.RGBAAt(20, -20), glyph.RGBAAt(20, -55); dot != (color.RGBA{B: 255, A: 255}) || block != (color.RGBA{R: 255, A: 255}) {
		t.Errorf("the dot is %v and the block %v", dot, block)
	}
}

func TestPaints(t *testing.T) {
	f, _, block := colorFace(t)
	// At 64 pixels to the em a pixel is 32 units, so (16, -16) is near (512, 512).
	at := image.Pt(16, -16)
	inBlock := func(paint tables.PaintTable) tables.PaintTable {
		return tables.PaintGlyph{GlyphID: uint16(block), Paint: paint}
	}
	solid := func(index uint16, alpha tables.Fixed214) tables.PaintTable {
		return inBlock(tables.PaintSolid{PaletteIndex: index, Alpha: alpha})
	}
	line := func(extend tables.Extend) tables.ColorLine {
		return tables.ColorLine{Extend: extend, ColorStops: []tables.ColorStop{
			{StopOffset: fixedOne, PaletteIndex: blue, Alpha: fixedOne}, {PaletteIndex: red, Alpha: fixedOne},
		}}
	}
	quarter, threeQuarters := color.RGBA{191, 0, 64, 255}, color.RGBA{64, 0, 191, 255}
	for name, test := range map[string]struct {
		paint tables.PaintTable
		want  color.RGBA
	}{
		"alpha":   {solid(red, fixedOne/2), color.RGBA{128, 0, 0, 128}},
		"linear":  {inBlock(tables.PaintLinearGradient{ColorLine: line(tables.ExtendPad), X1: 2112, Y2: 100}), quarter},
		"repeat":  {inBlock(tables.PaintLinearGradient{ColorLine: line(tables.ExtendRepeat), X1: 422, Y2: 100}), quarter},
		"reflect": {inBlock(tables.PaintLinearGradient{ColorLine: line(tables.ExtendReflect), X1: 422, Y2: 100}), threeQuarters},
		"radial":  {inBlock(tables.PaintRadialGradient{ColorLine: line(tables.ExtendPad), Radius1: 966}), threeQuarters},
		"sweep":   {inBlock(tables.PaintSweepGradient{ColorLine: line(tables.ExtendPad), StartAngle: -fixedOne}), quarter},
		"moved":   {tables.PaintTranslate{Paint: solid(red, fixedOne), Dx: 1000}, color.RGBA{}},
		"turned gradient": {inBlock(tables.PaintRotate{Angle: fixedOne / 2, Paint: tables.PaintLinearGradient{
			ColorLine: line(tables.ExtendPad), X1: 661, Y2: 100,
		}}), threeQuarters},
		"source in": {tables.PaintComposite{
			SourcePaint: solid(blue, fixedOne), CompositeMode: tables.CompositeSrcIn, BackdropPaint: solid(red, fixedOne/2),
		}, color.RGBA{0, 0, 128, 128}},
		"screen": {tables.PaintComposite{
			SourcePaint: solid(blue, fixedOne), CompositeMode: tables.CompositeScreen, BackdropPaint: solid(red, fixedOne),
		}, color.RGBA{255, 0, 255, 255}},
	} {
		glyph, err := f.drawLayers(test.paint, 64)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := glyph.RGBAAt(at.X, at.Y); !near(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}
