package layout

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/toastd/toastd/internal/value"
)

// Values are what a toast gives its layout to show.
type Values struct {
	App, Title, Text string
	// TextIsColored is whether part of Text has a background, which shows even behind spaces.
	TextIsColored bool
	// HasIcon is whether there is an icon, or a style's symbol in place of one.
	HasIcon  bool
	Progress value.Optional[int]
	// Percentage is whether the toast asks for its level in writing.
	Percentage bool
	Fields     map[string]string
}

// IsBlank reports whether text has nothing to see: only spaces, control
// characters and invisible marks such as a byte-order mark.
func IsBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsSpace(r) && !unicode.IsControl(r) && !unicode.In(r, unicode.Cf, unicode.Variation_Selector)
	})
}

// Has reports whether the named value has something to show.
func (v *Values) Has(name string) bool {
	switch name {
	case TextName:
		return v.TextIsColored || !IsBlank(v.Text)
	case IconName:
		return v.HasIcon
	case ProgressName:
		return v.Progress.Set
	case PercentageName:
		return v.Progress.Set && v.Percentage
	}
	return !IsBlank(v.text(name))
}

func (v *Values) text(name string) string {
	switch {
	case name == TitleName:
		return v.Title
	case name == TextName:
		return v.Text
	case name == ProgressName && v.Has(name):
		return strconv.Itoa(v.Progress.Value)
	case name == PercentageName && v.Has(name):
		return strconv.Itoa(v.Progress.Value) + "%"
	}
	field, given := v.Fields[name]
	if !given && name == AppName {
		return v.App
	}
	return field
}

// Applies reports whether the values let the element show: those of its "if"
// and "unless", and those that it would show.
func (e *Element) Applies(v *Values) bool {
	return (e.If == nil || slices.ContainsFunc(e.If, v.Has)) && !slices.ContainsFunc(e.Unless, v.Has) && !e.Content.lacksValues(v)
}

// Level returns a bar's level in percent, if it has one. A field may end in "%".
func (e *Element) Level(v *Values) (float64, bool) {
	if e.Content.Is(ProgressName) {
		return float64(v.Progress.Value), v.Progress.Set
	}
	level, ok := value.Of(strings.TrimSuffix(e.Content.Expand(v), "%")).Number()
	return max(0, min(level, value.MaxLevel)), ok
}

// EachShown visits the texts, pictures and bars that have something to show, in
// reading order.
func (l *Layout) EachShown(v *Values, visit func(*Element)) { l.Root.eachShown(v, visit) }

func (e *Element) eachShown(v *Values, visit func(*Element)) {
	if !e.Applies(v) {
		return
	}
	if e.hasContent(v) {
		visit(e)
	}
	for _, child := range e.Children {
		child.eachShown(v, visit)
	}
}

func (e *Element) hasContent(v *Values) bool {
	if e.Kind == Bar {
		_, hasLevel := e.Level(v)
		return hasLevel
	}
	return e.Kind == Picture || e.Content.Is(TextName) || !IsBlank(e.Content.Expand(v))
}

// Shows reports whether the layout has anything to show of the values.
func (l *Layout) Shows(v *Values) bool {
	shows := false
	l.EachShown(v, func(*Element) { shows = true })
	return shows
}

// Spoken returns the words for a screen reader, one text to a line. The title
// and text are there even if the layout leaves them out, as they may describe
// what it only draws.
func (l *Layout) Spoken(v *Values) string {
	var lines []string
	hasTitle, hasText := false, false
	l.EachShown(v, func(e *Element) {
		if e.Kind != Text || e.Content.Is(PercentageName) {
			return
		}
		hasTitle = hasTitle || e.Content.Uses(TitleName)
		hasText = hasText || e.Content.Uses(TextName)
		// A text that is drawn twice, for a shadow say, is spoken once.
		if line := e.Content.Expand(v); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	})
	var leftOut []string
	if !hasTitle && v.Has(TitleName) {
		leftOut = append(leftOut, v.Title)
	}
	if !hasText && v.Has(TextName) {
		leftOut = append(leftOut, v.Text)
	}
	return strings.Join(append(leftOut, lines...), "\n")
}

// FieldNames lists the fields that the layout names, in alphabetical order.
func (l *Layout) FieldNames() []string {
	names := slices.DeleteFunc(l.Root.appendNames(nil), func(name string) bool { return CheckFieldName(name) != nil })
	slices.Sort(names)
	return slices.Compact(names)
}

func (e *Element) appendNames(names []string) []string {
	names = slices.Concat(names, e.If, e.Unless)
	for _, p := range e.Content {
		names = append(names, p.name)
	}
	for _, child := range e.Children {
		names = child.appendNames(names)
	}
	return names
}
