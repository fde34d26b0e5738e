package render

import (
	"image"
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

func TestOnlyARadiusOfZeroSquaresFramesCoversAndBars(t *testing.T) {
	r, cover, bar := newBareRenderer(), color.RGBA{G: 0xff, A: 0xff}, color.RGBA{B: 0xff, A: 0xff}
	for _, name := range layout.BuiltinNames() {
		for _, radius := range []int{0, 24} {
			m := theme.DefaultMetrics()
			m.Radius, m.Shadow = radius, false
			side := map[bool]int{false: m.IconSize, true: 64}[name == "media"]
			var p Picture
			mustDraw(t, r, &p, sample{
				Layout: name, Icon: testdesk.Solid(image.Pt(side, side), cover), HasProgress: true, Progress: 50,
				Options: model.Options{BarColor: value.Some(color.NRGBA(bar))},
			}, m, screen(1))
			cornerIs := func(c color.RGBA) bool {
				corner := testdesk.ColorBounds(p.Pixels, c).Min
				return p.Pixels.RGBAAt(corner.X, corner.Y) == c
			}
			frame, square := p.Pixels.RGBAAt(0, 0).A == 0xff, radius == 0
			if frame != square || cornerIs(bar) != square || name == "media" && cornerIs(cover) != square {
				t.Errorf("%s at radius %d: square frame %v, bar %v, picture %v", name, radius, frame, cornerIs(bar), cornerIs(cover))
			}
		}
	}
}
