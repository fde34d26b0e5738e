package presenter

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestASmallImageIsDrawnWithinThePassAndKept(t *testing.T) {
	a := &artwork{
		loader: images.NewLoader(func(string) string { return "" }), jobs: map[artKey]*artJob{},
		loaded: func() { t.Error("another pass was asked for") },
	}
	slot := images.Slot{Box: image.Pt(24, 24)}
	for _, file := range [][]byte{testdesk.EncodePNG(image.NewGray(image.Rect(0, 0, 48, 48))), []byte(`<svg><circle r="9"/></svg>`)} {
		var drawn [2]images.Icon
		for i := range drawn {
			source, err := images.FromBytes(file)
			testdesk.Must(t, err)
			drawn[i], err = a.load(source, slot, false)
			testdesk.Must(t, err)
			a.sweep()
		}
		if drawn[0].Pixels != drawn[1].Pixels {
			t.Errorf("%.8q was drawn twice", file)
		}
	}
}
