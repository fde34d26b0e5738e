package config

import (
	"time"

	"github.com/toastd/toastd/internal/draw/theme"
)

// Scheme is the choice of colour scheme.
type Scheme uint8

// Auto follows the desktop, and is dark where the desktop does not say.
const (
	Auto Scheme = iota
	Dark
	Light
)

// Appearance is the part of the config that says how toasts look.
type Appearance struct {
	Metrics      theme.Metrics
	Animation    time.Duration
	KeepScreenOn bool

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
			text("font", &m.Font), number("size", &m.FontSize, 4, 200), whole("max_lines", &m.MaxLines, 1, 100),
		}},
		{"window", []setting{
			milliseconds("animation_ms", &c.Animation, 0, 5000), whole("max_width", &m.MaxWidth, 64, 8000),
			whole("radius", &m.Radius, 0, 500), whole("padding_x", &m.PaddingX, 0, 200), whole("padding_y", &m.PaddingY, 0, 200),
			whole("icon_size", &m.IconSize, 8, 256), whole("icon_gap", &m.IconGap, 0, 200),
			boolean("shadow", &m.Shadow), boolean("keep_screen_on", &c.KeepScreenOn),
		}},
		{"theme", append([]setting{
			keyword("scheme", &c.Scheme, "auto", "dark", "light"), text("icon_theme", &c.IconTheme),
		}, c.Colors.settings()...)},
	}
}

// MetricsOn gives the font and measurements of toasts on a desktop.
func (c *Appearance) MetricsOn(theme.Desktop) theme.Metrics { return c.Metrics }

// AnimationOn gives the length of a fade on a desktop, or 0 if nothing may move.
func (c *Appearance) AnimationOn(desktop theme.Desktop) time.Duration {
	if desktop.AnimationOff {
		return 0
	}
	return c.Animation
}
