package presenter

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/value"
)

// These tests need a fake clock, or a display that misbehaves at an exact
// moment. Package e2e has the rest.

func TestABurstOfUpdatesCostsOneFrameOfTheDisplay(t *testing.T) {
	for refresh, want := range map[time.Duration]string{0: "16ms frame", 7 * time.Millisecond: "7ms frame", time.Second: "33.333333ms frame"} {
		onFakeClock(t, 0, func(r *rig) {
			r.refresh = refresh
			r.show(text("First"))
			for range 100 {
				r.show(text("Update"))
			}
			r.expect("0s frame", "0s drawn 1", want)
		})
	}
}

func TestAFadeStartsAtOnceAndNothingTicksAfterIt(t *testing.T) {
	onFakeClock(t, 120*time.Millisecond, func(r *rig) {
		r.show(text("Text"))
		if len(r.opacities) != 1 || r.opacities[0] == 0 {
			r.t.Fatalf("the first frames have the opacities %v", r.opacities)
		}
		r.wait(time.Second)
		if len(r.opacities) < 6 || !slices.IsSorted(r.opacities) || slices.Max(r.opacities) != 255 {
			r.t.Errorf("the fade has the opacities %v", r.opacities)
		}
		before := r.looks
		r.wait(time.Hour)
		if r.looks != before {
			r.t.Errorf("the presenter looked %d times at a toast that was still", r.looks-before)
		}
	})
}

func TestALockRemovesAToastWithoutAFade(t *testing.T) {
	onFakeClock(t, 120*time.Millisecond, func(r *rig) {
		r.show(text("Text"))
		r.wait(time.Second)
		r.log = nil
		r.Show(scene.Scene{Look: r.look, Obscured: true})
		r.expect("1s close")
	})
}

func TestAToastThatLeftAndReturnedBetweenFramesIsReportedAgain(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		content := text("Text")
		r.show(content)
		r.Show(scene.Scene{Look: r.look, Toasts: []scene.Toast{{ID: 1, Offer: 2, Content: content}}})
		r.wait(time.Second)
		if r.reports["drawn"] != 2 || len(r.opacities) != 1 {
			r.t.Errorf("got %q, want one frame and two reports", r.log)
		}
	})
}

func TestACrowdedToastThatTurnsUrgentGetsRoom(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		first, second := text("First"), text("Second")
		first.Placement.Y = value.Some(600) // At the top, so the stack has room for one.
		second.Placement = first.Placement
		r.show(first, second)
		r.wait(time.Second)
		urgent := *second
		urgent.Priority = value.Some(model.High)
		r.show(first, &urgent)
		r.expect("0s frame", "0s drawn 1", "0s crowded 2", "1s frame", "1s drawn 2", "1s close", "1s crowded 1")
	})
}

func TestAFrameThatFindsNoBufferIsTriedAgain(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.presentErr = display.ErrBusy
		r.show(text("Text"))
		r.wait(time.Second)
		r.change(func() { r.presentErr = nil })
		r.expect("1s frame", "1s drawn 1")
	})
}

func TestAFrameThatIsRefusedEndsItsToast(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.presentErr = errors.New("out of memory")
		r.show(text("Text"))
		r.expect("0s close", "0s error 1")
	})
}

func TestAnOutputThatGoesAtAnyMomentCostsNoToast(t *testing.T) {
	for looks := 1; looks <= 3; looks++ {
		onFakeClock(t, 0, func(r *rig) {
			r.goneAtLook = looks
			r.show(text("Text"))
			for range 3 {
				r.wait(time.Second)
				r.change(func() {})
			}
			if r.reports["drawn"] != 1 || r.reports["error"] != 0 || r.looks < looks {
				r.t.Errorf("with the output gone at look %d: %q", looks, r.log)
			}
		})
	}
}

func TestAnUpdateRescuesAToastWhoseEarlierContentFails(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.disk = make(chan struct{})
		r.show(withSlowIcon("Slow"))
		r.wait(100 * time.Millisecond)
		r.show(text("Updated meanwhile"))
		r.refuseNextFrame = true
		close(r.disk)
		r.expect("100ms frame", "100ms drawn 1")
	})
}

func TestAStreamOfImagesEndsOnTheLast(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		for width := 1; width <= 50; width++ {
			var data bytes.Buffer
			content := text("")
			err := png.Encode(&data, image.NewGray(image.Rect(0, 0, width, 10)))
			if err == nil {
				content.View, err = images.FromBytes(data.Bytes())
			}
			if err != nil {
				r.t.Fatal(err)
			}
			r.show(content)
			r.wait(time.Millisecond)
		}
		r.wait(time.Second)
		if frames := len(r.opacities); frames < 3 || frames > 10 || r.bounds.Dx() != 50 {
			r.t.Errorf("there were %d frames, the last at %v", frames, r.bounds)
		}
	})
}

func TestAnUpdateOfAnAbandonedToastGetsItsOwnTry(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		r.refuseNextFrame = true
		r.show(text("Fails"))
		r.show(text("Works"))
		r.wait(time.Hour)
		if r.reports["error"] != 1 || r.reports["drawn"] != 1 {
			t.Errorf("got %q, want one error and then the update drawn", r.log)
		}
	})
}
