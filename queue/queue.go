package queue

import (
	"container/list"
	"errors"
	"fmt"
	"maps"
	"math"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

var (
	// ErrFull refuses a new toast that is past a cap.
	ErrFull = errors.New("the queue is full")
	// ErrImageBytes refuses a toast whose images the queue has no room for.
	ErrImageBytes = errors.New("the queue holds too much image data")
)

const (
	laneCount     = model.Status + 1
	priorityCount = model.High + 1
)

// Limits bound and order the queue.
type Limits struct {
	// Visible is how many toasts of each lane show at once.
	Visible       [laneCount]int
	PerApp, Total int
	ImageBytes    int
	// Wait is the longest that a toast waits before it is Stale; 0 is for ever.
	Wait time.Duration
	// Backlog is the time on screen that one app's waiting notifications may
	// add up to; 0 is any. See Overflow.
	Backlog time.Duration
	// Fair has apps alternate for all toasts, as they always do for notifications.
	Fair bool
}

// Queue holds toasts. After any changes, call Settle.
//
// Its indexes spare every call from walking through the toasts that wait.
type Queue struct {
	limits     Limits
	held, idle bool
	// suspended is how long the machine has slept, in all.
	suspended time.Duration

	lanes   [laneCount]lane
	byID    map[model.ID]*Toast
	byKey   map[key]*Toast
	byOwner map[string]map[model.ID]*Toast
	apps    map[string]*app
	// byAge has the toasts that can go stale, the longest waiting first.
	byAge list.List

	firstID, nextID  model.ID
	arrivals, offers uint64
	imageBytes       int
	events           []Event
}

// app indexes the toasts of one app. It exists while there are any.
type app struct {
	toasts list.List
	// waiting has the waiting and parked toasts of each priority.
	waiting [priorityCount]list.List
	// backlog has the notifications that Overflow may give up, the oldest
	// first, and backlogSpan is the time that they would take to show.
	backlog     list.List
	backlogSpan time.Duration
	// nextRound is the first round of each line in which the app has no toast.
	nextRound [laneCount][priorityCount]uint64
}

// New returns an empty queue, whose ids count up from firstID.
func New(limits Limits, firstID model.ID) *Queue {
	return &Queue{
		limits: limits, firstID: firstID, nextID: firstID,
		byID: map[model.ID]*Toast{}, byKey: map[key]*Toast{},
		byOwner: map[string]map[model.ID]*Toast{}, apps: map[string]*app{},
	}
}

// SetLimits changes the limits. Toasts past a lowered cap stay.
func (q *Queue) SetLimits(limits Limits) { q.limits = limits }

// NewID returns an id that no toast has. It fits a signed 32-bit integer, which
// is what notify-send keeps it in.
func (q *Queue) NewID() model.ID {
	for {
		id := q.nextID
		q.nextID++
		if id == math.MaxInt32 {
			q.nextID = q.firstID
		}
		if q.byID[id] == nil {
			return id
		}
	}
}

// Enqueue accepts a new toast or updates one, and keeps the request. On an
// error nothing has changed.
func (q *Queue) Enqueue(now time.Time, r *model.Request) (*Toast, error) {
	t := q.Updates(r)
	if err := q.checkImageBytes(r, t); err != nil {
		return nil, err
	}
	if t != nil {
		q.update(now, t, r)
		return t, nil
	}
	if err := q.checkCaps(r); err != nil {
		lower := q.displacedBy(r)
		if lower == nil {
			return nil, err
		}
		q.Remove(now, lower, model.Suppressed)
	}
	t = q.add(now, r)
	q.assignRound(t)
	q.startWaiting(now, t)
	return t, nil
}

// Substitute ends a waiting toast as suppressed, and gives its place in line to
// a new one of the same lane and priority, whatever the caps.
func (q *Queue) Substitute(now time.Time, old *Toast, r *model.Request) *Toast {
	q.Remove(now, old, model.Suppressed)
	t := q.add(now, r)
	t.round, t.arrival = old.round, old.arrival
	q.startWaiting(now, t)
	return t
}

// Discard accepts a request only to end it at once, whatever the caps. If it
// is an update, that ends the toast.
func (q *Queue) Discard(now time.Time, r *model.Request, reason model.Reason) *Toast {
	if t := q.Updates(r); t != nil {
		q.Remove(now, t, reason)
		inherit(r, t)
		t.takeWords(r)
		t.Request = r
		return t
	}
	t := &Toast{Request: r, ID: q.NewID(), Accepted: now, state: ended, unread: r.TimeToRead()}
	q.events = append(q.events, Event{Hidden, t, reason})
	return t
}

func (q *Queue) checkImageBytes(r *model.Request, updated *Toast) error {
	held := q.imageBytes
	if updated != nil {
		held -= updated.ImageBytes
	}
	if r.ImageBytes > 0 && held+r.ImageBytes > q.limits.ImageBytes {
		return fmt.Errorf("%w: %d bytes on top of %d, and the limit is %d MiB", ErrImageBytes, r.ImageBytes, held, q.limits.ImageBytes>>20)
	}
	return nil
}

func (q *Queue) checkCaps(r *model.Request) error {
	if a := q.apps[r.App]; a != nil && !r.System && a.toasts.Len() >= q.limits.PerApp {
		return fmt.Errorf("%w: app %q has %d toasts, and the limit for one app is %d", ErrFull, r.App, a.toasts.Len(), q.limits.PerApp)
	}
	if q.Len() >= q.limits.Total {
		return fmt.Errorf("%w: it has %d toasts, and the limit is %d", ErrFull, q.Len(), q.limits.Total)
	}
	return nil
}

// add makes a toast that stands in no line yet.
func (q *Queue) add(now time.Time, r *model.Request) *Toast {
	a := q.apps[r.App]
	if a == nil {
		a = &app{}
		q.apps[r.App] = a
	}
	q.arrivals++
	t := &Toast{Request: r, ID: q.NewID(), Accepted: now, app: a, arrival: q.arrivals, remaining: r.Span, unread: r.TimeToRead()}
	t.inApp = a.toasts.PushBack(t)
	q.byID[t.ID] = t
	q.index(t)
	return t
}

// inherit gives an update what no update changes. Signals name a toast the
// same way from start to end, and it stays in its lane.
func inherit(r *model.Request, t *Toast) {
	r.App, r.Token, r.Content.Lane = t.App, t.Token, t.Content.Lane
}

func (q *Queue) update(now time.Time, t *Toast, r *model.Request) {
	inherit(r, t)
	if t.Content.Owned && !r.Content.Owned && r.Token != "" {
		// The toast is being detached, and a token names one detached toast.
		if other := q.byKey[keyOf(r)]; other != nil {
			q.Remove(now, other, model.Cancelled)
		}
	}
	if !t.isActive() {
		q.leaveLine(t)
	}
	t.countTime(now)
	old, hasNewWords := t.Request, t.takeWords(r)
	q.unindex(t)
	t.Request = r
	q.index(t)
	if r.Priority() != old.Priority() {
		q.assignRound(t)
	}
	t.restartTimer(hasNewWords)
	// A key's answer and a job's result are news, as a new toast is.
	if r.IsImmediate() || old.Content.Progress.Set && !r.Content.Progress.Set {
		t.asideSince = time.Time{}
	}
	t.undrawn = t.state != visible
	t.shownToNobody = false

	switch {
	case t.state == visible:
		q.events = append(q.events, Event{Change: Updated, Toast: t})
	case t.isActive():
		q.startAging(now, t)
	default:
		q.startWaiting(now, t)
	}
}

// takeWords counts a request's words as unread if they are new, and reports whether they are.
func (t *Toast) takeWords(r *model.Request) (areNew bool) {
	areNew = !sameWords(&t.Content, &r.Content)
	if areNew || t.unread > r.TimeToRead() {
		t.unread = r.TimeToRead()
	}
	return areNew
}

func sameWords(a, b *model.Content) bool {
	return a.Text == b.Text && a.Title == b.Title && maps.Equal(a.Fields, b.Fields)
}

// Remove ends a toast, unless it has ended already.
func (q *Queue) Remove(now time.Time, t *Toast, reason model.Reason) {
	t.countTime(now)
	switch {
	case t.state == ended:
		return
	case t.isActive():
		q.lanes[t.Lane()].deactivate(t)
	default:
		q.leaveLine(t)
	}
	t.app.toasts.Remove(t.inApp)
	if t.app.toasts.Len() == 0 {
		delete(q.apps, t.App)
	}
	q.stopAging(t)
	q.unindex(t)
	delete(q.byID, t.ID)
	t.state = ended
	q.events = append(q.events, Event{Hidden, t, reason})
}

// index enters a toast in the indexes that depend on its request.
func (q *Queue) index(t *Toast) {
	// Content that was replaced by id belongs to one caller: others must not debounce into it.
	if t.Token != "" || t.Replaces != t.ID {
		q.byKey[keyOf(t.Request)] = t
	}
	if t.Content.Owned {
		if q.byOwner[t.Sender] == nil {
			q.byOwner[t.Sender] = map[model.ID]*Toast{}
		}
		q.byOwner[t.Sender][t.ID] = t
	}
	q.imageBytes += t.ImageBytes
}

func (q *Queue) unindex(t *Toast) {
	if k := keyOf(t.Request); q.byKey[k] == t {
		delete(q.byKey, k)
	}
	if t.Content.Owned {
		delete(q.byOwner[t.Sender], t.ID)
		if len(q.byOwner[t.Sender]) == 0 {
			delete(q.byOwner, t.Sender)
		}
	}
	q.imageBytes -= t.ImageBytes
}

// Events returns what has happened since ClearEvents, in order.
func (q *Queue) Events() []Event { return q.events }

// ClearEvents forgets the events, and overwrites the slice that Events returned.
func (q *Queue) ClearEvents() {
	clear(q.events)
	q.events = q.events[:0]
}
