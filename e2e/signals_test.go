package e2e

import (
	"fmt"
	"slices"
	"sync"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// signalLog is what a client has heard from one daemon.
type signalLog struct {
	// accepted has the ids that this client was given.
	accepted []uint32

	mu      sync.Mutex
	sender  string
	signals []*dbus.Message
}

func (l *signalLog) record(m *dbus.Message) {
	if m.Type == dbus.TypeSignal {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.signals = append(l.signals, m)
	}
}

func (c *client) subscribe() {
	c.t.Helper()
	testdesk.Must(c.t, c.conn.AddMatchSignal(dbus.WithMatchObjectPath(toastPath)))
	testdesk.Must(c.t, c.conn.AddMatchSignal(dbus.WithMatchObjectPath(notificationsPath)))
}

func (l *signalLog) follow(sender string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sender = sender
}

// heard lists the arguments of the signals with one of some names, in order.
func (l *signalLog) heard(members ...string) (bodies [][]any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, m := range l.signals {
		if m.Headers[dbus.FieldSender].Value() == l.sender && slices.Contains(members, m.Headers[dbus.FieldMember].Value().(string)) {
			bodies = append(bodies, m.Body)
		}
	}
	return bodies
}

// An event is a ToastShown, or a ToastHidden and its reason.
type event struct {
	id   uint32
	what string
}

const shown = "shown"

func (l *signalLog) events() (events []event) {
	for _, body := range l.heard("ToastShown", "ToastHidden") {
		e := event{body[0].(uint32), shown}
		if len(body) == 4 {
			e.what = body[3].(string)
		}
		events = append(events, e)
	}
	return events
}

// sync returns once the effects of earlier calls have been signalled.
func (c *client) sync() {
	c.t.Helper()
	c.status()
}

// expectEvents waits for as many events as it is given, and compares all so far.
func (c *client) expectEvents(want ...event) {
	c.t.Helper()
	testdesk.Eventually(c.t, fmt.Sprint("the events ", want), func() bool { return len(c.events()) >= len(want) })
	equal(c.t, "events", c.events(), want)
}

func (c *client) wasShown(id uint32) bool { return slices.Contains(c.events(), event{id, shown}) }

// reason is why a toast ended, or empty if it has not.
func (c *client) reason(id uint32) string {
	for _, e := range c.events() {
		if e.id == id && e.what != shown {
			return e.what
		}
	}
	return ""
}

func (c *client) awaitShown(id uint32) {
	c.t.Helper()
	testdesk.Eventually(c.t, fmt.Sprint("toast ", id, " to be shown"), func() bool { return c.wasShown(id) || c.reason(id) != "" })
	if !c.wasShown(id) {
		c.t.Fatalf("toast %d ended unseen: %s", id, c.reason(id))
	}
}

func (c *client) awaitHidden(id uint32, reason string) {
	c.t.Helper()
	testdesk.Eventually(c.t, fmt.Sprint("toast ", id, " to end"), func() bool { return c.reason(id) != "" })
	equal(c.t, fmt.Sprint("why toast ", id, " ended"), c.reason(id), reason)
}

// checkEveryToastEndedOnce checks the contract's rule on signals, after the daemon has stopped.
func (c *client) checkEveryToastEndedOnce() {
	c.t.Helper()
	testdesk.Eventually(c.t, "the daemon to leave the bus", func() bool { return testdesk.NameOwner(c.conn, c.sender) == "" })
	lives := map[uint32][]string{}
	for _, id := range c.accepted {
		lives[id] = nil
	}
	for _, e := range c.events() {
		lives[e.id] = append(lives[e.id], e.what)
	}
	for id, life := range lives {
		ends := life
		if len(life) > 0 && life[0] == shown {
			ends = life[1:]
		}
		if id == 0 || len(ends) != 1 || ends[0] == shown {
			c.t.Errorf("toast %d had the signals %q", id, life)
		}
	}
}
