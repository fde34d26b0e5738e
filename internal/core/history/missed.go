package history

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// MissedCount counts the missed toasts, those too that are no longer kept.
func (h *History) MissedCount() int { return h.missed + h.forgotten }

// Missed lists the missed toasts that are kept, the oldest first.
func (h *History) Missed() []Record {
	records := make([]Record, 0, h.missed)
	for _, e := range h.entries {
		if e.Missed {
			records = append(records, e.Record)
		}
	}
	slices.SortStableFunc(records, func(a, b Record) int { return a.Accepted.Compare(b.Accepted) })
	return records
}

// RenewMissed makes the missed toasts the latest, so that they outlast their marks.
func (h *History) RenewMissed() {
	missed := slices.DeleteFunc(slices.Clone(h.entries), func(e *entry) bool { return !e.Missed })
	h.entries = append(slices.DeleteFunc(h.entries, func(e *entry) bool { return e.Missed }), missed...)
}

// SetMissed marks a toast as missed, or as shown. One that is not kept can only be counted.
func (h *History) SetMissed(now time.Time, id model.ID, missed bool) {
	switch e := h.find(id); {
	case e != nil:
		e.Missed, e.RanOut = missed, time.Time{}
	case missed:
		h.forgotten++
	}
	h.tidy(now)
}

// UserIsAway marks what has run out since the user's last input.
func (h *History) UserIsAway(now time.Time) {
	for _, e := range h.entries {
		if now.Sub(e.RanOut) <= h.awayAfter {
			e.Missed, e.RanOut = true, time.Time{}
		}
	}
	h.tidy(now)
}

// ClearMissed takes every mark away. The toasts stay in the history while it has room.
func (h *History) ClearMissed(now time.Time) {
	for _, e := range h.entries {
		e.Missed = false
	}
	h.forgotten = 0
	h.tidy(now)
}
