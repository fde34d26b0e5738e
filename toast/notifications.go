package toast

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"
)

// closeReasons are by their numbers in the Desktop Notifications Specification.
var closeReasons = map[uint32]Reason{1: Expired, 2: Dismissed, 3: Cancelled}

// notifications are the toasts that one link has sent to a notification server.
type notifications struct {
	// calling is held during a call. It guards the two fields below, and every
	// field of a notification that is not atomic.
	calling     contextMutex
	subscribed  bool
	failedStart time.Time

	mu      sync.Mutex
	byToken map[string]*notification
}

// applyServerSignal runs on the bus reader.
func (l *link) applyServerSignal(signal *dbus.Message) {
	e := daemonEvent{daemon: header[string](signal, dbus.FieldSender)}
	var reason uint32
	var name, after string
	switch member := header[string](signal, dbus.FieldMember); {
	case member == "NotificationClosed" && dbus.Store(signal.Body, &e.ID, &reason) == nil:
		e.Kind, e.Reason = ToastHidden, cmp.Or(closeReasons[reason], Suppressed)
	case member == "NameOwnerChanged" && e.daemon == busName && dbus.Store(signal.Body, &name, &e.daemon, &after) == nil && name == serverName:
		e.Kind = DaemonStopped
	default:
		return
	}
	l.notifications.applyEvent(e)
	l.showings.applyEvent(e)
}

func (all *notifications) applyEvent(e daemonEvent) {
	all.mu.Lock()
	defer all.mu.Unlock()
	for token, n := range all.byToken {
		if n.server.name != e.daemon {
			continue
		}
		if e.Kind == DaemonStopped || n.id.CompareAndSwap(uint32(e.ID), 0) && !n.isRenewed.Load() {
			delete(all.byToken, token)
		}
	}
}

func (all *notifications) find(token string) *notification {
	all.mu.Lock()
	defer all.mu.Unlock()
	return all.byToken[token]
}

func (all *notifications) keep(token string, n *notification) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if token != "" {
		all.byToken[token] = n
	}
}

func (all *notifications) forget(token string) {
	all.mu.Lock()
	defer all.mu.Unlock()
	delete(all.byToken, token)
}

func (all *notifications) tokens() []string {
	all.mu.Lock()
	defer all.mu.Unlock()
	return slices.Collect(maps.Keys(all.byToken))
}
