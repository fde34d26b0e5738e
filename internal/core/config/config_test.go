package config

import (
	"image/color"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

func load(t *testing.T, content string) (*Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.toml")
	testdesk.Must(t, os.WriteFile(path, []byte(content), 0o600))
	return File{Path: path, Pictures: images.Parser{}}.Load()
}

func mustLoad(t *testing.T, content string) *Config {
	t.Helper()
	c, err := load(t, content)
	testdesk.Must(t, err)
	return c
}

func example(t testing.TB) string {
	t.Helper()
	content, err := os.ReadFile("../../../docs/config.example.toml")
	testdesk.Must(t, err)
	return string(content)
}

// fullExample has the lines that the example comments out.
func fullExample(t testing.TB) string {
	return regexp.MustCompile(`(?m)^#([a-z[])`).ReplaceAllString(example(t), "$1")
}

func TestExampleEqualsTheDefaults(t *testing.T) {
	if got := mustLoad(t, example(t)); !reflect.DeepEqual(got, Default()) {
		t.Errorf("the example gives\n%v\nbut the defaults are\n%v", got, Default())
	}
}

func TestExampleHasEveryKey(t *testing.T) {
	given := map[string]bool{}
	for _, e := range flatten([]byte(fullExample(t))) {
		given[strings.Join(e.key, ".")] = true
	}
	for _, section := range append(Default().sections(), section{"styles.deploy", new(Style).settings(nil)}) {
		for _, s := range section.settings {
			if !given[section.name+"."+s.key] {
				t.Errorf("no %s under [%s]", s.key, section.name)
			}
		}
	}
	for _, key := range ruleKeys {
		if !given["rules."+key] {
			t.Errorf("no rule has %s", key)
		}
	}
}

func TestPrintedConfigLoadsToTheSame(t *testing.T) {
	full := mustLoad(t, fullExample(t)+"\n[styles.\"a \\\"b\\\"\\u001b.c\"]\naccent = '#123'\n")
	full.Warnings = nil // The file that it includes is missing.
	if again := mustLoad(t, full.String()); !reflect.DeepEqual(again, full) {
		t.Errorf("got\n%v\nfrom\n%v", again, full)
	}
	if len(full.Rules) != 3 || len(full.Styles) != 2 || full.Defaults.Placement.Y != value.Some(64) {
		t.Errorf("the example's optional parts were not read:\n%v", full)
	}
}

func TestDurations(t *testing.T) {
	c := mustLoad(t, "[durations]\nshort_ms = 1000\nscale = 2.5")
	for given, want := range map[value.Duration]time.Duration{
		value.Short: 2500 * time.Millisecond, value.Long: 8750 * time.Millisecond, 200: 500 * time.Millisecond,
	} {
		if got := c.Duration(given); got != want {
			t.Errorf("duration %d lasts %v, want %v", given, got, want)
		}
	}
}

func TestOptionsWinOverTheStyleAndTheStyleOverTheTheme(t *testing.T) {
	c := mustLoad(t, "[theme]\nscheme = 'dark'\nbackground = '#111'\naccent = '#0ff'\n[styles.Night]\nbackground = '#002'\nicon = 'moon'")
	rgb := func(r, g, b uint8) color.NRGBA { return color.NRGBA{r, g, b, 0xff} }
	dark := theme.Builtin(theme.Dark, theme.Plain)
	for name, test := range map[string]struct {
		options model.Options
		want    theme.Palette
		hasIcon bool
	}{
		"theme": {model.Options{}, theme.Palette{Background: rgb(0x11, 0x11, 0x11), Foreground: dark.Foreground, Accent: rgb(0, 0xff, 0xff)}, false},
		"a built-in style keeps its accent": {model.Options{Style: "error"},
			theme.Palette{Background: rgb(0x11, 0x11, 0x11), Foreground: dark.Foreground, Accent: theme.Builtin(theme.Dark, theme.Error).Accent}, false},
		"style": {model.Options{Style: "night"}, theme.Palette{Background: rgb(0, 0, 0x22), Foreground: dark.Foreground, Accent: rgb(0, 0xff, 0xff)}, true},
		"a pale background stays readable": {model.Options{Style: "night", Background: value.Some(rgb(0xff, 0xff, 0xff))},
			theme.Palette{Background: rgb(0xff, 0xff, 0xff), Foreground: rgb(0, 0, 0), Accent: rgb(0, 0, 0)}, true},
	} {
		if got, _, icon := c.Look(&test.options, theme.Desktop{Scheme: theme.Light}); got != test.want || (icon != nil) != test.hasIcon {
			t.Errorf("%s: got %v and the icon %v, want %v", name, got, icon, test.want)
		}
	}
}

func parse(path string, data []byte) (*Config, error) {
	var r reader
	r.readSource(path, data)
	return r.parse(images.Parser{})
}
