package manager

import (
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/queue"
)

// Remove ends the toast with an id, if there is one.
func (s *State) Remove(id model.ID, reason model.Reason) (found bool) {
	t := s.queue.Get(id)
	if t != nil {
		s.queue.Remove(s.now, t, reason)
	}
	return t != nil
}

// Cancel ends the toast that a connection means by an app and token.
func (s *State) Cancel(sender, app, token string) (found bool) {
	t := s.queue.Find(sender, app, token)
	return t != nil && s.Remove(t.ID, model.Cancelled)
}

// CancelAll ends an app's toasts, except those that other connections own.
func (s *State) CancelAll(sender, app string) int {
	return s.removeAll(s.queue.OfApp(app), model.Cancelled, func(t *queue.Toast) bool { return !t.Content.Owned || t.Sender == sender })
}

// SenderGone ends the toasts that a closed connection owned.
func (s *State) SenderGone(sender string) {
	s.removeAll(s.queue.OwnedBy(sender), model.ClientGone, nil)
}

// DismissVisible ends the toasts that are on screen.
func (s *State) DismissVisible() int { return s.removeAll(s.Visible(), model.Dismissed, nil) }

// DismissAll ends every toast.
func (s *State) DismissAll() int { return s.removeAll(s.queue.All(), model.Dismissed, nil) }

// removeAll ends the toasts that pass a test, or all of them if it is nil.
func (s *State) removeAll(toasts []*queue.Toast, reason model.Reason, test func(*queue.Toast) bool) (count int) {
	for _, t := range toasts {
		if test == nil || test(t) {
			s.queue.Remove(s.now, t, reason)
			count++
		}
	}
	return count
}
