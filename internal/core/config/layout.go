package config

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// applyLayout reads an entry of [layouts], whose keys are names that the user chooses.
func (c *Config) applyLayout(key []string, e entry) error {
	if len(key) == 0 {
		return applySetting(nil, nil, e, nil)
	}
	v := e.described()
	if len(key) > 1 || v.Kind != value.String || !layout.IsDescription(v.Text) {
		return v.Want(`a description in JSON as a string under [layouts], such as '{"text": "{text}"}'`)
	}
	name := strings.ToLower(key[0])
	if name == "" || len(name) > model.MaxName || layout.IsDescription(name) {
		return value.Of(name).Want(`a name such as "card"`)
	}
	described, err := layout.Parse(v.Text)
	if err != nil {
		return err
	}
	if c.layouts == nil {
		c.layouts = map[string]*layout.Layout{}
	}
	c.layouts[name] = described
	return nil
}

// layoutsSection lists the configured layouts for printing.
func (c *Config) layoutsSection() section {
	s := section{name: "layouts"}
	for _, name := range slices.Sorted(maps.Keys(c.layouts)) {
		s.settings = append(s.settings, setting{key: quote(name), write: func() string { return quoteLines(c.layouts[name].Source) }})
	}
	return s
}

// namedLayout returns nil for an unknown name. The config can replace a built-in layout.
func (c *Config) namedLayout(name string) *layout.Layout {
	if configured := c.layouts[name]; configured != nil {
		return configured
	}
	return layout.Builtin(name)
}

// checkLayout refuses a name that is neither built in nor configured.
func (c *Config) checkLayout(name string) error {
	if name == "" || c.namedLayout(name) != nil {
		return nil
	}
	names := slices.AppendSeq(layout.BuiltinNames(), maps.Keys(c.layouts))
	slices.Sort(names)
	return value.Of(name).Want(value.OneOf(append(slices.Compact(names), "a description in JSON")))
}

// Layout returns a toast's layout, and its width or 0. The toast's own options
// win over its style. A layout that has gone from the config, or that would show
// nothing of this toast, gives way to the default.
func (c *Config) Layout(content *model.Content) (chosen *layout.Layout, width int) {
	choice, width := content.Layout, content.Width
	if style := c.Styles[content.Style]; style != nil {
		choice = cmp.Or(choice, style.Layout)
		width = cmp.Or(width, style.Width)
	}
	values := c.valuesOf(content)
	for _, candidate := range [...]*layout.Layout{choice.Described, c.namedLayout(choice.Name), c.layouts[layout.Default]} {
		if candidate != nil && candidate.Shows(&values) {
			return candidate, width
		}
	}
	return layout.Builtin(layout.Default), width
}

func (c *Config) valuesOf(content *model.Content) layout.Values {
	style := c.Styles[content.Style]
	return content.Values(content.Icon != nil || builtinStyles[content.Style] != theme.Plain || style != nil && style.Icon != nil)
}

// CheckContent is CheckNames and CheckNotEmpty.
func (c *Config) CheckContent(content *model.Content) error {
	return cmp.Or(c.CheckNames(content), c.CheckNotEmpty(content))
}

// CheckNames refuses a style or a layout that the config does not have.
func (c *Config) CheckNames(content *model.Content) error {
	if err := c.checkStyle(content.Style); err != nil {
		return fmt.Errorf(`option "style": %w`, err)
	}
	if err := c.checkLayout(content.Layout.Name); err != nil {
		return fmt.Errorf(`option "layout": %w`, err)
	}
	return nil
}

// CheckNotEmpty refuses content that has nothing to draw.
func (c *Config) CheckNotEmpty(content *model.Content) error {
	if !content.IsEmpty() {
		return nil
	}
	// A style's symbol and the app's name say nothing by themselves, so they do not count here.
	values := content.Values(false)
	values.App = ""
	if chosen, _ := c.Layout(content); !chosen.Shows(&values) {
		return fmt.Errorf("text: %w", value.Of(content.Text).Want("some text, or a title, icon, progress or view option, or a field that the layout shows"))
	}
	return nil
}

// Spoken returns what a screen reader says of a toast, one text to a line.
func (c *Config) Spoken(content *model.Content) string {
	chosen, _ := c.Layout(content)
	if content.View != nil {
		chosen = layout.Builtin(layout.Default)
	}
	values := c.valuesOf(content)
	return chosen.Spoken(&values)
}
