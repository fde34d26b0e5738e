package dbusapi

import (
	"context"
	"time"
)

// handOverTimeout bounds the wait for a daemon that is being replaced.
const handOverTimeout = 2 * time.Second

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

	ctx, cancel := context.WithTimeout(context.Background(), handOverTimeout)
	defer cancel()
	if s.conn.Bus.Object(running, toastPath).CallWithContext(ctx, toastName+".HandOver", 0).Err != nil {
		// A release without HandOver stops when it loses the main name. It can
		// still close its notifications under the other.
		if taken, _ := s.requestName(toastName, takeFromOwner); !taken {
			return
		}
	}
	for s.hasOwner(running) && ctx.Err() == nil {
		time.Sleep(5 * time.Millisecond)
	}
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
