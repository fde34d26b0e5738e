package config

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// Rule changes or limits the toasts that match all of its conditions.
type Rule struct {
	app      value.Optional[string]
	text     *regexp.Regexp
	priority value.Optional[model.Priority]

	Options    model.Options
	Duration   value.Optional[value.Duration]
	Drop       bool
	KeepNewest bool
	Rate       value.Optional[Rate]

	// given is the rule as the file has it, for printing.
	given []value.Pair
}

// Rate allows Count toasts in any span of Per.
type Rate struct {
	Count int
	Per   time.Duration
}

var ruleKeys = []string{"app", "text", "priority", "drop", "keep_newest", "rate_limit", "set"}

// Matches reports whether a toast meets the rule's conditions.
func (r *Rule) Matches(app, title, text string, priority model.Priority) bool {
	return (!r.app.Set || matchGlob(r.app.Value, app)) &&
		r.priority.Or(priority) == priority &&
		(r.text == nil || r.text.MatchString(text) || title != "" && r.text.MatchString(title))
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

// set reads one key of the rule.
func (r *Rule) set(key []string, v value.Value, pictures model.PictureParser) (err error) {
	r.given = append(r.given, value.Pair{Key: strings.Join(key, "."), Value: v})
	if len(key) == 2 && key[0] == "set" {
		return r.setOption(key[1], v, pictures)
	}
	if len(key) == 3 && key[0] == "set" && key[1] == "field" {
		return r.Options.Set(model.FieldPrefix+key[2], v, pictures)
	}
	switch name := strings.Join(key, "."); name {
	case "app":
		err = r.app.Take(v.AsString())
	case "text":
		r.text, err = parsePattern(v)
	case "priority":
		err = r.priority.Take(model.ParsePriority(v))
	case "drop":
		r.Drop, err = v.AsBool()
	case "keep_newest":
		r.KeepNewest, err = v.AsBool()
	case "rate_limit":
		err = r.Rate.Take(parseRate(v))
	case "set":
		err = v.Want(`a table of options, such as { style = "warning" }`)
	default:
		known := slices.Clone(ruleKeys)
		for _, option := range settable() {
			known = append(known, "set."+option)
		}
		err = value.Unknown("key", name, known)
	}
	return err
}

func (r *Rule) setOption(name string, v value.Value, pictures model.PictureParser) error {
	name = strings.ToLower(name)
	switch name {
	case "duration":
		return r.Duration.Take(v.AsDuration())
	case model.OwnedKey:
		return fmt.Errorf("only a toast's sender can set %q", name)
	}
	if strings.HasPrefix(name, model.FieldPrefix) {
		return r.Options.Set(name, v, pictures)
	}
	if !slices.Contains(model.OptionKeys(), optionName(name)) {
		return value.Unknown("option", name, settable())
	}
	if err := r.Options.Set(optionName(name), v, pictures); err != nil || name != "icon" {
		return err
	}
	return iconFault(r.Options.Icon)
}

// settable lists what a rule can set, spelt as config keys are.
func settable() []string {
	names := []string{"duration"}
	for _, option := range model.OptionKeys() {
		if option != model.OwnedKey {
			names = append(names, strings.ReplaceAll(option, "-", "_"))
		}
	}
	return names
}

func parsePattern(v value.Value) (*regexp.Regexp, error) {
	if v.Kind != value.String {
		return nil, v.Want("a regular expression")
	}
	pattern, err := regexp.Compile(v.Text)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, v.Want(fmt.Sprintf("a regular expression: %s in %s", fault.Code, value.Quote(fault.Expr)))
	}
	return pattern, err
}

// optionName accepts the underscores of config keys for an option's dashes.
func optionName(key string) string { return strings.ReplaceAll(key, "_", "-") }

func parseRate(v value.Value) (Rate, error) {
	count, per, _ := strings.Cut(v.Text, "/")
	n, countErr := value.Of(count).AsInt(1, 10_000)
	span, spanErr := time.ParseDuration(strings.TrimSpace(per))
	if countErr != nil || spanErr != nil || span <= 0 {
		return Rate{}, v.Want(`a count and a time, such as "3/20s"`)
	}
	return Rate{n, span}, nil
}
