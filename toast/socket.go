package toast

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"strings"

	"github.com/godbus/dbus/v5"
)

// greeting is the client's whole side of D-Bus authentication, line for line what
// godbus writes. The specification lets a client send it without waiting.
const greeting = "\x00AUTH\r\nAUTH EXTERNAL\r\nDATA\r\nBEGIN\r\n"

// dialBus is [dbus.Dial], with fewer round trips for the usual address. They are
// much of the life of a program that shows one toast.
func dialBus(address string, options ...dbus.ConnOption) (*dbus.Conn, error) {
	path, ok := socketPath(address)
	if !ok {
		return dbus.Dial(address, options...)
	}
	socket, err := net.DialUnix("unix", nil, &net.UnixAddr{Net: "unix", Name: path})
	if err != nil {
		return nil, err
	}
	if _, err := io.WriteString(socket, greeting); err != nil {
		_ = socket.Close()
		return nil, err
	}
	return dbus.NewConn(&greetedSocket{socket: socket, Reader: bufio.NewReader(socket)}, options...)
}

// socketPath reads an address that names one socket in the file system.
func socketPath(address string) (path string, ok bool) {
	parameters, ok := strings.CutPrefix(address, "unix:path=")
	escaped, _, _ := strings.Cut(parameters, ",")
	path, err := dbus.UnescapeBusAddressValue(escaped)
	return path, ok && err == nil && !strings.Contains(address, ";")
}

// greetedSocket has already sent the greeting, so it drops godbus's copy. godbus
// still reads and checks the bus's answers.
type greetedSocket struct {
	io.Reader
	socket        *net.UnixConn
	authenticated bool
}

func (s *greetedSocket) Write(p []byte) (int, error) {
	if s.authenticated {
		return s.socket.Write(p)
	}
	s.authenticated = bytes.HasPrefix(p, []byte("BEGIN"))
	return len(p), nil
}

func (s *greetedSocket) Close() error { return s.socket.Close() }
