package manager

import (
	"slices"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/queue"
)

// verdict is what the rules say of a toast, besides its options.
type verdict struct {
	drop bool
	// unlisted keeps the toast out of the history.
	unlisted     bool
	setsDuration bool
	newestOf     []int
	limits       []rateKey
}

// ruleMatcher remembers which rules matched the last toast. A burst is mostly
// one toast whose bar moves, and this spares it every regular expression.
type ruleMatcher struct {
	config  *config.Config
	last    config.Subject
	matched []int
}

// apply applies each matching rule in order, so later ones see, and win over,
// what earlier ones set.
func (m *ruleMatcher) apply(cfg *config.Config, r *model.Request) (v verdict) {
	r.Content.App = value.StripEscapes(r.App)
	subject := subjectOf(r)
	if cfg == m.config && subject == m.last {
		for _, i := range m.matched {
			v.applyRule(i, cfg.Rules[i], r)
		}
		return v
	}
	m.config, m.last, m.matched = cfg, subject, m.matched[:0]
	for i, rule := range cfg.Rules {
		if rule.Matches(subjectOf(r)) {
			m.matched = append(m.matched, i)
			v.applyRule(i, rule, r)
		}
	}
	return v
}

// subjectOf gives the lane that a toast asks for, even where the config has a single queue.
func subjectOf(r *model.Request) config.Subject {
	c := &r.Content
	s := config.Subject{
		App: r.App, Category: r.Category, Title: c.Title, Text: c.Text, Priority: r.Priority(), Lane: r.Lane(), Notification: r.Notification,
	}
	if c.Progress.Set && !c.Lane.Set || c.Delivery.Value == model.Immediate {
		s.Lane = model.Status
	}
	return s
}

func (v *verdict) applyRule(index int, rule *config.Rule, r *model.Request) {
	r.Content.Override(&rule.Options)
	r.Duration = rule.Duration.Or(r.Duration)
	v.setsDuration = v.setsDuration || rule.Duration.Set
	v.drop = rule.Drop.Or(v.drop)
	v.unlisted = !rule.History.Or(!v.unlisted)
	if rule.KeepNewest.Value {
		v.newestOf = append(v.newestOf, index)
	} else if rule.KeepNewest.Set {
		v.newestOf = nil
	}
	if rule.Rate.Set {
		v.limits = append(v.limits, rateKey{index, r.App, rule.Rate.Value})
	}
}

// keepNewest ends the app's other toasts that share a keep_newest rule with this one.
func (s *State) keepNewest(newest *queue.Toast) {
	for _, rule := range newest.NewestOf {
		s.removeAll(s.queue.OfApp(newest.App), dropped, func(t *queue.Toast) bool {
			return t != newest && slices.Contains(t.NewestOf, rule)
		})
	}
}
