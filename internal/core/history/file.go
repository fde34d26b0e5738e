package history

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/toastd/toastd/internal/core/durable"
)

// maxFileSize is far more than any history that a user has.
const maxFileSize = 256 << 20

// File is where a Snapshot is saved. One daemon at a time has it.
type File struct {
	path string
	// dir is held open for its lock, which the kernel releases when the daemon ends.
	dir *os.File
}

// OpenFile makes the file's folder, for the user alone.
func OpenFile(path string) (*File, error) {
	if err := os.Mkdir(filepath.Dir(path), 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	dir, err := os.OpenFile(filepath.Dir(path), os.O_RDONLY|syscall.O_DIRECTORY, 0)
	if err != nil {
		return nil, err
	}
	return &File{path, dir}, nil
}

// TryLock takes the file, unless another daemon has it.
func (f *File) TryLock() bool {
	return !errors.Is(syscall.Flock(int(f.dir.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

// Lock waits for the daemon that has the file to end, as one that is being replaced soon does.
func (f *File) Lock() {
	for errors.Is(syscall.Flock(int(f.dir.Fd()), syscall.LOCK_EX), syscall.EINTR) {
		continue
	}
}

// Load reads what was saved. A file that it cannot read is moved aside, so that Save does not destroy it.
func (f *File) Load() (Snapshot, error) {
	snapshot, err := f.read()
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return snapshot, nil
	}
	aside := f.path + ".unread"
	if moveErr := os.Rename(f.path, aside); moveErr != nil {
		return Snapshot{}, fmt.Errorf("%s: %w, and cannot be moved aside: %w", f.path, err, moveErr)
	}
	return Snapshot{}, fmt.Errorf("%s: %w; it is kept as %s", f.path, err, filepath.Base(aside))
}

func (f *File) read() (Snapshot, error) {
	info, err := os.Stat(f.path)
	if err != nil {
		return Snapshot{}, err
	}
	if !info.Mode().IsRegular() || info.Size() > maxFileSize {
		return Snapshot{}, fmt.Errorf("it is not a regular file of at most %d MiB", maxFileSize>>20)
	}
	data, err := os.ReadFile(f.path)
	if err != nil {
		return Snapshot{}, err
	}
	return decode(data)
}

// Save replaces the file. A kill at any moment leaves the old one or the new.
func (f *File) Save(snapshot Snapshot) error {
	data, err := snapshot.encode()
	if err != nil {
		return err
	}
	return durable.Replace(f.path, data)
}
