package config

import (
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

func TestBorders(t *testing.T) {
	blue, green, pureRed := color.NRGBA{B: 0xff, A: 0xff}, color.NRGBA{G: 0xff, A: 0xff}, color.NRGBA{R: 0xff, G: 0x44, B: 0x44, A: 0xff}
	plain, red := theme.Builtin(theme.Dark, theme.Plain), theme.Builtin(theme.Dark, theme.Critical).Border.Color
	border := func(c color.NRGBA, width, inset int) theme.Border {
		return theme.Border{Color: c, Width: value.Some(width), Inset: inset}
	}
	const framed = "theme.frame_color = '#00f'\nwindow.border_width = 3\n"
	critical := model.Options{Style: "critical"}
	for name, test := range map[string]struct {
		config  string
		options model.Options
		want    theme.Border
	}{
		"none":                        {"", model.Options{}, theme.Border{}},
		"a colour alone":              {"theme.frame_color = '#00f'", model.Options{}, theme.Border{Color: blue}},
		"a width alone":               {"window.border_width = 1", model.Options{}, border(plain.Accent, 1, 1)},
		"the theme's":                 {framed, model.Options{Style: "error"}, border(blue, 3, 3)},
		"a style's":                   {framed + "styles.a = { frame_color = '#0f0', border_width = 5 }", model.Options{Style: "a"}, border(green, 5, 5)},
		"the toast's":                 {framed, model.Options{FrameColor: value.Some(green)}, border(green, 3, 3)},
		"critical":                    {framed, critical, border(red, 3, 3)},
		"critical among borderless":   {"window.border_width = 0", critical, border(red, 2, 0)},
		"critical among red borders":  {"theme.frame_color = '#f44'\nwindow.border_width = 3", critical, border(red, 6, 6)},
		"critical on red":             {"theme.background = '#f44'", critical, border(theme.Legible(red, pureRed), 2, 0)},
		"critical, as its style says": {framed + "styles.critical = { frame_color = '#0f0', border_width = 1 }", critical, border(green, 1, 1)},
	} {
		if got, _, _ := mustLoad(t, test.config).Look(&test.options, theme.Desktop{}); got.Border != test.want {
			t.Errorf("%s: got %+v, want %+v", name, got.Border, test.want)
		}
	}
}
