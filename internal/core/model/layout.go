package model

import (
	"errors"
	"fmt"
	"hash/maphash"
	"maps"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/value"
)

// LayoutChoice is a layout by name, or one that comes with its description.
type LayoutChoice struct {
	Name      string
	Described *layout.Layout
}

// String returns the choice as ParseLayout reads it.
func (c LayoutChoice) String() string {
	if c.Described != nil {
		return c.Described.Source
	}
	return c.Name
}

// ParseLayout reads a description or a name. Only the config can say whether
// the name exists.
func ParseLayout(v value.Value) (LayoutChoice, error) {
	if v.Kind != value.String {
		return LayoutChoice{}, v.Want("a layout's name, or a description in JSON as a string")
	}
	if !layout.IsDescription(v.Text) {
		name, err := parseName(v)
		return LayoutChoice{Name: name}, err
	}
	described, err := layout.Parse(v.Text)
	if errors.Is(err, layout.ErrLimit) {
		err = limitError{err}
	}
	return LayoutChoice{Described: described}, err
}

// ParseWidth reads the width of a toast, in logical pixels.
func ParseWidth(v value.Value) (int, error) { return v.AsInt(32, 8000) }

// layoutOption declares the option "layout". Descriptions compare by their text.
func layoutOption() option {
	declared := plain("layout", func(o *Options) *LayoutChoice { return &o.Layout }, ParseLayout)
	declared.hash = func(hash *maphash.Hash, o *Options) { maphash.WriteComparable(hash, o.Layout.String()) }
	return declared
}

const (
	// FieldPrefix starts the key of each option that is a field. The rest is its name.
	FieldPrefix = "field."
	// FieldKey stands for all of those keys in a list of options.
	FieldKey = FieldPrefix + "NAME"
)

// fieldsOption declares all options whose key starts with FieldPrefix.
func fieldsOption() option {
	return option{
		key: FieldKey,
		set: func(o *Options, key string, v value.Value, _ PictureParser) error {
			return o.setField(strings.ToLower(key[len(FieldPrefix):]), v)
		},
		copyIfSet: func(to, from *Options) {
			if len(from.Fields) > 0 {
				// Either map may be shared with other toasts, so neither is changed.
				merged := make(map[string]string, len(to.Fields)+len(from.Fields))
				maps.Copy(merged, to.Fields)
				maps.Copy(merged, from.Fields)
				to.Fields = merged
			}
		},
		hash: func(hash *maphash.Hash, o *Options) {
			if len(o.Fields) == 0 {
				return
			}
			for _, name := range slices.Sorted(maps.Keys(o.Fields)) {
				maphash.WriteComparable(hash, [2]string{name, o.Fields[name]})
			}
		},
	}
}

func (o *Options) setField(name string, v value.Value) error {
	if err := layout.CheckFieldName(name); err != nil {
		return err
	}
	// A number is welcome, as a bar can take its level from a field.
	if v.Kind == value.Int || v.Kind == value.Float {
		v = value.Of(v.String())
	}
	text, err := parseText(v, MaxField)
	if err != nil {
		return err
	}
	if _, replaces := o.Fields[name]; !replaces && len(o.Fields) == MaxFields {
		return limitError{fmt.Errorf("a toast has at most %d fields", MaxFields)}
	}
	if o.Fields == nil {
		o.Fields = map[string]string{}
	}
	o.Fields[name] = text
	return nil
}

// Values returns what the content gives a layout to show.
func (c *Content) Values(hasIcon bool) layout.Values {
	return layout.Values{
		App: c.App, Title: c.Title, Text: c.Text, TextIsColored: c.hasColoredSpans(), HasIcon: hasIcon,
		Progress: c.Progress, Percentage: c.Percentage.Value, Fields: c.Fields,
	}
}
