package manager

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
)

// maxRecordText bounds the memory of the history and the size of a list.
const maxRecordText = 4096

// Record describes a toast in the queue or in the history.
type Record struct {
	ID                      model.ID
	App, Token, Title, Text string
	Progress                value.Optional[int]
	Priority                model.Priority
	Accepted                time.Time
	Owned, Private          bool
	// Visible is whether it is on screen, and Shown whether it has ever been.
	Visible, Shown bool
	// Reason is set once it has ended.
	Reason model.Reason
}

func (s *State) record(t *toast) Record {
	r := Record{
		ID: t.ID, App: t.App, Token: t.Token, Progress: t.Content.Progress, Priority: t.Priority,
		Title: value.Clip(t.Content.Title, maxRecordText), Text: value.Clip(t.Content.Text, maxRecordText),
		Accepted: t.Accepted, Owned: t.Owned, Visible: t.Visible(), Shown: t.Shown, Private: t.Content.private,
	}
	s.conceal(&r)
	return r
}

func (s *State) conceal(r *Record) {
	if r.Private || s.policy.Apps[r.App].Private {
		r.Title, r.Text, r.Private = "", "", true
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
	for _, t := range s.queue.Active() {
		if t.Visible() {
			visible++
		}
	}
	return visible, s.queue.Len() - visible
}

// History lists the toasts that have ended, the latest first.
func (s *State) History() []Record {
	records := slices.Clone(s.history)
	slices.Reverse(records)
	return records
}

// ClearHistory forgets the toasts that have ended.
func (s *State) ClearHistory() { s.history = nil }

func (s *State) remember(ended Event) {
	if ended.Toast.Content.transient {
		return
	}
	r := s.record(ended.Toast)
	r.Reason = ended.Reason
	// Under Do Not Disturb each update of a progress toast is a toast of its
	// own, and they would flush everything else out.
	if r.isSuppressedStep() {
		for i := len(s.history) - 1; i >= 0; i-- {
			if earlier := &s.history[i]; earlier.isSuppressedStep() && earlier.App == r.App && earlier.Token == r.Token {
				s.history = slices.Delete(s.history, i, i+1)
				break
			}
		}
	}
	s.history = append(s.history, r)
	s.trimHistory()
}

func (r *Record) isSuppressedStep() bool {
	return r.Reason == model.Suppressed && r.Progress.Set && r.Token != ""
}

func (s *State) trimHistory() {
	excess := max(0, len(s.history)-s.Config().History)
	clear(s.history[:excess])
	s.history = s.history[excess:]
}
