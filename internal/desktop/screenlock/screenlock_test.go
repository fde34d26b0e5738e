package screenlock

import (
	"log/slog"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func newDesk(t *testing.T) *testdesk.Desk {
	desk := testdesk.New(t)
	desk.StartBus()
	return desk
}

// watch returns a check on the next change.
func watch(t *testing.T, desk *testdesk.Desk) (expect func(locked bool)) {
	changes := make(chan bool, 16)
	Watch(t.Context(), desk.Connect(), desk.Getenv, slog.New(slog.DiscardHandler), func(locked bool) { changes <- locked })
	return func(want bool) {
		t.Helper()
		if got := testdesk.Receive(t, "a change", changes); got != want {
			t.Fatalf("locked = %v, want %v", got, want)
		}
	}
}

func TestScreenSaversWithNoSystemBus(t *testing.T) {
	desk := newDesk(t)
	early := desk.StartScreenSaver("org.freedesktop.ScreenSaver", true)
	expect := watch(t, desk)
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
			expect := watch(t, desk)
			expect(true)
			logind.SetLocked(c.want, false)
			expect(false)
		})
	}
}

func TestLogindComesAndGoes(t *testing.T) {
	desk := newDesk(t)
	system := desk.StartSystemBus()
	expect := watch(t, desk)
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
	votes := newTally(t.Context(), slog.New(slog.DiscardHandler), func(bool) { t.Error("another session locked this one") })
	l := &logind{votes: votes, session: logindPath + "/session/mine"}
	l.propertiesChanged(buswatch.Owner{}, &dbus.Signal{
		Path: logindPath + "/session/other",
		Body: []any{sessionInterface, map[string]dbus.Variant{"LockedHint": dbus.MakeVariant(true)}, []string{}},
	})
}

func TestLockedWhileAnyServiceSaysSo(t *testing.T) {
	var changes []bool
	votes := newTally(t.Context(), slog.New(slog.DiscardHandler), func(locked bool) { changes = append(changes, locked) })
	votes.set("a", false)
	votes.set("a", true)
	votes.set("b", true)
	votes.set("a", false)
	if !slices.Equal(changes, []bool{true}) {
		t.Fatalf("changes = %v while one service is still locked", changes)
	}
	votes.set("b", false)
	if !slices.Equal(changes, []bool{true, false}) {
		t.Fatalf("changes = %v after both unlocked", changes)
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
		var locked atomic.Bool
		for _, known := range Watch(t.Context(), desk.Connect(), desk.Getenv, slog.New(slog.DiscardHandler), locked.Store) {
			testdesk.Receive(t, "the state to be known", known)
		}
		if locked.Load() != test.locked {
			t.Errorf("%s: locked = %v", name, locked.Load())
		}
	}
}
