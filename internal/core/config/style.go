package config

import (
	"cmp"
	"errors"
	"image/color"
	"io/fs"
	"maps"
	"slices"
	"strconv"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// Colors override some of a palette.
type Colors struct {
	Background, Foreground, Accent value.Optional[color.NRGBA]
}

// Style is a named style, or changes to a built-in one.
type Style struct {
	Colors
	Icon model.Picture
	// iconName is Icon as the file gives it.
	iconName string
	Layout   model.LayoutChoice
	// Width is in logical pixels, or 0 to fit the content.
	Width int
}

var builtinStyles = map[string]theme.Style{
	"info": theme.Info, "success": theme.Success, "warning": theme.Warning, "error": theme.Error, "critical": theme.Critical,
}

func (c *Colors) settings() []setting {
	return []setting{colour("background", &c.Background), colour("foreground", &c.Foreground), colour("accent", &c.Accent)}
}

func (s *Style) settings(pictures model.PictureParser) []setting {
	return append(s.Colors.settings(), setting{
		key: "icon",
		read: func(v value.Value) (err error) {
			s.iconName = v.Text
			s.Icon, err = pictures.ParseIcon(v)
			return cmp.Or(err, iconFault(s.Icon))
		},
		write: func() string { return quote(s.iconName) },
	},
		printedIfSet(field("layout", &s.Layout, model.ParseLayout, func(c model.LayoutChoice) string { return quoteLines(c.String()) }), &s.Layout),
		printedIfSet(field("width", &s.Width, model.ParseWidth, strconv.Itoa), &s.Width),
	)
}

// iconFault refuses an icon that is damaged. A file that is missing may be on
// a disk that is not mounted yet, so it does not spoil the config.
func iconFault(icon model.Picture) error {
	if icon == nil || errors.Is(icon.Fault(), fs.ErrNotExist) {
		return nil
	}
	return icon.Fault()
}

// printedIfSet leaves a setting out of the printed config while its field is zero.
func printedIfSet[T comparable](s setting, target *T) setting {
	var unset T
	if *target == unset {
		s.write = func() string { return "" }
	}
	return s
}

// checkStyle refuses a style that is neither built in nor configured.
func (c *Config) checkStyle(name string) error {
	if _, builtin := builtinStyles[name]; builtin || name == "" || c.Styles[name] != nil {
		return nil
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(builtinStyles)), maps.Keys(c.Styles))
	slices.Sort(names)
	return value.Of(name).Want(value.OneOf(slices.Compact(names)))
}

// Look gives a toast its colours, built-in symbol and icon. Its own options
// win over its style, which wins over the theme.
func (c *Config) Look(o *model.Options, desktop theme.Desktop) (theme.Palette, theme.Style, model.Picture) {
	scheme := desktop.Scheme
	switch c.Scheme {
	case Dark:
		scheme = theme.Dark
	case Light:
		scheme = theme.Light
	}
	symbol, icon := builtinStyles[o.Style], o.Icon
	// Each layer paints over the one before: the theme, the style, the toast's own.
	layers := [...]Colors{c.Colors, {}, {Background: o.Background, Foreground: o.Foreground, Accent: o.Foreground}}
	if style := c.Styles[o.Style]; style != nil {
		layers[1] = style.Colors
		icon = cmp.Or(icon, style.Icon)
	}
	followsDesktop := symbol == theme.Plain && desktop.Accent.A != 0
	if symbol != theme.Plain {
		// A warning must not take the colour of everything else.
		layers[0].Accent.Set = false
	}
	palette := theme.Builtin(scheme, symbol)
	for _, layer := range layers {
		palette = layer.paint(palette)
		followsDesktop = followsDesktop && !layer.Accent.Set
	}
	if followsDesktop {
		palette.Accent = theme.Legible(desktop.Accent, palette.Background)
	}
	// A style that has a frame draws it in the accent that the config gives the style.
	if palette.Outline.A != 0 {
		palette.Outline = layers[1].Accent.Or(palette.Outline)
	}
	palette.Outline = o.FrameColor.Or(palette.Outline)
	return palette, symbol, icon
}

func (c Colors) paint(p theme.Palette) theme.Palette {
	if c.Background.Set {
		p = p.WithBackground(c.Background.Value)
	}
	p.Foreground = c.Foreground.Or(p.Foreground)
	p.Accent = c.Accent.Or(p.Accent)
	return p
}
