package config

import (
	"image/color"
	"maps"
	"slices"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/theme"
)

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

func (c *Colors) settings() []setting {
	return []setting{colour("background", &c.Background), colour("foreground", &c.Foreground), colour("accent", &c.Accent)}
}

func (s *Style) settings() []setting {
	return append(s.Colors.settings(), setting{
		key: "icon",
		read: func(v value.Value) (err error) {
			s.iconName = v.Text
			s.Icon, err = model.ParseIcon(v)
			return err
		},
		write: func() string { return quote(s.iconName) },
	})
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
func (c *Config) Look(o *model.Options, desktop theme.Desktop) (theme.Palette, theme.Style, *images.Source) {
	scheme := desktop.Scheme
	switch c.Scheme {
	case Dark:
		scheme = theme.Dark
	case Light:
		scheme = theme.Light
	}
	symbol, icon := builtinStyles[o.Style], o.Icon
	themed := c.Colors
	if symbol != theme.Plain {
		themed.Accent.Set = false // A warning must not take the colour of everything else.
	}
	palette := themed.paint(theme.Builtin(scheme, symbol))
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
