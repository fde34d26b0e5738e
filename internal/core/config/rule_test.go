package config

import (
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

func TestMatchGlob(t *testing.T) {
	for _, test := range []struct {
		pattern, name string
		want          bool
	}{
		{"vol", "vol", true}, {"vol", "volume", false}, {"vol*", "volume", true}, {"*", "a/b", true},
		{"*.sh", "/bin/[x].sh", true}, {"a*b*c", "a-c-b-c", true}, {"a*b*c", "a-c-b", false}, {"ab*ba", "aba", false}, {"[a]", "a", false},
	} {
		if got := matchGlob(test.pattern, test.name); got != test.want {
			t.Errorf("%q on %q: got %v", test.pattern, test.name, got)
		}
	}
}

func TestARuleNeedsAllItsConditions(t *testing.T) {
	rule := mustLoad(t, "[[rules]]\napp = 'chat*'\ntext = '^ad'\npriority = 'LOW'\nlane = 'status'\ncategory = 'im.*'\nnotification = true").Rules[0]
	for name, test := range map[string]struct {
		change func(*Subject)
		want   bool
	}{
		"all":          {func(*Subject) {}, true},
		"the title":    {func(s *Subject) { s.Title, s.Text = "ads", "hello" }, true},
		"app":          {func(s *Subject) { s.App = "mail" }, false},
		"text":         {func(s *Subject) { s.Text = "bad" }, false},
		"priority":     {func(s *Subject) { s.Priority = model.Normal }, false},
		"lane":         {func(s *Subject) { s.Lane = model.Message }, false},
		"category":     {func(s *Subject) { s.Category = "" }, false},
		"notification": {func(s *Subject) { s.Notification = false }, false},
	} {
		subject := Subject{App: "chatty", Text: "ads", Priority: model.Low, Lane: model.Status, Category: "im.received", Notification: true}
		test.change(&subject)
		if got := rule.Matches(subject); got != test.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestARuleMatchesWhatAPersonSees(t *testing.T) {
	for condition, subject := range map[string]Subject{
		"app = 'spotify'":       {App: "Spotify"},
		"app = 'ТЕЛЕ*'":         {App: "Телеграм"},
		"app = 'Café'":          {App: "cafe\u0301 "},
		"text = '^Ann: 5 km$'":  {Text: "\u2068Ann\u2069: 5\u00a0km\n"},
		"text = 'Beyoncé'":      {Title: "Beyonce\u0301"},
		`text = '5\x{a0}km\n$'`: {Text: "5\u00a0km\n"},
	} {
		if !mustLoad(t, "[[rules]]\n"+condition).Rules[0].Matches(subject) {
			t.Errorf("%s misses %+v", condition, subject)
		}
	}
}

func TestLikelyMistakesKeepTheirMeaningAndGetAWarning(t *testing.T) {
	for rule, want := range map[string]string{
		"set.duration = '0'":     `:2: rules.set.duration: 0 is the short duration, and not "never" as in dunst; write "5m"`,
		"set = { duration = 0 }": `:2: rules.set.duration: 0 is the short`,
		"text = ''\ndrop = true": `:3: rules.drop: an empty "text" matches any text`,
		"drop = true\ntext = ''": `:3: rules.text: an empty "text" matches any text`,
	} {
		c := mustLoad(t, "[[rules]]\n"+rule)
		if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], want) {
			t.Errorf("%q: got %q, want %q", rule, c.Warnings, want)
		}
		if r := c.Rules[0]; r.Duration != value.Some(value.Short) && (!r.Drop.Value || !r.Matches(Subject{Text: "Words"})) {
			t.Errorf("%q now means %+v", rule, r)
		}
	}
	if c := mustLoad(t, "rules = [{ set.duration = 'short' }, { text = '^$', drop = true }, { text = '', drop = false }]"); c.Warnings != nil {
		t.Errorf("what the warnings say to write gets %q", c.Warnings)
	}
}
