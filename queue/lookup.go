package queue

import (
	"cmp"
	"container/list"
	"iter"
	"maps"
	"slices"

	"github.com/toastd/toastd/internal/core/model"
)

// Len counts the toasts, visible ones included.
func (q *Queue[T]) Len() int { return len(q.byID) }

// Get returns the toast with an id, or nil.
func (q *Queue[T]) Get(id model.ID) *Toast[T] { return q.byID[id] }

// Find returns the toast that a connection means by an app and token: its own,
// or else a detached one, or else nil. An empty token names no toast.
func (q *Queue[T]) Find(sender, app, token string) *Toast[T] {
	if token == "" {
		return nil
	}
	return cmp.Or(q.byKey[key{app: app, token: token, owner: sender}], q.byKey[key{app: app, token: token}])
}

// Updates returns the toast that a request would update, or nil.
func (q *Queue[T]) Updates(r Request[T]) *Toast[T] {
	if t := q.byID[r.Replaces]; t != nil {
		return t
	}
	if r.Owned || r.Token == "" {
		return q.byKey[r.key()]
	}
	return q.Find(r.Sender, r.App, r.Token)
}

// Active returns the toasts whose turn it is, in the order that they got it.
// The slice is good until the next change.
func (q *Queue[T]) Active() []*Toast[T] { return q.active }

// All returns the active toasts and then the waiting ones, by priority and age.
func (q *Queue[T]) All() []*Toast[T] {
	all := slices.Clone(q.active)
	for _, priority := range byUrgency {
		all = slices.AppendSeq(all, toastsIn[T](&q.lanes[priority]))
	}
	return all
}

// OfApp returns an app's toasts, oldest first.
func (q *Queue[T]) OfApp(name string) []*Toast[T] {
	if a := q.apps[name]; a != nil {
		return slices.Collect(toastsIn[T](&a.toasts))
	}
	return nil
}

// OwnedBy returns a connection's toasts, oldest first.
func (q *Queue[T]) OwnedBy(sender string) []*Toast[T] {
	return slices.SortedFunc(maps.Values(q.byOwner[sender]), func(a, b *Toast[T]) int {
		return cmp.Compare(a.order, b.order)
	})
}

func toastsIn[T any](l *list.List) iter.Seq[*Toast[T]] {
	return func(yield func(*Toast[T]) bool) {
		for e := l.Front(); e != nil && yield(toastAt[T](e)); {
			e = e.Next()
		}
	}
}

func toastAt[T any](e *list.Element) *Toast[T] { return e.Value.(*Toast[T]) }
