package queue

import (
	"cmp"
	"container/list"
	"maps"
	"slices"

	"github.com/toastd/toastd/internal/core/model"
)

// Len counts the toasts, visible ones included.
func (q *Queue) Len() int { return len(q.byID) }

// Get returns the toast with an id, or nil.
func (q *Queue) Get(id model.ID) *Toast { return q.byID[id] }

// Find returns the toast that a connection means by an app and token: its own,
// or else a detached one, or else nil. An empty token names no toast.
func (q *Queue) Find(sender, app, token string) *Toast {
	if token == "" {
		return nil
	}
	return cmp.Or(q.byKey[key{app: app, token: token, owner: sender}], q.byKey[key{app: app, token: token}])
}

// Updates returns the toast that a request would update, or nil.
func (q *Queue) Updates(r *model.Request) *Toast {
	if t := q.byID[r.Replaces]; t != nil {
		return t
	}
	if r.Content.Owned || r.Token == "" {
		return q.byKey[keyOf(r)]
	}
	return q.Find(r.Sender, r.App, r.Token)
}

// displacedBy returns the toast to give up so that a high request is not refused:
// the latest of its app's least urgent waiting ones. It is nil if there is none.
func (q *Queue) displacedBy(r *model.Request) *Toast {
	a := q.apps[r.App]
	if a == nil || r.Priority() != model.High {
		return nil
	}
	if latest := cmp.Or(a.waiting[model.Low].Back(), a.waiting[model.Normal].Back()); latest != nil {
		return toastAt(latest)
	}
	return nil
}

// Overflow returns the oldest of an app's waiting notifications if they add up
// to more than Limits.Backlog, and otherwise nil. The newest always stays.
func (q *Queue) Overflow(app string) *Toast {
	a := q.apps[app]
	if a == nil || q.limits.Backlog == 0 || a.backlogSpan <= q.limits.Backlog || a.backlog.Len() == 1 {
		return nil
	}
	return toastAt(a.backlog.Front())
}

// Active yields the toasts that hold a place on screen: the messages, and then
// the status toasts, each in the order that they got it.
func (q *Queue) Active(yield func(*Toast) bool) {
	for i := range q.lanes {
		for _, t := range q.lanes[i].active {
			if !yield(t) {
				return
			}
		}
	}
}

// All returns the active toasts, and then the others by priority and place in line.
func (q *Queue) All() []*Toast {
	all := slices.AppendSeq(make([]*Toast, 0, q.Len()), q.Active)
	active := len(all)
	for _, t := range q.byID {
		if !t.isActive() {
			all = append(all, t)
		}
	}
	slices.SortFunc(all[active:], func(a, b *Toast) int {
		return cmp.Or(cmp.Compare(b.Priority(), a.Priority()), cmp.Compare(a.Lane(), b.Lane()), comparePlaces(a, b))
	})
	return all
}

// OfApp returns an app's toasts, oldest first.
func (q *Queue) OfApp(name string) (toasts []*Toast) {
	if a := q.apps[name]; a != nil {
		for e := a.toasts.Front(); e != nil; e = e.Next() {
			toasts = append(toasts, toastAt(e))
		}
	}
	return toasts
}

// OwnedBy returns a connection's toasts, oldest first.
func (q *Queue) OwnedBy(sender string) []*Toast {
	return slices.SortedFunc(maps.Values(q.byOwner[sender]), func(a, b *Toast) int {
		return cmp.Compare(a.arrival, b.arrival)
	})
}

func toastAt(e *list.Element) *Toast { return e.Value.(*Toast) }
