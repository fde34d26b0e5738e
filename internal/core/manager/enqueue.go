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
	if s.closed {
		return 0, ErrClosed
	}
	cfg, app, sent := s.Config(), s.policy.Apps[r.App], r.Content
	if err := cfg.CheckNames(&r.Content); err != nil {
		return 0, err
	}
	// These two describe what the sender sent, so they come before the rules.
	// The config's pictures are shared between toasts, and are not counted.
	r.ImageBytes = r.Content.ImageBytes()
	if r.Token == "" {
		r.Fingerprint = r.Content.Fingerprint()
	}
	wasCritical := r.Notification && r.Priority() == model.High
	verdict := s.rules.apply(cfg, r)
	// A rule's title or icon does not make up for a sender that has nothing to
	// say, but a rule may choose the layout that shows the sender's fields.
	if len(sent.Fields) > 0 {
		sent = r.Content
	}
	if err := cfg.CheckNotEmpty(&sent); err != nil {
		return 0, err
	}
	if app.Blocked && !r.System {
		return 0, fmt.Errorf("app %q is %w; `toastctl app unblock` allows it again", r.App, ErrBlocked)
	}
	r.Content.Priority = app.Priority.Over(r.Content.Priority)
	r.Private = app.Private
	s.setTerms(r, verdict)
	if wasCritical && r.Priority() == model.High && r.Content.Style == "" {
		r.Content.Style = criticalStyle
	}

	if r.System || len(verdict.limits) > 0 && s.queue.Updates(r) != nil {
		verdict.limits = nil
	}
	if err := s.rates.check(s.now, verdict.limits); err != nil {
		return 0, err
	}
	if verdict.drop {
		return s.queue.Discard(s.now, r, dropped).ID, nil
	}
	if s.suppresses(r) {
		return s.queue.Discard(s.now, r, model.Suppressed).ID, nil
	}
	accepted, err := s.queue.Enqueue(s.now, r)
	if err != nil {
		return 0, err
	}
	s.rates.count(s.now, verdict.limits)
	if !isFleeting(r) {
		s.messagesAccepted++
	}
	s.keepNewest(accepted)
	s.foldBacklog(accepted.App)
	return accepted.ID, nil
}

// NewID returns an id that no toast has or will have.
func (s *State) NewID() model.ID { return s.queue.NewID() }
