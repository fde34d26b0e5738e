// Package xconn opens xgb connections that are safe in a daemon. It is not a
// supported API.
//
// Left to itself, xgb (as of 20f126e, of March 2020) panics when the server goes
// away, takes its cookie from the process environment, keeps extension events in
// unguarded global maps, makes a system call for each request and never reuses a
// resource id. Here it only encodes requests and matches replies, over a socket
// that does the rest.
package xconn

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/BurntSushi/xgb"
	"github.com/BurntSushi/xgb/xproto"
)

// ErrClosed is the Err of a connection that was ended by Close.
var ErrClosed = errors.New("the connection to the X server is closed")

// Handlers receive what the server sends unasked. They must not wait for the
// server. Either may be nil.
type Handlers struct {
	// Event gets each event's 32 bytes, which are valid until it returns.
	Event func(packet []byte)
	// Error gets the errors of requests that nobody checks.
	Error func(error)
}

// Conn is a connection to an X server. Requests wait in a buffer until Flush,
// Reply or a cookie's Check. Once the connection has ended, every request
// fails instead of blocking.
type Conn struct {
	// X is for making requests. Its Close, NewId and event methods are not to
	// be used, nor the Init functions of its extensions.
	X      *xgb.Conn
	Setup  *xproto.SetupInfo
	Screen *xproto.ScreenInfo

	socket *socket

	idMu    sync.Mutex
	lastID  uint32
	freeIDs []uint32
}

// silenceXGB stops xgb from reporting its own search for a cookie, whose
// result is not used.
var silenceXGB = sync.OnceFunc(func() { xgb.Logger.SetOutput(io.Discard) })

// Dial connects to the server that DISPLAY names, with the cookie in
// XAUTHORITY or else in HOME.
//
// xgb cannot stop all of its goroutines, so a few stay parked after Close.
func Dial(getenv func(string) string, handlers Handlers) (*Conn, error) {
	silenceXGB()
	address, err := parseDisplay(getenv("DISPLAY"))
	if err != nil {
		return nil, err
	}
	stream, greeting, err := dialAndAuthenticate(address, authorityPath(getenv))
	if err != nil {
		return nil, err
	}
	c := &Conn{socket: newSocket(stream, greeting, handlers.Event)}
	c.X, err = xgb.NewConnNet(c.socket)
	if err != nil {
		c.Close()
		return nil, fmt.Errorf("cannot use X display %q: %w", address.display, err)
	}
	c.Setup = xproto.Setup(c.X)
	if address.screen >= len(c.Setup.Roots) {
		c.Close()
		return nil, fmt.Errorf("the X display %q has no screen %d: correct DISPLAY", address.display, address.screen)
	}
	c.X.DefaultScreen = address.screen
	c.Screen = &c.Setup.Roots[address.screen]
	go func() {
		for {
			if _, err := c.X.WaitForEvent(); err != nil && c.Err() == nil && handlers.Error != nil {
				handlers.Error(err)
			}
		}
	}()
	return c, nil
}

// Flush sends the buffered requests. It blocks while the server is not reading.
func (c *Conn) Flush() { c.socket.flush() }

// Sync waits until the server has handled every request so far.
func (c *Conn) Sync() { c.X.Sync() }

// Reply sends the buffered requests and waits for the reply to one of them.
func Reply[R any](c *Conn, cookie interface{ Reply() (R, error) }) (R, error) {
	c.Flush()
	return cookie.Reply()
}

// Done is closed when the connection has ended.
func (c *Conn) Done() <-chan struct{} { return c.socket.done }

// Err says why the connection has ended, and is nil until it has.
func (c *Conn) Err() error { return c.socket.failure() }

// Close ends the connection and unblocks everything that waits for it.
func (c *Conn) Close() { c.socket.end(ErrClosed) }

// PassFile sends a descriptor ahead of the request that will claim it. It
// fails on a connection that is not local.
func (c *Conn) PassFile(fd int) error {
	// A descriptor can only travel with data.
	xproto.NoOperation(c.X)
	return c.socket.passFile(fd)
}

// Extension enables the requests of an extension and returns the code of its
// first event. The name must be spelled as xgb's package for it does.
func (c *Conn) Extension(name string) (firstEvent byte, ok bool) {
	reply, err := Reply(c, xproto.QueryExtension(c.X, uint16(len(name)), name))
	if err != nil || !reply.Present {
		return 0, false
	}
	c.X.ExtLock.Lock()
	defer c.X.ExtLock.Unlock()
	c.X.Extensions[name] = reply.MajorOpcode
	return reply.FirstEvent, true
}

// NewID returns a resource id that is not in use.
func (c *Conn) NewID() uint32 {
	c.idMu.Lock()
	defer c.idMu.Unlock()
	if last := len(c.freeIDs) - 1; last >= 0 {
		id := c.freeIDs[last]
		c.freeIDs = c.freeIDs[:last]
		return id
	}
	c.lastID += c.Setup.ResourceIdMask & -c.Setup.ResourceIdMask
	return c.Setup.ResourceIdBase | c.lastID
}

// FreeID takes back an id, after the request that destroys its resource.
func (c *Conn) FreeID(id uint32) {
	c.idMu.Lock()
	defer c.idMu.Unlock()
	c.freeIDs = append(c.freeIDs, id)
}

// Owns reports whether a window was made through this connection.
func (c *Conn) Owns(window xproto.Window) bool {
	return c.SameClient(window, xproto.Window(c.Setup.ResourceIdBase))
}

// SameClient reports whether two windows were made through one connection.
func (c *Conn) SameClient(a, b xproto.Window) bool {
	return uint32(a^b)&^c.Setup.ResourceIdMask == 0
}
