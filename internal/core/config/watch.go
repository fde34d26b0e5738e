package config

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// settleTime lets an editor finish a save that takes several steps.
const settleTime = 50 * time.Millisecond

// What inotify can tell of a folder. Package fsnotify cannot ask for the first
// alone, and would wake the daemon for each write in the home folder.
const (
	folderGoes   = unix.IN_MOVE_SELF | unix.IN_DELETE_SELF | unix.IN_UNMOUNT
	entryChanges = unix.IN_CREATE | unix.IN_MODIFY | unix.IN_ATTRIB | unix.IN_MOVE | unix.IN_DELETE
)

// Watch calls changed after each save of the file or of one that it includes,
// until ctx ends. The files and their folders need not exist yet, may be
// replaced, and may be reached through symbolic links.
func (f File) Watch(ctx context.Context, changed func()) (err error) {
	if f.Path, err = filepath.Abs(f.Path); err != nil {
		return err
	}
	fd, err := unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK)
	if err != nil {
		return fmt.Errorf("inotify: %w", err)
	}
	w := watcher{fd: fd, events: os.NewFile(uintptr(fd), "inotify"), watched: map[watchedName]bool{}}
	if err := w.follow(f); err != nil {
		return errors.Join(err, w.events.Close())
	}
	go func() {
		defer w.events.Close() //nolint:errcheck // Nothing was written.
		context.AfterFunc(ctx, func() { _ = w.events.SetReadDeadline(time.Now()) })
		for w.awaitSave(ctx) {
			_ = w.follow(f) // If a watch is refused now, the others still serve.
			changed()
		}
	}()
	return nil
}

type watcher struct {
	fd      int
	events  *os.File
	watched map[watchedName]bool
}

// A watchedName is a name in a watched folder, or "" for that folder itself.
type watchedName struct {
	folder int
	name   string
}

// awaitSave waits for a change that matters, and then for calm. It returns false once ctx has ended.
func (w *watcher) awaitSave(ctx context.Context) bool {
	var buffer [4096]byte
	_ = w.events.SetReadDeadline(time.Time{})
	for ctx.Err() == nil {
		n, err := w.events.Read(buffer[:])
		if err != nil {
			return errors.Is(err, os.ErrDeadlineExceeded) && ctx.Err() == nil
		}
		// Each event is a struct inotify_event, followed by its name.
		for rest := buffer[:n]; len(rest) > 0; {
			field := func(i int) uint32 { return binary.NativeEndian.Uint32(rest[4*i:]) }
			folder, mask, end := int(field(0)), field(1), unix.SizeofInotifyEvent+field(3)
			name := unix.ByteSliceToString(rest[unix.SizeofInotifyEvent:end])
			if mask&(folderGoes|unix.IN_Q_OVERFLOW) != 0 || name != "" && w.watched[watchedName{folder, name}] {
				_ = w.events.SetReadDeadline(time.Now().Add(settleTime))
			}
			rest = rest[end:]
		}
	}
	return false
}

// follow watches whatever decides where the config's paths lead. Folders are
// watched and not files, because most editors save by renaming a new file over the old.
func (w *watcher) follow(f File) (refusal error) {
	for old := range w.watched {
		_, _ = unix.InotifyRmWatch(w.fd, uint32(old.folder)) // It may be gone already.
	}
	clear(w.watched)
	watch := func(folder, name string, events uint32) {
		id, err := unix.InotifyAddWatch(w.fd, folder, events|unix.IN_MASK_ADD)
		if err == nil {
			w.watched[watchedName{id, name}] = true
		} else if errors.Is(err, unix.ENOSPC) {
			refusal = errors.New("inotify: the limit fs.inotify.max_user_watches is reached")
		}
	}
	// Look again after adding watches: something may have changed in between.
	for known := -1; known != len(w.watched); {
		known = len(w.watched)
		for _, path := range f.read().sought {
			for _, point := range linksAndEnd(path) {
				folder := filepath.Dir(point)
				watch(folder, filepath.Base(point), entryChanges)
				if _, err := os.Lstat(point); err != nil {
					// The folder may be removed next. While it is some shell's current one, only its parent says so.
					watch(filepath.Dir(folder), filepath.Base(folder), unix.IN_DELETE)
				}
				for ; folder != "/"; folder = filepath.Dir(folder) {
					watch(folder, "", folderGoes)
				}
			}
		}
	}
	return refusal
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
