package config

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settleTime lets an editor finish a save that takes several steps.
const settleTime = 50 * time.Millisecond

// Watch calls changed after each save of the file, until ctx ends. The file and
// its folders need not exist yet, and may be reached through symbolic links.
func (f File) Watch(ctx context.Context, changed func()) error {
	path, err := filepath.Abs(f.Path)
	if err != nil {
		return err
	}
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("inotify: %w", err)
	}
	steps := rewatch(watcher, path)
	go func() {
		defer watcher.Close() //nolint:errcheck // Nothing was written.
		var settled <-chan time.Time
		for {
			select {
			case <-ctx.Done():
				return
			case event := <-watcher.Events:
				if steps[filepath.Clean(event.Name)] {
					settled = time.After(settleTime)
				}
			case err := <-watcher.Errors:
				if errors.Is(err, fsnotify.ErrEventOverflow) { // Events were lost, perhaps ours.
					settled = time.After(settleTime)
				}
			case <-settled:
				steps = rewatch(watcher, path)
				changed()
			}
		}
	}()
	return nil
}

// rewatch watches the folders in which a change would alter what path leads to,
// and returns the names that matter. Folders are watched and not the file,
// because most editors save by renaming a new file over it.
func rewatch(watcher *fsnotify.Watcher, path string) map[string]bool {
	for _, dir := range watcher.WatchList() {
		_ = watcher.Remove(dir) // It may be gone already.
	}
	steps := map[string]bool{}
	// Look again after adding watches: a folder may have appeared in between.
	for grew := true; grew; {
		grew = false
		for _, step := range linksAndEnd(path) {
			if !steps[step] {
				steps[step] = true
				grew = true
			}
			steps[filepath.Dir(step)] = true
			_ = watcher.Add(filepath.Dir(step)) // If it has just gone, the next look finds its parent.
		}
	}
	return steps
}

// linksAndEnd follows a path, and lists each link on the way and where it
// ends: at the file, or at the first part that is missing.
func linksAndEnd(path string) (points []string) {
	const maxLinks = 40
	at, rest := "/", strings.Split(path, "/")
	for len(rest) > 0 && len(points) < maxLinks {
		next := filepath.Join(at, rest[0])
		rest = rest[1:]
		if target, err := os.Readlink(next); err == nil {
			points = append(points, next)
			rest = append(strings.Split(target, "/"), rest...)
			if filepath.IsAbs(target) {
				at = "/"
			}
			continue
		}
		at = next
		if _, err := os.Lstat(next); err != nil {
			break
		}
	}
	return append(points, at)
}
