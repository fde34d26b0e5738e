package e2e

import (
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// startWaiter runs notify-send until its notification closes.
func (s *session) startWaiter() *testdesk.Process {
	s.t.Helper()
	waiter := s.desk.Start("notify-send", "--wait", "-t", "0", "Waiting")
	s.awaitStatus("visible", uint32(1))
	return waiter
}

func TestReplaceEndsAWaitForANotification(t *testing.T) {
	s := start(t, patient)
	old, waiter := s.daemon, s.startWaiter()
	s.startDaemon("", "--replace")
	equal(t, "notify-send's exit code", waiter.Wait(), 0)
	equal(t, "the old daemon's exit code", old.Wait(), 0)
	s.status().expect(t, record{"pid": uint32(s.daemon.PID()), "notifications": true})
}

func TestReplaceEndsToastsWhileItStillHasItsName(t *testing.T) {
	s := start(t, "")
	listener, signals := s.desk.Connect(), make(chan *dbus.Signal, 9)
	testdesk.Must(t, listener.AddMatchSignal(dbus.WithMatchSender(toastName), dbus.WithMatchMember("ToastHidden")))
	listener.Signal(signals)
	s.pin("app", "Text", nil)
	s.startDaemon("", "--replace")
	heard := testdesk.Receive(t, "ToastHidden", signals)
	for heard.Name != toastName+".ToastHidden" {
		heard = testdesk.Receive(t, "ToastHidden", signals)
	}
	equal(t, "the reason", heard.Body[3], any("shutdown"))
}

func TestTurningNotificationsOffEndsAWaitForOne(t *testing.T) {
	s := start(t, patient)
	waiter := s.startWaiter()
	s.configure("")
	equal(t, "notify-send's exit code", waiter.Wait(), 0)
}

func TestReplaceTakesTheNamesFromADaemonThatHangs(t *testing.T) {
	s := start(t, patient)
	old := s.daemon
	old.Signal(syscall.SIGSTOP)
	s.startDaemon("", "--replace")
	s.status().expect(t, record{"pid": uint32(s.daemon.PID()), "notifications": true})
	old.Signal(syscall.SIGCONT)
	equal(t, "the old daemon's exit code", old.Wait(), 0)
}
