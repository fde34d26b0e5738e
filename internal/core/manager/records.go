package manager

import (
	"errors"
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/queue"
)

// ErrNotFound means that there is no such toast, or nothing to do with it.
var ErrNotFound = errors.New("not found")

func (s *State) record(t *queue.Toast) history.Record {
	r := history.Record{
		ID: t.ID, App: t.App, Token: t.Token, Title: t.Content.Title, Text: t.Content.Text, URLs: t.URLs,
		Progress: t.Content.Progress, Priority: t.Priority(), Lane: t.Lane(), Actions: t.Actions,
		Accepted: t.Accepted, Owned: t.Content.Owned, Visible: t.Visible(), Shown: t.Shown,
	}
	if t.Private || s.policy.Apps[t.App].Private {
		r.Conceal()
	}
	return r
}

// Toasts lists the queue, those on screen first.
func (s *State) Toasts() []history.Record {
	records := make([]history.Record, s.queue.Len())
	for i, t := range s.queue.All() {
		records[i] = s.record(t)
	}
	return records
}

// History lists the toasts that have ended, the latest first.
func (s *State) History() []history.Record { return s.history.Records() }

// ClearHistory forgets the toasts that have ended, and so those that were missed.
func (s *State) ClearHistory() {
	s.history.Clear(s.now)
	s.endSummaries()
}

// Find returns a toast of the queue or the history. The id 0 means the message
// on screen, or else the latest that has ended.
func (s *State) Find(id model.ID) (history.Record, error) {
	if t := s.queue.Get(id); t != nil {
		return s.record(t), nil
	}
	if id != 0 {
		return s.findEnded(id)
	}
	for _, t := range slices.Backward(s.Visible()) {
		if r := s.record(t); isMessage(r) && t.Summary.Count == 0 && !t.IsImmediate() {
			return r, nil
		}
	}
	return s.messageBefore(0)
}

// findEnded returns a toast of the history, or the latest for the id 0.
func (s *State) findEnded(id model.ID) (history.Record, error) {
	for _, r := range s.history.Records() {
		if id == 0 || r.ID == id {
			return r, nil
		}
	}
	if id == 0 {
		return history.Record{}, fmt.Errorf("%w: the history is empty", ErrNotFound)
	}
	return history.Record{}, fmt.Errorf("%w: no toast in the history has the id %d", ErrNotFound, id)
}

// messageBefore returns the message that ended before a toast, or the latest
// if that toast is not in the history.
func (s *State) messageBefore(id model.ID) (history.Record, error) {
	records := s.history.Records()
	earlier := records[slices.IndexFunc(records, func(r history.Record) bool { return r.ID == id })+1:]
	if i := slices.IndexFunc(earlier, isMessage); i >= 0 {
		return earlier[i], nil
	}
	return history.Record{}, fmt.Errorf("%w: the history has no earlier message", ErrNotFound)
}

// isMessage reports whether a record has words to read, and no bar.
func isMessage(r history.Record) bool { return !r.IsBar() && !model.IsBlank(r.Title+r.Text) }

// Counts says how many toasts are on screen and how many wait.
func (s *State) Counts() (visible, waiting int) {
	visible = len(s.Visible())
	return visible, s.queue.Len() - visible
}

// Visible returns the toasts that are on screen, messages first.
func (s *State) Visible() (visible []*queue.Toast) {
	for t := range s.queue.Active {
		if t.Visible() {
			visible = append(visible, t)
		}
	}
	return visible
}

// Get returns the toast in the queue that has an id, or nil.
func (s *State) Get(id model.ID) *queue.Toast { return s.queue.Get(id) }
