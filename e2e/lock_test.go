package e2e

import (
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// lock starts a screen saver that is active, and waits for the daemon to notice.
func (s *session) lock() *testdesk.ScreenSaver {
	s.t.Helper()
	saver := s.desk.StartScreenSaver("org.freedesktop.ScreenSaver", true)
	s.awaitStatus("locked", true)
	return saver
}

func TestALockedScreenHidesAndHoldsToasts(t *testing.T) {
	t.Parallel()
	// Each starts a service after the daemon, and returns its switch.
	for name, startLocker := range map[string]func(*testdesk.Desk) func(bool){
		"freedesktop": func(d *testdesk.Desk) func(bool) {
			return d.StartScreenSaver("org.freedesktop.ScreenSaver", false).SetActive
		},
		"gnome": func(d *testdesk.Desk) func(bool) { return d.StartScreenSaver("org.gnome.ScreenSaver", false).SetActive },
		"logind": func(d *testdesk.Desk) func(bool) {
			logind := d.StartLogind(testdesk.Sessions{Locked: map[string]bool{"c1": false, "c2": true}, Display: "c1"})
			return func(locked bool) { logind.SetLocked("c1", locked) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSession(t)
			s.desk.StartSystemBus()
			s.useX11()
			s.startDaemon("")
			setLocked := startLocker(s.desk)
			first := s.show("app", "Before", painted(red))
			s.awaitPill(red)

			setLocked(true)
			s.awaitEmpty(0)
			urgent := s.enqueue(toast{"app", "", "During", brief, options{"priority": "high"}})
			time.Sleep(300 * time.Millisecond) // Longer than it would last.
			s.status().expect(t, record{"locked": true, "visible": uint32(0), "waiting": uint32(2)})
			s.expectEvents(event{first, shown})
			s.awaitEmpty(0)

			setLocked(false)
			s.expectEvents(event{first, shown}, event{urgent, shown}, event{urgent, "expired"})
			s.awaitPill(red)
			equal(t, "the changes of Locked", s.changesOf("Locked"), []any{true, false})
		})
	}
}

func TestALockerThatCrashesReleasesToasts(t *testing.T) {
	s := start(t, "")
	saver := s.lock()
	id := s.pin("app", "Held", nil)
	saver.Stop()
	s.awaitShown(id)
}

func TestAFrozenSystemBusDoesNotStopTheStart(t *testing.T) {
	s := newSession(t)
	s.desk.StartSystemBus().Signal(syscall.SIGSTOP)
	s.useX11()
	s.startDaemon("")
	s.awaitShown(s.pin("app", "Shown", nil))
}
