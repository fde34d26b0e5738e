package xconn

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"

	"github.com/BurntSushi/xgb"
	"github.com/BurntSushi/xgb/xproto"
	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/wire/rawsocket"
)

const (
	packetSize   = 32
	packetError  = 0
	packetReply  = 1
	genericEvent = 35

	opGetInputFocus = 43

	// bufferLimit is how much may wait unsent, and the most memory kept for it.
	bufferLimit = 64 << 10
)

// socket stands between xgb and the server. It never shows xgb an event or a
// failure: once the server is gone it takes the server's place, and answers
// every request with an X error.
type socket struct {
	net.Conn
	// plain is the same connection, for reads and writes that pass no descriptor.
	plain   net.Conn
	onEvent func([]byte)

	done    chan struct{}
	endOnce sync.Once
	err     error

	writeMu sync.Mutex
	greeted bool
	unsent  []byte
	// requests counts as the server does, which numbers them modulo 2^16.
	requests  atomic.Uint32
	requested chan struct{}

	// Only the goroutine in which xgb reads uses these.
	reader   *bufio.Reader
	packet   [packetSize]byte
	unread   []byte
	answered uint16
}

// newSocket takes over a stream after the handshake, which it replays to xgb.
func newSocket(stream net.Conn, greeting []byte, onEvent func([]byte)) *socket {
	plain := rawsocket.Wrap(stream)
	return &socket{
		Conn: stream, plain: plain, onEvent: onEvent, reader: bufio.NewReader(plain), unread: greeting,
		done: make(chan struct{}), requested: make(chan struct{}, 1),
	}
}

func (s *socket) end(cause error) {
	s.endOnce.Do(func() {
		s.err = cause
		close(s.done)
		_ = s.Close() // Nothing more is wanted of it.
	})
}

func (s *socket) endAsLost(cause error) {
	if errors.Is(cause, io.EOF) {
		cause = errors.New("it closed the connection")
	}
	s.end(fmt.Errorf("lost the X server: %w", cause))
}

func (s *socket) failure() error {
	select {
	case <-s.done:
		return s.err
	default:
		return nil
	}
}

// Write takes one whole request from xgb.
func (s *socket) Write(request []byte) (int, error) {
	s.writeMu.Lock()
	defer s.writeMu.Unlock()
	if !s.greeted {
		s.greeted = true
		return len(request), nil
	}
	s.requests.Add(1)
	select {
	case s.requested <- struct{}{}:
	default:
	}
	if len(s.unsent)+len(request) > bufferLimit {
		s.sendBuffer()
	}
	if len(request) > bufferLimit {
		s.send(request)
		return len(request), nil
	}
	s.unsent = append(s.unsent, request...)
	// This is the request that xgb makes, and waits for, to synchronize.
	if request[0] == opGetInputFocus {
		s.sendBuffer()
	}
	return len(request), nil
}

func (s *socket) flush() {
	s.writeMu.Lock()
	defer s.writeMu.Unlock()
	s.sendBuffer()
}

func (s *socket) sendBuffer() {
	if len(s.unsent) > 0 {
		s.send(s.unsent)
		s.unsent = s.unsent[:0]
	}
}

func (s *socket) send(data []byte) {
	if _, err := s.plain.Write(data); err != nil {
		s.endAsLost(err)
	}
}

// passFile sends a descriptor with the first byte of the buffered requests.
func (s *socket) passFile(fd int) error {
	local, ok := s.Conn.(*net.UnixConn)
	if !ok {
		return errors.New("the display is remote")
	}
	s.writeMu.Lock()
	defer s.writeMu.Unlock()
	if len(s.unsent) == 0 {
		return errors.New("no request is waiting to carry the descriptor")
	}
	if _, _, err := local.WriteMsgUnix(s.unsent[:1], unix.UnixRights(fd), nil); err != nil {
		return err
	}
	s.send(s.unsent[1:])
	s.unsent = s.unsent[:0]
	return nil
}

// Read gives xgb replies and errors.
func (s *socket) Read(into []byte) (int, error) {
	for len(s.unread) == 0 {
		if s.failure() != nil {
			s.refuseNext()
		} else if err := s.receive(); err != nil {
			s.endAsLost(err)
		}
	}
	n := copy(into, s.unread)
	s.unread = s.unread[n:]
	if len(s.unread) == 0 {
		s.unread = nil
	}
	return n, nil
}

func (s *socket) receive() error {
	packet := s.packet[:]
	if _, err := io.ReadFull(s.reader, packet); err != nil {
		return err
	}
	extra := 4 * int(xgb.Get32(packet[4:]))
	switch packet[0] {
	case packetError:
		// xgb drops an error whose code it does not know, and then waits for it.
		if packet[1] == 0 || packet[1] > xproto.BadImplementation {
			packet[1] = xproto.BadValue
		}
	case packetReply:
		if extra > 0 {
			packet = make([]byte, packetSize+extra)
			copy(packet, s.packet[:])
			if _, err := io.ReadFull(s.reader, packet[packetSize:]); err != nil {
				return err
			}
		}
	case genericEvent:
		_, err := s.reader.Discard(extra)
		return err
	default:
		if s.onEvent != nil {
			s.onEvent(packet)
		}
		return nil
	}
	s.answered = xgb.Get16(packet[2:])
	s.unread = packet
	return nil
}

// refuseNext makes up an error for the oldest request that has no answer.
func (s *socket) refuseNext() {
	for s.answered == uint16(s.requests.Load()) {
		<-s.requested
	}
	s.answered++
	s.packet = [packetSize]byte{packetError, xproto.BadImplementation}
	xgb.Put16(s.packet[2:], s.answered)
	s.unread = s.packet[:]
}
