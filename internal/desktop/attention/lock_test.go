package attention

import (
	"log/slog"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// watchLock returns a check on the next change.
func watchLock(t *testing.T, desk *testdesk.Desk) (expect func(locked bool)) {
	w := watch(t, desk, Options{})
	return func(locked bool) {
		t.Helper()
		w.expect(display.Attention{Locked: locked})
	}
}

func TestScreenSaversWithNoSystemBus(t *testing.T) {
	desk := newDesk(t)
	early := desk.StartScreenSaver("org.freedesktop.ScreenSaver", true)
	expect := watchLock(t, desk)
	expect(true)
	early.Stop()
	expect(false)
	for _, desktop := range []string{"freedesktop", "gnome", "mate", "cinnamon", "xfce"} {
		saver := desk.StartScreenSaver("org."+desktop+".ScreenSaver", true)
		expect(true)
		saver.SetActive(false)
		expect(false)
		saver.SetActive(true)
		expect(true)
		saver.Stop()
		expect(false)
	}
}

func TestLogindFindsTheSession(t *testing.T) {
	for name, c := range map[string]struct{ variable, caller, want string }{
		"from the environment": {"a", "b", "a"},
		"from the process":     {"", "b", "b"},
		"as a user service":    {"", "", "c"},
		"with a stale id":      {"gone", "", "c"},
	} {
		t.Run(name, func(t *testing.T) {
			desk := newDesk(t)
			desk.StartSystemBus()
			desk.Setenv("XDG_SESSION_ID", c.variable)
			locked := map[string]bool{"a": false, "b": false, "c": false, "other": false}
			locked[c.want] = true
			logind := desk.StartLogind(testdesk.Sessions{Locked: locked, Caller: c.caller, Display: "c"})
			expect := watchLock(t, desk)
			expect(true)
			logind.SetLocked(c.want, false)
			expect(false)
		})
	}
}

func TestLogindComesAndGoes(t *testing.T) {
	desk := newDesk(t)
	system := desk.StartSystemBus()
	expect := watchLock(t, desk)
	logind := desk.StartLogind(testdesk.Sessions{Locked: map[string]bool{"a": true}})
	logind.SetDisplay("a")
	expect(true)
	logind.SetDisplay("")
	expect(false)
	logind.SetDisplay("a")
	expect(true)
	logind.Stop()
	expect(false)
	desk.StartLogind(testdesk.Sessions{Locked: map[string]bool{"a": true}, Display: "a"})
	expect(true)
	system.Stop()
	expect(false)
}

func TestOtherSessionsDoNotCount(t *testing.T) {
	reports := newReports(t.Context(), slog.New(slog.DiscardHandler), func(display.Attention) { t.Error("another session locked this one") })
	l := &logind{reports: reports, session: logindPath + "/session/mine"}
	l.handlePropertiesChanged(buswatch.Owner{}, &dbus.Signal{
		Path: logindPath + "/session/other",
		Body: []any{sessionInterface, map[string]dbus.Variant{"LockedHint": dbus.MakeVariant(true)}, []string{}},
	})
}

func TestTheLockIsProvidedOnlyByAServiceThatIsKnownToReportIt(t *testing.T) {
	desk := newDesk(t)
	desk.StartSystemBus()
	logind := desk.StartLogind(testdesk.Sessions{Locked: map[string]bool{"a": false}, Display: "a"})
	desk.StartInhibitService(testdesk.FreedesktopInhibit)
	w := watch(t, desk, Options{})
	if w.Provides(display.FeatureLock) {
		t.Fatal("a hint that nothing has set, or a service without GetActive, counts as knowing the lock")
	}

	saver := desk.StartScreenSaver("org.mate.ScreenSaver", false)
	testdesk.Eventually(t, "the screen saver to count", func() bool { return w.Provides(display.FeatureLock) })
	saver.Stop()
	testdesk.Eventually(t, "the screen saver to stop counting", func() bool { return !w.Provides(display.FeatureLock) })

	logind.SetLocked("a", true)
	logind.SetLocked("a", false)
	w.expect(display.Attention{Locked: true})
	w.expect(display.Attention{})
	if !w.Provides(display.FeatureLock) {
		t.Error("a hint that has been set does not count")
	}

	desk.Setenv("XDG_CURRENT_DESKTOP", "niri")
	if !watch(t, desk, Options{}).Provides(display.FeatureLock) {
		t.Error("niri's hint does not count")
	}
}

func TestTheStateAtTheStartComesBeforeItIsCalledKnown(t *testing.T) {
	for name, test := range map[string]struct {
		start  func(*testdesk.Desk)
		locked bool
	}{
		"no services":  {func(*testdesk.Desk) {}, false},
		"screen saver": {func(d *testdesk.Desk) { d.StartScreenSaver("org.xfce.ScreenSaver", true) }, true},
		"logind": {func(d *testdesk.Desk) {
			d.StartSystemBus()
			d.StartLogind(testdesk.Sessions{Locked: map[string]bool{"a": true}, Display: "a"})
		}, true},
	} {
		desk := newDesk(t)
		test.start(desk)
		if locked := len(watch(t, desk, Options{}).changes) == 1; locked != test.locked {
			t.Errorf("%s: locked = %v", name, locked)
		}
	}
}
