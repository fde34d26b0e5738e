package raster

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"
)

func TestBrushPaintsAsMaskDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	anyColor := func() color.NRGBA {
		return color.NRGBA{uint8(random.Uint32()), uint8(random.Uint32()), uint8(random.Uint32()), uint8(min(random.IntN(400), 255))}
	}
	mask := image.NewAlpha(image.Rect(-2, -2, 14, 14))
	for i := range mask.Pix {
		mask.Pix[i] = uint8(i)
	}
	var brush Brush
	for range 200 {
		want, got := image.NewRGBA(image.Rect(0, 0, 20, 20)), image.NewRGBA(image.Rect(0, 0, 20, 20))
		Fill(want, want.Rect, anyColor())
		Fill(want, image.Rect(0, 0, 8, 20), anyColor())
		copy(got.Pix, want.Pix)
		c, offset := anyColor(), image.Pt(random.IntN(30)-5, random.IntN(10))
		Mask(want, offset, mask, c)
		brush.Load(c, got, offset)
		brush.Paint(got, offset, mask)
		if !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("%v at %v differs", c, offset)
		}
	}
}
