package toast

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"strings"

	"github.com/godbus/dbus/v5"
)

// greeting is what godbus writes to authenticate, all at once where godbus would
// wait after each line. The final BEGIN still waits for the answers, because some
// releases of Flatpak's proxy take whatever follows it for messages.
const greeting = "\x00AUTH\r\nAUTH EXTERNAL\r\nDATA\r\n"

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
	if !s.authenticated && !bytes.HasPrefix(p, []byte("BEGIN")) {
		return len(p), nil
	}
	s.authenticated = true
	return s.socket.Write(p)
}

func (s *greetedSocket) Close() error { return s.socket.Close() }
