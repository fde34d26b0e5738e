// Package history keeps the toasts that have ended, marks those that the user
// missed, and saves both for the next run of the daemon.
package history

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// maxKeptBytes bounds the content that is kept whole. Older and larger toasts
// have only their brief records, without their pictures.
const maxKeptBytes = 1 << 20

// History is the toasts that have ended. The zero value is empty, and keeps none.
type History struct {
	// entries has the oldest first.
	entries []*entry
	length  int
	// awayAfter is how long it can take for the user to prove to be away.
	awayAfter time.Duration
	// missed counts the marked entries, and forgotten the missed toasts that have none.
	missed, forgotten int
	// Changes counts the changes, so that a caller can tell when to save.
	Changes uint64
}

type entry struct {
	Record
	// content is nil unless it is kept whole.
	content   *model.Content
	keptBytes int
}

// Configure sets how many toasts are kept, and how long the user takes to count as away.
func (h *History) Configure(now time.Time, length int, awayAfter time.Duration) {
	h.length, h.awayAfter = length, awayAfter
	h.tidy(now)
}

// Add records a toast that has ended. Its content, which takes about size
// bytes, is kept whole while there is room.
func (h *History) Add(now time.Time, r Record, content *model.Content, size int) {
	// A job is one entry, even if its bar was suppressed or gave way to others
	// and came back as a new toast.
	if r.IsBar() && r.Token != "" {
		h.entries = slices.DeleteFunc(h.entries, func(e *entry) bool { return e.IsBar() && e.Token == r.Token && e.App == r.App })
	}
	added := &entry{Record: r, content: content, keptBytes: size}
	if r.Private || size > maxKeptBytes {
		added.forgetContent()
	}
	h.entries = append(h.entries, added)
	h.tidy(now)
}

func (e *entry) forgetContent() {
	if e.keptBytes > 0 {
		e.Record, e.content, e.keptBytes = e.Brief(), nil, 0
	}
}

// tidy applies the limits after any change. Besides the latest entries it keeps
// as many missed ones, and those that may yet prove to be missed.
func (h *History) tidy(now time.Time) {
	h.Changes++
	h.missed = 0
	keptBytes := 0
	for i, e := range slices.Backward(h.entries) {
		if e.Missed && h.missed == h.length {
			e.Missed = false
			h.forgotten++
		}
		if e.Missed {
			h.missed++
		}
		if !h.isListed(i) && now.Sub(e.RanOut) > h.awayAfter {
			h.entries[i] = nil
			continue
		}
		if keptBytes+e.keptBytes > maxKeptBytes {
			e.forgetContent()
		}
		keptBytes += e.keptBytes
	}
	h.entries = slices.DeleteFunc(h.entries, func(e *entry) bool { return e == nil })
}

func (h *History) isListed(i int) bool { return i >= len(h.entries)-h.length || h.entries[i].Missed }

// Records lists the history, the latest first.
func (h *History) Records() []Record {
	records := make([]Record, 0, len(h.entries))
	for i, e := range slices.Backward(h.entries) {
		if h.isListed(i) {
			records = append(records, e.Record)
		}
	}
	return records
}

// Content returns all of a toast's content, or nil if it is not kept.
func (h *History) Content(id model.ID) *model.Content {
	if e := h.find(id); e != nil {
		return e.content
	}
	return nil
}

func (h *History) find(id model.ID) *entry {
	if i := slices.IndexFunc(h.entries, func(e *entry) bool { return e.ID == id }); i >= 0 {
		return h.entries[i]
	}
	return nil
}

// Clear forgets every toast, missed or not.
func (h *History) Clear(now time.Time) {
	h.entries, h.forgotten = nil, 0
	h.tidy(now)
}

// Conceal forgets the words of the apps that are private.
func (h *History) Conceal(now time.Time, isPrivate func(app string) bool) {
	for _, e := range h.entries {
		if isPrivate(e.App) {
			e.Conceal()
			e.forgetContent()
		}
	}
	h.tidy(now)
}
