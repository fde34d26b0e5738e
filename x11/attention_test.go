package x11

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var (
	attentive = display.Attention{}
	locked    = display.Attention{Locked: true}
	covered   = display.Attention{Covered: true}
	idle      = display.Attention{Idle: true}
)

// watchAttention returns a function that checks the next report.
func (r *rig) watchAttention(idleAfter time.Duration) (expect func(display.Attention)) {
	reports := make(chan display.Attention, 1024)
	r.backend.WatchAttention(idleAfter, func(a display.Attention) { reports <- a })
	return func(want display.Attention) {
		r.t.Helper()
		if got := testdesk.Receive(r.t, "a report of attention", reports); got != want {
			r.t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

// expectAttention checks the state once all events so far have been handled.
func (r *rig) expectAttention(want display.Attention) {
	r.t.Helper()
	r.sync()
	r.watchAttention(0)(want)
}

func TestLockedBehindI3lock(t *testing.T) {
	onEveryDesktop(t, func(_ *testing.T, r *rig) {
		expect := r.watchAttention(0)
		expect(attentive)
		locker := r.StartI3lock()
		expect(locked)
		locker.Stop()
		expect(attentive)
	})
}

func TestLockedBehindXScreenSaver(t *testing.T) {
	r := twoMonitors(t, "openbox")
	setBlanked := r.StartXScreenSaver()
	expect := r.watchAttention(0)
	expect(attentive)
	setBlanked(true)
	expect(locked)
	setBlanked(false)
	expect(attentive)
}

func TestAFullscreenAppIsNoLocker(t *testing.T) {
	onDesktops(t, func(_ *testing.T, r *rig) {
		r.OpenApp(image.Rect(50, 50, 250, 150)).SetFullscreen(true)
		r.expectAttention(attentive)
	}, "openbox", "i3")
}

func TestAnUnknownCoverCountsOnlyOnEveryMonitor(t *testing.T) {
	r := twoMonitors(t, "bare")
	r.OpenNamedPopup("Clock", right.Bounds, green)
	r.expectAttention(attentive)
	testdesk.Must(t, r.open("right").Present(solidFrame(corner, red)))
	r.awaitColor(red, corner.Add(right.Bounds.Min))

	r.OpenNamedPopup("Clock", left.Bounds, green)
	r.expectAttention(covered)
	r.awaitColor(red, image.Rectangle{})
}

func TestAnOverlayThatIsShapedLateIsNoLocker(t *testing.T) {
	r := newRig(t, "bare")
	overlay := r.OpenPopup(image.Rectangle{Max: r.Size}, green)
	r.expectAttention(locked)
	overlay.LetClicksThrough()
	r.expectAttention(attentive)
	r.show(spot)
}

func TestACompositorsOverlayIsNoLocker(t *testing.T) {
	r := newRig(t, "bare")
	r.MapCompositorOverlay()
	r.expectAttention(attentive)
}

func TestALiveWallpaperIsNoLocker(t *testing.T) {
	r := newRig(t, "openbox")
	r.OpenLiveWallpaper(green)
	r.expectAttention(attentive)
	r.show(spot)
}

func TestIdleUntilThePointerMoves(t *testing.T) {
	r := newRig(t, "bare")
	reports := make(chan display.Attention, 1024)
	r.backend.WatchAttention(100*time.Millisecond, func(a display.Attention) { reports <- a })
	testdesk.Eventually(t, "the user to go idle", func() bool { return len(reports) > 0 && <-reports == idle })
	// On a slow machine the user can be idle again before the return is noticed.
	moves := 0
	testdesk.Eventually(t, "the user to come back", func() bool {
		moves++
		r.MovePointer(image.Pt(moves%100, 10))
		return len(reports) > 0 && <-reports == attentive
	})
	testdesk.Eventually(t, "the user to go idle again", func() bool { return len(reports) > 0 && <-reports == idle })
	r.watchAttention(time.Hour)(attentive)
}

func (r *rig) expectLimitations(want ...display.Feature) {
	r.t.Helper()
	var got []display.Feature
	for _, limitation := range r.backend.Limitations() {
		got = append(got, limitation.Feature)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("the limitations are %v, want %v", got, want)
	}
}

func TestLimitations(t *testing.T) {
	newRig(t, "bare").expectLimitations()
	startServer(t, testdesk.X11Options{Without: []string{"MIT-SCREEN-SAVER"}}).connect().expectLimitations(display.FeatureKeepScreenOn)
}
