package x11

import (
	"image"
	"maps"
	"os"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestKeepScreenOnIsAlwaysReleased(t *testing.T) {
	r := newRig(t, "bare")
	awake := solidFrame(spot, red)
	awake.KeepScreenOn = true
	expect := func(after string, want bool) {
		t.Helper()
		r.sync()
		if got := r.ScreenSaverSuspended(); got != want {
			t.Errorf("after %s, suspended is %v", after, got)
		}
	}
	first, second := r.show(spot), r.open(display.Focused)
	expect("a plain frame", false)
	for _, w := range []display.Window{first, first, second} {
		testdesk.Must(t, w.Present(awake))
	}
	expect("frames that ask for it", true)
	first.Close()
	expect("closing one of two", true)
	testdesk.Must(t, second.Present(solidFrame(spot, red)))
	expect("a frame without it", false)
	testdesk.Must(t, second.Present(awake))
	second.Close()
	expect("closing the last", false)
	testdesk.Must(t, r.open(display.Focused).Present(awake))
	expect("a new toast", true)
	testdesk.Must(t, r.backend.Close())
	testdesk.Eventually(t, "the release on disconnecting", func() bool { return !r.ScreenSaverSuspended() })
}

func TestResourcesStayFlat(t *testing.T) {
	r := newRig(t, "bare")
	conn := r.backend.(*backend).conn
	measure := func(rounds int) map[string]int {
		for round := range rounds {
			// More windows than are kept for reuse, and now and then one too large to keep.
			windows := make([]display.Window, 6)
			for i := range windows {
				size := image.Pt(10+(round*7+i*31)%200, 10+round%40)
				if round%25 == 0 && i == 0 {
					size = image.Pt(1000, 600)
				}
				windows[i] = r.open(display.Focused)
				testdesk.Must(t, windows[i].Present(solidFrame(image.Rectangle{Max: size}, red)))
			}
			for _, w := range windows {
				w.Close()
			}
		}
		r.sync()
		counts := r.Resources()
		// A shared buffer that was outsize is only replaced when it is next needed.
		if counts["ShmSeg"] > 2 {
			t.Errorf("%d shared segments", counts["ShmSeg"])
		}
		delete(counts, "ShmSeg")
		descriptors, err := os.ReadDir("/proc/self/fd")
		testdesk.Must(t, err)
		counts["descriptors"] = len(descriptors)
		return counts
	}
	before, after := measure(10), measure(200)
	if before["WINDOW"] == 0 || !maps.Equal(before, after) {
		t.Errorf("resources went from %v to %v", before, after)
	}
	for range 100 {
		if id := conn.NewID() & conn.Setup.ResourceIdMask; id > 130 {
			t.Fatalf("id %d is in use after 1260 toasts: ids are not recycled", id)
		}
	}
}
