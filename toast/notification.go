package toast

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	serverName = "org.freedesktop.Notifications"
	serverPath = "/org/freedesktop/Notifications"
)

// notification is a toast that has fallen back.
type notification struct {
	server server
	// id is 0 once the server has closed it.
	id atomic.Uint32
	// isRenewed is whether a Progress will send it again, closed or not.
	isRenewed atomic.Bool

	toast         *Toast
	content       content
	first, sent   time.Time
	expiry, later *time.Timer
}

func (n *notification) openID() ID { return ID(n.id.Load()) }

// server is a notification server, and what it can do.
type server struct {
	// name is its unique one, as the next server uses the same ids again.
	name                 string
	hasBody, readsMarkup bool
	// showsLevels is whether it draws bars, updates them quietly and keeps to
	// timeouts, as dunst and mako do. GNOME Shell does none of that.
	showsLevels bool
}

func serverMethod(destination, member string, args ...arg) method {
	return method{service: serverName, destination: destination, path: serverPath, member: member, args: args}
}

func (l *link) findServer(ctx context.Context) (server, error) {
	if !l.notifications.subscribed {
		if err := l.addMatches(ctx, []string{
			"type='signal',sender='" + serverName + "',member='NotificationClosed'",
			"type='signal',sender='" + busName + "',member='NameOwnerChanged',arg0='" + serverName + "'",
		}); err != nil {
			return server{}, err
		}
		l.notifications.subscribed = true
	}
	var name string
	var capabilities []string
	get := serverMethod(serverName, "GetCapabilities")
	get.onReply = func(reply *dbus.Message) { name = header[string](reply, dbus.FieldSender) }
	if err := l.call(ctx, get, &capabilities); err != nil {
		return server{}, err
	}
	has := func(capability string) bool { return slices.Contains(capabilities, capability) }
	// No capability stands for bars, but these are what volume keys use.
	return server{name, has("body"), has("body-markup"), has("x-dunst-stack-tag") || has("x-canonical-private-synchronous")}, nil
}

// notify shows or updates a notification. t is nil if no Toast follows it.
func (l *link) notify(ctx context.Context, app string, r request, t *Toast) (id ID, err error) {
	c, err := contentOf(app, r)
	if err != nil {
		return 0, err
	}
	n := l.notifications.find(r.token)
	if n == nil {
		n = &notification{first: time.Now()}
		if n.server, err = l.findServer(ctx); err != nil {
			return 0, err
		}
		if name, id := recall(app, r.token); r.isShared() && name == n.server.name {
			n.id.Store(uint32(id))
		}
	}
	if n.later != nil {
		n.later.Stop()
		n.later = nil
	}
	if pause := n.pause(c, r.isRenewed); pause > 0 && n.toast == t {
		if !r.isRenewed {
			l.sendLater(n, pause, r)
		}
		return n.openID(), nil
	}
	n.isRenewed.Store(r.isRenewed)

	var stacked ID
	send := c.method(n.server, n.openID())
	send.onReply = func(reply *dbus.Message) {
		key := showingKey{daemon: n.server.name}
		if dbus.Store(reply.Body, &key.id) != nil {
			return
		}
		if before := ID(n.id.Swap(uint32(key.id))); before != key.id {
			stacked = before
		}
		l.notifications.keep(r.token, n)
		// A server does not say when a notification is on screen.
		if t != nil && l.showings.recordAccepted(t, key) {
			t.callbacks.post(t.callOnShown)
		}
	}
	if err := l.call(ctx, send, &id); err != nil {
		return 0, err
	}
	if stacked != 0 {
		// An id from another process may just have been closed, which proves nothing.
		n.server.showsLevels = n.server.showsLevels && n.sent.IsZero()
		_ = l.closeNotification(ctx, n.server.name, stacked) // The new one shows all the same.
	}
	n.toast, n.content, n.sent = t, c, time.Now()
	if r.isShared() {
		remember(app, r.token, n.server.name, id, c.duration)
	}
	l.watchForExpiry(n, id)
	return id, nil
}

// pause thins out a bar's updates on a server where each one is a new banner. They
// go at each quarter of the bar, and else at intervals that double. Only a
// Progress, whose text may change with every step, has more than its level wait.
func (n *notification) pause(c content, isRenewed bool) time.Duration {
	const quarter = 25
	last := n.content
	if n.sent.IsZero() || n.server.showsLevels || c.level == noLevel || last.level == noLevel || c.level/quarter != last.level/quarter {
		return 0
	}
	looksSame := c.title == last.title && c.text == last.text && c.icon == last.icon && c.duration == last.duration
	interval := time.Second + n.sent.Sub(n.first)
	switch {
	case isRenewed && looksSame && c.level == last.level:
		return renewEvery
	case isRenewed:
		return interval - time.Since(n.sent)
	case looksSame:
		// It must go before the notification expires.
		return min(interval, last.duration/2) - time.Since(n.sent)
	}
	return 0
}

// sendLater sends an update that had to wait, unless another call comes first.
func (l *link) sendLater(n *notification, pause time.Duration, r request) {
	var timer *time.Timer
	timer = time.AfterFunc(pause, func() {
		if l.notifications.calling.lock(l.life) != nil {
			return
		}
		defer l.notifications.calling.unlock()
		if n.later == timer && l.notifications.find(r.token) == n {
			_, _ = l.notify(l.life, n.content.app, r, n.toast) // Its caller has gone, and the last level still shows.
		}
	})
	n.later = timer
}

// watchForExpiry ends a Wait on time, on a server that may keep a notification for good.
func (l *link) watchForExpiry(n *notification, id ID) {
	if n.expiry != nil {
		n.expiry.Stop()
	}
	if n.toast != nil && !n.server.showsLevels && !n.isRenewed.Load() {
		expired := daemonEvent{Event{Kind: ToastHidden, ID: id, Reason: Expired}, n.server.name}
		n.expiry = time.AfterFunc(n.content.duration, func() { l.showings.applyEvent(expired) })
	}
}

// cancelNotification closes the notification of a token, and reports whether there was one.
func (l *link) cancelNotification(ctx context.Context, app, token string) (found bool, err error) {
	if err := l.notifications.calling.lock(ctx); err != nil {
		return false, err
	}
	defer l.notifications.calling.unlock()
	name, id := recall(app, token)
	if id != 0 {
		remember(app, token, "", 0, 0)
	}
	if n := l.notifications.find(token); n != nil {
		name, id = n.server.name, n.openID()
		l.notifications.forget(token)
	}
	if id == 0 {
		return false, nil
	}
	return true, l.closeNotification(ctx, name, id)
}

func (l *link) closeNotification(ctx context.Context, server string, id ID) error {
	err := l.call(ctx, serverMethod(server, "CloseNotification", arg{"id", id}))
	if ctx.Err() != nil || l.err() != nil {
		return err
	}
	return nil // A server may refuse an id that it has just closed.
}
