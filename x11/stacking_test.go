package x11

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestStaysAboveLaterWindows(t *testing.T) {
	onEveryDesktop(t, func(_ *testing.T, r *rig) {
		r.show(spot)
		app := r.OpenApp(image.Rect(100, 100, 600, 400))
		r.awaitColor(red, spot)
		popup := r.OpenPopup(spot.Inset(-10), green)
		r.awaitColor(green, spot.Inset(-10))
		r.awaitColor(red, spot)
		for _, raise := range []func(){app.Raise, popup.Raise} {
			raise()
			r.awaitColor(red, spot)
		}
	})
}

func TestNeverAboveALocker(t *testing.T) {
	onEveryDesktop(t, func(t *testing.T, r *rig) {
		earlier := r.show(spot)
		locker := r.StartI3lock()
		r.awaitColor(red, image.Rectangle{})
		r.sync()
		damage := r.WatchDamage()
		testdesk.Must(t, earlier.Present(solidFrame(spot.Inset(5), red)))
		testdesk.Must(t, r.open(display.Focused).Present(solidFrame(corner, green)))
		r.sync()
		if got := testdesk.Foreground(r.Screenshot(), testdesk.X11LockColor); !got.Empty() {
			t.Errorf("something shows over the locker at %v", got)
		}
		// i3lock would have covered a toast again at once. A compositor repaints regardless.
		for len(damage) > 0 && !screenOf(earlier).Translucent {
			if area := (<-damage).Area; area == corner || area == spot.Inset(5) {
				t.Errorf("a toast flashed over the locker at %v", area)
			}
		}
		locker.Stop()
		r.awaitColor(red, spot.Inset(5))
		r.awaitColor(green, corner)
	})
}

func TestLockerThatWasThereFirst(t *testing.T) {
	r := startServer(t, testdesk.X11Options{})
	// Like slock's, this window has no name or class.
	locker := r.OpenPopup(image.Rectangle{Max: r.Size}, green)
	testdesk.Must(t, r.connect().open(display.Focused).Present(solidFrame(spot, red)))
	r.AwaitToasts(1)
	if r.pixel(spot.Min) != green {
		t.Error("the toast is over the locker")
	}
	locker.Close()
	r.awaitColor(red, spot)
}

func TestGivesUpAFightForTheTop(t *testing.T) {
	r := newRig(t, "bare")
	raises := r.OpenPopup(spot.Inset(-10), green).InsistOnTop()
	testdesk.Must(t, r.open(display.Focused).Present(solidFrame(spot, red)))
	testdesk.Eventually(t, "the fight to start", func() bool { return raises() > 1 })
	testdesk.Eventually(t, "the fight to end", func() bool {
		before := raises()
		for range 10 {
			r.sync()
			if r.pixel(spot.Min) != green {
				return false
			}
		}
		return raises() == before
	})
}
