package queue

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// SetIdle says whether the user is away. Meanwhile the toasts that wait for the
// user are parked: they neither show, nor run out, nor go stale.
func (q *Queue) SetIdle(now time.Time, idle bool) {
	if q.idle == idle {
		return
	}
	q.idle = idle
	q.Rewind(now)
	for _, t := range q.All() {
		if !t.WaitsForUser {
			continue
		}
		t.shownToNobody = false
		if !t.isActive() {
			q.leaveLine(t)
			q.startWaiting(now, t)
		}
	}
}

// Rewind gives the toasts that wait for the user their whole time again:
// whatever they have had on screen, nobody may have been looking.
func (q *Queue) Rewind(now time.Time) {
	for _, t := range q.byID {
		if t.WaitsForUser {
			t.rewind(now)
		}
	}
}

// mustPark reports whether a toast has to stay off the screen for an idle user.
// A high one shows once first, as a user who is only reading counts as idle.
func (q *Queue) mustPark(t *Toast) bool {
	return q.idle && t.WaitsForUser && (t.Priority() != model.High || t.shownToNobody)
}

// parkActive takes off the screen what has to wait for an idle user.
func (q *Queue) parkActive(now time.Time, l *lane) {
	for i := slices.IndexFunc(l.active, q.mustPark); i >= 0; i = slices.IndexFunc(l.active, q.mustPark) {
		q.interrupt(now, l.active[i])
	}
}
