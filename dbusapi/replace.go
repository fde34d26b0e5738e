package dbusapi

import (
	"time"

	"github.com/godbus/dbus/v5"
)

// handOverTimeout bounds each wait for a daemon that is being replaced.
const handOverTimeout = time.Second

// succeedRunningDaemon asks a running toastd to stop, and waits until it has. It
// keeps its names to the end, because libnotify and other clients hear signals
// only from a name's owner: they would miss the end of its toasts, and wait for
// ever. Whatever fails here is left to TakeNames, which takes the names by force.
func (s *Server) succeedRunningDaemon() {
	var running string
	if s.askBus("GetNameOwner", toastName).Store(&running) != nil {
		return
	}
	// With this daemon next in line, the names are never without an owner, for
	// which the bus would start a third.
	if s.servesNotifications() {
		_, _ = s.requestName(notificationsName, joinLine)
	}
	_, _ = s.requestName(toastName, joinLine)

	s.conn.Bus.Object(running, toastPath).Go(toastName+".HandOver", dbus.FlagNoReplyExpected, nil)
	if s.awaitExit(running) {
		return
	}
	// A release without HandOver stops when it loses the main name. It can still
	// close its notifications under the other.
	if taken, _ := s.requestName(toastName, takeFromOwner); taken {
		s.awaitExit(running)
	}
}

func (s *Server) awaitExit(connection string) (gone bool) {
	for start := time.Now(); time.Since(start) < handOverTimeout; time.Sleep(5 * time.Millisecond) {
		if !s.hasOwner(connection) {
			return true
		}
	}
	return false
}

// handOver stops this daemon for the sake of the one that calls.
func (c *call) handOver() {
	c.answer(nil, nil)
	c.reportReplaced()
}

func (s *Server) reportReplaced() {
	select {
	case s.replaced <- struct{}{}:
	default:
	}
}
