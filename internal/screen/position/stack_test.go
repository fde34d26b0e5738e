package position

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/core/placement"

	"github.com/toastd/toastd/internal/value"
)

func TestStackGrowsAwayFromTheEdgeUntilFull(t *testing.T) {
	for gravity, want := range map[string]image.Rectangle{
		"bottom": image.Rect(400, 48, 600, 736),
		"top":    image.Rect(400, 64, 600, 752),
		"center": image.Rect(400, 27, 600, 773),
	} {
		p := Of(placement.Options{Gravity: at(t, gravity)}, area)
		var taken []image.Rectangle
		var all image.Rectangle
		for place, fits := p.Stack(taken, size); fits; place, fits = p.Stack(taken, size) {
			taken = append(taken, place)
			all = all.Union(place)
		}
		if all != want {
			t.Errorf("%s: the stack takes %v, want %v", gravity, all, want)
		}
	}
}

func TestToastsOfAnyPlacementsThatFitDoNotOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	gravities := []string{"top", "bottom", "center", "left", "top|right", "bottom|left", "bottom|fill-horizontal"}
	moved := 0
	for range 500 {
		var taken []image.Rectangle
		for range 8 {
			p := Of(placement.Options{Gravity: at(t, gravities[random.IntN(len(gravities))]), Y: value.Some(random.IntN(200))}, area)
			size := image.Pt(50+random.IntN(500), 30+random.IntN(150))
			place, fits := p.Stack(taken, size)
			if !fits {
				continue
			}
			if slices.ContainsFunc(taken, place.Overlaps) || p.Confine(place) != place || place.Size() != size {
				t.Fatalf("a toast of %v went to %v, among %v", size, place, taken)
			}
			if place != p.Place(size) {
				moved++
			}
			taken = append(taken, place)
		}
	}
	if moved < 500 {
		t.Errorf("only %d toasts had to make way, so this shows little", moved)
	}
}
