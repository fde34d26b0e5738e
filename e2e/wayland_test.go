package e2e

import (
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestInputReachesTheWindowUnderneathOnSway(t *testing.T) {
	s := newSession(t)
	x := s.desk.StartX11(testdesk.X11Options{})
	wev := s.useSway(true).StartWev()
	s.startDaemon("")
	mentions(t, s.daemon.Output(), "backend=wayland", "has layer-shell")
	s.show("app", "Click right through me", painted(red))
	inside := s.awaitPill(red).Min.Add(image.Pt(40, 20))
	x.Click(inside)
	x.Type("a")
	s.eventually("the click and the key", func() bool {
		return slices.Equal(wev.Clicks(), []image.Point{inside}) && slices.Equal(wev.Keys(), []string{"a"})
	})
	s.awaitPill(red)

	s.daemon.Stop()
	s.awaitNoDaemon()
	s.startDaemon("", "--backend", "x11")
	s.status().expect(t, record{"backend": "x11"})
}

func TestAToastFollowsARotationOnSway(t *testing.T) {
	s := newSession(t)
	sway := s.useSway(false)
	s.startDaemon("")
	s.show("app", "Block", block(t, red))
	s.awaitAt(0, red, home)
	sway.Msg("output * transform 90")
	s.awaitAt(0, red, rect(250, 696, 100, 40))
}

func TestWestonFallsBackToXwayland(t *testing.T) {
	s := newSession(t)
	s.desk.StartWeston()
	s.failsToStart([]string{"--backend", "wayland"}, exitUnavailable, "layer-shell", "--backend x11")
	s.startDaemon("")
	mentions(t, s.daemon.Output(), "backend=x11", "no wlr-layer-shell")
	id := s.show("app", "A view", options{"view": swatch(t, 120, 40, red), "gravity": "center"})
	var window string
	s.eventually("a window to come to rest on Xwayland", func() bool {
		window = s.desk.Try("xwininfo", "-name", "Toast").Stdout
		return strings.Contains(window, "IsViewable") && strings.Contains(window, "-geometry 120x40+580+340")
	})
	mentions(t, window, "Depth: 32")
	s.dismiss(id)
	s.eventually("the window to go", func() bool { return !strings.Contains(s.desk.Try("xwininfo", "-name", "Toast").Stdout, "IsViewable") })
}

// The tests below use the scripted compositor, as sway 1.7 cannot do what they need.

func startScripted(t *testing.T) (*session, *testcompositor.Compositor) {
	t.Helper()
	s := newSession(t)
	compositor := testcompositor.Start(t, s.desk, testcompositor.Options{})
	s.startDaemon("")
	return s, compositor
}

func TestWithNoOutputTheQueueWaits(t *testing.T) {
	s, compositor := startScripted(t)
	first := s.show("app", "First", nil)
	compositor.Unplug(testcompositor.DefaultOutput.Name)
	s.awaitStatus("visible", uint32(0))
	s.enqueue(toast{"app", "First", "First", brief, nil})
	second := s.pin("app", "Second", nil)
	time.Sleep(300 * time.Millisecond) // Longer than the first would last.
	expectTexts(t, s.list(), "First", "Second")

	compositor.SetOutput(testcompositor.Output{Name: "LATER", Area: image.Pt(width, height), Scale: 1})
	s.expectEvents(event{first, shown}, event{first, "expired"}, event{second, shown})
	s.eventually("a toast on the new output", func() bool {
		surfaces := compositor.Surfaces()
		return len(surfaces) == 1 && surfaces[0].Output == "LATER" && surfaces[0].Namespace == "toastd"
	})
}

func TestAToastMovesWhenItsOutputIsUnplugged(t *testing.T) {
	s, compositor := startScripted(t)
	awaitOn := func(output string, bounds image.Rectangle) {
		t.Helper()
		s.eventually("the toast on "+output, func() bool {
			surfaces := compositor.Surfaces()
			return len(surfaces) == 1 && surfaces[0].Output == output && surfaces[0].Bounds == bounds
		})
	}
	compositor.SetOutput(testcompositor.Output{Name: "DOCK", Area: image.Pt(width, height), Scale: 2})
	id := s.show("app", "Block", block(t, red).and(options{"output": "DOCK"}))
	awaitOn("DOCK", home)
	compositor.Unplug("DOCK")
	awaitOn(testcompositor.DefaultOutput.Name, rect(590, 616, 100, 40))
	s.expectEvents(event{id, shown})
}

func TestAScreenThatIsOffDoesNotStallTheQueue(t *testing.T) {
	s, compositor := startScripted(t)
	compositor.HoldFrames(true)
	first := s.enqueue(toast{"app", "", "First", brief, nil})
	second := s.enqueue(toast{"app", "", "Second", brief, nil})
	s.expectEvents(event{first, shown}, event{first, "expired"}, event{second, shown}, event{second, "expired"})
	s.eventually("the last toast to leave", func() bool { return len(compositor.Surfaces()) == 0 })
}

func TestFractionalScale(t *testing.T) {
	s, compositor := startScripted(t)
	s.show("app", "A view", options{"view": swatch(t, 120, 40, red)})
	compositor.SetOutput(testcompositor.Output{Name: testcompositor.DefaultOutput.Name, Area: image.Pt(width, height), Scale: 1.5})
	s.eventually("a redrawn toast", func() bool {
		surfaces := compositor.Surfaces()
		return len(surfaces) == 1 && surfaces[0].Bounds == rect(340, 496, 120, 40) && testdesk.ColorBounds(surfaces[0].Pixels, red) == rect(0, 0, 180, 60)
	})
}
