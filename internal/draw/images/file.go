package images

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/toastd/toastd/internal/draw/late"
)

const (
	// Files larger than largeFile are read maxReading at a time, which bounds the
	// memory that the queue has not yet counted. An icon waits for none of them.
	largeFile, maxReading = 1 << 20, 4
	// viewTimeout is long because a view has no text to show in the meantime.
	viewTimeout = 5 * time.Second
)

var reading = make(chan struct{}, maxReading)

// FromFile is FromBytes for a regular file. It reads the file at once, because
// senders delete their temporary files as soon as the call returns. The error
// for a file that takes too long wraps late.ErrLate.
func FromFile(path string) (*Source, error) { return readFile(path, late.TimeoutFor(path)) }

func viewFromFile(path string) (*Source, error) { return readFile(path, viewTimeout) }

func readFile(path string, timeout time.Duration) (source *Source, err error) {
	file, err := late.Within(timeout, path, func() (*regularFile, error) {
		file, err := openRegular(path)
		if err == nil && (file.size <= largeFile || late.IsRemote(path)) {
			err = file.read()
		}
		return file, err
	})
	// A large local file is sure to come. Leaving it behind on a busy machine would skip its limits.
	if err == nil && file.data == nil {
		err = file.read()
	}
	if err == nil {
		source, err = FromBytes(file.data)
	}
	if err != nil {
		return nil, fmt.Errorf("%q: %w", path, err)
	}
	source.name = path
	return source, nil
}

// waitToRead takes a turn at reading a large file. A read that hangs loses its turn.
func waitToRead() (done func()) {
	reading <- struct{}{}
	endTurn := sync.OnceFunc(func() { <-reading })
	timer := time.AfterFunc(late.Timeout, endTurn)
	return func() {
		timer.Stop()
		endTurn()
	}
}

var errNotRegular = errors.New("not a regular file")

type regularFile struct {
	opened *os.File
	size   int64
	// data is nil until the file has been read.
	data []byte
}

// openRegular returns errors without the path, which the caller quotes.
func openRegular(path string) (*regularFile, error) {
	// Merely opening a device can have effects, so look first. The flags and the
	// second look cover a file that is swapped in between.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	info, err := file.Stat()
	switch {
	case err != nil:
		err = errors.Unwrap(err)
	case !info.Mode().IsRegular():
		err = errNotRegular
	default:
		err = checkBytes(info.Size())
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return &regularFile{opened: file, size: info.Size()}, nil
}

// read also closes the file.
func (f *regularFile) read() error {
	defer func() { _ = f.opened.Close() }()
	if f.size > largeFile {
		defer waitToRead()()
	}
	// Reading no more than the stated size keeps out of endless files in /proc.
	f.data = make([]byte, f.size)
	_, err := io.ReadFull(f.opened, f.data)
	return err
}
