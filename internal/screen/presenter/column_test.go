package presenter

import (
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

func TestAMessageABarAndALabelMakeOneColumnInAnyOrder(t *testing.T) {
	for _, gravity := range []string{"bottom", "top|right", "top|left"} {
		for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			for _, pause := range []time.Duration{0, time.Second} {
				onFakeClock(t, fadeTime, func(r *rig) {
					kinds := []*model.Content{text("A message with more words than fit above a bar"), level("Copying", 40), text("Muted")}
					var contents []*model.Content
					for _, kind := range order {
						contents = append(contents, anchored(t, gravity, kinds[kind]))
						r.show(contents...)
						r.wait(pause)
					}
					r.wait(time.Second)
					for _, window := range r.windows[1:] {
						if got, want := window.bounds(), r.windows[0].bounds(); got.Min.X != want.Min.X || got.Max.X != want.Max.X {
							t.Errorf("%s, in the order %v, %v apart: %v does not line up with %v", gravity, order, pause, got, want)
						}
					}
					r.expectRest()
				})
			}
		}
	}
}

func TestAStackKeepsItsGapAndItsOrder(t *testing.T) {
	for _, gap := range []int{0, 30} {
		for _, newestFirst := range []bool{false, true} {
			onFakeClock(t, fadeTime, func(r *rig) {
				r.look.Config.Gap, r.look.Config.NewestFirst = gap, newestFirst
				var contents []*model.Content
				for _, words := range []string{"One", "Two\nlines", "Three"} {
					contents = append(contents, anchored(t, "top", text(words)))
					r.show(contents...)
					r.wait(time.Second)
				}
				fromEdge := slices.Clone(r.windows)
				if newestFirst {
					slices.Reverse(fromEdge)
				}
				top := 64
				for i, window := range fromEdge {
					if got := window.bounds().Min.Y; got != top {
						t.Errorf("gap %d, newest first %v: toast %d from the edge is at %d, want %d", gap, newestFirst, i, got, top)
					}
					top = window.bounds().Max.Y + gap
				}
			})
		}
	}
}
