// Package rawsocket reads and writes a socket without telling the Go scheduler
// of each system call.
//
// An ordinary system call in an idle program wakes the runtime's monitor thread,
// which then polls for a while in case the call blocks. A daemon is idle before
// nearly every message, so that costs more than the messages do. A socket from
// package net never blocks in the kernel, and needs no such watching.
//
// That thread also interrupts long computations. While it sleeps, a program
// needs GOMAXPROCS of 2 or more to stay responsive during one.
package rawsocket

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

type conn struct {
	net.Conn
	raw syscall.RawConn
}

// Wrap returns a stream connection whose Read and Write are cheaper. Waiting,
// deadlines and Close work as before. A connection that is not a socket is
// returned as it is.
func Wrap(stream net.Conn) net.Conn {
	socket, ok := stream.(syscall.Conn)
	if !ok {
		return stream
	}
	raw, err := socket.SyscallConn()
	if err != nil {
		return stream
	}
	return &conn{stream, raw}
}

func (c *conn) Read(data []byte) (int, error) {
	if len(data) == 0 {
		return 0, nil
	}
	var count int
	var errno syscall.Errno
	err := c.raw.Read(func(fd uintptr) (done bool) {
		count, errno = transfer(unix.SYS_READ, fd, data)
		return errno != unix.EAGAIN
	})
	switch {
	case err != nil:
		return 0, err
	case errno != 0:
		return 0, os.NewSyscallError("read", errno)
	case count == 0:
		return 0, io.EOF
	}
	return count, nil
}

func (c *conn) Write(data []byte) (int, error) {
	var written int
	var errno syscall.Errno
	err := c.raw.Write(func(fd uintptr) (done bool) {
		errno = 0
		for written < len(data) && errno == 0 {
			var count int
			count, errno = transfer(unix.SYS_WRITE, fd, data[written:])
			written += count
		}
		return errno != unix.EAGAIN
	})
	if err == nil && errno != 0 {
		err = os.NewSyscallError("write", errno)
	}
	return written, err
}

// TryWrite writes as much as a connection from Wrap takes without waiting, and
// returns how much that was. An error is left for Write to report.
func TryWrite(stream net.Conn, data []byte) (written int) {
	if c, ok := stream.(*conn); ok && len(data) > 0 {
		_ = c.raw.Write(func(fd uintptr) (done bool) {
			written, _ = transfer(unix.SYS_WRITE, fd, data)
			return true
		})
	}
	return written
}

// transfer makes one read or write call. data must not be empty.
func transfer(call, fd uintptr, data []byte) (int, syscall.Errno) {
	for {
		count, _, errno := unix.RawSyscall(call, fd, uintptr(unsafe.Pointer(&data[0])), uintptr(len(data)))
		if errno == 0 {
			return int(count), 0
		}
		if errno != unix.EINTR {
			return 0, errno
		}
	}
}
