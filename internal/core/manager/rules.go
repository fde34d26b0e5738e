package manager

import (
	"slices"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/queue"
)

// verdict is what the rules say of a toast, besides its options.
type verdict struct {
	drop         bool
	setsDuration bool
	newestOf     []int
	limits       []rateKey
}

// ruleInput is all that decides which rules match a toast.
type ruleInput struct {
	config           *config.Config
	app, title, text string
	priority         model.Priority
}

// ruleMatcher remembers which rules matched the last toast. A burst is mostly
// one toast whose bar moves, and this spares it every regular expression.
type ruleMatcher struct {
	last    ruleInput
	matched []int
}

// apply applies each matching rule in order, so later ones see, and win over,
// what earlier ones set.
func (m *ruleMatcher) apply(cfg *config.Config, r *model.Request) (v verdict) {
	c := &r.Content
	input := ruleInput{cfg, r.App, c.Title, c.Text, c.Priority.Or(model.Normal)}
	if input == m.last {
		for _, i := range m.matched {
			v.applyRule(i, cfg.Rules[i], r)
		}
		return v
	}
	m.last = input
	m.matched = m.matched[:0]
	for i, rule := range cfg.Rules {
		if rule.Matches(r.App, c.Title, c.Text, c.Priority.Or(model.Normal)) {
			m.matched = append(m.matched, i)
			v.applyRule(i, rule, r)
		}
	}
	return v
}

func (v *verdict) applyRule(index int, rule *config.Rule, r *model.Request) {
	r.Content.Override(&rule.Options)
	r.Duration = rule.Duration.Or(r.Duration)
	v.setsDuration = v.setsDuration || rule.Duration.Set
	v.drop = v.drop || rule.Drop
	if rule.KeepNewest {
		v.newestOf = append(v.newestOf, index)
	}
	if rule.Rate.Set {
		v.limits = append(v.limits, rateKey{index, r.App, rule.Rate.Value})
	}
}

// keepNewest ends the app's other toasts that share a keep_newest rule with this one.
func (s *State) keepNewest(newest *queue.Toast) {
	for _, rule := range newest.NewestOf {
		s.removeAll(s.queue.OfApp(newest.App), model.Suppressed, func(t *queue.Toast) bool {
			return t != newest && slices.Contains(t.NewestOf, rule)
		})
	}
}
