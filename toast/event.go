package toast

import (
	"strings"

	"github.com/godbus/dbus/v5"
)

// ID names a toast for as long as the daemon runs. It is never 0.
type ID uint32

// Reason is why a toast ended.
type Reason string

// The reasons. A later daemon may add more.
const (
	Expired    Reason = "expired"     // Its time was up.
	Cancelled  Reason = "cancelled"   // Its app cancelled it.
	ClientGone Reason = "client-gone" // The connection that owned it closed.
	Dismissed  Reason = "dismissed"   // The user dismissed it.
	Blocked    Reason = "blocked"     // The user blocked its app.
	Suppressed Reason = "suppressed"  // Do Not Disturb, a rule or a long backlog kept it away.
	Stale      Reason = "stale"       // It waited too long to be shown.
	Failed     Reason = "error"       // It could not be drawn.
	Shutdown   Reason = "shutdown"    // The daemon ended.
)

// EventKind is what an [Event] is about.
type EventKind string

// The kinds of event. A later release may add more.
const (
	ToastShown    EventKind = "shown"
	ToastHidden   EventKind = "hidden"
	StatusChanged EventKind = "changed" // Do Not Disturb, the screen lock or the count of missed toasts.
	DaemonStarted EventKind = "started"
	DaemonStopped EventKind = "stopped"
)

// Event is something that the daemon did. It never has a toast's text.
type Event struct {
	Kind EventKind `json:"event"`
	// ID, App and Token are set for ToastShown and ToastHidden, and Reason for the latter.
	ID     ID     `json:"id,omitempty"`
	App    string `json:"app,omitempty"`
	Token  string `json:"token,omitempty"`
	Reason Reason `json:"reason,omitempty"`
}

func matchRules(app string) []string {
	toasts := "type='signal',sender='" + daemonName + "',path='" + daemonPath + "'"
	// A name that would need quoting does without the filter, which only saves wake-ups.
	if app != "" && len(app) <= maxName && !strings.ContainsAny(app, `'\`) {
		toasts += ",arg1='" + app + "'"
	}
	return []string{toasts, "type='signal',sender='" + busName + "',member='NameOwnerChanged',arg0='" + daemonName + "'"}
}

// daemonEvent is an Event, and the unique name of the daemon that it is about.
type daemonEvent struct {
	Event
	daemon string
}

func eventsIn(signal *dbus.Message) (events []daemonEvent) {
	e := daemonEvent{daemon: header[string](signal, dbus.FieldSender)}
	var err error
	switch header[string](signal, dbus.FieldInterface) + "." + header[string](signal, dbus.FieldMember) {
	case daemonName + ".ToastShown":
		e.Kind, err = ToastShown, dbus.Store(signal.Body, &e.ID, &e.App, &e.Token)
	case daemonName + ".ToastHidden":
		e.Kind, err = ToastHidden, dbus.Store(signal.Body, &e.ID, &e.App, &e.Token, &e.Reason)
	case busName + ".Properties.PropertiesChanged":
		e.Kind = StatusChanged
	case busName + ".NameOwnerChanged":
		var name, before, after string
		if e.daemon != busName || dbus.Store(signal.Body, &name, &before, &after) != nil || name != daemonName {
			return nil
		}
		if before != "" {
			events = append(events, daemonEvent{Event{Kind: DaemonStopped}, before})
		}
		if after != "" {
			events = append(events, daemonEvent{Event{Kind: DaemonStarted}, after})
		}
	}
	if e.Kind != "" && err == nil {
		events = append(events, e)
	}
	return events
}
