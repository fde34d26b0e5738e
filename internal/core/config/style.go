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
	Background, Foreground, Accent, Frame value.Optional[color.NRGBA]
}

// Style is a named style, or changes to a built-in one.
type Style struct {
	Colors
	Icon model.Picture
	// iconName is Icon as the file gives it.
	iconName string
	Layout   model.LayoutChoice
	// Width is in logical pixels, or 0 to fit the content.
	Width       int
	BorderWidth value.Optional[int]
}

var builtinStyles = map[string]theme.Style{
	"info": theme.Info, "success": theme.Success, "warning": theme.Warning, "error": theme.Error, "critical": theme.Critical,
}

func (c *Colors) settings() []setting {
	return []setting{
		colour("background", &c.Background), colour("foreground", &c.Foreground), colour("accent", &c.Accent), colour("frame_color", &c.Frame),
	}
}

func borderWidth(target *value.Optional[int]) setting {
	return optional("border_width", target, func(v value.Value) error { return target.Take(v.AsInt(0, 50)) }, strconv.Itoa)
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
		borderWidth(&s.BorderWidth),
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
	symbol, style := builtinStyles[o.Style], c.Styles[o.Style]
	if style == nil {
		style = &Style{}
	}
	// Each layer paints over the one before: the theme, the style, the toast's own.
	layers := [...]Colors{c.Colors, style.Colors, {Background: o.Background, Foreground: o.Foreground, Accent: o.Foreground}}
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
	palette.Border = c.border(palette, style, symbol)
	palette.Border.Color = o.FrameColor.Or(palette.Border.Color)
	return palette, symbol, cmp.Or(o.Icon, style.Icon)
}

// border is the theme's, as a style changes it. The palette has that of the built-in style.
func (c *Config) border(p theme.Palette, style *Style, symbol theme.Style) theme.Border {
	width := style.BorderWidth.Over(c.BorderWidth)
	border := theme.Border{Color: style.Frame.Over(c.Colors.Frame).Value, Width: width, Inset: width.Value}
	if width.Value > 0 && !style.Frame.Set && !c.Colors.Frame.Set {
		border.Color = p.Accent
	}
	if symbol != theme.Critical {
		return border
	}

	// An icon may replace the symbol and the theme the background, so the
	// border must tell a critical toast from the others, unless its style says otherwise.
	usual, red := c.Colors.Frame.Value, p.Border.Color
	if width.Value > 0 {
		usual = c.Colors.Frame.Over(c.Colors.Accent).Value
	}
	if theme.Difference(red, p.Background) < theme.ClearDifference {
		red = theme.Legible(red, p.Background)
	}
	border.Color = style.Frame.Over(style.Accent).Or(red)
	if style.BorderWidth.Set {
		return border
	}
	thickness := max(width.Value, theme.DefaultBorderWidth)
	if !style.Frame.Set && usual.A != 0 && theme.Difference(usual, border.Color) < theme.ClearDifference {
		border.Inset += thickness
		thickness *= 2
	}
	border.Width = value.Some(thickness)
	return border
}

func (c Colors) paint(p theme.Palette) theme.Palette {
	if c.Background.Set {
		p = p.WithBackground(c.Background.Value)
	}
	p.Foreground = c.Foreground.Or(p.Foreground)
	p.Accent = c.Accent.Or(p.Accent)
	return p
}
