package manager

import (
	"errors"
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/queue"
)

// maxKeptBytes bounds the content that is kept whole for Replay. Older and
// larger toasts are shown again from their records, without their pictures.
const maxKeptBytes = 1 << 20

// ErrNotFound means that there is no such toast, or nothing to do with it.
var ErrNotFound = errors.New("not found")

// history has the toasts that have ended, the oldest first.
type history struct {
	entries []historyEntry
	// keptBytes is the sum over the entries. None before firstKept has content.
	keptBytes, firstKept int
}

type historyEntry struct {
	Record
	// content is nil unless it is kept whole.
	content   *model.Content
	keptBytes int
}

func (h *history) forgetContent(i int) {
	h.keptBytes -= h.entries[i].keptBytes
	h.entries[i].content, h.entries[i].keptBytes = nil, 0
}

func (h *history) add(entry historyEntry) {
	// A job is one entry, even if its bar was suppressed or gave way to others
	// and came back as a new toast.
	if entry.Progress.Set && entry.Token != "" {
		h.removeBar(entry.App, entry.Token)
	}
	h.entries = append(h.entries, entry)
	h.keptBytes += entry.keptBytes
	for h.keptBytes > maxKeptBytes {
		h.forgetContent(h.firstKept)
		h.firstKept++
	}
}

func (h *history) removeBar(app, token string) {
	for i := len(h.entries) - 1; i >= 0; i-- {
		if e := &h.entries[i]; e.Progress.Set && e.Token == token && e.App == app {
			h.forgetContent(i)
			h.entries = slices.Delete(h.entries, i, i+1)
			if i < h.firstKept {
				h.firstKept--
			}
			return
		}
	}
}

func (h *history) trim(length int) {
	excess := max(0, len(h.entries)-length)
	for i := range excess {
		h.forgetContent(i)
	}
	clear(h.entries[:excess])
	h.entries = h.entries[excess:]
	h.firstKept = max(0, h.firstKept-excess)
}

// find returns the entry with an id, or the latest for the id 0.
func (h *history) find(id model.ID) (historyEntry, error) {
	for _, entry := range slices.Backward(h.entries) {
		if id == 0 || entry.ID == id {
			return entry, nil
		}
	}
	if id == 0 {
		return historyEntry{}, fmt.Errorf("%w: the history is empty", ErrNotFound)
	}
	return historyEntry{}, fmt.Errorf("%w: no toast in the history has the id %d", ErrNotFound, id)
}

// History lists the toasts that have ended, the latest first.
func (s *State) History() []Record {
	records := make([]Record, 0, len(s.history.entries))
	for _, entry := range slices.Backward(s.history.entries) {
		records = append(records, entry.Record)
	}
	return records
}

// ClearHistory forgets the toasts that have ended.
func (s *State) ClearHistory() { s.history = history{} }

func (s *State) remember(t *queue.Toast, reason model.Reason) {
	if t.Transient {
		return
	}
	entry := historyEntry{Record: s.record(t)}
	entry.Reason = reason
	entry.Actions = nil
	if size := requestBytes(t.Request); !entry.Private && size <= maxKeptBytes {
		entry.content, entry.keptBytes = &t.Content, size
	}
	s.history.add(entry)
	s.history.trim(s.Config().History)
}

// requestBytes is about how much memory a request holds.
func requestBytes(r *model.Request) int {
	const fixed, perSpan, ofOwnLayout = 1 << 10, 64, 32 << 10
	size := fixed + r.ImageBytes + len(r.Content.Title) + len(r.Content.Text) + perSpan*len(r.Content.Spans)
	for _, text := range r.Content.Fields {
		size += len(text)
	}
	for _, action := range r.Actions {
		size += len(action.Key) + len(action.Label)
	}
	if r.Content.Layout.Described != nil {
		size += ofOwnLayout
	}
	return size
}

// concealHistory forgets the words of apps that have become private.
func (s *State) concealHistory() {
	for i := range s.history.entries {
		entry := &s.history.entries[i]
		s.conceal(&entry.Record)
		if entry.Private {
			s.history.forgetContent(i)
		}
	}
}

// Replay shows a toast from the history again, or the latest for the id 0, and
// returns the id of the copy. The user has asked for it, so it goes ahead of
// other toasts, and neither rules nor Do Not Disturb keep it away.
func (s *State) Replay(id model.ID) (model.ID, error) {
	if s.closed {
		return 0, ErrClosed
	}
	entry, err := s.history.find(id)
	if err != nil {
		return 0, err
	}
	r := &model.Request{App: entry.App, Token: fmt.Sprint("replay:", entry.ID), System: true, Transient: true, Replays: entry.ID}
	r.Content = model.Content{Text: entry.Text, Options: model.Options{Title: entry.Title, Progress: entry.Progress}}
	// A reload may have taken away the style or layout that it names.
	if entry.content != nil && s.Config().CheckContent(entry.content) == nil {
		r.Content = *entry.content
	}
	switch {
	case entry.Private:
		return 0, fmt.Errorf("%w: app %q is private, so the text of toast %d was not kept", ErrNotFound, entry.App, entry.ID)
	case s.Config().CheckContent(&r.Content) != nil:
		return 0, fmt.Errorf("%w: toast %d has no text, and the rest of it was not kept", ErrNotFound, entry.ID)
	}
	r.Content.Owned = false
	r.Content.Priority = value.Some(model.High)
	s.setTerms(r, verdict{})
	replayed, err := s.queue.Enqueue(s.now, r)
	if err != nil {
		return 0, err
	}
	return replayed.ID, nil
}
