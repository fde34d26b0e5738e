package queue

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// holdLimit is how long updates can keep a toast on screen while others wait.
const holdLimit = 10 * time.Second

// Drawn starts a toast's clock: the display has put it on screen.
func (q *Queue[T]) Drawn(now time.Time, id model.ID) {
	t := q.byID[id]
	if t == nil || t.state == waiting || t.state == visible {
		return
	}
	q.stopWaiting(t)
	t.state, t.since = visible, now
	if !t.Shown {
		t.Shown = true
		q.events = append(q.events, Event[T]{Change: Shown, Toast: t})
	} else if t.unseen {
		q.events = append(q.events, Event[T]{Change: Updated, Toast: t})
	}
	t.unseen = false
}

// Crowded stops a toast's clock until it is Drawn: the display has no room, or
// no output, for it.
func (q *Queue[T]) Crowded(now time.Time, id model.ID) {
	if t := q.byID[id]; t != nil && t.state != waiting {
		q.stopClock(now, t)
		t.state = crowded
	}
}

func (q *Queue[T]) stopClock(now time.Time, t *Toast[T]) {
	if t.state == visible {
		elapsed := now.Sub(t.since)
		t.remaining -= elapsed
		t.onScreen += elapsed
		q.startWaiting(now, t)
	}
}

func (q *Queue[T]) startWaiting(now time.Time, t *Toast[T]) {
	q.stopWaiting(t)
	t.since, t.byAge = now, q.byAge.PushBack(t)
}

func (q *Queue[T]) stopWaiting(t *Toast[T]) {
	if t.byAge != nil {
		q.byAge.Remove(t.byAge)
		t.byAge = nil
	}
}

// Settle ends what is due and gives waiting toasts their turn. It returns when
// it must be called next if nothing else changes, or the zero time for never.
func (q *Queue[T]) Settle(now time.Time) time.Time {
	for {
		// A toast whose own time is up must not be interrupted and come back.
		t, due, reason := q.nextToEnd(false)
		if t == nil || due.After(now) {
			q.giveTurns(now)
			t, due, reason = q.nextToEnd(q.othersWait())
		}
		if t == nil || due.After(now) {
			return due
		}
		q.Remove(t, reason)
	}
}

func (q *Queue[T]) othersWait() bool {
	return q.waitingCount() > 0 || slices.ContainsFunc(q.active, func(t *Toast[T]) bool { return t.state == crowded })
}

// nextToEnd is Android's scheduleTimeoutLocked, for every toast at once.
func (q *Queue[T]) nextToEnd(othersWait bool) (first *Toast[T], due time.Time, reason model.Reason) {
	for _, t := range q.active {
		if t.state != visible {
			continue
		}
		left := t.remaining
		if othersWait {
			left = min(left, max(t.Duration, holdLimit)-t.onScreen)
		}
		if end := t.since.Add(left); first == nil || end.Before(due) {
			first, due, reason = t, end, model.Expired
		}
	}
	if e := q.byAge.Front(); e != nil && q.limits.Wait > 0 {
		t := toastAt[T](e)
		if end := t.since.Add(q.limits.Wait); first == nil || end.Before(due) {
			first, due, reason = t, end, model.Stale
		}
	}
	return first, due, reason
}
