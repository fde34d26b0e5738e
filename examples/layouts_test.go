package examples

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestThePageOnLayoutsHasEachSourcePictureAndKey(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile("../docs/layouts.md")
	testdesk.Must(t, err)
	page := string(data)
	ring, err := os.ReadFile("layouts/ring.json")
	testdesk.Must(t, err)
	sources := []string{string(ring)}
	for _, name := range layout.BuiltinNames() {
		sources = append(sources, layout.Builtin(name).Source)
	}
	for _, source := range sources {
		if !slices.ContainsFunc(blocksOf(page), func(b block) bool { return b.code == source }) {
			t.Errorf("the page lacks\n%s", source)
		}
	}
	pictures := regexp.MustCompile(`<img [^>]*src="([^"]+)"`).FindAllStringSubmatch(page, -1)
	if len(pictures) < len(sources) {
		t.Errorf("there are %d pictures for %d layouts", len(pictures), len(sources))
	}
	for _, picture := range pictures {
		if _, err := os.Stat(filepath.Join("../docs", picture[1])); err != nil {
			t.Error(err)
		}
	}
	for _, key := range layout.Keys() {
		if !strings.Contains(page, "`"+key+"`") {
			t.Errorf("the page lacks the key %s", key)
		}
	}
}
