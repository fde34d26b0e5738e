package textlayout

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/value"
)

func setterOf(t *testing.T, description string, files ...string) setter {
	library := fonts.New(fonts.Options{Files: files, Log: slog.New(slog.DiscardHandler)})
	t.Cleanup(library.Close)
	library.Select(description)
	return setter{library}
}

// columnsOf returns how far along its line each of a text's marks is.
func columnsOf(b *Block, mark rune) (columns []float32) {
	for _, l := range b.lines {
		for i := l.start; i < l.end; i++ {
			if b.text[i] == mark {
				columns = append(columns, b.chars[i].x-b.chars[l.start].x)
			}
		}
	}
	return columns
}

func TestColumnsLineUp(t *testing.T) {
	s := setterOf(t, "Noto Sans", append(fonttest.All(t), fonttest.Mono)...)
	for _, test := range []struct {
		text     string
		emphasis richtext.Emphasis
	}{
		{strings.Repeat(" ", 16) + "|\nmmmmmmmm\t|\ni\ti\t|\n日 月 😀        |\n█─━ ✓" + strings.Repeat(" ", 11) + "|", richtext.Monospace},
		{"i\t|\nmm\t|", 0},
	} {
		b := s.set(test.text, 400, 8, richtext.Span{End: len(test.text), Emphasis: test.emphasis})
		columns := columnsOf(b, '|')
		for _, column := range columns {
			if round(column) != round(columns[0]) || len(columns) != b.Lines() {
				t.Errorf("%q has its bars at %v", test.text, columns)
				break
			}
		}
	}
}

func TestSpansAreDrawnInTheirColours(t *testing.T) {
	red, blue := color.NRGBA{R: 255, A: 255}, color.NRGBA{B: 255, A: 255}
	b := setterOf(t, "", []string{}...).set("██ ll    ", 300, 1,
		richtext.Span{End: len("██"), Foreground: value.Some(red)},
		richtext.Span{Start: len("██ "), End: len("██ ll"), Emphasis: richtext.Strikethrough},
		richtext.Span{Start: len("██ ll"), End: len("██ ll    "), Background: value.Some(blue)})
	picture := drawn(b)
	// The row of the strike crosses both blocks, both letters and the painted spaces.
	var colours []string
	for x := range picture.Rect.Dx() {
		c := picture.RGBAAt(x, 2+b.rules[0].Min.Y)
		if name := fmt.Sprintf("%02x%02x%02x", c.R, c.G, c.B); len(colours) == 0 || colours[len(colours)-1] != name {
			colours = append(colours, name)
		}
	}
	if got, want := strings.Join(colours, " "), "000000 ff0000 000000 ffffff 0000ff 000000"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTilesMeetWithoutSeams(t *testing.T) {
	fonttest.All(t)
	s := setterOf(t, "DejaVu Sans Mono", fonttest.Mono)
	for _, tile := range []string{"█", "─", "━", "▄"} {
		for _, size := range []float32{13, 15, 22.5} {
			var b Block
			b.Set(s.library, "x"+strings.Repeat(tile, 12), nil, Options{Size: size, Width: 400, MaxLines: 1})
			picture := drawn(&b)
			if _, solid := measureInk(picture); solid == 0 {
				t.Errorf("%s at %g has no solid ink", tile, size)
			}
			for y := range picture.Rect.Dy() {
				row := picture.Pix[picture.PixOffset(b.Width()/4, y):][:4*(b.Width()/2)]
				if !bytes.Equal(row[4:], row[:len(row)-4]) {
					t.Errorf("%s at %g has a seam in row %d", tile, size, y)
				}
			}
		}
	}
}

func inkOf(b *Block) (ink image.Rectangle) {
	for _, g := range b.glyphs {
		ink = ink.Union(g.Bounds().Add(g.at))
	}
	return ink
}

func TestAlignmentFollowsTheDirection(t *testing.T) {
	s := newSetter(t)
	for text, thirds := range map[string][3]int{"abc": {0, 1, 2}, "אבג": {2, 1, 0}} {
		for align, want := range thirds {
			var b Block
			b.Set(s.library, text, nil, Options{Size: 15, Width: 300, MaxLines: 1, Align: Align(align)})
			b.Place(300)
			if ink := inkOf(&b); ink.Min.X/100 != want {
				t.Errorf("%s with alignment %d is at %v", text, align, ink)
			}
		}
	}
}

func TestTallScriptsStayInsideTheirBlock(t *testing.T) {
	fonttest.All(t)
	s := setterOf(t, "Noto Sans", fonttest.Regular, fonttest.Nastaliq, fonttest.Tibetan)
	for _, text := range []string{"نستعلیق کیجیے تبدیلیاں", "گھنٹی بجیگی\nمحفوظ کیجیے", "བསྒྲུབས་སྐྱོང་ཧྐྵྨླྺྼྻྂ"} {
		b := s.set(text, 300, 2)
		height := b.Place(300)
		if ink := inkOf(b); height <= b.Lines()*LineHeight(15) || ink.Min.Y < -2 || ink.Max.Y > height+2 {
			t.Errorf("%s has ink at %v, in a block %d high", text, ink, height)
		}
	}
}

func TestOutlineCoversWhatIsDrawn(t *testing.T) {
	b := newSetter(t).set("Hg אב", 300, 1)
	b.Place(b.Width())
	var box image.Rectangle
	path, advance := b.Outline()
	for _, s := range path {
		end := s.ArgsSlice()[len(s.ArgsSlice())-1]
		box = box.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(int(end.X), b.Baseline()+int(end.Y))))
	}
	if ink := inkOf(b); !box.In(ink.Inset(-2)) || !ink.In(box.Inset(-2)) || round(advance) != round(b.lines[0].width) {
		t.Errorf("the outline covers %v and advances %g; the ink covers %v", box, advance, ink)
	}
}

func TestVariableFontsLookAsInPango(t *testing.T) {
	fonttest.All(t)
	built := filepath.Join(t.TempDir(), "built.otf")
	must(t, os.WriteFile(built, fonttest.Build(t, "Built").Variable(t).Bytes(), 0o600))
	for path, family := range map[string]string{built: "Built", fonttest.Variable: "Inter"} {
		for _, weight := range []int{400, 850} {
			const text = "Backup finished: 80%"
			description := fmt.Sprintf("%s 64px @wght=%d", family, weight)
			var b Block
			b.Set(setterOf(t, description, path).library, text, nil, Options{Size: 64, Width: 2000, MaxLines: 1})
			ours, _ := measureInk(drawn(&b))
			theirs, _ := measureInk(pangoView(t, path, description, text))
			if ours < 5000 || ours < 0.95*theirs || ours > 1.05*theirs {
				t.Errorf("%s has %.0f pixels of ink, and %.0f in Pango", description, ours, theirs)
			}
		}
	}
}

func TestBlankFontStillShowsItsText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "blank.ttf")
	must(t, os.WriteFile(path, fonttest.Build(t, "Hollow").Blank().Bytes(), 0o600))
	b := setterOf(t, "Hollow", path).set("Backup finished", 300, 1)
	b.Place(300)
	if len(b.glyphs) != len("Backupfinished") {
		t.Errorf("%d glyphs have ink", len(b.glyphs))
	}
}
