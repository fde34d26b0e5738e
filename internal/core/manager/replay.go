package manager

import (
	"fmt"

	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// lastReplay is where ReplayPrevious goes on from, until another message ends.
type lastReplay struct{ original, copy model.ID }

// Replay shows a toast from the history again, or the latest for the id 0, and
// returns the id of the copy. The user has asked for it, so it goes ahead of
// other toasts, and neither rules nor Do Not Disturb keep it away.
func (s *State) Replay(id model.ID) (model.ID, error) {
	r, err := s.findEnded(id)
	if err != nil {
		return 0, err
	}
	content, err := s.contentOf(r)
	if err != nil {
		return 0, err
	}
	id, err = s.enqueueCopy(r, content, model.High)
	if err == nil {
		s.lastReplay = lastReplay{original: r.ID, copy: id}
	}
	return id, err
}

// ReplayPrevious shows the message before the one last replayed, in its place.
func (s *State) ReplayPrevious() (model.ID, error) {
	last := s.lastReplay
	r, err := s.messageBefore(last.original)
	if err != nil {
		return 0, err
	}
	s.Remove(last.copy, model.Dismissed)
	return s.Replay(r.ID)
}

// ShowMissed queues a copy of each missed toast that is kept, the oldest first,
// and returns how many. Those that the queue has no room for stay missed.
func (s *State) ShowMissed() (count int, err error) {
	s.endSummaries()
	s.history.RenewMissed()
	for _, r := range s.history.Missed() {
		content, err := s.contentOf(r)
		if err != nil {
			content = model.Content{Text: fmt.Sprintf("A toast from %s, of which nothing was kept", value.Shorten(r.App, maxNameInSummary))}
		}
		content.Lane = value.Some(model.Message)
		// They may be many, so an alert must be able to interrupt them.
		if _, err := s.enqueueCopy(r, content, model.Normal); err != nil {
			return count, err
		}
		count++
	}
	s.history.ClearMissed(s.now)
	return count, nil
}

// contentOf returns as much of a toast from the history as can be shown.
func (s *State) contentOf(r history.Record) (model.Content, error) {
	if r.Private {
		return model.Content{}, fmt.Errorf("%w: app %q is private, so the text of toast %d was not kept", ErrNotFound, r.App, r.ID)
	}
	// A reload may have taken away the style or layout that it names.
	if whole := s.history.Content(r.ID); whole != nil && r.Reason != model.Failed && s.Config().CheckContent(whole) == nil {
		return *whole, nil
	}
	words := model.Content{Text: r.Text, Options: model.Options{Title: r.Title, Progress: r.Progress}}
	if words.IsEmpty() {
		return model.Content{}, fmt.Errorf("%w: toast %d has no text, and the rest of it was not kept", ErrNotFound, r.ID)
	}
	return words, nil
}

// enqueueCopy shows a toast again, which is then no longer missed.
func (s *State) enqueueCopy(original history.Record, content model.Content, priority model.Priority) (model.ID, error) {
	if s.closed {
		return 0, ErrClosed
	}
	r := &model.Request{
		App: original.App, Token: fmt.Sprint("replay:", original.ID), System: true, Transient: true,
		Content: content, URLs: original.URLs, Replays: original.ID,
	}
	r.Content.Owned = false
	r.Content.Priority = value.Some(priority)
	s.setTerms(r, verdict{})
	copied, err := s.queue.Enqueue(s.now, r)
	if err != nil {
		return 0, err
	}
	if original.Missed {
		s.history.SetMissed(s.now, original.ID, false)
		s.standsForMissed[copied.ID] = original.ID
	}
	return copied.ID, nil
}
