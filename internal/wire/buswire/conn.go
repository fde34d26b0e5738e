// Package buswire serves D-Bus method calls beneath godbus.
//
// godbus authenticates and makes the daemon's own calls. Incoming calls bypass
// it, because it runs each in a goroutine of its own, which reorders them, and
// decodes byte arrays one reflected element at a time, so that one large image
// would stall every other caller.
package buswire

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/wire/rawsocket"
)

// Conn is a connection to a bus. Its methods are safe for concurrent use.
// Reply, Refuse and Emit send in order and never wait for the bus.
type Conn struct {
	// Bus makes calls on the same connection. The handler must not wait for
	// one: it runs on the goroutine that would read the answer.
	Bus *dbus.Conn

	socket  net.Conn
	serials serials
	// framing is set once authentication is over.
	framing atomic.Bool

	// Only godbus's reader uses these.
	handle func(*Message)
	in     reader
	forBus []byte

	mu       sync.Mutex
	out      []byte
	batching bool
	// drained is set while drain runs, and closed when it ends.
	drained chan struct{}
}

// Connect joins the bus at the other end of socket. It passes each incoming call
// and signal to handle, one at a time and in wire order.
func (c *Conn) Connect(socket net.Conn, handle func(*Message)) (err error) {
	c.socket = rawsocket.Wrap(socket)
	c.handle = handle
	c.in.Reader = bufio.NewReaderSize(c.socket, 16<<10)
	c.Bus, err = dbus.NewConn((*transport)(c), dbus.WithSerialGenerator(&c.serials))
	if err != nil {
		return err
	}
	err = c.Bus.Auth(nil)
	if err == nil {
		err = c.Bus.Hello()
	}
	if err != nil {
		_ = c.Bus.Close()
		return fmt.Errorf("joining the bus: %w", err)
	}
	return nil
}

// Done is closed when the connection has ended.
func (c *Conn) Done() <-chan struct{} { return c.Bus.Context().Done() }

// Close sends what is waiting and ends the connection.
func (c *Conn) Close() {
	_ = c.socket.SetWriteDeadline(time.Now().Add(time.Second)) // The bus may be frozen.
	c.setBatching(false)
	c.AwaitRoom()
	_ = c.Bus.Close()
}

// transport is the connection as godbus sees it: only the answers to its calls.
type transport Conn

func (t *transport) Read(p []byte) (int, error) {
	c := (*Conn)(t)
	if !c.framing.Load() {
		return c.in.Read(p)
	}
	for len(c.forBus) == 0 {
		if !c.in.frameBuffered() {
			c.setBatching(false)
		}
		message, frame, err := c.in.readMessage()
		if err != nil {
			return 0, err
		}
		switch {
		case message.Type == MethodCall || message.Type == Signal:
			c.AwaitRoom()
			c.setBatching(true)
			c.handle(message)
		case message.Sender == BusName:
			c.setBatching(false)
			c.forBus = frame
		}
	}
	n := copy(p, c.forBus)
	c.forBus = c.forBus[n:]
	return n, nil
}

func (t *transport) Write(p []byte) (int, error) {
	c := (*Conn)(t)
	// Authentication is lines of text, up to this one.
	if !c.framing.Load() && bytes.HasPrefix(p, []byte("BEGIN")) {
		c.framing.Store(true)
	}
	c.write(p)
	return len(p), nil
}

func (t *transport) Close() error { return t.socket.Close() }

// serials numbers outgoing messages, godbus's and ours.
type serials struct{ last atomic.Uint32 }

func (s *serials) GetSerial() uint32 {
	for {
		if serial := s.last.Add(1); serial != 0 {
			return serial
		}
	}
}

func (*serials) RetireSerial(uint32) {}
