// Package config reads, checks, prints and watches the config file.
package config

import (
	"image/color"
	"maps"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/options"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/theme"
	"github.com/toastd/toastd/internal/screen/placement"
)

// Scheme is the choice of colour scheme.
type Scheme uint8

// Auto follows the desktop, and is dark where the desktop does not say.
const (
	Auto Scheme = iota
	Dark
	Light
)

// Order is the order of the queue.
type Order uint8

// The orders.
const (
	FIFO Order = iota
	Fair
)

// Config is a whole, valid configuration. It does not change once loaded.
type Config struct {
	Metrics      theme.Metrics
	Animation    time.Duration
	KeepScreenOn bool

	Scheme    Scheme
	IconTheme string
	Colors    Colors
	Styles    map[string]*Style

	// Defaults has the default placement and output.
	Defaults options.Options

	Short, Long   time.Duration
	DurationScale float64

	MaxVisible, MaxPerApp, MaxTotal int
	Order                           Order
	MaxWait                         time.Duration
	History                         int
	SystemCallers                   []string

	Notifications          bool
	MaxNotificationTimeout time.Duration

	Rules []*Rule
}

// Colors override some of a palette.
type Colors struct {
	Background, Foreground, Accent value.Optional[color.NRGBA]
}

// Style is a named style, or changes to a built-in one.
type Style struct {
	Colors
	Icon *images.Source
	// iconName is Icon as the file gives it.
	iconName string
}

var builtinStyles = map[string]theme.Style{
	"info": theme.Info, "success": theme.Success, "warning": theme.Warning, "error": theme.Error,
}

// Default is the configuration without a file.
func Default() *Config {
	return &Config{
		Metrics:   theme.DefaultMetrics(),
		Animation: 120 * time.Millisecond,
		Styles:    map[string]*Style{},
		Defaults: options.Options{
			Placement: placement.Request{Gravity: value.Some(placement.Bottom)},
			Output:    value.Some(options.Focused),
		},
		Short: 2000 * time.Millisecond, Long: 3500 * time.Millisecond, DurationScale: 1,
		MaxVisible: 1, MaxPerApp: 50, MaxTotal: 1000, MaxWait: 5 * time.Minute, History: 100,
		MaxNotificationTimeout: 15 * time.Second,
	}
}

// Duration is how long a toast stays.
func (c *Config) Duration(d value.Duration) time.Duration {
	span := time.Duration(d) * time.Millisecond
	switch d {
	case value.Short:
		span = c.Short
	case value.Long:
		span = c.Long
	}
	return time.Duration(float64(span) * c.DurationScale)
}

// CheckStyle refuses a style that is neither built in nor configured.
func (c *Config) CheckStyle(name string) error {
	if _, builtin := builtinStyles[name]; builtin || name == "" || c.Styles[name] != nil {
		return nil
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(builtinStyles)), maps.Keys(c.Styles))
	slices.Sort(names)
	return value.Of(name).Want(value.OneOf(slices.Compact(names)))
}

// Look gives a toast its colours, built-in symbol and icon. Its own options
// win over its style, which wins over the theme.
func (c *Config) Look(o *options.Options, desktop theme.Scheme) (theme.Palette, theme.Style, *images.Source) {
	switch c.Scheme {
	case Dark:
		desktop = theme.Dark
	case Light:
		desktop = theme.Light
	}
	symbol, icon := builtinStyles[o.Style], o.Icon
	themed := c.Colors
	if symbol != theme.Plain {
		themed.Accent.Set = false // A warning must not take the colour of everything else.
	}
	palette := themed.paint(theme.Builtin(desktop, symbol))
	if style := c.Styles[o.Style]; style != nil {
		palette = style.paint(palette)
		if icon == nil {
			icon = style.Icon
		}
	}
	own := Colors{Background: o.Background, Foreground: o.Foreground, Accent: o.Foreground}
	return own.paint(palette), symbol, icon
}

func (c Colors) paint(p theme.Palette) theme.Palette {
	if c.Background.Set {
		p = p.WithBackground(c.Background.Value)
	}
	p.Foreground, p.Accent = c.Foreground.Or(p.Foreground), c.Accent.Or(p.Accent)
	return p
}
