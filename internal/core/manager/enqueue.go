package manager

import (
	"errors"
	"fmt"
	"slices"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/queue"
)

// The refusals that Enqueue wraps, besides the queue's own. Any other error is
// a bad argument.
var (
	ErrBlocked     = errors.New("blocked by the user")
	ErrRateLimited = errors.New("rate limited")
	ErrClosed      = errors.New("toastd is shutting down")
)

// Request asks for a toast, or for an update of one.
type Request struct {
	App, Token string
	// Sender is the calling connection, and System whether it is a system caller.
	Sender string
	System bool
	// Replaces, if it is in the queue, is updated whatever its app and token.
	Replaces model.ID
	Duration value.Duration
	Content  model.Content
	// Transient keeps the toast out of the history.
	Transient bool
}

// Enqueue accepts a toast, which may be to suppress it at once. On an error
// nothing has changed.
func (s *State) Enqueue(r Request) (model.ID, error) {
	content, app := &r.Content, s.policy.Apps[r.App]
	if err := s.check(content); err != nil {
		return 0, err
	}
	if app.Blocked && !r.System {
		return 0, fmt.Errorf("app %q is %w; `toastctl app unblock` allows it again", r.App, ErrBlocked)
	}
	request := queue.Request[Content]{
		App: r.App, Token: r.Token, Sender: r.Sender, Owned: content.Owned, System: r.System, Replaces: r.Replaces,
		// Images of the config's are shared, and not counted.
		ImageBytes: content.Icon.Bytes() + content.View.Bytes(),
	}
	if r.Token == "" {
		request.Fingerprint = content.Fingerprint()
	}
	verdict := applyRules(s.Config().Rules, &r)
	content.Priority = app.Priority.Over(content.Priority)
	request.Priority = content.Priority.Or(model.Normal)
	request.Duration = s.Config().Duration(r.Duration)
	request.Content = Content{Content: content, transient: r.Transient, private: app.Private, newestOf: verdict.newestOf}

	if r.System || s.queue.Updates(request) != nil {
		verdict.limits = nil
	}
	if err := s.rates.check(s.now, verdict.limits); err != nil {
		return 0, err
	}
	if verdict.drop || !s.dnd.Allows(request.Priority) {
		return s.queue.Discard(s.now, request, model.Suppressed).ID, nil
	}
	accepted, err := s.queue.Enqueue(s.now, request)
	if err != nil {
		return 0, err
	}
	s.rates.count(s.now, verdict.limits)
	for _, rule := range verdict.newestOf {
		s.removeAll(s.queue.OfApp(accepted.App), model.Suppressed, func(t *toast) bool {
			return t != accepted && slices.Contains(t.Content.newestOf, rule)
		})
	}
	return accepted.ID, nil
}

func (s *State) check(content *model.Content) error {
	if s.closed {
		return ErrClosed
	}
	if content.IsEmpty() {
		return fmt.Errorf("text: %w", value.Of(content.Text).Want("some text, or a title, icon, progress or view option"))
	}
	if err := s.Config().CheckStyle(content.Style); err != nil {
		return fmt.Errorf(`option "style": %w`, err)
	}
	return nil
}

// verdict is what the rules say of a toast, besides its options.
type verdict struct {
	drop     bool
	newestOf []int
	limits   []rateKey
}

// applyRules applies each matching rule in turn, so later ones see, and win
// over, what earlier ones set.
func applyRules(rules []*config.Rule, r *Request) (v verdict) {
	c := &r.Content
	for i, rule := range rules {
		if !rule.Matches(r.App, c.Title, c.Text, c.Priority.Or(model.Normal)) {
			continue
		}
		c.Override(&rule.Options)
		r.Duration = rule.Duration.Or(r.Duration)
		v.drop = v.drop || rule.Drop
		if rule.KeepNewest {
			v.newestOf = append(v.newestOf, i)
		}
		if rule.Rate.Set {
			v.limits = append(v.limits, rateKey{i, r.App, rule.Rate.Value})
		}
	}
	return v
}

// NewID returns an id that no toast has or will have.
func (s *State) NewID() model.ID { return s.queue.NewID() }
