package e2e

import (
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// freezeFullBus stops the bus while the daemon has more to send than its socket holds.
func (s *session) freezeFullBus() {
	s.t.Helper()
	// The calls reach the daemon's socket while it is stopped, so that it
	// answers them when the bus is.
	s.daemon.Signal(syscall.SIGSTOP)
	for range 200 {
		s.conn.Object(toastName, toastPath).Go(toastName+".ListToasts", 0, nil)
	}
	testdesk.NameOwner(s.conn, toastName)
	s.bus.Signal(syscall.SIGSTOP)
	s.daemon.Signal(syscall.SIGCONT)
}

func TestAFrozenBusHoldsNeitherToastsNorTheExit(t *testing.T) {
	s := newSession(t)
	s.desk.StartSystemBus()
	logind := s.desk.StartLogind(testdesk.Sessions{Locked: map[string]bool{"c1": false}, Display: "c1"})
	s.useX11()
	s.startDaemon("")
	first := s.enqueue(toast{"app", "", "Expires", 2000, painted(red)})
	second := s.enqueue(toast{"app", "", "Stays" + strings.Repeat(" ", 4000), forever, painted(green)})
	s.awaitShown(first)

	s.freezeFullBus()
	s.awaitPill(green)
	logind.SetLocked("c1", true)
	s.awaitEmpty(0)
	logind.SetLocked("c1", false)
	s.awaitPill(green)
	s.bus.Signal(syscall.SIGCONT)
	s.expectEvents(event{first, shown}, event{first, "expired"}, event{second, shown})

	s.freezeFullBus()
	s.daemon.Signal(syscall.SIGTERM)
	equal(t, "the exit code", s.daemon.Wait(), 0)
	s.bus.Signal(syscall.SIGCONT)
}
