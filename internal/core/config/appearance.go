package config

import (
	"cmp"
	"math"
	"time"

	"github.com/toastd/toastd/internal/core/fontname"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// Scheme is the choice of colour scheme.
type Scheme uint8

// Auto follows the desktop, and is dark where the desktop does not say.
const (
	Auto Scheme = iota
	Dark
	Light
)

const leastFontSize, mostFontSize = 4, 200

// Appearance is the part of the config that says how toasts look.
type Appearance struct {
	Metrics      theme.Metrics
	Animation    time.Duration
	KeepScreenOn bool
	BorderWidth  value.Optional[int]
	// The desktop decides these three unless the file gives them.
	fontGiven, sizeGiven, animationGiven bool

	Scheme    Scheme
	IconTheme string
	Colors    Colors
	Styles    map[string]*Style
}

func defaultAppearance() Appearance {
	return Appearance{Metrics: theme.DefaultMetrics(), Animation: 120 * time.Millisecond, Styles: map[string]*Style{}}
}

func (c *Appearance) sections() []section {
	m := &c.Metrics
	return []section{
		{"text", []setting{
			noting(&c.fontGiven, text("font", &m.Font)), c.sizeSetting(), whole("max_lines", &m.MaxLines, 1, 100),
		}},
		{"window", []setting{
			noting(&c.animationGiven, milliseconds("animation_ms", &c.Animation, 0, 5000)),
			whole("max_width", &m.MaxWidth, 64, 8000),
			whole("radius", &m.Radius, 0, 500), whole("padding_x", &m.PaddingX, 0, 200), whole("padding_y", &m.PaddingY, 0, 200),
			whole("icon_size", &m.IconSize, 8, 256), whole("icon_gap", &m.IconGap, 0, 200),
			borderWidth(&c.BorderWidth), boolean("shadow", &m.Shadow), boolean("keep_screen_on", &c.KeepScreenOn),
		}},
		{"theme", append([]setting{
			keyword("scheme", &c.Scheme, "auto", "dark", "light"), text("icon_theme", &c.IconTheme),
		}, c.Colors.settings()...)},
	}
}

// noting makes a setting record that the file gave it.
func noting(given *bool, s setting) setting {
	read := s.read
	s.read = func(v value.Value) error {
		*given = true
		return read(v)
	}
	return s
}

// sizeSetting prints the size that is in force, which may come from the font's description.
func (c *Appearance) sizeSetting() setting {
	s := noting(&c.sizeGiven, number("size", &c.Metrics.FontSize, leastFontSize, mostFontSize))
	s.write = func() string { return formatFloat(c.MetricsOn(theme.Desktop{}).FontSize) }
	return s
}

// SetFontSize fixes the size of text, as giving it in the file does.
func (c *Appearance) SetFontSize(size float64) {
	c.Metrics.FontSize = size
	c.sizeGiven = true
}

// MetricsOn gives the font and measurements of toasts on a desktop.
func (c *Appearance) MetricsOn(desktop theme.Desktop) theme.Metrics {
	m := c.Metrics
	if !c.fontGiven && desktop.Font != "" {
		m.Font = desktop.Font
	}
	if c.sizeGiven {
		return m
	}
	scaled := func(size float64) float64 {
		size *= cmp.Or(desktop.TextScale, 1)
		return max(leastFontSize, min(math.Round(100*size)/100, mostFontSize))
	}
	m.FontSize = scaled(cmp.Or(fontname.Size(desktop.Font), m.FontSize))
	if size := fontname.Size(m.Font); size > 0 && c.fontGiven {
		m.SizeIfNamed = m.FontSize
		m.FontSize = scaled(size)
	}
	return m
}

// AnimationOn gives the length of a fade on a desktop, or 0 if nothing may move.
func (c *Appearance) AnimationOn(desktop theme.Desktop) time.Duration {
	if desktop.AnimationOff && !c.animationGiven {
		return 0
	}
	return c.Animation
}
