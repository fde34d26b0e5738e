package config

import (
	"cmp"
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
	conditions

	Options                   model.Options
	Duration                  value.Optional[value.Duration]
	Drop, History, KeepNewest value.Optional[bool]
	Rate                      value.Optional[Rate]

	// given is the rule as the file has it, for printing.
	given []value.Pair
}

// Rate allows Count toasts in any span of Per.
type Rate struct {
	Count int
	Per   time.Duration
}

var ruleKeys = []string{"app", "text", "priority", "lane", "category", "notification", "drop", "history", "keep_newest", "rate_limit", "set"}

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
		err = r.app.Take(parseGlob(v))
	case "category":
		err = r.category.Take(parseGlob(v))
	case "text":
		r.text, err = parsePattern(v)
	case "priority":
		err = r.priority.Take(model.ParsePriority(v))
	case "lane":
		err = r.lane.Take(model.Lanes.Parse(v))
	case "notification":
		err = r.notification.Take(v.AsBool())
	case "drop":
		err = r.Drop.Take(v.AsBool())
	case "history":
		err = r.History.Take(v.AsBool())
	case "keep_newest":
		err = r.KeepNewest.Take(v.AsBool())
	case "rate_limit":
		err = r.Rate.Take(parseRate(v))
	case "set":
		err = v.Want(`a table of options, such as { style = "warning" }`)
	default:
		known := slices.Clone(ruleKeys)
		for _, option := range settable() {
			known = append(known, "set."+option)
		}
		return cmp.Or(foreignKey(name), value.Unknown("key", name, known))
	}
	// This is said once, at the later of the two keys.
	if name := key[0]; err == nil && (name == "text" || name == "drop") && r.Drop.Value && r.text != nil && r.text.String() == "" {
		return warning(`an empty "text" matches any text, so this rule drops those that have words too; ` +
			`write text = '^$' for toasts without text, or remove "text" if you mean all`)
	}
	return err
}

func (r *Rule) setOption(name string, v value.Value, pictures model.PictureParser) error {
	name = strings.ToLower(name)
	switch name {
	case "duration":
		if number, ok := v.Number(); ok && number == 0 {
			r.Duration = value.Some(value.Short)
			return warning(`0 is the short duration, and not "never" as in dunst; write "5m", the longest, or "short" if you mean that`)
		}
		return r.Duration.Take(v.AsDuration())
	case model.OwnedKey:
		return fmt.Errorf("only a toast's sender can set %q", name)
	}
	if strings.HasPrefix(name, model.FieldPrefix) {
		return r.Options.Set(name, v, pictures)
	}
	if !slices.Contains(model.OptionKeys(), optionName(name)) {
		return cmp.Or(foreignKey(name), value.Unknown("option", name, settable()))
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
