package render

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/core/placement"
)

func TestAFrameWidensAroundContentThatStaysWhereItWas(t *testing.T) {
	r := newBareRenderer()
	for _, rtl := range []bool{false, true} {
		toast := sample{Text: "a", RTL: rtl, Layout: `{"row": [{"text": "{text}", "background": "#f00"}]}`}
		for _, anchor := range []placement.Anchor{placement.Near, placement.Center, placement.Far} {
			onScreen := func(widened int) (content image.Rectangle, width int) {
				target := screen(1)
				target.Column = Column{Widened: widened, Anchor: anchor}
				p := drawn(t, r, toast, target)
				slack := target.Area.X - p.Body.Dx()
				left := map[placement.Anchor]int{placement.Center: slack / 2, placement.Far: slack}[anchor]
				return boundsOf(p, red).Add(image.Pt(left, 0)), p.Body.Dx()
			}
			want, _ := onScreen(0)
			for _, widened := range []int{300, 301} {
				if got, width := onScreen(widened); got != want || got.Empty() || width != widened {
					t.Errorf("rtl %v, anchor %v: in a frame of %d, asked to be %d, it went from %v to %v", rtl, anchor, width, widened, want, got)
				}
			}
		}
	}
}
