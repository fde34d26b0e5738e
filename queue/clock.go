package queue

import (
	"cmp"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// holdLimit is how long updates can keep a toast on screen while others wait.
const holdLimit = 10 * time.Second

// Drawn starts a toast's timer: the display has put it on screen, in answer to an offer.
func (q *Queue) Drawn(now time.Time, id model.ID, offer uint64) {
	t := q.byID[id]
	if t == nil || t.Offer != offer || t.state != offered && t.state != crowded {
		return
	}
	q.stopAging(t)
	t.state = visible
	t.countedUntil = now
	if !t.Shown {
		t.Shown = true
		q.events = append(q.events, Event{Change: Shown, Toast: t})
	} else if t.undrawn {
		q.events = append(q.events, Event{Change: Updated, Toast: t})
	}
	t.undrawn = false
}

// Crowded stops a toast's timer until it is Drawn: the display has no room, or
// no output, for it.
func (q *Queue) Crowded(now time.Time, id model.ID, offer uint64) {
	if t := q.byID[id]; t != nil && t.Offer == offer && t.isActive() {
		q.leaveScreen(now, t)
		t.state = crowded
	}
}

// Suspended adds the time that the machine has slept to every toast's wait.
// The monotonic clock leaves that time out.
func (q *Queue) Suspended(span time.Duration) { q.suspended += span }

// leaveScreen stops the timer of a visible toast, and starts its wait.
func (q *Queue) leaveScreen(now time.Time, t *Toast) {
	if t.state == visible {
		t.countTime(now)
		q.startAging(now, t)
	}
}

// countTime brings a toast's time on screen up to date.
func (t *Toast) countTime(now time.Time) {
	if t.state == visible {
		elapsed := now.Sub(t.countedUntil)
		t.remaining -= elapsed
		t.unread -= elapsed
		t.onScreen += elapsed
		t.countedUntil = now
	}
}

// restartTimer gives an updated toast its whole span again.
func (t *Toast) restartTimer(newText bool) {
	t.remaining = t.Span
	if !newText {
		return
	}
	oldTextWasRead := t.onScreen >= t.readAt
	t.readAt = t.onScreen + t.TimeToRead()
	// One change may overstay to be read. A stream of them would never leave.
	if oldTextWasRead {
		t.protectedUntil = t.readAt
	}
}

// rewind makes a toast's times those of one that has never been on screen.
func (t *Toast) rewind(now time.Time) {
	t.countedUntil = now
	t.remaining, t.unread = t.Span, t.TimeToRead()
	t.onScreen, t.readAt, t.protectedUntil = 0, 0, 0
}

// busyLimit is the time on screen after which a toast makes room for others that wait.
func (t *Toast) busyLimit() time.Duration { return cmp.Or(t.BusySpan, max(t.Span, holdLimit)) }

// startAging counts a toast's wait from now. A high one never goes stale.
func (q *Queue) startAging(now time.Time, t *Toast) {
	q.stopAging(t)
	if t.Priority() != model.High && !t.NeverStale {
		t.waitingSince = now.Add(q.suspended)
		t.inByAge = q.byAge.PushBack(t)
	}
}

func (q *Queue) stopAging(t *Toast) {
	if t.inByAge != nil {
		q.byAge.Remove(t.inByAge)
		t.inByAge = nil
	}
}

// Settle ends what is due and fills the screen from the lines. It returns when
// it must be called next if nothing else changes, or the zero time for never.
func (q *Queue) Settle(now time.Time) time.Time {
	for {
		// A toast whose own time is up must not be interrupted and come back.
		t, due := q.nextDue(false)
		if t == nil || due.After(now) {
			for which := range laneCount {
				q.parkActive(now, &q.lanes[which])
				q.fillLane(now, which)
			}
			t, due = q.nextDue(true)
		}
		if t == nil || due.After(now) {
			return due
		}
		q.timeOut(now, t)
	}
}

// nextDue finds the toast whose time is up first: Android's
// scheduleTimeoutLocked, for every toast at once.
func (q *Queue) nextDue(withBusyLimits bool) (first *Toast, due time.Time) {
	for i := range q.lanes {
		l := &q.lanes[i]
		busyFrom, busy := l.busyFrom()
		for _, t := range l.active {
			if t.state != visible {
				continue
			}
			left := t.remaining
			if busy && withBusyLimits {
				left = min(left, max(max(t.busyLimit(), t.protectedUntil)-t.onScreen, busyFrom.Sub(t.countedUntil)))
			}
			if end := t.countedUntil.Add(left); first == nil || end.Before(due) {
				first, due = t, end
			}
		}
	}
	if oldest := q.byAge.Front(); oldest != nil && q.limits.Wait > 0 {
		t := toastAt(oldest)
		if end := t.waitingSince.Add(q.limits.Wait - q.suspended); first == nil || end.Before(due) {
			first, due = t, end
		}
	}
	return first, due
}

// timeOut deals with a toast whose time is up.
func (q *Queue) timeOut(now time.Time, t *Toast) {
	t.countTime(now)
	switch {
	case t.state != visible:
		q.Remove(now, t, model.Stale)
	case q.idle && t.WaitsForUser:
		t.shownToNobody = true
		q.interrupt(now, t)
	case t.remaining > 0 && t.onScreen < t.readAt:
		q.giveWay(now, t)
	default:
		q.Remove(now, t, model.Expired)
	}
}
