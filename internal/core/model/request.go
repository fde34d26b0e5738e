package model

import (
	"time"

	"github.com/toastd/toastd/internal/value"
)

// Request asks for a toast, or for an update of one. Once it is accepted it
// never changes: an update brings a new Request.
type Request struct {
	App, Token string
	// Sender is the calling connection, and System is whether it is a system caller.
	Sender string
	System bool
	// Replaces, if that toast is in the queue, is updated whatever its app and token.
	Replaces ID
	Duration value.Duration
	Content  Content
	// Category is a notification's hint of that name.
	Category string
	// Transient is the sender's word that the toast is of no use later.
	Transient bool
	// Unlisted keeps the toast out of the history, and so it is never missed.
	Unlisted bool

	// Notification is whether it came through org.freedesktop.Notifications.
	Notification bool
	// Actions are what a notification's sender offers to do.
	Actions []Action
	// URLs are the links in a notification, from its markup and its text.
	URLs []string
	// Resident keeps a notification open after one of its actions is invoked.
	Resident bool

	// Summary is set in the daemon's own toasts that count other toasts.
	Summary Summary
	// Replays is the toast from the history that this one is a copy of, or 0.
	Replays ID
	Terms
}

// Priority is the content's, where the manager writes it once the rules have had their say.
func (r *Request) Priority() Priority { return r.Content.Priority.Or(Normal) }

// Lane is the content's, as Priority is.
func (r *Request) Lane() Lane { return r.Content.Lane.Or(Message) }

// IsImmediate reports whether the toast is of use now or never.
func (r *Request) IsImmediate() bool { return r.Content.Delivery.Value == Immediate }

// Terms say how the queue treats a request. The manager works them out from
// the request, the config and the user's policy.
type Terms struct {
	// Span is how long the toast stays on screen.
	Span time.Duration
	// BusySpan, unless it is 0, is the longest that it stays while others wait.
	BusySpan time.Duration
	// ReadingTime is how long its words take to read.
	ReadingTime time.Duration
	// WaitsForUser keeps the toast from running out while the user is idle.
	WaitsForUser bool
	// NeverStale lets it wait for any length of time, as high priority does.
	NeverStale bool
	// Fingerprint stands in for an empty Token: it is equal for equal content.
	Fingerprint uint64
	// ImageBytes is the size of the pictures that the sender supplied.
	ImageBytes int
	// Private is whether the sender's text is kept out of lists. It goes with
	// the request, which may replace a toast of another app.
	Private bool
	// NewestOf has the indexes of the keep_newest rules that it matched.
	NewestOf []int
}

// TimeToRead is how long the toast must be on screen to count as read.
func (t *Terms) TimeToRead() time.Duration { return min(t.Span, t.ReadingTime) }

// Action is one thing that the user can ask a notification's sender to do.
type Action struct{ Key, Label string }

// DefaultAction is the key of the action that a click would invoke elsewhere.
const DefaultAction = "default"

// Summary counts toasts that ended without being seen.
type Summary struct {
	// App is empty if they came from several apps.
	App   string
	Count int
}
