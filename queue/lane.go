package queue

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// A lane has its own places on screen, and its own lines that wait for them.
type lane struct {
	// active has the toasts that hold a place, in the order that they got it.
	active []*Toast
	lines  [priorityCount]line
}

// next is the toast that gets the next free place, or nil.
func (l *lane) next() *Toast {
	for _, priority := range [...]model.Priority{model.High, model.Normal, model.Low} {
		if line := l.lines[priority].toasts; len(line) > 0 {
			return line[0]
		}
	}
	return nil
}

// busyFrom reports whether a toast of the lane is kept off the screen by others,
// and from when that shortens their time. One that has stepped aside is patient
// for a while: otherwise a volume key would set running jobs ending each other.
func (l *lane) busyFrom() (from time.Time, busy bool) {
	next := l.next()
	switch {
	case slices.ContainsFunc(l.active, func(t *Toast) bool { return t.state == crowded }):
		return time.Time{}, true
	case next != nil && next.isAside():
		return next.asideSince.Add(holdLimit), true
	}
	return time.Time{}, next != nil
}

// makingWayFor returns the toast of a full lane that leaves its place to
// another, or nil if that one has to wait.
func (l *lane) makingWayFor(t *Toast) *Toast {
	least := l.leastUrgent()
	switch {
	case t.Lane() == model.Status && !t.isAside() && least.Priority() <= t.Priority():
		longestOnScreen := slices.IndexFunc(l.active, func(other *Toast) bool { return other.Priority() == least.Priority() })
		return l.active[longestOnScreen]
	case t.Priority() == model.High && least.Priority() != model.High:
		return least
	}
	return nil
}

// leastUrgent is the active toast of the lowest priority that came last.
func (l *lane) leastUrgent() *Toast {
	least := l.active[0]
	for _, t := range l.active {
		if t.Priority() <= least.Priority() {
			least = t
		}
	}
	return least
}

func (l *lane) deactivate(t *Toast) {
	i := slices.Index(l.active, t)
	l.active = slices.Delete(l.active, i, i+1)
}

// Hold takes every toast off the screen and keeps it waiting, or lets them go on.
func (q *Queue) Hold(held bool) { q.held = held }

// fillLane gives a lane's places to waiting toasts: Android's showNextToastLocked.
func (q *Queue) fillLane(now time.Time, which model.Lane) {
	l, places := &q.lanes[which], q.limits.Visible[which]
	if q.held {
		places = 0
	}
	for len(l.active) > places {
		q.interrupt(now, l.leastUrgent())
	}
	for t := l.next(); t != nil && places > 0; t = l.next() {
		if len(l.active) == places {
			leaving := l.makingWayFor(t)
			if leaving == nil {
				return
			}
			q.interrupt(now, leaving)
		}
		q.offer(t)
	}
}

func (q *Queue) offer(t *Toast) {
	q.leaveLine(t)
	line := q.lineOf(t)
	line.round = max(line.round, t.round)
	t.state = offered
	t.asideSince = time.Time{}
	q.offers++
	t.Offer = q.offers
	q.lanes[t.Lane()].active = append(q.lanes[t.Lane()].active, t)
}

// interrupt returns an active toast to its old place in line, with the time that it has left.
func (q *Queue) interrupt(now time.Time, t *Toast) {
	q.leaveScreen(now, t)
	q.stepAside(now, t)
	q.joinLine(t)
}

// stepAside takes a toast's place on screen away, for the time being.
func (q *Queue) stepAside(now time.Time, t *Toast) {
	q.lanes[t.Lane()].deactivate(t)
	if t.Lane() == model.Status {
		t.asideSince = now
	}
}

// giveWay sends a visible toast behind those that are next in line, to be
// shown afresh after them.
func (q *Queue) giveWay(now time.Time, t *Toast) {
	q.stepAside(now, t)
	t.rewind(now)
	t.undrawn = true
	// The place is filled first, so that a toast of lower priority gets it too.
	q.fillLane(now, t.Lane())
	q.arrivals++
	t.round, t.arrival = q.lineOf(t).round, q.arrivals
	q.startWaiting(now, t)
}
