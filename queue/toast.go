// Package queue orders toasts and times them, as mToastQueue does in Android's
// NotificationManagerService. It knows nothing of D-Bus, pixels or displays, and
// has no clock or goroutine: the caller supplies the time and the locking.
//
// It is part of the daemon and not a supported API: programs use package toast.
package queue

import (
	"container/list"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// Request asks for a toast, or for an update of one.
type Request[T any] struct {
	App, Token string
	// Sender is the calling connection. If Owned, the toast belongs to it.
	Sender string
	Owned  bool
	// Fingerprint stands in for an empty Token: it is equal for equal content.
	Fingerprint uint64
	// Replaces, if it is in the queue, is updated whatever its app and token.
	Replaces model.ID
	Duration time.Duration
	Priority model.Priority
	// ImageBytes counts towards Limits.ImageBytes.
	ImageBytes int
	// System exempts the toast from Limits.PerApp.
	System  bool
	Content T
}

// Toast is an accepted Request. Callers only read it.
type Toast[T any] struct {
	Request[T]
	ID       model.ID
	Accepted time.Time
	// Shown is whether it has ever been on screen.
	Shown bool
	// Turn counts the times it has been offered to the display.
	Turn int

	key   key
	order uint64
	state state
	// unseen is whether it has been updated while off the screen.
	unseen bool
	// since is when it last began to wait or came on screen.
	since time.Time
	// While it is visible, these two are as of since.
	remaining, onScreen time.Duration

	inLane, inApp, byAge *list.Element
}

// Visible reports whether the toast is on screen now.
func (t *Toast[T]) Visible() bool { return t.state == visible }

type state uint8

const (
	waiting state = iota
	// offered has its turn, but the display has not drawn it yet.
	offered
	// crowded has its turn, but the display has no room for it.
	crowded
	visible
	ended
)

// key is what makes a later request an update.
type key struct {
	app, token, owner string
	fingerprint       uint64
}

func (r *Request[T]) key() key {
	k := key{app: r.App, token: r.Token}
	if r.Owned {
		k.owner = r.Sender
	}
	if r.Token == "" {
		k.fingerprint = r.Fingerprint
	}
	return k
}

// Change is the kind of an Event.
type Change uint8

// The changes. Each toast has at most one Shown and exactly one Hidden.
const (
	Shown Change = iota
	// Updated is new content on screen, in a toast that has been shown before.
	Updated
	Hidden
)

// Event is something that happened to a toast.
type Event[T any] struct {
	Change Change
	Toast  *Toast[T]
	// Reason is set for Hidden.
	Reason model.Reason
}
