package e2e

import (
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestAFrozenBusHoldsNeitherToastsNorTheExit(t *testing.T) {
	s := newSession(t)
	s.desk.StartSystemBus()
	logind := s.desk.StartLogind(testdesk.Sessions{Locked: map[string]bool{"c1": false}, Display: "c1"})
	s.useX11()
	s.startDaemon("")
	first := s.enqueue(toast{"app", "", "Expires", 2000, painted(red)})
	second := s.enqueue(toast{"app", "", "Stays" + strings.Repeat(" ", 4000), forever, painted(green)})
	s.awaitShown(first)

	testdaemon.FreezeFullBus(s.conn, s.daemon, s.bus)
	s.awaitPill(green)
	logind.SetLocked("c1", true)
	s.awaitEmpty(0)
	logind.SetLocked("c1", false)
	s.awaitPill(green)
	s.bus.Signal(syscall.SIGCONT)
	s.expectEvents(event{first, shown}, event{first, "expired"}, event{second, shown})

	testdaemon.FreezeFullBus(s.conn, s.daemon, s.bus)
	s.daemon.Signal(syscall.SIGTERM)
	equal(t, "the exit code", s.daemon.Wait(), 0)
	s.bus.Signal(syscall.SIGCONT)
}
