package manager

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/queue"
)

// maxRecordText bounds the memory of the history and the size of a list.
const maxRecordText = 4096

// Record describes a toast in the queue or in the history.
type Record struct {
	ID                      model.ID
	App, Token, Title, Text string
	Progress                value.Optional[int]
	Priority                model.Priority
	Lane                    model.Lane
	// Actions is empty once it has ended.
	Actions        []model.Action
	Accepted       time.Time
	Owned, Private bool
	// Visible is whether it is on screen, and Shown whether it has ever been.
	Visible, Shown bool
	// Reason is set once it has ended.
	Reason model.Reason
}

func (s *State) record(t *queue.Toast) Record {
	r := Record{
		ID: t.ID, App: t.App, Token: t.Token, Progress: t.Content.Progress, Priority: t.Priority(), Lane: t.Lane(),
		Title: value.Clip(t.Content.Title, maxRecordText), Text: value.Clip(t.Content.Text, maxRecordText), Actions: t.Actions,
		Accepted: t.Accepted, Owned: t.Content.Owned, Visible: t.Visible(), Shown: t.Shown, Private: t.Private,
	}
	s.conceal(&r)
	return r
}

// conceal takes a private app's words out of a record.
func (s *State) conceal(r *Record) {
	if !r.Private && !s.policy.Apps[r.App].Private {
		return
	}
	r.Private = true
	r.Title, r.Text = "", ""
	r.Actions = slices.Clone(r.Actions)
	for i := range r.Actions {
		r.Actions[i].Label = ""
	}
}

// Toasts lists the queue, those on screen first.
func (s *State) Toasts() []Record {
	records := make([]Record, s.queue.Len())
	for i, t := range s.queue.All() {
		records[i] = s.record(t)
	}
	return records
}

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
