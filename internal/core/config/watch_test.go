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
	moveAway := func(path string) { testdesk.Must(t, os.Rename(path, path+".old")) }
	holdOpen := func(path string) {
		folder, err := os.Open(path)
		testdesk.Must(t, err)
		t.Cleanup(func() { testdesk.Must(t, folder.Close()) })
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
		{"a link to dotfiles", func() { write("repo/home/toastd/config.toml", 9); link("../repo/home/toastd", "config/toastd") }, 9},
		{"a fresh clone of them", func() { moveAway("repo"); write("repo/home/toastd/config.toml", 10) }, 10},
		{"a write in the clone", func() { write(file.Path, 11) }, 11},
		{"emptying a folder that is in use", func() { holdOpen("repo"); testdesk.Must(t, os.RemoveAll("repo/home")) }, Default().Metrics.Radius},
		{"replacing that folder", func() { testdesk.Must(t, os.Remove("repo")); write("repo/home/toastd/config.toml", 12) }, 12},
		{"an include of a missing file", func() {
			testdesk.Must(t, os.WriteFile(file.Path, []byte("include = ['../../cache/wal/colors.toml']"), 0o600))
		}, Default().Metrics.Radius},
		{"that file's arrival", func() { write("cache/wal/colors.toml", 13) }, 13},
		{"a rename over it", func() { rename("cache/wal/colors.toml", 14) }, 14},
		{"a new cache", func() { moveAway("cache"); write("cache/wal/colors.toml", 15) }, 15},
	} {
		step.save()
		testdesk.Eventually(t, "a reload after "+step.name, func() bool { return radius.Load() == int64(step.want) })
	}
}
