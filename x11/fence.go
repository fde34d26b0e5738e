package x11

import (
	"sync/atomic"

	"github.com/BurntSushi/xgb"
	"github.com/BurntSushi/xgb/xproto"
)

// fence tells how far the server has got, without a round trip: after each
// frame it is sent a numbered event to hand back. Mark 0 has always passed.
type fence struct {
	server *server
	window xproto.Window
	// placed belongs to the holder of the back end's lock.
	placed uint64

	passed   atomic.Uint64
	advanced chan struct{}
	// wanted asks for onAdvance to be called when the next mark passes.
	wanted    atomic.Bool
	onAdvance func()
}

func newFence(onAdvance func()) *fence {
	return &fence{advanced: make(chan struct{}, 1), onAdvance: onAdvance}
}

func (f *fence) start(s *server) {
	f.server = s
	f.window = xproto.Window(s.conn.NewID())
	xproto.CreateWindow(s.x, 0, f.window, s.root, -1, -1, 1, 1, 0, xproto.WindowClassInputOnly, 0,
		xproto.CwOverrideRedirect, []uint32{1})
}

// nextMark is the mark that place will return next.
func (f *fence) nextMark() uint64 { return f.placed + 1 }

// place puts a mark after the requests so far.
func (f *fence) place() uint64 {
	f.placed++
	event := [32]byte{xproto.ClientMessage, 32}
	xgb.Put32(event[4:], uint32(f.window))
	xgb.Put64(event[12:], f.placed)
	// With no event mask, an event goes to the client that made the window.
	xproto.SendEvent(f.server.x, false, f.window, xproto.EventMaskNoEvent, string(event[:]))
	return f.placed
}

func (f *fence) receive(clientMessage []byte) {
	// Programs broadcast messages to all windows, but give each one a type.
	if xproto.Window(xgb.Get32(clientMessage[4:])) != f.window || xgb.Get32(clientMessage[8:]) != xproto.AtomNone {
		return
	}
	f.passed.Store(xgb.Get64(clientMessage[12:]))
	wakeReader(f.advanced)
	if f.wanted.Swap(false) {
		f.onAdvance()
	}
}

func (f *fence) hasPassed(mark uint64) bool { return f.passed.Load() >= mark }

// checkOrNotify is hasPassed, with a call of onAdvance to follow if it is false.
func (f *fence) checkOrNotify(mark uint64) bool {
	if f.hasPassed(mark) {
		return true
	}
	f.wanted.Store(true)
	return f.hasPassed(mark)
}

// await blocks until a mark that has been flushed passes.
func (f *fence) await(mark uint64) error {
	for !f.hasPassed(mark) {
		select {
		case <-f.advanced:
		case <-f.server.conn.Done():
			return f.server.conn.Err()
		}
	}
	return nil
}
