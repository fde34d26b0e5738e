package config

import (
	"testing"

	"github.com/toastd/toastd/internal/core/model"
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
	rule := mustLoad(t, "[[rules]]\napp = 'chat*'\ntext = '^ad'\npriority = 'LOW'").Rules[0]
	for _, test := range []struct {
		app, title, text string
		priority         model.Priority
		want             bool
	}{
		{"chatty", "", "ads", model.Low, true}, {"chat", "ads", "hello", model.Low, true},
		{"mail", "", "ads", model.Low, false}, {"chat", "", "bad", model.Low, false}, {"chat", "", "ads", model.Normal, false},
	} {
		if got := rule.Matches(test.app, test.title, test.text, test.priority); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}
