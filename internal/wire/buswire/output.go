package buswire

import "github.com/toastd/toastd/internal/wire/rawsocket"

// maxBatch is how much output waits for the end of a burst of calls.
const maxBatch = 16 << 10

// setBatching holds output back, or sends it and stops holding it.
func (c *Conn) setBatching(on bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.batching = on
	c.flush()
}

func (c *Conn) write(message []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out = append(c.out, message...)
	c.flush()
}

// flush writes what the socket has room for, and leaves the rest to drain.
// The caller holds mu.
func (c *Conn) flush() {
	if len(c.out) == 0 || c.drained != nil || c.batching && len(c.out) < maxBatch {
		return
	}
	if written := rawsocket.TryWrite(c.socket, c.out); written < len(c.out) {
		c.out = c.out[written:]
		c.drained = make(chan struct{})
		go c.drain()
		return
	}
	c.out = c.out[:0]
	if cap(c.out) > 4*maxBatch {
		c.out = nil
	}
}

// drain waits for the bus to read all the output, with what is added meanwhile.
func (c *Conn) drain() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.out) > 0 {
		waiting := c.out
		c.out = nil
		c.mu.Unlock()
		if _, err := c.socket.Write(waiting); err != nil {
			_ = c.socket.Close() // The reader then ends the connection.
		}
		c.mu.Lock()
	}
	close(c.drained)
	c.drained = nil
}

// AwaitRoom waits while the socket is full. Sending never does, so this is what
// bounds the output: the handler gets no call until there is room, and whoever
// answers calls elsewhere must wait here before each, with no lock held.
func (c *Conn) AwaitRoom() {
	c.mu.Lock()
	drained := c.drained
	c.mu.Unlock()
	if drained != nil {
		<-drained
	}
}
