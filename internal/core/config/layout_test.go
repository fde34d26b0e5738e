package config

import (
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

const withLayouts = `
[styles.wide]
layout = "Card"
width = 500

[[rules]]
set = { layout = "card", width = 300, bar_color = "#f00", percentage = true, field = { a = "1" }, "field.b_c" = "2" }

[layouts]
Card = '''
{"column": [{"text": "{text}"}, {"text": "it's {note}"}]}
'''
hud = '{"bar": "{progress}", "shape": "ring"}'
`

func contentOf(t *testing.T, text string, keysAndValues ...string) *model.Content {
	t.Helper()
	content := &model.Content{Text: text}
	for i := 0; i < len(keysAndValues); i += 2 {
		testdesk.Must(t, content.Set(keysAndValues[i], value.Of(keysAndValues[i+1]), images.Parser{}))
	}
	return content
}

func TestTheChoiceOfALayout(t *testing.T) {
	c := mustLoad(t, withLayouts)
	for name, test := range map[string]struct {
		content *model.Content
		want    *layout.Layout
		width   int
	}{
		"none":                           {contentOf(t, "a"), layout.Builtin(layout.Default), 0},
		"the style's":                    {contentOf(t, "a", "style", "wide"), c.layouts["card"], 500},
		"its own over the style's":       {contentOf(t, "a", "style", "wide", "layout", "MEDIA", "width", "200"), layout.Builtin(layout.Media), 200},
		"the config's over the built-in": {contentOf(t, "a", "layout", "hud", "progress", "0"), c.layouts["hud"], 0},
		"one that would show nothing":    {contentOf(t, "a", "layout", "hud"), layout.Builtin(layout.Default), 0},
		"one that a reload took away":    {contentOf(t, "a", "layout", "gone"), layout.Builtin(layout.Default), 0},
	} {
		if got, width := c.Layout(test.content); got != test.want || width != test.width {
			t.Errorf("%s: got %s at width %d", name, got.Source, width)
		}
	}
}

func TestContentIsRefusedUnlessItsLayoutExistsAndShowsSomething(t *testing.T) {
	c := mustLoad(t, withLayouts)
	for content, want := range map[*model.Content]string{
		contentOf(t, "", "layout", "card", "field.note", "a"): "",
		contentOf(t, "", "layout", `{"text": "Fixed words"}`): "",
		contentOf(t, "", "layout", "card", "field.nope", "a"): `text: got ""`,
		contentOf(t, "", "field.note", "a"):                   `text: got ""`,
		contentOf(t, " ", "style", "info"):                    `text: got " "`,
		contentOf(t, "a", "layout", "crad"):                   `option "layout": got "crad", want card, default, hud, media, vertical or a description in JSON`,
	} {
		if err := c.CheckContent(content); (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", content, err, want)
		}
	}
}

func TestLayoutsArePrintedAsTheyLoad(t *testing.T) {
	c := mustLoad(t, withLayouts)
	again := mustLoad(t, c.String())
	if again.String() != c.String() || again.layouts["card"].Source != c.layouts["card"].Source || again.Rules[0].Options.Fields["b_c"] != "2" {
		t.Errorf("got\n%v\nfrom\n%v", again, c)
	}
}

func TestAFaultInALayoutIsReportedOnce(t *testing.T) {
	for content, want := range map[string]string{
		"[layouts]\na = '{\"row\": [{\"txt\": 1}]}'\n[[rules]]\nset.layout = 'a'": `c.toml:2: layouts.a: row[0]: unknown element "txt"; did you mean "text"?`,
		"[layouts.a]\ntext = 'b'":  `c.toml:1: layouts.a: got a table, want a description in JSON as a string under [layouts], such as '{"text": "{text}"}'`,
		"[styles.a]\nlayout = 'b'": `c.toml:2: styles.a.layout: got "b", want default, hud, media, vertical or a description in JSON`,
	} {
		if _, err := parse("c.toml", []byte(content)); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestADamagedIconSpoilsTheConfigAndAMissingOneDoesNot(t *testing.T) {
	damaged := filepath.Join(t.TempDir(), "a.png")
	testdesk.Must(t, os.WriteFile(damaged, []byte("not a picture"), 0o600))
	for _, key := range []string{"styles.a.icon = ", "[[rules]]\nset.icon = "} {
		mustLoad(t, key+"'/no/such.png'")
		if _, err := load(t, key+quote(damaged)); err == nil {
			t.Errorf("%q accepts a damaged file", key)
		}
	}
}

func TestTheDesktopsAccentIsUsedWhereNothingElseGivesOne(t *testing.T) {
	navy := color.NRGBA{B: 0x80, A: 0xff}
	desktop := theme.Desktop{Accent: navy}
	followed, _, _ := Default().Look(&model.Options{}, desktop)
	if followed.Accent != theme.Legible(navy, followed.Background) || followed.Accent == navy {
		t.Errorf("navy on a dark toast became %v", followed.Accent)
	}
	for c, options := range map[*Config]model.Options{mustLoad(t, "theme.accent = '#0f0'"): {}, Default(): {Style: "warning"}} {
		got, _, _ := c.Look(&options, desktop)
		if want, _, _ := c.Look(&options, theme.Desktop{}); got != want {
			t.Errorf("style %q: got %v, want %v", options.Style, got, want)
		}
	}
}

func TestACriticalToastKeepsItsFrameWhateverItsColours(t *testing.T) {
	options := &contentOf(t, "a", "style", "critical", "foreground", "#0f0").Options
	if got, _, _ := mustLoad(t, "theme.background = '#123'").Look(options, theme.Desktop{}); got.Border.Color.R < 0xd0 || got.Border.Color.A == 0 {
		t.Errorf("the frame is %v", got.Border.Color)
	}
}
