package presenter

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/screen/position"
	"github.com/toastd/toastd/internal/value"
)

const fadeTime = 120 * time.Millisecond

func level(words string, percent int) *model.Content {
	content := text(words)
	content.Progress = value.Some(percent)
	content.Lane = value.Some(model.Status)
	return content
}

func anchored(t *testing.T, gravity string, content *model.Content) *model.Content {
	t.Helper()
	if err := content.Set("gravity", value.Of(gravity), nil); err != nil {
		t.Fatal(err)
	}
	return content
}

func bottomsOf(path []image.Rectangle) (bottoms []int) {
	for _, bounds := range path {
		bottoms = append(bottoms, bounds.Max.Y)
	}
	return bottoms
}

// expectRest checks that the presenter has stopped looking at the display.
func (r *rig) expectRest() {
	r.t.Helper()
	before := r.looks
	r.wait(time.Hour)
	if r.looks != before {
		r.t.Errorf("the presenter looked %d times at toasts that were still", r.looks-before)
	}
}

func TestAToastRisesIntoItsPlace(t *testing.T) {
	onFakeClock(t, fadeTime, func(r *rig) {
		r.show(text("Text"))
		r.wait(time.Second)
		if got, want := bottomsOf(r.windows[0].path), []int{542, 540, 539, 538, 537, 536, 536, 536}; !slices.Equal(got, want) {
			r.t.Errorf("its bottom went through %v, want %v", got, want)
		}
	})
}

func TestTheRestOfAStackGlidesIntoTheRoomThatOneLeaves(t *testing.T) {
	onFakeClock(t, fadeTime, func(r *rig) {
		first, second := text("First"), text("Second")
		r.show(first, second)
		r.wait(time.Second)
		gliding := r.windows[1]
		gliding.path = nil
		r.show(nil, second)
		r.wait(time.Second)
		if bottoms := bottomsOf(gliding.path); len(bottoms) < 6 || !slices.IsSorted(bottoms) || gliding.bounds().Max.Y != 536 {
			r.t.Errorf("its bottom went through %v", bottoms)
		}
		r.expectRest()
	})
}

func TestANewcomerDoesNotCoverANeighbourThatIsGliding(t *testing.T) {
	onFakeClock(t, fadeTime, func(r *rig) {
		bar := level("Volume", 50)
		r.show(text("First"), bar)
		r.wait(time.Second)
		r.show(nil, bar, text("Next"))
		for range 20 {
			if a, b := r.windows[1].bounds(), r.windows[2].bounds(); a.Overlaps(b) {
				r.t.Fatalf("%v overlaps %v", a, b)
			}
			r.wait(defaultRefresh)
		}
	})
}

func TestABarEasesToItsLevelFromTheFirstFrame(t *testing.T) {
	onFakeClock(t, fadeTime, func(r *rig) {
		r.show(level("Volume", 90))
		r.wait(time.Second)
		window := r.windows[0]
		atNinety := window.pictures[0]
		r.show(level("Volume", 10))
		r.wait(time.Second)
		atTen := window.pictures[len(window.pictures)-1]

		window.pictures = nil
		r.show(level("Volume", 90))
		if len(window.pictures) != 1 || window.pictures[0] == atTen || window.pictures[0] == atNinety {
			r.t.Fatalf("the first frame is not between the two levels")
		}
		r.wait(time.Second)
		if steps := slices.Compact(window.pictures); len(steps) < 6 || steps[len(steps)-1] != atNinety {
			r.t.Errorf("the bar took %d steps, or missed its level", len(steps))
		}
		r.expectRest()
	})
}

func TestNothingMovesWithoutAnimation(t *testing.T) {
	for _, byDesktop := range []bool{false, true} {
		span := time.Duration(0)
		if byDesktop {
			span = fadeTime
		}
		onFakeClock(t, span, func(r *rig) {
			r.look.Desktop.AnimationOff = byDesktop
			r.show(text("Hi"), level("Volume", 10))
			r.wait(time.Second)
			r.show(nil, level("Volume", 90))
			r.expect("0s frame", "0s drawn 1", "0s frame", "0s drawn 2", "1s close", "1s frame")
		})
	}
}

func TestAToastBeingReadStaysAsItIsWhenOthersArrive(t *testing.T) {
	onFakeClock(t, fadeTime, func(r *rig) {
		job := level("Copying", 50)
		r.show(job)
		r.wait(time.Second)
		r.windows[0].path = nil
		urgent, elsewhere := text("An urgent message that is much wider than the bar is"), text("Asks for a place nearby")
		urgent.Priority = value.Some(model.High)
		elsewhere.Placement.X = value.Some(30)
		place := r.bounds
		r.show(job, urgent, elsewhere)
		r.wait(time.Second)
		if moves := r.windows[0].path; moves != nil {
			r.t.Errorf("the job moved from %v through %v", place, moves)
		}
		second, third := r.windows[1].bounds(), r.windows[2].bounds()
		if second.Max.Y != place.Min.Y-position.StackGap || third.Max.Y != second.Min.Y-position.StackGap {
			r.t.Errorf("the toasts are at %v, %v and %v", place, second, third)
		}
	})
}

func TestALaneWithNoRoomOverlapsTheOtherRatherThanWait(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.show(anchored(t, "fill", text("All of the screen")), level("Volume", 50))
		r.expect("0s frame", "0s drawn 1", "0s frame", "0s drawn 2")
	})
}

func TestAStackHasOneWidth(t *testing.T) {
	for _, gravity := range []string{"bottom", "top|right"} {
		onFakeClock(t, 0, func(r *rig) {
			r.look.Config.MaxVisible = 3
			var contents []*model.Content
			for _, words := range []string{"Saved", "A message with many more words", "Short again"} {
				contents = append(contents, anchored(t, gravity, text(words)))
				r.show(contents...)
				r.wait(time.Second)
			}
			first := r.windows[0]
			for _, window := range r.windows[1:] {
				if got, want := window.bounds().Dx(), first.bounds().Dx(); got != want {
					r.t.Errorf("%s: one toast is %d wide and another %d", gravity, got, want)
				}
			}
			shift := first.bounds().Min.Add(first.bounds().Max).Sub(first.path[0].Min.Add(first.path[0].Max))
			if !shift.In(image.Rect(-1, 0, 2, 1)) {
				r.t.Errorf("%s: the first toast went through %v", gravity, first.path)
			}
		})
	}
}

func TestAJobDoesNotShrinkBack(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.show(level("Copying a file that has a very long name indeed", 10))
		r.wait(time.Second)
		r.show(level("Copying", 20))
		r.wait(time.Second)
		if path := r.windows[0].path; len(path) != 2 || path[0] != path[1] {
			r.t.Errorf("it went through %v", path)
		}
	})
}
