package keys

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/jfreymuth/pulse/proto"

	"github.com/toastd/toastd/internal/xdg"
)

// server is a connection to PulseAudio, or to PipeWire's service for its protocol.
type server struct {
	client proto.Client
	socket *noticingSocket
	// events has a value when something that was subscribed to has changed.
	events chan struct{}
}

// noticingSocket closes lost at any failure to read. pulse v0.1.1 reports only
// the end of the file, and a server that is killed may reset the connection.
type noticingSocket struct {
	net.Conn
	lost chan struct{}
	once sync.Once
}

func (s *noticingSocket) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if err != nil {
		s.once.Do(func() { close(s.lost) })
	}
	return n, err
}

// socketPath finds the server as libpulse does, if it is on this machine.
func socketPath() (string, error) {
	if addresses := os.Getenv("PULSE_SERVER"); addresses != "" {
		for address := range strings.FieldsSeq(addresses) {
			// An address may start with a machine's id in braces.
			address = address[strings.IndexByte(address, '}')+1:]
			if path := strings.TrimPrefix(address, "unix:"); filepath.IsAbs(path) {
				return path, nil
			}
		}
		return "", fmt.Errorf("%w: PULSE_SERVER is %q, want a socket such as unix:/run/pulse/native", ErrNoServer, addresses)
	}
	if dir := os.Getenv("PULSE_RUNTIME_PATH"); dir != "" {
		return filepath.Join(dir, "native"), nil
	}
	if dir := os.Getenv("XDG_RUNTIME_DIR"); dir != "" {
		return filepath.Join(dir, "pulse", "native"), nil
	}
	return "", fmt.Errorf("%w: neither XDG_RUNTIME_DIR nor PULSE_SERVER is set", ErrNoServer)
}

// cookie is what PulseAudio wants from a client whose user it does not know.
// PipeWire takes any of the right length.
func cookie() []byte {
	path := cmp.Or(os.Getenv("PULSE_COOKIE"), filepath.Join(xdg.Env(os.Getenv).ConfigHome(), "pulse", "cookie"))
	saved, _ := os.ReadFile(path) // The server says so if it needed one.
	padded := make([]byte, 256)
	copy(padded, saved)
	return padded
}

// connect stands in for proto.Connect, which in pulse v0.1.1 sets no callback
// and so panics if the server hangs up during the handshake.
func connect(path string) (*server, error) {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Net: "unix", Name: path})
	if errors.Is(err, fs.ErrPermission) {
		return nil, fmt.Errorf("%w to reach the sound server: %w", ErrNoPermission, err)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w; start pipewire-pulse or pulseaudio", ErrNoServer, err)
	}
	s := &server{socket: &noticingSocket{Conn: conn, lost: make(chan struct{})}, events: make(chan struct{}, 1)}
	s.client.Callback = func(any) {
		select {
		case s.events <- struct{}{}:
		default:
		}
	}
	s.client.SetTimeout(answerTimeout)
	s.client.Open(s.socket)

	var greeting proto.AuthReply
	err = s.request(&proto.Auth{Version: s.client.Version(), Cookie: cookie()}, &greeting)
	if err == nil {
		s.client.SetVersion(greeting.Version)
		err = s.request(&proto.SetClientName{Props: proto.PropList{"application.name": proto.PropListString("toastctl")}}, nil)
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *server) close() { _ = s.socket.Close() }

// request makes a call, and gives a failure its kind.
func (s *server) request(args proto.RequestArgs, reply proto.Reply) error {
	err := s.client.Request(args, reply)
	refusal, isRefusal := errors.AsType[proto.Error](err)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w: no answer from %s in %v", ErrNoServer, s.socket.RemoteAddr(), answerTimeout)
	case !isRefusal:
		return fmt.Errorf("%w: the connection was lost: %w", ErrNoServer, err)
	case refusal == proto.ErrNoSuchEntity:
		return ErrNoDevice
	case refusal == proto.ErrAccessDenied:
		return fmt.Errorf("%w: the sound server denies access", ErrNoPermission)
	}
	return fmt.Errorf("the sound server refused: %w", err)
}
