package e2e

import (
	"image"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// onEachX11Desktop runs a test on a bare server, with a window manager, and
// with a compositing manager too.
func onEachX11Desktop(t *testing.T, test func(*testing.T, *session, *x11Screen)) {
	t.Parallel()
	for _, programs := range []string{"bare", "openbox", "openbox+picom"} {
		t.Run(programs, func(t *testing.T) {
			s := newSession(t)
			x := s.useX11()
			if strings.Contains(programs, "openbox") {
				x.StartOpenbox()
			}
			if strings.Contains(programs, "picom") {
				x.StartPicom()
			}
			s.startDaemon("")
			test(t, s, x)
		})
	}
}

func TestDBusSendShowsTextThatOutlivesIt(t *testing.T) {
	onEachX11Desktop(t, func(t *testing.T, s *session, _ *x11Screen) {
		// A slow machine can miss two seconds, and then gets another try.
		var sent time.Time
		s.eventually("text on screen", func() bool {
			if s.status()["visible"] == uint32(0) {
				sent = time.Now()
				s.desk.Run("dbus-send", dbusSend("--print-reply", "EnqueueToast", "string:backup", "string:", "string:Backup finished", "int32:0")...)
			}
			body := testdesk.ColorBounds(s.screenshot(0), darkPill).Inset(-1)
			text := s.ink(body)
			return s.atBottomCenter(body) && text.Dx() > 80 && text.Dy() > 8 && text.In(body.Inset(8))
		})
		seen := s.lastShot
		s.awaitEmpty(0)
		notBefore(t, "the toast left", sent, 2*time.Second)
		s.sync()
		s.history()[0].expect(t, record{"app": "backup", "text": "Backup finished", "reason": "expired"})
		s.lastShot = seen
	})
}

func TestInputReachesTheWindowUnderneathOnX11(t *testing.T) {
	onEachX11Desktop(t, func(t *testing.T, s *session, x *x11Screen) {
		app := x.OpenApp(rect(100, 300, 600, 280))
		s.show("app", "Click right through me", painted(red))
		inside := s.awaitPill(red).Min.Add(image.Pt(40, 20))
		x.Click(inside)
		x.Type("hi")
		s.eventually("the keys", func() bool { return app.Typed() == "hi" })
		equal(t, "clicks", app.Clicks(), []image.Point{inside})
		equal(t, "losses of focus", app.FocusLosses(), 0)
		s.awaitPill(red)

		window := strconv.Itoa(int(x.ToastIDs()[0]))
		mentions(t, s.desk.Run("xprop", "-id", window), `= "Toast"`, "_NET_WM_WINDOW_TYPE_NOTIFICATION")
		mentions(t, s.desk.Run("xwininfo", "-id", window), "Override Redirect State: yes")
	})
}

func TestAVisibleToastFollowsTheCompositor(t *testing.T) {
	s := newSession(t)
	x := s.useX11()
	s.startDaemon("")
	id := s.show("app", "Half transparent", options{"background": hex(red) + "80"})
	expectOpaqueAndShaped := func() {
		t.Helper()
		body := s.awaitPill(red)
		s.eventually("no shadow", func() bool { return testdesk.Foreground(s.screenshot(0), wallpaper) == body })
		equal(t, "the corner", s.lastShot.RGBAAt(body.Min.X, body.Min.Y), wallpaper)
	}
	expectOpaqueAndShaped()

	picom := x.StartPicom()
	body := s.awaitPill(halfway(red, wallpaper))
	if shadow := testdesk.Foreground(s.lastShot, wallpaper); !body.Inset(-4).In(shadow) {
		t.Errorf("the toast is at %v, and its shadow at %v", body, shadow)
	}
	picom.Stop()
	expectOpaqueAndShaped()
	s.expectEvents(event{id, shown})
}

func TestAToastMovesWhenItsMonitorIsUnplugged(t *testing.T) {
	s := newSession(t)
	x := s.useX11Of(image.Pt(2*width, height))
	x.addOutput()
	x.focus(1)
	s.startDaemon("")
	id := s.show("app", "Block", block(t, red))
	s.awaitAt(1, red, home)
	x.SetMonitors(x11Monitors[0])
	s.awaitAt(0, red, home)
	s.awaitEmpty(1)
	s.expectEvents(event{id, shown})
}

func TestAToastIsRepaintedWhenUncovered(t *testing.T) {
	s := newSession(t)
	x := s.useX11()
	s.startDaemon("")
	s.show("app", "Under a menu", painted(red))
	body, before := s.awaitPill(red), s.lastShot
	x.OpenPopup(body.Inset(-10), green).Close()
	s.eventually("the same picture", func() bool { return testdesk.Difference(before, s.screenshot(0)).Empty() })
}
