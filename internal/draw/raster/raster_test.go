package raster

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"
)

func noise(random *rand.Rand, r image.Rectangle) *image.RGBA {
	img := image.NewRGBA(r)
	for i := range r.Dx() * r.Dy() {
		v := random.Uint32()
		img.Set(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx(), color.NRGBA{uint8(v), uint8(v >> 8), uint8(v >> 16), uint8(v >> 24)})
	}
	return img
}

func TestBlendingAgreesWithImageDraw(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		src, c := noise(random, image.Rect(-3, 2, 9, 10)), color.NRGBA{200, 100, 30, uint8(random.Uint32())}
		mask := image.NewAlpha(src.Rect)
		draw.Draw(mask, mask.Rect, src, src.Rect.Min, draw.Src)
		offset := image.Pt(random.IntN(40)-20, random.IntN(30)-15)
		place := src.Rect.Add(offset)
		for name, test := range map[string]struct {
			paint        func(*image.RGBA)
			source, mask image.Image
		}{
			"Fill":  {func(dst *image.RGBA) { Fill(dst, place, c) }, image.NewUniform(c), nil},
			"Mask":  {func(dst *image.RGBA) { Mask(dst, offset, mask, c) }, image.NewUniform(c), mask},
			"Tint":  {func(dst *image.RGBA) { Tint(dst, offset, src, c) }, image.NewUniform(c), mask},
			"Image": {func(dst *image.RGBA) { Image(dst, offset, src) }, src, nil},
		} {
			got := noise(random, image.Rect(0, 0, 12, 12))
			want := image.NewRGBA(got.Rect)
			copy(want.Pix, got.Pix)
			test.paint(got)
			draw.DrawMask(want, place, test.source, src.Rect.Min, test.mask, src.Rect.Min, draw.Over)
			for i := range got.Pix {
				if max(got.Pix[i], want.Pix[i])-min(got.Pix[i], want.Pix[i]) > 2 {
					t.Fatalf("%s at %v: byte %d is %d, want %d", name, offset, i, got.Pix[i], want.Pix[i])
				}
			}
		}
	}
}

func TestShrinkingAveragesTheAreaUnderEachPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		from := image.Pt(1+random.IntN(12), 1+random.IntN(12))
		to := image.Pt(1+random.IntN(from.X), 1+random.IntN(from.Y))
		src, dst := noise(random, image.Rectangle{Max: from}.Add(image.Pt(5, -2))), image.NewRGBA(image.Rectangle{Max: to})
		Scale(dst, src)
		// On a grid that both sizes divide, the average is a plain mean.
		want := make([]float64, len(dst.Pix))
		for y := range from.Y * to.Y {
			for x := range from.X * to.X {
				for c := range 4 {
					want[dst.PixOffset(x/from.X, y/from.Y)+c] += float64(src.Pix[y/to.Y*src.Stride+x/to.X*4+c]) / float64(from.X*from.Y)
				}
			}
		}
		for i, v := range dst.Pix {
			if math.Abs(float64(v)-want[i]) > 0.51 {
				t.Fatalf("%v to %v: byte %d is %d, want %.1f", from, to, i, v, want[i])
			}
		}
	}
}

func TestHardenKeepsColours(t *testing.T) {
	img := &image.RGBA{Pix: []byte{10, 20, 30, 127, 100, 50, 0, 200, 1, 2, 3, 255}}
	Harden(img)
	if want := []byte{0, 0, 0, 0, 128, 64, 0, 255, 1, 2, 3, 255}; string(img.Pix) != string(want) {
		t.Errorf("got %v, want %v", img.Pix, want)
	}
}
