package config

import (
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestWatchFollowsEachWayOfSaving(t *testing.T) {
	t.Chdir(t.TempDir())
	file := File{Path: "config/toastd/config.toml", Optional: true}
	var radius atomic.Int64
	testdesk.Must(t, file.Watch(t.Context(), func() {
		if c, err := file.Load(); err == nil {
			radius.Store(int64(c.Metrics.Radius))
		}
	}))
	write := func(path string, radius int) {
		testdesk.Must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		testdesk.Must(t, os.WriteFile(path, fmt.Appendf(nil, "window.radius = %d", radius), 0o600))
	}
	rename := func(path string, radius int) {
		write(path+"~", radius)
		testdesk.Must(t, os.Rename(path+"~", path))
	}
	link := func(target, path string) {
		testdesk.Must(t, os.RemoveAll(path))
		testdesk.Must(t, os.Symlink(target, path))
	}
	for _, step := range []struct {
		name string
		save func()
		want int
	}{
		{"a new file in new folders", func() { write(file.Path, 1) }, 1},
		{"a write in place", func() { write(file.Path, 2) }, 2},
		{"a rename over it", func() { rename(file.Path, 3) }, 3},
		{"a link in its place", func() { write("dotfiles/toastd.toml", 4); link("../../dotfiles/toastd.toml", file.Path) }, 4},
		{"a rename over the link's target", func() { rename("dotfiles/toastd.toml", 5) }, 5},
		{"a link in place of its folder", func() { write("stow/config.toml", 6); link("../stow", "config/toastd") }, 6},
		{"a write in the linked folder", func() { write("stow/config.toml", 7) }, 7},
		{"its removal", func() { testdesk.Must(t, os.RemoveAll("stow")) }, Default().Metrics.Radius},
		{"its return", func() { write("stow/config.toml", 8) }, 8},
	} {
		step.save()
		testdesk.Eventually(t, "a reload after "+step.name, func() bool { return radius.Load() == int64(step.want) })
	}
}
