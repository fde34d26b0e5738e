package manager

import (
	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/queue"
)

// dropped is why a toast ends that one of the user's rules keeps away. Others
// hear of it as Suppressed, but unlike the rest of those it is not missed.
const dropped model.Reason = "dropped"

func publicReason(reason model.Reason) model.Reason {
	if reason == dropped {
		return model.Suppressed
	}
	return reason
}

// isOnPurpose reports whether a toast was ended by its sender or by the user.
func isOnPurpose(reason model.Reason) bool {
	switch reason {
	case model.Cancelled, model.ClientGone, model.Dismissed, model.Blocked, dropped:
		return true
	}
	return false
}

// isFleeting reports whether a toast is of no use to someone who was not there
// when it came, as a volume level is.
func isFleeting(r *model.Request) bool {
	return r.Transient || r.Content.Progress.Set || r.IsImmediate()
}

// needsTheUser reports whether time on screen counts only while the user is there.
func needsTheUser(r *model.Request) bool {
	return r.Notification || r.Content.Delivery.Value == model.Assured
}

// Missed lists the missed toasts that the history has, the oldest first.
func (s *State) Missed() []history.Record { return s.history.Missed() }

// ClearMissed counts no toast as missed any more.
func (s *State) ClearMissed() {
	s.history.ClearMissed(s.now)
	s.endSummaries()
}

// toastEnded is the one place that decides whether a toast was missed.
func (s *State) toastEnded(t *queue.Toast, reason model.Reason) {
	unread := t.Unread() && !isOnPurpose(reason)
	if original := s.standsForMissed[t.ID]; original != 0 {
		delete(s.standsForMissed, t.ID)
		if unread {
			s.history.SetMissed(s.now, original, true)
			s.mustAnnounce = s.mustAnnounce || reason == model.Stale
		}
	}
	if t.Summary.Count > 0 {
		s.summaryEnded(t, unread)
	}
	if t.Unlisted {
		return
	}
	r := s.endedRecord(t, reason)
	if r.Missed && reason == model.Stale && (needsTheUser(t.Request) || s.isBlind) {
		s.mustAnnounce = true
	}
	if isMessage(r) {
		s.lastReplay = lastReplay{}
	}
	s.history.Add(s.now, r, &t.Content, requestBytes(t.Request))
}

// endedRecord is the record of a toast that ends now.
func (s *State) endedRecord(t *queue.Toast, reason model.Reason) history.Record {
	r := s.record(t)
	r.Reason, r.Actions, r.Visible = publicReason(reason), nil, false
	switch {
	case isFleeting(t.Request) || isOnPurpose(reason):
	case t.Unread() || needsTheUser(t.Request) && s.idle:
		r.Missed = true
	case needsTheUser(t.Request):
		r.RanOut = s.now
	}
	return r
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
