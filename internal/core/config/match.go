package config

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// Subject is all that a rule's conditions can ask about a toast.
type Subject struct {
	App, Category, Title, Text string
	Priority                   model.Priority
	Lane                       model.Lane
	Notification               bool
}

// conditions are those of a rule. One that is left out is met.
type conditions struct {
	// app and category are patterns for matchGlob, and have been through foldName.
	app, category value.Optional[string]
	text          *regexp.Regexp
	priority      value.Optional[model.Priority]
	lane          value.Optional[model.Lane]
	notification  value.Optional[bool]
}

// Matches reports whether a toast meets all the conditions.
func (c *conditions) Matches(s Subject) bool {
	return c.priority.Or(s.Priority) == s.Priority && c.lane.Or(s.Lane) == s.Lane && c.notification.Or(s.Notification) == s.Notification &&
		(!c.app.Set || matchGlob(c.app.Value, foldName(s.App))) &&
		(!c.category.Set || matchGlob(c.category.Value, foldName(s.Category))) &&
		(c.text == nil || c.finds(s.Text) || s.Title != "" && c.finds(s.Title))
}

// finds looks for the pattern in words as they were sent, and as they are seen.
func (c *conditions) finds(words string) bool {
	if c.text.MatchString(words) {
		return true
	}
	seen := asSeen(words)
	return seen != words && c.text.MatchString(seen)
}

// asSeen is a text as its reader would type it. Apps wrap names in invisible
// marks of direction, join words with no-break spaces, and split off accents.
func asSeen(text string) string {
	return norm.NFC.String(strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r <= unicode.MaxASCII:
		case unicode.Is(unicode.Zs, r):
			return ' '
		case unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r):
			return -1
		}
		return r
	}, text)))
}

func foldName(name string) string { return strings.ToLower(asSeen(name)) }

func parseGlob(v value.Value) (string, error) {
	pattern, err := v.AsString()
	return foldName(pattern), err
}

// matchGlob knows only "*": app names hold slashes and brackets, which path.Match would trip on.
func matchGlob(pattern, name string) bool {
	prefix, pattern, hasStar := strings.Cut(pattern, "*")
	name, ok := strings.CutPrefix(name, prefix)
	if !ok || !hasStar {
		return ok && name == ""
	}
	parts := strings.Split(pattern, "*")
	for _, part := range parts[:len(parts)-1] {
		_, name, ok = strings.Cut(name, part)
		if !ok {
			return false
		}
	}
	return strings.HasSuffix(name, parts[len(parts)-1])
}
