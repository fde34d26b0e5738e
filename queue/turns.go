package queue

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

var byUrgency = [...]model.Priority{model.High, model.Normal, model.Low}

// Hold takes every toast off the screen and keeps it waiting, or lets them go on.
func (q *Queue[T]) Hold(held bool) { q.held = held }

// giveTurns fills the screen from the waiting toasts: Android's showNextToastLocked.
func (q *Queue[T]) giveTurns(now time.Time) {
	slots := q.limits.Visible
	if q.held {
		slots = 0
	}
	for len(q.active) > slots {
		q.interrupt(now, q.leastUrgent())
	}
	for slots > 0 && q.waitingCount() > 0 {
		if len(q.active) == slots {
			victim := q.leastUrgent()
			if q.lanes[model.High].Len() == 0 || victim.Priority == model.High {
				return
			}
			q.interrupt(now, victim)
		}
		t := q.next()
		q.lanes[t.Priority].Remove(t.inLane)
		q.turns.MoveToBack(q.apps[t.App].turn)
		t.state = offered
		t.Turn++
		q.active = append(q.active, t)
	}
}

func (q *Queue[T]) waitingCount() int { return len(q.byID) - len(q.active) }

// leastUrgent is the active toast of the lowest priority that came last.
func (q *Queue[T]) leastUrgent() *Toast[T] {
	least := q.active[0]
	for _, t := range q.active {
		if t.Priority <= least.Priority {
			least = t
		}
	}
	return least
}

func (q *Queue[T]) interrupt(now time.Time, t *Toast[T]) {
	q.stopClock(now, t)
	q.deactivate(t)
	t.state = waiting
	q.joinLane(t)
}

// next picks among the waiting toasts, of which there is at least one.
func (q *Queue[T]) next() *Toast[T] {
	priority := byUrgency[slices.IndexFunc(byUrgency[:], func(p model.Priority) bool { return q.lanes[p].Len() > 0 })]
	oldest := toastAt[T](q.lanes[priority].Front())
	// A toast that was interrupted has had its turn come already.
	if !q.limits.Fair || oldest.Turn > 0 {
		return oldest
	}
	for turn := q.turns.Front(); ; turn = turn.Next() {
		for t := range toastsIn[T](&turn.Value.(*app).toasts) {
			if t.state == waiting && t.Priority == priority {
				return t
			}
		}
	}
}

// joinLane puts a toast among those waiting, in the order of arrival. A new one
// belongs at the back and an interrupted one near the front.
func (q *Queue[T]) joinLane(t *Toast[T]) {
	lane := &q.lanes[t.Priority]
	if last := lane.Back(); last == nil || toastAt[T](last).order < t.order {
		t.inLane = lane.PushBack(t)
		return
	}
	later := lane.Front()
	for toastAt[T](later).order < t.order {
		later = later.Next()
	}
	t.inLane = lane.InsertBefore(t, later)
}
