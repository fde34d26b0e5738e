package keys

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// A socket exists a moment before it listens, and nothing says when it does. So
// there are several attempts, further and further apart.
const firstPause, lastPause = 25 * time.Millisecond, 1600 * time.Millisecond

// awaitServer connects once there is a server. While none listens, it sleeps
// until a file appears on the way to the socket.
func awaitServer(path string) (*server, error) {
	for {
		newFiles, err := watchNearestFolder(path)
		if err != nil {
			return nil, fmt.Errorf("waiting for the sound server at %s: inotify: %w", path, err)
		}
		for pause := firstPause; pause <= lastPause; pause *= 2 {
			time.Sleep(pause)
			var s *server
			if s, err = connect(path); !errors.Is(err, ErrNoServer) {
				_ = newFiles.Close()
				return s, err
			}
		}
		// A server that listens and does not answer may recover with no new file.
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ECONNREFUSED) {
			_, _ = newFiles.Read(make([]byte, 4096)) // Whatever ends it is a reason to look again.
		}
		_ = newFiles.Close()
	}
}

// watchNearestFolder returns a file that can be read once something is made in
// the folder of path, or the nearest above it that exists.
func watchNearestFolder(path string) (*os.File, error) {
	fd, err := syscall.InotifyInit1(syscall.IN_CLOEXEC | syscall.IN_NONBLOCK)
	if err != nil {
		return nil, err
	}
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		_, err := syscall.InotifyAddWatch(fd, dir, syscall.IN_CREATE|syscall.IN_MOVED_TO|syscall.IN_DELETE_SELF)
		if err == nil {
			return os.NewFile(uintptr(fd), dir), nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			_ = syscall.Close(fd)
			return nil, err
		}
	}
}
