package queue

import (
	"cmp"
	"container/heap"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// A line has the waiting toasts of one lane and priority, as a heap.
//
// It is served in rounds, and each round in order of arrival. A toast joins the
// round that is being served, which makes the line first in, first out. Only
// where apps alternate does each have one toast in a round, so that an app's
// second notification goes behind another app's first.
type line struct {
	toasts []*Toast
	round  uint64
}

func comparePlaces(a, b *Toast) int {
	// A new status toast goes ahead of those that have stepped aside.
	switch {
	case a.isAside() && !b.isAside():
		return 1
	case b.isAside() && !a.isAside():
		return -1
	}
	return cmp.Or(cmp.Compare(a.round, b.round), cmp.Compare(a.arrival, b.arrival))
}

func (l *line) Len() int           { return len(l.toasts) }
func (l *line) Less(i, j int) bool { return comparePlaces(l.toasts[i], l.toasts[j]) < 0 }

func (l *line) Swap(i, j int) {
	l.toasts[i], l.toasts[j] = l.toasts[j], l.toasts[i]
	l.toasts[i].lineIndex, l.toasts[j].lineIndex = i, j
}

func (l *line) Push(toast any) {
	t := toast.(*Toast)
	t.lineIndex = len(l.toasts)
	l.toasts = append(l.toasts, t)
}

func (l *line) Pop() any {
	last := len(l.toasts) - 1
	t := l.toasts[last]
	l.toasts[last] = nil
	l.toasts = l.toasts[:last]
	return t
}

func (q *Queue) lineOf(t *Toast) *line { return &q.lanes[t.Lane()].lines[t.Priority()] }

// assignRound chooses the round in which a toast will be served.
func (q *Queue) assignRound(t *Toast) {
	t.round = q.lineOf(t).round
	if t.Notification || q.limits.Fair && t.Replays == 0 {
		next := &t.app.nextRound[t.Lane()][t.Priority()]
		t.round = max(t.round, *next)
		*next = t.round + 1
	}
}

// startWaiting puts a toast in line and counts its wait from now.
func (q *Queue) startWaiting(now time.Time, t *Toast) {
	q.startAging(now, t)
	q.joinLine(t)
}

// joinLine puts a toast at its place in line, or parks it if it must wait for the user.
func (q *Queue) joinLine(t *Toast) {
	t.inAppWaiting = t.app.waiting[t.Priority()].PushBack(t)
	if t.Notification && !t.System && !t.Shown && t.Lane() == model.Message && t.Priority() != model.High {
		t.inBacklog = t.app.backlog.PushBack(t)
		t.app.backlogSpan += min(t.Span, t.busyLimit())
	}
	if q.mustPark(t) {
		t.state = parked
		q.stopAging(t)
		return
	}
	t.state = waiting
	heap.Push(q.lineOf(t), t)
}

// leaveLine undoes joinLine.
func (q *Queue) leaveLine(t *Toast) {
	t.app.waiting[t.Priority()].Remove(t.inAppWaiting)
	if t.inBacklog != nil {
		t.app.backlog.Remove(t.inBacklog)
		t.app.backlogSpan -= min(t.Span, t.busyLimit())
		t.inBacklog = nil
	}
	if t.state == waiting {
		heap.Remove(q.lineOf(t), t.lineIndex)
	}
}
