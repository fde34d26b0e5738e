package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// mentions reports whether text has a flag or key, and not just a longer one.
func mentions(text, word string) bool {
	return regexp.MustCompile("[^\\w-]" + regexp.QuoteMeta(word) + "[^\\w-]").MatchString(text)
}

// section is the text under the "###" heading that lists a name, or "".
func section(page, name string) string {
	for _, part := range strings.Split(page, "\n### ")[1:] {
		heading, body, _ := strings.Cut(part, "\n")
		if slices.Contains(strings.Split(heading, ", "), name) {
			body, _, _ = strings.Cut(body, "\n## ")
			return body
		}
	}
	return ""
}

func TestManualAndCompletionsHaveEveryFlagOfToastd(t *testing.T) {
	t.Parallel()
	flags := commands(testdesk.New(t), "toastd")[0].flags
	for path, prefix := range map[string]string{
		"docs/toastd.md": "`--", "packaging/completions/toastd.bash": "--",
		"packaging/completions/toastd.zsh": "--", "packaging/completions/toastd.fish": "-l ",
	} {
		for _, f := range flags {
			if !mentions(read(t, "../"+path), prefix+f.long[2:]) {
				t.Errorf("%s lacks %s", path, f.long)
			}
		}
	}
}

// describedUnder names the command whose section has the flags or keys that another shares.
var describedUnder = map[string]string{
	"toastctl progress": "toastctl show", "toastctl history": "toastctl list", "toastctl dnd schedule": "toastctl dnd",
	"toastctl missed": "toastctl list", "toastctl read": "toastctl list",
	"toastctl volume": "toastctl show", "toastctl mic": "toastctl show", "toastctl brightness": "toastctl show", "toastctl caps-lock": "toastctl show",
}

// toastctlSection is a command's part of the page, with any part that it shares.
func toastctlSection(page, name string) string {
	switch {
	case name == "toastctl":
		synopsis, _, _ := strings.Cut(page, "\n### ")
		return synopsis
	case strings.HasPrefix(name, "toastctl completion"):
		name = "toastctl completion"
	}
	text := section(page, name)
	if other, shares := describedUnder[name]; shares && text != "" {
		text += section(page, other)
	}
	return text
}

func TestManualHasEveryCommandAndFlagOfToastctl(t *testing.T) {
	t.Parallel()
	page := read(t, "../docs/toastctl.md")
	for _, c := range commands(testdesk.New(t), "toastctl") {
		text := toastctlSection(page, c.name)
		if text == "" {
			t.Errorf("no section on %s", c.name)
		}
		for _, f := range c.flags {
			if f.long != "--help" && (!mentions(text, f.long) || f.short != "" && !mentions(text, f.short)) {
				t.Errorf("the section on %s lacks %s %s", c.name, f.short, f.long)
			}
		}
	}
}

func TestManualHasEveryJSONKey(t *testing.T) {
	t.Parallel()
	page := read(t, "../docs/toastctl.md")
	for _, key := range jsonKeys(t) {
		// An export is for import alone, and dnd's keys are under that command.
		name, _, _ := strings.Cut(strings.TrimLeft(key.path, "[]."), ".")
		name = strings.TrimSuffix(name, "[]")
		if key.command != "export" && !strings.Contains(toastctlSection(page, "toastctl "+key.command), "`"+name+"`") {
			t.Errorf("the section on toastctl %s lacks the key %s", key.command, name)
		}
	}
}

// refusal is what toastd says of a bad config.
func refusal(desk *testdesk.Desk, config string) string {
	return strings.TrimSpace(desk.Try("toastd", "--check-config", "--config", desk.WriteFile("bad.toml", config)).Stderr)
}

// known lists the tables or keys that toastd offers in place of an unknown one.
func known(t *testing.T, desk *testdesk.Desk, config string) []string {
	t.Helper()
	message := refusal(desk, config)
	_, list, found := strings.Cut(message, "; want ")
	if !found {
		t.Fatalf("%q gave %q, want a list of names", config, message)
	}
	return strings.Split(strings.Replace(list, " or ", ", ", 1), ", ")
}

func TestManualHasEveryConfigKeyWithItsDefaultAndRange(t *testing.T) {
	t.Parallel()
	const nonsense = "zzzzzzzzzzzz"
	desk, page := testdesk.New(t), read(t, "../docs/configuration.md")
	defaults := settings(desk.Run("toastd", "--check-config"))
	for _, name := range known(t, desk, "["+nonsense+"]") {
		table := "[" + name + "]"
		switch name {
		case "styles":
			table = "[styles.NAME]"
		case "layouts":
			continue // Its keys are the user's own names.
		case "rules":
			table = "[[rules]]"
		}
		text := section(page, table)
		for _, key := range known(t, desk, table+"\n"+nonsense+" = 1") {
			if option, ok := strings.CutPrefix(key, "set."); ok {
				if !strings.Contains(text, "`"+option+"`") {
					t.Errorf("%s lacks %s", table, key)
				}
				continue
			}
			row := regexp.MustCompile("(?m)^\\| [^|]*`" + key + "`.*").FindString(text)
			wanted := []string{key}
			for _, setting := range defaults {
				if value, ok := strings.CutPrefix(setting, table+" "+key+" = "); ok {
					wanted = append(wanted, "`"+key+"` | `"+value+"` |")
				}
			}
			if span := regexp.MustCompile(`number from (\S+ to \S+)$`).FindStringSubmatch(refusal(desk, table+"\n"+key+" = 1e30")); span != nil {
				wanted = append(wanted, "| "+span[1]+" |")
			}
			for _, want := range wanted {
				if !strings.Contains(row, want) {
					t.Errorf("%s: the row %q lacks %q", table, row, want)
				}
			}
		}
	}
}
