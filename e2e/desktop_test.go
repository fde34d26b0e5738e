package e2e

import (
	"image"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// The desktop's services are stand-ins here. e2e/desktops has the real ones.

func TestToastsWaitBehindAnOverview(t *testing.T) {
	t.Parallel()
	// Each starts a service, and returns its switch.
	for name, startShell := range map[string]func(*testdesk.Desk) func(bool){
		"gnome": func(d *testdesk.Desk) func(bool) { return d.StartShellOverview(false).SetOpen },
		"kwin": func(d *testdesk.Desk) func(bool) {
			kwin := d.StartKWinEffects()
			return func(open bool) { kwin.SetActive(map[bool]string{true: "overview", false: "blur"}[open]) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t, "")
			setOpen := startShell(s.desk)
			s.show("app", "Before", painted(red))
			s.awaitPill(red)
			setOpen(true)
			s.awaitStatus("covered", true)
			s.awaitEmpty(0)
			urgent := s.enqueue(toast{"app", "", "During", brief, high})
			time.Sleep(300 * time.Millisecond) // Longer than it would last.
			s.status().expect(t, record{"locked": false, "visible": uint32(0), "waiting": uint32(2)})
			mentions(t, s.desk.Run("toastctl", "doctor"), "covers the screen")

			setOpen(false)
			s.awaitHidden(urgent, "expired")
			s.awaitPill(red)
		})
	}
}

func TestTheIdleTimeFollowsTheConfig(t *testing.T) {
	s := start(t, "[idle]\nafter_ms = 3600000")
	monitor := s.desk.StartIdleMonitor()
	monitor.AwaitWatch(time.Hour)
	s.configure("[idle]\nafter_ms = 7200000")
	monitor.AwaitWatch(2 * time.Hour)
	monitor.SetIdleFor(2 * time.Hour)
	s.awaitStatus("idle", true)
	monitor.SetIdleFor(0)
	s.awaitStatus("idle", false)
}

func TestTheTextScaleIsFollowedOnWayland(t *testing.T) {
	s := newSession(t)
	s.useSway(false)
	portal := s.desk.StartPortal(testdesk.NoPreference)
	s.startDaemon("")
	s.show("app", "Larger text", painted(red))
	before := s.awaitPill(red)
	portal.Set("org.gnome.desktop.interface", "text-scaling-factor", 2.0)
	s.awaitPillThat(red, "wider", func(body image.Rectangle) bool { return body.Dx() > before.Dx()*3/2 })
}

// Weston, like GNOME, has toastd run on Xwayland.
func TestWhatXwaylandCannotDoIsSaidUnlessAServiceDoesIt(t *testing.T) {
	s := newSession(t)
	s.desk.StartWeston()
	s.startDaemon("")
	warnings := func(args ...string) string {
		result := s.desk.Try("toastctl", args...)
		equal(t, "the exit code", result.Code, 0)
		return result.Stderr
	}
	keepOn := []string{"show", "--keep-screen-on", "--token", "film", "--duration", "5m", "Playing"}
	mentions(t, warnings("app", "set", "chat", "--over-fullscreen=false"), "warning:", "fullscreen")
	equal(t, "the warnings", warnings("app", "set", "chat", "--over-fullscreen=true"), "")
	mentions(t, warnings(keepOn...), "warning:", "keep-screen-on")
	covered := []string{`"check":"lock"`, `"check":"idle"`, `"check":"keep-screen-on"`}
	mentions(t, s.desk.Run("toastctl", "doctor", "--json"), covered...)

	s.desk.StartScreenSaver("org.gnome.ScreenSaver", false)
	s.desk.StartIdleMonitor().AwaitWatch(2 * time.Minute)
	sessionManager := s.desk.StartInhibitService(testdesk.GNOMEInhibit)
	sessionManager.AwaitInhibitors(1)
	equal(t, "the warnings", warnings(keepOn...), "")
	report := s.desk.Run("toastctl", "doctor", "--json")
	mentions(t, report, `"check":"fullscreen"`)
	for _, finding := range covered {
		if strings.Contains(report, finding) {
			t.Errorf("doctor still has %s:\n%s", finding, report)
		}
	}
	s.desk.Run("toastctl", "dismiss", "--all")
	sessionManager.AwaitInhibitors(0)
}

func TestAskingXwaylandForTheFocusedOfTwoMonitorsWarns(t *testing.T) {
	s := newSession(t)
	s.desk.StartWeston()
	s.startDaemon("")
	warnings := func(output string) string {
		return s.desk.Try("toastctl", "show", "--output", output, "Hello").Stderr
	}
	equal(t, "the warnings with one monitor", warnings("focused"), "")
	s.desk.Run("xrandr", "--setmonitor", "second", "640/170x720/190+640+0", "none")
	testdesk.Eventually(t, "a warning", func() bool { return strings.Contains(warnings("focused"), "which monitor is in use") })
	equal(t, "the warnings for a monitor that is known", warnings("primary"), "")
}

func TestDoctorGivesAScaleThatToastsCannotBeDrawnAt(t *testing.T) {
	s := newSession(t)
	s.useSway(false).Msg("output * scale 1.5")
	s.startDaemon("")
	mentions(t, s.desk.Run("toastctl", "doctor"), "at scale 1.5 (toasts are drawn at 2)")
}
