package examples

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// systemPython is the one that has the distribution's modules.
const systemPython = "/usr/bin/python3"

// block is a fenced block of Markdown.
type block struct {
	line           int
	language, code string
}

func blocksOf(page string) (blocks []block) {
	var open *block
	var indent string
	for i, line := range strings.Split(page, "\n") {
		before, language, isFence := strings.Cut(line, "```")
		isFence = isFence && strings.TrimSpace(before) == ""
		switch {
		case isFence && open == nil:
			open = &block{line: i + 1, language: language}
			indent = before
		case isFence:
			blocks = append(blocks, *open)
			open = nil
		case open != nil:
			open.code += strings.TrimPrefix(line, indent) + "\n"
		}
	}
	return blocks
}

func eachPage(t *testing.T, test func(t *testing.T, path, page string)) {
	t.Helper()
	paths, err := filepath.Glob("../docs/*.md")
	testdesk.Must(t, err)
	for _, path := range append(paths, "../README.md", "../CONTRIBUTING.md", "../examples/README.md") {
		page, err := os.ReadFile(path)
		testdesk.Must(t, err)
		t.Run(strings.TrimPrefix(path, "../"), func(t *testing.T) {
			t.Parallel()
			test(t, path, string(page))
		})
	}
}

// TestDocs tries each page's blocks in order, on a daemon of the page's own:
//
//   - "sh" is run, and must succeed;
//   - "shell" is for what cannot run here, such as sudo, and is only parsed;
//   - "python" is run likewise;
//   - "toml" must be a valid config;
//   - "go" is built and run, if it is a whole program.
func TestDocs(t *testing.T) {
	t.Parallel()
	eachPage(t, func(t *testing.T, path, page string) {
		blocks := blocksOf(page)
		if blocks == nil {
			return
		}
		s := newSession(t, "")
		for _, b := range blocks {
			var result testdesk.Result
			switch {
			case b.language == "sh":
				result = s.Try("bash", "-euo", "pipefail", "-c", b.code)
			case b.language == "shell":
				result = s.Try("bash", "-nc", b.code)
			case b.language == "python":
				result = s.Try(systemPython, "-c", b.code)
			case b.language == "toml":
				result = s.Try("toastd", "--check-config", "--config", s.WriteFile("block.toml", b.code))
			case b.language == "go" && strings.HasPrefix(b.code, "package main"):
				result = s.Try(s.build(s.WriteFile("block.go", b.code)))
			}
			if result.Code != 0 {
				t.Errorf("%s:%d: exit code %d from\n%s%s%s", path, b.line, result.Code, b.code, result.Stdout, result.Stderr)
			}
		}
	})
}

func TestReadmeCommandsPutToastsOnScreen(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../README.md")
	testdesk.Must(t, err)
	for _, b := range blocksOf(string(page)) {
		if b.language == "sh" {
			s := newSession(t, lingering)
			s.Run("bash", "-euo", "pipefail", "-c", b.code)
			s.screen.AwaitToasts(3) // One message, and two bars beside it.
			return
		}
	}
	t.Error("the README has no sh block")
}

func TestEachExampleInAnotherLanguageShowsItsToast(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../docs/other-languages.md")
	testdesk.Must(t, err)
	interpreters := map[string]string{"sh": "bash", "python": systemPython}
	for _, b := range blocksOf(string(page)) {
		if b.language == "shell" {
			continue // The recipe for root is run with the desktops' tests, which have root.
		}
		s := newSession(t, lingering)
		s.Run(interpreters[b.language], "-c", b.code)
		s.screen.AwaitToasts(1)
	}
}

func TestDocsLinkToFilesThatExist(t *testing.T) {
	t.Parallel()
	localLink := regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
	eachPage(t, func(t *testing.T, path, page string) {
		for _, link := range localLink.FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Error(err)
			}
		}
	})
}
