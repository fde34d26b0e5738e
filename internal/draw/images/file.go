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
func FromFile(path string) (*Source, error) {
	source, err := late.Do(path, func() (*Source, error) { return readFile(path) })
	return source, blameFile(path, err)
}

func viewFromFile(path string) (*Source, error) {
	source, err := late.Within(viewTimeout, path, func() (*Source, error) { return readFile(path) })
	return source, blameFile(path, err)
}

func blameFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%q: %w", path, err)
}

func readFile(path string) (*Source, error) {
	data, err := readRegular(path)
	if err != nil {
		return nil, err
	}
	source, err := FromBytes(data)
	if err == nil {
		source.name = path
	}
	return source, err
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

// readRegular returns errors without the path, which the caller quotes.
func readRegular(path string) ([]byte, error) {
	// Merely opening a device can have effects, so look first. The flags and the
	// second look cover a file that is swapped in between.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	if err := checkBytes(info.Size()); err != nil {
		return nil, err
	}
	if info.Size() > largeFile {
		defer waitToRead()()
	}
	// Reading no more than the stated size keeps out of endless files in /proc.
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	return data, nil
}
