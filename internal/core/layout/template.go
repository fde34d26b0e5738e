package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// The names of the values that any toast may have. Every other name is a field's.
const (
	TitleName    = "title"
	TextName     = "text"
	IconName     = "icon"
	ProgressName = "progress"
	// PercentageName is the level as "42%", if the toast asks for that label.
	PercentageName = "percentage"
)

// AppName is a field that every toast has: unless the toast gives it, it is the app's name.
const AppName = "app"

var builtinNames = []string{TitleName, TextName, IconName, ProgressName, PercentageName}

const (
	maxNameBytes = 32
	// maxNames bounds the names in one template or condition.
	maxNames = 16
	// maxValueBytes bounds a value that is joined to other text, which copies it.
	maxValueBytes = 4 << 10
)

func isName(name string) bool {
	return name != "" && len(name) <= maxNameBytes && !strings.ContainsFunc(name, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '-' && r != '_'
	})
}

// CheckFieldName refuses a name, in lower case, that no field can have.
func CheckFieldName(name string) error {
	switch {
	case slices.Contains(builtinNames, name):
		return fmt.Errorf("{%s} is the toast's own, so give the field another name", name)
	case !isName(name):
		return value.Of(name).Want(fmt.Sprintf("a field's name of 1 to %d letters, digits, - or _", maxNameBytes))
	}
	return nil
}

// Template is text in which {name} stands for a value.
type Template []piece

// A piece is literal text, or the name of a value.
type piece struct{ literal, name string }

func parseTemplate(text string) (Template, error) {
	var t Template
	var literal strings.Builder
	endLiteral := func() {
		if literal.Len() > 0 {
			t = append(t, piece{literal: literal.String()})
			literal.Reset()
		}
	}
	names := 0
	for rest := text; rest != ""; {
		switch {
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			literal.WriteByte(rest[0])
			rest = rest[2:]
		case rest[0] == '{':
			name, after, closed := strings.Cut(rest[1:], "}")
			name = strings.ToLower(name)
			if !closed || !isName(name) {
				return nil, value.Of(text).Want("a name such as {title} after each {, or {{ for a brace")
			}
			names++
			if names > maxNames {
				return nil, fmt.Errorf("%w: an element shows at most %d values", ErrLimit, maxNames)
			}
			endLiteral()
			t = append(t, piece{name: name})
			rest = after
		default:
			literal.WriteByte(rest[0])
			rest = rest[1:]
		}
	}
	endLiteral()
	return t, nil
}

// Is reports whether the template is the named value and nothing else.
func (t Template) Is(name string) bool { return len(t) == 1 && t[0].name == name }

// Uses reports whether the template has the named value in it.
func (t Template) Uses(name string) bool { return slices.Contains(t, piece{name: name}) }

func (t Template) usesBuiltin() bool { return slices.ContainsFunc(builtinNames, t.Uses) }

func (t Template) isField() bool { return len(t) == 1 && t[0].name != "" && !t.usesBuiltin() }

// lacksValues reports whether the template names values, and none has anything to show.
func (t Template) lacksValues(v *Values) bool {
	named := false
	for _, p := range t {
		if p.name != "" && v.Has(p.name) {
			return false
		}
		named = named || p.name != ""
	}
	return named
}

// Expand fills in the values, which stay plain text. It returns "" if all are empty.
func (t Template) Expand(v *Values) string {
	switch {
	case t.lacksValues(v):
		return ""
	case len(t) == 1:
		return t[0].literal + v.text(t[0].name)
	}
	var out strings.Builder
	for _, p := range t {
		out.WriteString(p.literal)
		out.WriteString(value.Shorten(v.text(p.name), maxValueBytes))
	}
	return out.String()
}
