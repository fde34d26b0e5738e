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

// Toast is an accepted request and how far it has got. Callers only read it.
type Toast struct {
	// Request is the latest update.
	*model.Request
	ID       model.ID
	Accepted time.Time
	// Shown is whether it has ever been on screen.
	Shown bool
	// Offer is the number of its latest offer to the display, or 0 before the first.
	Offer uint64

	app   *app
	state state
	// round and arrival give its place in a line, and lineIndex finds it there.
	round, arrival uint64
	lineIndex      int

	// undrawn is whether its latest content has yet to reach the screen.
	undrawn bool
	// shownToNobody is whether its time ran out while the user was idle.
	shownToNobody bool

	// asideSince is when a status toast lost its place on screen, until it is back.
	asideSince time.Time
	// waitingSince is on the clock that also counts time spent suspended.
	waitingSince time.Time
	// While it is visible, the three spans are as of countedUntil.
	countedUntil                time.Time
	remaining, onScreen, unread time.Duration
	// readAt is the value of onScreen at which its latest text has been read.
	// Until onScreen reaches protectedUntil, it does not give way to others.
	readAt, protectedUntil time.Duration

	inApp, inAppWaiting, inBacklog, inByAge *list.Element
}

// Visible reports whether the toast is on screen now.
func (t *Toast) Visible() bool { return t.state == visible }

// Unread reports whether its latest words still need time on screen. While the
// toast is visible, that is as of its last change.
func (t *Toast) Unread() bool { return t.unread > 0 }

func (t *Toast) isAside() bool { return !t.asideSince.IsZero() }

// isActive reports whether the toast holds one of its lane's places on screen.
func (t *Toast) isActive() bool {
	return t.state == offered || t.state == crowded || t.state == visible
}

// state is how far a toast has got. Remove ends it from any state.
//
//	          Enqueue
//	             │
//	parked ◄─► waiting ───► offered ───► visible ───► ended
//	    SetIdle  ▲   fillLane  │   Drawn  ▲   │  timeOut
//	             │             │    Drawn │   │ Crowded
//	             │             │          │   ▼
//	             │             └───────► crowded
//	             │                Crowded
//	             └── interrupt or giveWay, from the three active states
//
// The active states are offered, crowded and visible. Only a visible toast
// uses up its time, and only a visible or parked one cannot go stale.
type state uint8

const (
	// A waiting toast stands in a line.
	waiting state = iota
	// A parked toast is out of line until the idle user comes back.
	parked
	// An offered toast has a place on screen, but the display has not drawn it yet.
	offered
	// A crowded toast was offered, but the display has no room for it.
	crowded
	visible
	ended
)

// key is what makes a later request an update.
type key struct {
	app, token, owner string
	fingerprint       uint64
}

func keyOf(r *model.Request) key {
	k := key{app: r.App, token: r.Token}
	if r.Content.Owned {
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
type Event struct {
	Change Change
	Toast  *Toast
	// Reason is set for Hidden.
	Reason model.Reason
}
