// Package testcompositor is a Wayland compositor that does what a test tells it
// to: what a real one does only with real hardware, or when something is wrong.
// It is strict. A request that breaks the protocol fails the test, and so does
// drawing on a buffer that it has not released.
package testcompositor

import (
	"net"
	"path/filepath"
	"sync"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Options says what kind of compositor to be. The zero value has every
// protocol that toastd uses, and DefaultOutput.
type Options struct {
	// Outputs replaces DefaultOutput, unless it is nil.
	Outputs []Output
	// Versions lowers the versions of globals. Version 0 leaves one out.
	Versions map[wlwire.Interface]uint32
	// Reveal is when a surface is told its output and scale.
	Reveal Reveal
}

// Reveal is a moment in the life of a surface.
type Reveal int

// Compositors differ in when they say where a surface is.
const (
	RevealOnConfigure Reveal = iota
	RevealOnMap
	// RevealOnFrame waits until frame callbacks are not held.
	RevealOnFrame
)

// Compositor is a running compositor. Its methods are safe from any goroutine,
// and their events have been sent when they return.
type Compositor struct {
	t        testing.TB
	options  Options
	listener *net.UnixListener
	running  sync.WaitGroup

	mu        sync.Mutex
	thawed    sync.Cond
	clients   []*client
	globals   []*global
	focused   string
	toplevels []Toplevel
	serial    uint32
	requests  int

	frozen, stopped, holdFrames, holdBuffers, refuseSurfaces bool
}

// Start runs a compositor until the test ends, and sets the desk's WAYLAND_DISPLAY.
func Start(t testing.TB, desk *testdesk.Desk, options Options) *Compositor {
	t.Helper()
	const socket = "wayland-scripted"
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: filepath.Join(desk.Getenv("XDG_RUNTIME_DIR"), socket)})
	testdesk.Must(t, err)
	desk.Setenv("WAYLAND_DISPLAY", socket)

	c := &Compositor{t: t, options: options, listener: listener}
	c.thawed.L = &c.mu
	if options.Outputs == nil {
		options.Outputs = []Output{DefaultOutput}
	}
	// Outputs come first, which a client that needs xdg-output must cope with.
	for _, output := range options.Outputs {
		c.SetOutput(output)
	}
	for _, kind := range []wlwire.Interface{
		wlwire.Compositor, wlwire.Shm, wlwire.LayerShell, wlwire.XDGOutputManager, wlwire.Viewporter,
		wlwire.FractionalScaleManager, wlwire.IdleInhibitManager, wlwire.ToplevelManager,
	} {
		c.addGlobal(kind, Output{})
	}
	c.running.Go(c.accept)
	t.Cleanup(c.Stop)
	return c
}

func (c *Compositor) accept() {
	for {
		conn, err := c.listener.AcceptUnix()
		if err != nil {
			return
		}
		c.update(func() {
			if c.stopped {
				_ = conn.Close()
				return
			}
			cl := newClient(c, conn)
			c.clients = append(c.clients, cl)
			c.running.Go(cl.serve)
		})
	}
}

// update changes the compositor's state and tells the clients what follows.
func (c *Compositor) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	c.thawed.Broadcast()
	for _, cl := range c.clients {
		cl.catchUp()
	}
}

// Stop hangs up on every client, as at logout.
func (c *Compositor) Stop() {
	_ = c.listener.Close()
	c.update(func() {
		c.stopped = true
		for _, cl := range c.clients {
			_ = cl.socket.Close()
		}
	})
	c.running.Wait()
}

// Fail ends every connection with a protocol error.
func (c *Compositor) Fail(message string) {
	c.update(func() {
		for _, cl := range c.clients {
			cl.hangUp(wlwire.Display, message)
		}
	})
}

// Freeze stops or resumes the handling of requests, like SIGSTOP and SIGCONT.
func (c *Compositor) Freeze(frozen bool) { c.update(func() { c.frozen = frozen }) }

// HoldFrames withholds frame callbacks, as for a screen that is off, or sends
// them again. Otherwise each is sent as soon as it is committed.
func (c *Compositor) HoldFrames(hold bool) { c.update(func() { c.holdFrames = hold }) }

// HoldBuffers stops or resumes the release of buffers. Otherwise each is
// released when it leaves the screen.
func (c *Compositor) HoldBuffers(hold bool) { c.update(func() { c.holdBuffers = hold }) }

// RefuseSurfaces closes every layer surface, present and future, or stops doing so.
func (c *Compositor) RefuseSurfaces(refuse bool) { c.update(func() { c.refuseSurfaces = refuse }) }

// Toplevel is another program's window.
type Toplevel struct{ Activated, Fullscreen bool }

// SetToplevels replaces the windows that a client is told of when it asks.
func (c *Compositor) SetToplevels(toplevels ...Toplevel) {
	c.update(func() { c.toplevels = toplevels })
}

// Usage is what the clients have cost the compositor.
type Usage struct {
	// Objects counts live protocol objects by interface.
	Objects map[wlwire.Interface]int
	// Requests counts all that have been handled.
	Requests int
}

// Usage reports what the clients have cost the compositor.
func (c *Compositor) Usage() Usage {
	c.mu.Lock()
	defer c.mu.Unlock()
	usage := Usage{Objects: map[wlwire.Interface]int{}, Requests: c.requests}
	for _, cl := range c.clients {
		for _, object := range cl.objects {
			usage.Objects[object.kind]++
		}
	}
	return usage
}
