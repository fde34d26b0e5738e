package presenter

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestASmallImageIsInTheFirstFrameAndIsKept(t *testing.T) {
	for _, file := range [][]byte{testdesk.EncodePNG(image.NewGray(image.Rect(0, 0, 48, 48))), []byte(`<svg><circle r="9"/></svg>`)} {
		onFakeClock(t, 0, func(r *rig) {
			var drawn []*artJob
			for range 2 {
				icon, err := images.FromBytes(file)
				testdesk.Must(t, err)
				content := text("Text")
				content.Icon = icon
				r.show(content)
				drawn = append(drawn, r.toasts[0].surfaces[0].artwork[0])
				r.show()
				r.wait(time.Second)
			}
			if want := []string{"0s frame", "0s drawn 1", "16ms close", "1s frame", "1s drawn 1", "1.016s close"}; !slices.Equal(r.log, want) {
				t.Errorf("got %q, want %q", r.log, want)
			}
			if drawn[0].result.Pixels == nil || drawn[0] != drawn[1] {
				t.Errorf("%.8q was drawn twice, or not at all", file)
			}
		})
	}
}
