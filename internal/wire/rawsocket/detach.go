package rawsocket

import (
	"errors"
	"net"
	"os"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Detach is Wrap for a connection that answers calls. It takes the socket over:
// stream is closed, and only the result may be used.
//
// Go 1.26 has every socket report room to write, whether or not anyone waits for
// that, and a Unix socket does so each time that its peer reads. So each answer
// wakes the program again for nothing. Here the runtime watches two epoll files
// in place of the socket, and they report only what is waited for.
// See https://github.com/golang/go/issues/17249.
func Detach(stream net.Conn) net.Conn {
	wrapped, ok := Wrap(stream).(*conn)
	if !ok {
		return stream
	}
	d := &detached{Conn: stream, fd: -1}
	// If this fails there is no descriptor to watch, which the next steps report.
	_ = wrapped.raw.Control(func(fd uintptr) { d.fd, _ = unix.FcntlInt(fd, unix.F_DUPFD_CLOEXEC, 0) })
	var readErr, writeErr error
	d.readable, readErr = watch(d.fd, unix.EPOLLIN)
	d.writable, writeErr = watch(d.fd, 0)
	if readErr != nil || writeErr != nil {
		_ = d.Close()
		return wrapped
	}
	_ = stream.Close()                     // The duplicate keeps the socket open.
	reading, _ := d.readable.SyscallConn() // Only a nil file fails.
	writing, _ := d.writable.SyscallConn()
	return &conn{d, &detachedWaiter{fd: d.fd, reading: reading, writing: writing}}
}

// watch returns a file that is readable while a socket has some events.
func watch(socket int, events uint32) (*os.File, error) {
	fd, err := unix.EpollCreate1(unix.EPOLL_CLOEXEC)
	if err != nil {
		return nil, err
	}
	err = errors.Join(unix.EpollCtl(fd, unix.EPOLL_CTL_ADD, socket, &unix.EpollEvent{Events: events}), unix.SetNonblock(fd, true))
	return os.NewFile(uintptr(fd), "epoll"), err
}

// detached gives a socket that the runtime does not know its deadlines and Close.
type detached struct {
	// Conn is closed, and gives only the addresses.
	net.Conn
	fd                 int
	readable, writable *os.File
	closeOnce          sync.Once
}

func (d *detached) SetReadDeadline(t time.Time) error  { return d.readable.SetReadDeadline(t) }
func (d *detached) SetWriteDeadline(t time.Time) error { return d.writable.SetReadDeadline(t) }
func (d *detached) SetDeadline(t time.Time) error {
	return errors.Join(d.SetReadDeadline(t), d.SetWriteDeadline(t))
}

func (d *detached) Close() (err error) {
	// Closing a file waits for those who use it, so none is left using fd.
	d.closeOnce.Do(func() { err = errors.Join(d.readable.Close(), d.writable.Close(), unix.Close(d.fd)) })
	return err
}

// detachedWaiter is the syscall.RawConn of a detached socket.
type detachedWaiter struct {
	fd               int
	reading, writing syscall.RawConn
	// full is set while a write waits for room. Writes take turns, in writing.Read.
	full bool
}

func (w *detachedWaiter) Control(use func(fd uintptr)) error {
	return asSocketError(w.reading.Control(func(uintptr) { use(uintptr(w.fd)) }))
}

func (w *detachedWaiter) Read(try func(fd uintptr) bool) error {
	return asSocketError(w.reading.Read(func(uintptr) bool { return try(uintptr(w.fd)) }))
}

func (w *detachedWaiter) Write(try func(fd uintptr) bool) error {
	return asSocketError(w.writing.Read(func(epoll uintptr) bool {
		done := try(uintptr(w.fd))
		if full := !done; full != w.full {
			w.full = full
			var wanted unix.EpollEvent
			if full {
				wanted.Events = unix.EPOLLOUT
			}
			_ = unix.EpollCtl(int(epoll), unix.EPOLL_CTL_MOD, w.fd, &wanted) // Changing a watch cannot fail.
		}
		return done
	}))
}

// asSocketError turns a closed file's error, which has no name, into a closed socket's.
func asSocketError(err error) error {
	if err == nil || errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	return net.ErrClosed
}
