package queue

import (
	"container/list"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

var (
	// ErrFull refuses a new toast that is past a cap.
	ErrFull = errors.New("the queue is full")
	// ErrImageBytes refuses a toast whose images the queue has no room for.
	ErrImageBytes = errors.New("the queue holds too much image data")
)

// Limits bound and order the queue.
type Limits struct {
	Visible, PerApp, Total int
	ImageBytes             int
	// Wait is the longest that a toast waits before it is Stale; 0 is for ever.
	Wait time.Duration
	// Fair lets apps take turns, in place of first in, first out.
	Fair bool
}

// Queue holds toasts with content of type T. After any changes, call Settle.
//
// Its indexes keep the cost of a call independent of its length.
type Queue[T any] struct {
	limits Limits
	held   bool

	byID    map[model.ID]*Toast[T]
	byKey   map[key]*Toast[T]
	byOwner map[string]map[model.ID]*Toast[T]
	apps    map[string]*app
	// turns has the apps, the next to be served in fair order first.
	turns list.List
	// lanes has the waiting toasts of each priority, oldest first.
	lanes [model.High + 1]list.List
	// byAge has every toast that is not visible, longest waiting first.
	byAge  list.List
	active []*Toast[T]

	lastID     model.ID
	lastOrder  uint64
	imageBytes int
	events     []Event[T]
}

type app struct {
	toasts list.List
	turn   *list.Element
}

// New returns an empty queue.
func New[T any](limits Limits) *Queue[T] {
	return &Queue[T]{
		limits: limits,
		byID:   map[model.ID]*Toast[T]{}, byKey: map[key]*Toast[T]{},
		byOwner: map[string]map[model.ID]*Toast[T]{}, apps: map[string]*app{},
	}
}

// SetLimits changes the limits. Toasts past a lowered cap stay.
func (q *Queue[T]) SetLimits(limits Limits) { q.limits = limits }

// NewID returns an id that no toast has.
func (q *Queue[T]) NewID() model.ID {
	for {
		q.lastID++
		if q.lastID != 0 && q.byID[q.lastID] == nil {
			return q.lastID
		}
	}
}

// Enqueue accepts a new toast or updates one. On an error nothing has changed.
func (q *Queue[T]) Enqueue(now time.Time, r Request[T]) (*Toast[T], error) {
	t := q.Updates(r)
	if err := q.admit(r, t); err != nil {
		return nil, err
	}
	if t != nil {
		q.update(now, t, r)
		return t, nil
	}
	q.lastOrder++
	t = &Toast[T]{Request: r, ID: q.NewID(), Accepted: now, order: q.lastOrder, remaining: r.Duration}
	a := q.apps[r.App]
	if a == nil {
		a = &app{}
		a.turn = q.turns.PushBack(a)
		q.apps[r.App] = a
	}
	t.inApp = a.toasts.PushBack(t)
	q.byID[t.ID] = t
	q.index(t, true)
	q.joinLane(t)
	q.startWaiting(now, t)
	return t, nil
}

// Discard accepts a request only to end it at once, whatever the caps. If it
// is an update, that ends the toast.
func (q *Queue[T]) Discard(now time.Time, r Request[T], reason model.Reason) *Toast[T] {
	t := q.Updates(r)
	if t != nil {
		q.Remove(t, reason)
		t.Content = r.Content
		return t
	}
	t = &Toast[T]{Request: r, ID: q.NewID(), Accepted: now, state: ended}
	q.events = append(q.events, Event[T]{Hidden, t, reason})
	return t
}

func (q *Queue[T]) admit(r Request[T], updated *Toast[T]) error {
	held := q.imageBytes
	if updated != nil {
		held -= updated.ImageBytes
	}
	if r.ImageBytes > 0 && held+r.ImageBytes > q.limits.ImageBytes {
		return fmt.Errorf("%w: %d bytes on top of %d, and the limit is %d MiB", ErrImageBytes, r.ImageBytes, held, q.limits.ImageBytes>>20)
	}
	if updated != nil {
		return nil
	}
	if a := q.apps[r.App]; a != nil && !r.System && a.toasts.Len() >= q.limits.PerApp {
		return fmt.Errorf("%w: app %q has %d toasts, and the limit for one app is %d", ErrFull, r.App, a.toasts.Len(), q.limits.PerApp)
	}
	if q.Len() >= q.limits.Total {
		return fmt.Errorf("%w: it has %d toasts, and the limit is %d", ErrFull, q.Len(), q.limits.Total)
	}
	return nil
}

func (q *Queue[T]) update(now time.Time, t *Toast[T], r Request[T]) {
	// Signals name a toast the same way from start to end.
	r.App, r.Token = t.App, t.Token
	if other := q.byKey[r.key()]; other != nil && other != t && t.Owned && r.Token != "" {
		q.Remove(other, model.Cancelled) // It is detaching, and a token names one detached toast.
	}
	changesLane := t.state == waiting && t.Priority != r.Priority
	if changesLane {
		q.lanes[t.Priority].Remove(t.inLane)
	}
	q.unindex(t)
	t.Request = r
	// Content that was replaced by id belongs to one caller: others must not debounce into it.
	q.index(t, r.Token != "" || r.Replaces != t.ID)
	if changesLane {
		q.joinLane(t)
	}
	if t.state == visible {
		t.onScreen += now.Sub(t.since)
		t.since = now
	} else {
		q.startWaiting(now, t)
	}
	t.remaining = r.Duration
	if t.unseen = t.state != visible; !t.unseen {
		q.events = append(q.events, Event[T]{Change: Updated, Toast: t})
	}
}

// Remove ends a toast, unless it has ended already.
func (q *Queue[T]) Remove(t *Toast[T], reason model.Reason) {
	if t.state == ended {
		return
	}
	a := q.apps[t.App]
	if t.state == waiting {
		q.lanes[t.Priority].Remove(t.inLane)
	} else {
		q.deactivate(t)
		q.turns.MoveToBack(a.turn)
	}
	if a.toasts.Remove(t.inApp); a.toasts.Len() == 0 {
		q.turns.Remove(a.turn)
		delete(q.apps, t.App)
	}
	q.stopWaiting(t)
	q.unindex(t)
	delete(q.byID, t.ID)
	t.state = ended
	q.events = append(q.events, Event[T]{Hidden, t, reason})
}

func (q *Queue[T]) deactivate(t *Toast[T]) {
	i := slices.Index(q.active, t)
	q.active = slices.Delete(q.active, i, i+1)
}

func (q *Queue[T]) index(t *Toast[T], byKey bool) {
	t.key = t.Request.key()
	if byKey {
		q.byKey[t.key] = t
	}
	if t.Owned {
		if q.byOwner[t.Sender] == nil {
			q.byOwner[t.Sender] = map[model.ID]*Toast[T]{}
		}
		q.byOwner[t.Sender][t.ID] = t
	}
	q.imageBytes += t.ImageBytes
}

func (q *Queue[T]) unindex(t *Toast[T]) {
	if q.byKey[t.key] == t {
		delete(q.byKey, t.key)
	}
	if delete(q.byOwner[t.Sender], t.ID); len(q.byOwner[t.Sender]) == 0 {
		delete(q.byOwner, t.Sender)
	}
	q.imageBytes -= t.ImageBytes
}

// Events returns what has happened since the last call, in order.
func (q *Queue[T]) Events() []Event[T] {
	events := q.events
	q.events = nil
	return events
}
