package fonts

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func saved(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "built.otf")
	testdesk.Must(t, os.WriteFile(path, data, 0o600))
	return path
}

// silhouette sums an outline up in a way that does not depend on where its contours start.
func silhouette(path []ot.Segment) (sum [6]float32) {
	var controls float32
	for _, s := range path {
		for _, p := range s.ArgsSlice()[:len(s.ArgsSlice())-1] {
			sum[4] += p.X
			sum[5] += p.Y
			controls++
		}
	}
	box := bounds(path)
	return [6]float32{box.min.X, box.min.Y, box.max.X, box.max.Y, sum[4] / max(1, controls), sum[5] / max(1, controls)}
}

func TestOutlinesAgreeWithGoTextWhereItIsCorrect(t *testing.T) {
	fonttest.All(t)
	for _, test := range []struct {
		path string
		aspect
	}{
		{fonttest.Regular, regular}, {fonttest.Nastaliq, regular}, {fonttest.CJK, regular},
		{fonttest.Variable, regular}, {fonttest.Variable, aspect{250, 100, false}}, {fonttest.Variable, aspect{820, 100, true}},
	} {
		ours := faceOf(t, test.path, test.aspect)
		data, err := os.ReadFile(test.path)
		testdesk.Must(t, err)
		loaders, err := ot.NewLoaders(bytes.NewReader(data))
		testdesk.Must(t, err)
		whole, err := font.NewFont(loaders[0])
		testdesk.Must(t, err)
		theirs := font.NewFace(whole)
		theirs.SetVariations(test.variations())
		compared := 0
		// The steps grow, to reach every subfont of the CJK font.
		for id := font.GID(0); id < 1<<16-1; id += 1 + id/400 {
			want, ok := theirs.GlyphDataOutline(id)
			if !ok {
				break
			}
			got, err := ours.outline(id)
			a, b := silhouette(got), silhouette(want.Segments)
			if err != nil || !slices.EqualFunc(a[:], b[:], func(x, y float32) bool { return max(x-y, y-x) <= 1.5 }) {
				t.Fatalf("%s at %v, glyph %d: got %v (%v), want %v", test.path, test.aspect, id, a, err, b)
			}
			compared++
		}
		if compared < 500 || ours.inHeap {
			t.Errorf("%s: %d glyphs were compared, and the font is in the heap: %v", test.path, compared, ours.inHeap)
		}
	}
}

func TestVariableFontIsSpacedAsByHarfBuzz(t *testing.T) {
	fonttest.All(t)
	for _, weight := range []int{400, 700} {
		words := madeUpWords("office AVATAR", "A V T o f y. r, W a 1")
		checkShaping(t, faceOf(t, fonttest.Variable, aspect{weight, 100, false}), "en", words, fmt.Sprintf("--variations=wght=%d", weight))
	}
}

func TestCFF2GlyphsAreWholeAndVary(t *testing.T) {
	source := faceOf(t, saved(t, fonttest.Build(t, "Source").Bytes()), regular)
	path := saved(t, fonttest.Build(t, "Built").Variable(t).Bytes())
	for weight, growth := range map[int]float32{400: 1, 650: 1.125, 900: 1.25} {
		face := faceOf(t, path, aspect{weight, 100, false})
		for _, char := range "AgQ8%i" {
			id, _ := face.font.NominalGlyph(char)
			want, err := source.outline(id)
			testdesk.Must(t, err)
			got, err := face.outline(id)
			testdesk.Must(t, err)
			if off := bounds(got).max.Y - growth*bounds(want).max.Y; len(got) != len(want) || max(off, -off) > 3 || face.inHeap {
				t.Errorf("%c at weight %d has %d of %d segments, and is %g too tall", char, weight, len(got), len(want), off)
			}
		}
	}
}

func TestVariableFontNeedNotVaryItsWidths(t *testing.T) {
	built := fonttest.Build(t, "Built").Variable(t)
	want := faceOf(t, saved(t, built.Bytes()), regular).SpaceWidth(15)
	delete(built, "HVAR")
	if got := faceOf(t, saved(t, built.Bytes()), aspect{700, 100, false}).SpaceWidth(15); got != want || got == 0 {
		t.Errorf("a space is %g wide, want %g", got, want)
	}
}

func TestScrambledOutlinesEndInAnErrorOrAGlyph(t *testing.T) {
	fonttest.All(t)
	variable, err := os.ReadFile(fonttest.Variable)
	testdesk.Must(t, err)
	random, cff2 := rand.New(rand.NewPCG(5, 5)), fonttest.Build(t, "Built").Variable(t).Bytes()
	for _, test := range []struct {
		table string
		good  []byte
	}{{"CFF2", cff2}, {"glyf", variable}, {"gvar", variable}} {
		face, failures := faceOf(t, saved(t, test.good), aspect{700, 100, false}), 0
		for range 100 {
			data := bytes.Clone(test.good)
			dir, err := fontFile{SectionReader: sectionOf(data)}.directory(0)
			testdesk.Must(t, err)
			_, start, size := dir.table(test.table).Outer()
			for range 200 {
				data[start+random.Int64N(min(size, 1<<(8+random.IntN(9))))] = uint8(random.Uint32())
			}
			failures += oneIf(guarded(func() error {
				err := face.openGlyphs(dir)
				for id := font.GID(0); id < 40 && err == nil; id++ {
					_, err = face.drawOutline(id, Pen{Size: 15, Script: language.Han})
				}
				return err
			}) != nil)
		}
		if failures == 0 {
			t.Errorf("no damage to %s was noticed", test.table)
		}
	}
}

func TestSbixPicturesAreDrawn(t *testing.T) {
	const ppem, side, left, bottom = 40, 32, 4, -8
	red := image.NewRGBA(image.Rect(0, 0, side, side))
	for i := 0; i < len(red.Pix); i += 4 {
		copy(red.Pix[i:], "\xff\x00\x00\xff")
	}
	var encoded bytes.Buffer
	testdesk.Must(t, png.Encode(&encoded, red))
	built := fonttest.Build(t, "Pictures")
	plain := faceOf(t, saved(t, built.Bytes()), regular)
	heart, _ := plain.font.NominalGlyph('♥')
	spade, _ := plain.font.NominalGlyph('♠')
	pictures := map[font.GID][]byte{
		heart: slices.Concat(fonttest.Words(left, bottom), []byte("png "), encoded.Bytes()),
		spade: slices.Concat(fonttest.Words(0, 0), []byte("dupe"), fonttest.Words(heart)),
	}
	var offsets, data []byte
	for id := range built.Glyphs() + 1 {
		offsets = append(offsets, fonttest.Longs(4+4*(built.Glyphs()+1)+len(data))...)
		data = append(data, pictures[font.GID(id)]...)
	}
	built["sbix"] = slices.Concat(fonttest.Words(1, 1), fonttest.Longs(1, 12), fonttest.Words(ppem, 72), offsets, data)

	face := faceOf(t, saved(t, built.Blank().Bytes()), regular)
	for id := range pictures {
		glyph := face.Glyph(id, Pen{Size: ppem / 2}).Color
		if glyph == nil || glyph.Rect != image.Rect(2, -12, 18, 4) || glyph.RGBAAt(8, -4) != (color.RGBA{R: 255, A: 255}) {
			t.Errorf("glyph %d is not a red square in its place: %v", id, face.library.Problems())
		}
	}
	if !face.Has('♥') || face.Has('♦') || !strings.Contains(fmt.Sprint(face.library.Problems()), "U+2666") {
		t.Errorf("the font should have only the characters with pictures: %v", face.library.Problems())
	}
}
