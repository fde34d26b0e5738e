package config

import (
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestFaultsGiveLineKeyAndCause(t *testing.T) {
	for content, want := range map[string]string{
		"[window]\n\nanimaton_ms = 0":            `c.toml:3: window.animaton_ms: unknown key "animaton_ms"; did you mean "animation_ms"?`,
		"[windows]\nradius = 1\nshadow = true":   `c.toml:1: windows: unknown table "windows"; did you mean "window"?`,
		"animation_ms = 0":                       `c.toml:1: animation_ms: unknown key here; did you mean "animation_ms" under [window]?`,
		"[text]\nradius = 3":                     `c.toml:2: text.radius: unknown key here; did you mean "radius" under [window]?`,
		"[text]\nsize = 'big'":                   `c.toml:2: text.size: got "big", want a number from 4 to 200`,
		"[queue]\nmax_visible = 0":               `c.toml:2: queue.max_visible: got 0, want a whole number from 1 to 32`,
		"[queue]\norder = 'lifo'":                `c.toml:2: queue.order: got "lifo", want fifo or fair`,
		"[queue]\nsystem_callers = '/bin/a'":     `c.toml:2: queue.system_callers: got "/bin/a", want an array, in square brackets`,
		"[queue]\nsystem_callers = ['a']":        `c.toml:2: queue.system_callers: got "a", want an absolute path`,
		"theme = { accent = 'reddish' }":         `c.toml:1: theme.accent: got "reddish", want a colour as #rgb, #rrggbb, #rrggbbaa, rgb(r, g, b) or a name such as red`,
		"window = 3":                             `c.toml:1: window: got 3, want a table, in single brackets`,
		"[rules]\napp = 'a'":                     `c.toml:1: rules: each rule starts with [[rules]], in double brackets`,
		"[[rules]]\ntext = '('":                  `c.toml:2: rules.text: got "(", want a regular expression: missing closing ) in "("`,
		"[[rules]]\ntext = 'a(?!b)'":             `c.toml:2: rules.text: got "a(?!b)", want a regular expression: invalid or unsupported Perl syntax in "(?!"`,
		"[[rules]]\nduration = '5s'":             `c.toml:2: rules.duration: unknown key "duration"; did you mean "set.duration"?`,
		"[[rules]]\nset.duraton = '5s'":          `c.toml:2: rules.set.duraton: unknown option "duraton"; did you mean "duration"?`,
		"[[rules]]\nrate_limit = '3 a minute'":   `c.toml:2: rules.rate_limit: got "3 a minute", want a count and a time, such as "3/20s"`,
		"[[rules]]\ngravity = 'top'":             `c.toml:2: rules.gravity: unknown key "gravity"; did you mean "set.gravity"?`,
		"[[rules]]\nset.owned = true":            `c.toml:2: rules.set.owned: only a toast's sender can set "owned"`,
		"[[rules]]\nset.style = 'loud'":          `c.toml:2: rules.set.style: got "loud", want critical, error, info, success or warning`,
		"[text]\nsize = 1\nmax_lines = 1.5":      "c.toml:2: text.size: got 1, want a number from 4 to 200\nc.toml:3: text.max_lines: got 1.5, want a whole number from 1 to 100",
		"[text]\n\"\\u001b[2J\\nforged\" = true": `c.toml:2: text.\x1b[2J\nforged: unknown key "\x1b[2J\nforged"; want font, size or max_lines`,
	} {
		if _, err := parse("c.toml", []byte(content)); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestKeysFromDunstAndMakoAreAnsweredWithOurs(t *testing.T) {
	for content, want := range map[string]string{
		"border = 2":                             `"border_width" under [window]`,
		"[queue]\nborder = 2":                    `"border_width" under [window]`,
		"[window]\nframe_color = 'red'":          `"frame_color" under [theme]`,
		"[styles.a]\nborder-color = 'red'":       `"frame_color" under [theme] or in a style`,
		"[notifications]\ntimeout = 5":           `"normal_timeout_ms"`,
		"[notifications]\nnormal_timeout_ms = 5": `for 5 seconds, write 5000`,
		"[[rules]]\nappname = 'a'":               `"app" in a rule`,
		"[[rules]]\nset.timeout = 5":             `"set.duration"`,
		"[urgency_low]\ntimeout = 5":             `timeouts under [notifications]`,
		"\nbackground-color=#1e1e2e":             `c.toml:2: this is not TOML, and "background-color" is from dunst or mako: write "background"`,
		"[global]\n  origin = top-right":         `"gravity" under [placement]`,
		"[global]\n  font = Mono 10":             `put text and colours in quotes`,
		"[theme]\nbackground = #1e1e2e":          `put text and colours in quotes`,
	} {
		if _, err := parse("c.toml", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestNoKeyOfOursCountsAsForeign(t *testing.T) {
	keys := append(settable(), ruleKeys...)
	for _, section := range Default().sections() {
		for _, s := range section.settings {
			keys = append(keys, s.key)
		}
	}
	for _, key := range keys {
		if err := foreignKey(key); err != nil {
			t.Error(err)
		}
	}
}

func TestSyntaxFaultsGiveTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"[text]\nfont = Inter":                  "c.toml:2: ",
		"[text]\nsize = 9\nsize = 10":           "c.toml:3: ",
		"[text]\n[window]\n\n[text]":            "c.toml:4: ",
		"[theme]\naccent = #ff0000":             "c.toml:2: ",
		"\n[text\n":                             "c.toml:2: ",
		"[text]\nfont = 'caf\xe9'":              "c.toml:2: this is not UTF-8",
		"\n# caf\xe9 au lait":                   "c.toml:2: this is not UTF-8",
		"[text]\nfont = “Inter”":                "c.toml:2: unexpected character U+201C '“'",
		"text = { font = 'é', size =\u00a020 }": "c.toml:1: unexpected character U+00A0",
	} {
		if _, err := parse("c.toml", []byte(content)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want it to start with %q", content, err, want)
		}
	}
}

func TestEachWayToWriteTOMLReadsTheSame(t *testing.T) {
	want := mustLoad(t, "[window]\nradius = 16\n[[rules]]\napp = 'a'\n[rules.set]\nstyle = 'late'\n[styles.late]").String()
	for _, content := range []string{
		"window.radius = 0x10\nrules = [{ app = 'a', set = { style = 'late' } }]\nstyles.late = {}",
		"window = { radius = '16' }\n[styles.LATE]\n[[rules]]\n'app' = '''a'''\nset.style = \"late\"",
	} {
		if got := mustLoad(t, content).String(); got != want {
			t.Errorf("%q gives\n%s\nwant\n%s", content, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fullExample(f))
	f.Add("rules = [{ set = { x = 1 } }, 2, []]\n[[styles]]\n[styles.a.b]")
	f.Fuzz(func(t *testing.T, content string) {
		c, err := parse("c.toml", []byte(content))
		if err != nil {
			return
		}
		again, err := parse("printed.toml", []byte(c.String()))
		testdesk.Must(t, err)
		if again.String() != c.String() {
			t.Errorf("got\n%v\nfrom\n%v", again, c)
		}
	})
}
