package x11

import (
	"flag"
	"image"
	"image/color"
	"testing"

	"pgregory.net/rapid"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/x11/xconn"
)

func TestCutOut(t *testing.T) {
	testdesk.Must(t, flag.Set("rapid.seed", "1"))
	testdesk.Must(t, flag.Set("rapid.nofailfile", "true"))
	rapid.Check(t, func(t *rapid.T) {
		size := image.Pt(rapid.IntRange(1, 5).Draw(t, "width"), rapid.IntRange(1, 8).Draw(t, "height"))
		// Cut from a wider picture, so that its stride is not its width.
		src := image.NewRGBA(image.Rect(0, 0, 9, 9)).SubImage(image.Rectangle{Max: size}).(*image.RGBA)
		straight := color.NRGBA{rapid.Byte().Draw(t, "red"), rapid.Byte().Draw(t, "green"), rapid.Byte().Draw(t, "blue"), 0}
		for i := range size.X * size.Y {
			straight.A = rapid.SampledFrom([]uint8{0, 127, 128, 230, 255}).Draw(t, "alpha")
			src.Set(i%size.X, i/size.X, straight)
		}
		dst := image.NewRGBA(src.Rect)
		covered := map[image.Point]int{}
		for _, r := range cutOut(dst.Pix, src, nil) {
			for i := range size.X * size.Y {
				if at := image.Pt(i%size.X, i/size.X); at.In(xconn.Rect(r.X, r.Y, r.Width, r.Height)) {
					covered[at]++
				}
			}
		}
		for i := range size.X * size.Y {
			at := image.Pt(i%size.X, i/size.X)
			if alpha := src.RGBAAt(at.X, at.Y).A; covered[at] != int(alpha/128) {
				t.Fatalf("%v has alpha %d and is covered %d times", at, alpha, covered[at])
			}
			want := color.RGBA{straight.B, straight.G, straight.R, 0xff}
			if got := dst.RGBAAt(at.X, at.Y); covered[at] > 0 && !testdesk.Near(got, want) {
				t.Fatalf("%v is %v, want %v", at, got, want)
			}
		}
	})
}
