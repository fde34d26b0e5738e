package wlwire

import (
	"fmt"
	"net"

	"github.com/toastd/toastd/internal/wire/rawsocket"
)

// Handler takes one object's events. The message is valid only in the call.
type Handler func(*Message)

// ProtocolError is the compositor's reason for ending a connection.
type ProtocolError struct {
	Object  ID
	Code    uint32
	Message string
}

func (e *ProtocolError) Error() string {
	return fmt.Sprintf("protocol error %d on object %d: %q", e.Code, e.Object, e.Message)
}

// Client is the client's end of a connection, and its objects. Receive and
// Close may run beside its other methods, which must not run beside each other.
type Client struct {
	Socket

	// handlers has an entry for each id in use; nil ignores the events.
	handlers map[ID]Handler
	lastID   ID
	freeIDs  []ID
	event    Message // kept here so that dispatching does not allocate
}

// NewClient starts a client on a connected socket.
func NewClient(conn *net.UnixConn) *Client {
	return newClient(Socket{conn: conn, stream: rawsocket.Wrap(conn)})
}

func newClient(socket Socket) *Client {
	return &Client{Socket: socket, handlers: map[ID]Handler{}, lastID: Display}
}

// New reserves an id, which the very next request that makes an object must
// use: compositors refuse ids that arrive out of order. The handler may be nil.
func (c *Client) New(handler Handler) ID {
	var id ID
	if last := len(c.freeIDs) - 1; last >= 0 {
		id = c.freeIDs[last]
		c.freeIDs = c.freeIDs[:last]
	} else {
		c.lastID++
		id = c.lastID
	}
	c.handlers[id] = handler
	return id
}

// Adopt takes the events of an object that the compositor made.
func (c *Client) Adopt(id ID, handler Handler) {
	if id >= FirstServerID {
		c.handlers[id] = handler
	}
}

// Ignore drops an object's events from now on, even those already on their way.
func (c *Client) Ignore(id ID) {
	if _, used := c.handlers[id]; used && id < FirstServerID {
		c.handlers[id] = nil // The id stays in use until the compositor frees it.
	} else {
		delete(c.handlers, id)
	}
}

// Destroy sends an object's destructor. It does nothing for the null object.
func (c *Client) Destroy(id ID, destructor Opcode) {
	if id != 0 {
		c.Send(id, destructor)
		c.Ignore(id)
	}
}

// Sync calls done once the compositor has handled every request so far.
func (c *Client) Sync(done func()) {
	c.Send(Display, DisplaySync).ID(c.New(func(*Message) { done() }))
}

// Objects counts the ids in use.
func (c *Client) Objects() int { return len(c.handlers) }

// Dispatch hands every event received to its object's handler. After an error
// the connection is of no further use.
func (c *Client) Dispatch() error {
	for {
		event, ok, err := c.Next()
		if !ok {
			return err
		}
		c.event = event
		if event.Object == Display {
			err = c.handleDisplay(&c.event)
		} else if handler := c.handlers[event.Object]; handler != nil {
			handler(&c.event)
		}
		if c.event.err != nil {
			return c.event.err
		}
		if err != nil {
			return err
		}
	}
}

func (c *Client) handleDisplay(event *Message) error {
	switch event.Opcode {
	case DisplayErrorEvent:
		return &ProtocolError{Object: event.ID(), Code: event.Uint(), Message: event.Text()}
	case DisplayDeleteIDEvent:
		id := event.ID()
		if _, used := c.handlers[id]; used && id < FirstServerID {
			delete(c.handlers, id)
			c.freeIDs = append(c.freeIDs, id)
		}
	}
	return nil
}
