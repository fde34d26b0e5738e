package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// writeFiles makes a home folder with these files in it, and returns its config.toml.
func writeFiles(t *testing.T, files map[string]string) File {
	home := t.TempDir()
	t.Setenv("HOME", home)
	for name, content := range files {
		path := filepath.Join(home, name)
		testdesk.Must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		testdesk.Must(t, os.WriteFile(path, []byte(content), 0o600))
	}
	return File{Path: filepath.Join(home, "config.toml"), Optional: true}
}

func TestIncludedFilesApplyInOrderBeforeTheFileThatNamesThem(t *testing.T) {
	c, err := writeFiles(t, map[string]string{
		"config.toml":      "include = ['themes/a.toml', '~/cache/b.toml']\nwindow.radius = 1\n[[rules]]\nset.style = 'late'",
		"themes/a.toml":    "include = ['base.toml']\nwindow = { radius = 2, padding_x = 2, padding_y = 2 }\n[[rules]]\napp = 'a'",
		"themes/base.toml": "window = { padding_y = 4, icon_gap = 4 }\nstyles.late.accent = 'red'\n[[rules]]\napp = 'base'",
		"cache/b.toml":     "\ufeffinclude = '../themes/base.toml'\r\nwindow.padding_x = 3\r\nstyles.late.width = 99\r\n",
	}).Load()
	testdesk.Must(t, err)
	want := mustLoad(t, `window = { radius = 1, padding_x = 3, padding_y = 2, icon_gap = 4 }
styles.late = { accent = 'red', width = 99 }
rules = [{ app = 'base' }, { app = 'a' }, { set.style = 'late' }]`)
	if c.String() != want.String() || c.Warnings != nil {
		t.Errorf("got\n%v\n%q\nwant\n%v", c, c.Warnings, want)
	}
}

func TestAFaultInAnIncludedFileNamesThatFile(t *testing.T) {
	for content, want := range map[string]string{
		"\nwindow.raduis = 1":                        `~/sub/a.toml:2: window.raduis: unknown key "raduis"; did you mean "radius"?`,
		"\n\n[theme":                                 `~/sub/a.toml:3: `,
		"[[rules]]\nset.style = 'loud'":              `~/sub/a.toml:2: rules.set.style: got "loud"`,
		"include = ['../config.toml']":               `~/sub/a.toml:1: include: ~/config.toml includes itself through this line, which is a loop`,
		"include = ['link.toml']":                    `~/sub/a.toml:1: include: ~/sub/link.toml includes itself`,
		"include = ['.']":                            `~/sub/a.toml:1: include: read ~/sub: is a directory`,
		"include = [3]":                              `~/sub/a.toml:1: include: got 3, want paths`,
		"[theme]\ninclude = ['b.toml']":              `~/sub/a.toml:2: theme.include: "include" goes at the top of the file`,
		"include = ['rule.toml']\nrules.drop = true": `~/sub/a.toml:2: rules.drop: each rule starts with [[rules]]`,
	} {
		file := writeFiles(t, map[string]string{"config.toml": "include = ['sub/a.toml']", "sub/a.toml": content, "sub/rule.toml": "[[rules]]"})
		home := filepath.Dir(file.Path)
		testdesk.Must(t, os.Symlink("a.toml", home+"/sub/link.toml"))
		if _, err := file.Load(); err == nil || !strings.HasPrefix(strings.ReplaceAll(err.Error(), home, "~"), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestAMissingIncludeIsAWarning(t *testing.T) {
	c, err := writeFiles(t, map[string]string{"config.toml": "include = ['colors.toml']\nwindow.radius = 1"}).Load()
	testdesk.Must(t, err)
	if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "config.toml:1: include: there is no") || c.Metrics.Radius != 1 {
		t.Errorf("got the radius %d and the warnings %q", c.Metrics.Radius, c.Warnings)
	}
}

func TestTheFallbackServesNotificationsOnlyIfTheBadConfigAsks(t *testing.T) {
	for content, want := range map[string]bool{
		"[text\n[notifications]\nenabled = true": true, "notifications = { enabled='yes' }\nloud = 1": true, "include = ['on.toml']\nloud = 1": true,
		"[notifications]\n#enabled = true\nloud": false, "[notifications]\nenabled = false\nloud": false, "loud": false,
	} {
		expected := Default()
		expected.Notifications = want
		file := writeFiles(t, map[string]string{"config.toml": content, "on.toml": "notifications.enabled = true\nwindow.radius = 1"})
		if got := file.Fallback(); got.String() != expected.String() {
			t.Errorf("%q gives\n%v", content, got)
		}
	}
}
