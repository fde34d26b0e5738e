package main

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// typeset is a page as man shows it, with each run of white space as one space.
func typeset(t *testing.T, page string) string {
	t.Helper()
	testdesk.NeedsSystem(t)
	roff, err := render(page, "1.2.3")
	if err != nil {
		t.Fatal(err)
	}
	var warnings strings.Builder
	man := exec.Command("man", "--warnings", "--local-file", "-")
	man.Env = []string{"PATH=" + os.Getenv("PATH"), "LANG=C.UTF-8", "MANWIDTH=80"}
	man.Stdin = bytes.NewReader(roff)
	man.Stderr = &warnings
	text, err := man.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatalf("man: %v\n%s", err, &warnings)
	}
	return strings.Join(strings.Fields(string(text)), " ")
}

func TestTablesAndLinksBecomeText(t *testing.T) {
	got := typeset(t, "# demo(5): a demo\n\n## Keys\n\n| Key | Default | Range | Meaning |\n|---|---|---|---|\n"+
		"| `a\\|b` | 3 | | See [other(1)](other.md) and [more](more.md#part). |\n\n```sh\n## x | y [a](b)\n```\n")
	const want = "NAME demo - a demo KEYS a|b See other(1) and more (docs/more.md in the source). Default: 3. ## x | y [a](b) toastd 1.2.3"
	if !strings.Contains(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestBadPagesAreRefused(t *testing.T) {
	for page, want := range map[string]string{
		"# Demo\n": "first line",
		"# demo(1): a demo\n| A | B |\n|---|---|\n| `x|y` | z |\n": "want 2 cells",
	} {
		if _, err := render(page, "1"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want an error with %q", page, err, want)
		}
	}
}

func TestCodeInTheManualCanBeCopiedFromMan(t *testing.T) {
	code := regexp.MustCompile("(?s)```\\w+\n(.*?)```|`([^`]+)`")
	for _, name := range []string{"toastd", "toastctl", "configuration"} {
		page, err := os.ReadFile("../../docs/" + name + ".md")
		if err != nil {
			t.Fatal(err)
		}
		// A line may break after a hyphen, so spaces do not count.
		squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
		text := squeeze(typeset(t, string(page)))
		for _, match := range code.FindAllStringSubmatch(string(page), -1) {
			if want := strings.ReplaceAll(match[1]+match[2], `\|`, "|"); !strings.Contains(text, squeeze(want)) {
				t.Errorf("the man page from %s.md lacks %q", name, want)
			}
		}
	}
}
