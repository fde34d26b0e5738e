// Package config reads, checks, prints and watches the config file.
package config

import (
	"slices"
	"strconv"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/placement"
	"github.com/toastd/toastd/internal/value"
)

// Config is a whole, valid configuration. It does not change once loaded.
type Config struct {
	Appearance
	Queueing

	// Defaults has the default placement and output.
	Defaults model.Options
	// Gap is the distance between the toasts of a stack, and NewestFirst has
	// each new one take the head of it.
	Gap         int
	NewestFirst bool
	Rules       []*Rule

	// Warnings each name a line that is valid and probably a mistake, and say what to write.
	Warnings []string

	layouts map[string]*layout.Layout
}

// Default is the configuration without a file.
func Default() *Config {
	return &Config{
		Appearance: defaultAppearance(),
		Queueing:   defaultQueueing(),
		Gap:        8,
		Defaults: model.Options{
			Placement: placement.Options{Gravity: value.Some(placement.Bottom)},
			Output:    value.Some(model.Focused),
		},
	}
}

// sections lists every fixed key, in the order that they are printed.
func (c *Config) sections() []section {
	return slices.Concat(c.Appearance.sections(), []section{c.placementSection()}, c.Queueing.sections())
}

func (c *Config) placementSection() section {
	p := &c.Defaults.Placement
	return section{"placement", []setting{
		option(c, "gravity", &p.Gravity, func(g placement.Gravity) string { return quote(g.String()) }),
		option(c, "x", &p.X, strconv.Itoa), option(c, "y", &p.Y, strconv.Itoa),
		option(c, "horizontal_margin", &p.HorizontalMargin, formatFloat),
		option(c, "vertical_margin", &p.VerticalMargin, formatFloat),
		option(c, "direction", &p.Direction, func(d placement.Direction) string { return quote(placement.Directions[d]) }),
		option(c, "output", &c.Defaults.Output, quote),
		whole("gap", &c.Gap, 0, 500), boolean("newest_first", &c.NewestFirst),
	}}
}
