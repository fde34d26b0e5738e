package manager

import (
	"errors"
	"fmt"

	"github.com/toastd/toastd/internal/core/model"
)

// The refusals that Enqueue wraps, besides the queue's own. Any other error is
// a bad argument.
var (
	ErrBlocked     = errors.New("blocked by the user")
	ErrRateLimited = errors.New("rate limited")
	ErrClosed      = errors.New("toastd is shutting down")
)

// Enqueue accepts a toast, which may be to suppress it at once. It takes the
// request over and applies the rules to it. On an error nothing else has changed.
func (s *State) Enqueue(r *model.Request) (model.ID, error) {
	if err := s.check(r); err != nil {
		return 0, err
	}
	// These two describe what the sender sent, so they come before the rules.
	// The config's pictures are shared between toasts, and are not counted.
	r.ImageBytes = r.Content.Icon.Bytes() + r.Content.View.Bytes()
	if r.Token == "" {
		r.Fingerprint = r.Content.Fingerprint()
	}
	wasCritical := r.Notification && r.Content.Priority.Value == model.High
	verdict := s.rules.apply(s.Config(), r)
	// Only now is it known which layout, if any, shows the toast's fields.
	if err := s.Config().CheckNotEmpty(&r.Content); err != nil {
		return 0, err
	}
	s.setTerms(r, verdict)
	if wasCritical && r.Priority == model.High && r.Content.Style == "" {
		r.Content.Style = criticalStyle
	}

	if r.System || len(verdict.limits) > 0 && s.queue.Updates(r) != nil {
		verdict.limits = nil
	}
	if err := s.rates.check(s.now, verdict.limits); err != nil {
		return 0, err
	}
	if verdict.drop || !s.dnd.Allows(r.Priority) {
		return s.queue.Discard(s.now, r, model.Suppressed).ID, nil
	}
	accepted, err := s.queue.Enqueue(s.now, r)
	if err != nil {
		return 0, err
	}
	s.rates.count(s.now, verdict.limits)
	s.keepNewest(accepted)
	s.foldBacklog(accepted.App)
	return accepted.ID, nil
}

func (s *State) check(r *model.Request) error {
	if s.closed {
		return ErrClosed
	}
	if err := s.Config().CheckNames(&r.Content); err != nil {
		return err
	}
	if len(r.Content.Fields) == 0 {
		// A rule's title or icon does not make up for a sender that has nothing to say.
		if err := s.Config().CheckNotEmpty(&r.Content); err != nil {
			return err
		}
	}
	if s.policy.Apps[r.App].Blocked && !r.System {
		return fmt.Errorf("app %q is %w; `toastctl app unblock` allows it again", r.App, ErrBlocked)
	}
	return nil
}

// NewID returns an id that no toast has or will have.
func (s *State) NewID() model.ID { return s.queue.NewID() }
