package presenter

import (
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

func withSlowIcon(words string) *model.Content {
	content := text(words)
	content.Icon = images.Named("on-a-slow-disk")
	return content
}

func (r *rig) expectReports(want ...string) {
	r.t.Helper()
	got := slices.DeleteFunc(slices.Clone(r.log), func(line string) bool { return strings.HasSuffix(line, "frame") })
	if !slices.Equal(got, want) {
		r.t.Errorf("got %q, want %q", got, want)
	}
}

func TestALatePictureIsLeftOutAndAddedWhenItComes(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		slow := withSlowIcon("Slow")
		slow.Lane = value.Some(model.Status)
		r.disk = make(chan struct{})
		r.show(slow)
		r.wait(time.Minute)
		r.expectReports("50ms drawn 1")
		without := r.bounds.Dx()
		r.expectRest()

		close(r.disk)
		r.wait(time.Minute)
		r.expectReports("50ms drawn 1")
		if r.bounds.Dx() < without+24 {
			t.Errorf("the toast is %d wide with its icon, and was %d without", r.bounds.Dx(), without)
		}
	})
}

// hold keeps a task under way for a toast's app and lane, until the test ends it.
func (r *rig) hold(among *tasks, content *model.Content) (held *task, end func()) {
	gate := make(chan struct{})
	held = among.start(appLaneOf(content), func() { <-gate })
	r.start = time.Now()
	return held, func() {
		close(gate)
		r.wait(time.Second)
	}
}

func TestASlowDrawingHoldsUpOnlyItsOwnApp(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		same, other := text("Same"), text("Other")
		same.App, other.App = "slow", "quick"
		held, end := r.hold(&r.renderers.tasks, same)
		r.renderers.all[0].task = held
		r.show(same, other)
		r.wait(time.Second)
		end()
		r.expectReports("0s drawn 2", "1s drawn 1")

		if first, second := r.windows[0].bounds(), r.windows[1].bounds(); first.Min.Y < second.Max.Y {
			t.Errorf("the first to be offered is at %v, and not between the edge and the second at %v", first, second)
		}
		r.show()
		r.wait(time.Second)
		if len(r.renderers.all) != 1 {
			t.Errorf("%d renderers are kept at rest", len(r.renderers.all))
		}
	})
}

func TestTextDoesNotMoveForAPictureThatIsBeingDecoded(t *testing.T) {
	photo, err := images.FromBytes(testdesk.EncodePNG(image.NewGray(image.Rect(0, 0, 1024, 1024))))
	testdesk.Must(t, err)
	onFakeClock(t, 0, func(r *rig) {
		content := text("Photo")
		content.Icon = photo
		_, end := r.hold(&r.artwork.tasks, content)
		r.show(content)
		r.wait(time.Second)
		end()
		r.expectReports("300ms drawn 1")
		if w := r.windows[0]; len(w.path) != 2 || w.path[0] != w.path[1] || w.pictures[0] == w.pictures[1] {
			t.Errorf("the frames are at %v with the checksums %v, want two pictures in one place", w.path, w.pictures)
		}
	})
}

func TestALayoutOfHugePicturesEndsAsAnError(t *testing.T) {
	onFakeClock(t, 0, func(r *rig) {
		content := withSlowIcon("Wall")
		wall := `{"overlay": [` + strings.Repeat(`{"picture": "{icon}", "size": 2000},`, 7) + `{"picture": "{icon}", "size": 2000}]}`
		testdesk.Must(t, content.Set("layout", value.Of(wall), nil))
		r.scale = 4
		r.show(content)
		r.expect("0s close", "0s error 1")
	})
}

func TestAToastThatFillsALargeScreenDoesNotFade(t *testing.T) {
	onFakeClock(t, 120*time.Millisecond, func(r *rig) {
		r.scale = 3
		r.show(anchored(t, "fill", text("Text")))
		r.wait(time.Second)
		r.show()
		r.expect("0s frame", "0s drawn 1", "1s close")
	})
}
