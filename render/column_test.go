package render

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/core/placement"
	"github.com/toastd/toastd/internal/core/theme"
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

func TestLeaningContentLooksLikeThatOfAWidenedToast(t *testing.T) {
	r, toast := newBareRenderer(), sample{Title: "A title", Text: "Longer words below", Style: theme.Info}
	for _, anchor := range []placement.Anchor{placement.Near, placement.Center, placement.Far} {
		leaning, widened := screen(1), screen(1)
		leaning.Column = Column{Width: 400, Anchor: anchor, Leans: true}
		widened.Column = Column{Widened: 400, Anchor: anchor}
		if !same(drawn(t, r, toast, leaning), drawn(t, r, toast, widened)) {
			t.Errorf("anchor %v: they differ", anchor)
		}
	}
}

func TestContentThatIsWrappedToFitItsColumnDoesNotLean(t *testing.T) {
	r, toast := newBareRenderer(), sample{Text: "A message with more words than fit above a bar"}
	leaning, upright := screen(1), screen(1)
	leaning.Column = Column{Width: widthWithBar, Anchor: placement.Far, Leans: true}
	upright.Column = Column{Width: widthWithBar, Anchor: placement.Far}
	if got := drawn(t, r, toast, leaning); got.Body.Dx() != widthWithBar || !same(got, drawn(t, r, toast, upright)) {
		t.Errorf("it leans, in a body of %v", got.Body)
	}
}
