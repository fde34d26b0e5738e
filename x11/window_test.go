package x11

import (
	"image"
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/testdesk"
)

func TestShowMoveAndClose(t *testing.T) {
	onEveryDesktop(t, func(t *testing.T, r *rig) {
		w := r.show(spot)
		for _, bounds := range []image.Rectangle{spot, image.Rect(10, 20, 700, 300), image.Rect(500, 500, 530, 510)} {
			testdesk.Must(t, w.Present(solidFrame(bounds, green)))
			r.awaitColor(green, bounds)
			if got := r.Toasts(); !slices.Equal(got, []image.Rectangle{bounds}) {
				t.Errorf("windows at %v, want one at %v", got, bounds)
			}
		}
		w.Close()
		r.awaitColor(green, image.Rectangle{})
	})
}

func TestInputReachesTheWindowUnderneath(t *testing.T) {
	onEveryDesktop(t, func(t *testing.T, r *rig) {
		app := r.OpenApp(image.Rect(100, 100, 600, 400))
		r.show(spot)
		target := image.Pt(300, 175)
		r.Click(target)
		r.Type("hello")
		testdesk.Eventually(t, "the click and the keys", func() bool {
			return slices.Equal(app.Clicks(), []image.Point{target}) && app.Typed() == "hello"
		})
		if app.FocusLosses() != 0 || !app.Focused() {
			t.Errorf("the app lost the focus %d times", app.FocusLosses())
		}
		r.awaitColor(red, spot)
	})
}
