// Package testcompositor is a Wayland compositor that does what a test tells it
// to: what a real one does only with real hardware, or when something is wrong.
// It is strict. A request that breaks the protocol fails the test, and so does
// drawing on a buffer that it has not released.
package testcompositor

import (
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

const socketName = "wayland-scripted"

// Options says what kind of compositor to be. The zero value has
// DefaultOutput, and the protocols that a recent sway or Hyprland has.
type Options struct {
	// Outputs replaces DefaultOutput, unless it is nil.
	Outputs []Output
	// Versions sets the versions of globals. Version 0 leaves one out, and any
	// other adds one that is not offered by default.
	Versions map[wlwire.Interface]uint32
	// Reveal is when a surface is told its output and scale.
	Reveal Reveal
	// StatesScaleOneAtFirst tells a surface that its scale is 1 until then, as KWin 5 does.
	StatesScaleOneAtFirst bool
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

	mu            sync.Mutex
	thawed        sync.Cond
	clients       []*client
	globals       []*global
	focused       string
	toplevels     []Toplevel
	serial        uint32
	requests      int
	keyboardGrabs int
	locked        bool
	idleFor       time.Duration

	frozen, stopped, holdFrames, holdBuffers, refuseSurfaces bool
}

// Start runs a compositor until the test ends, and sets the desk's WAYLAND_DISPLAY.
func Start(t testing.TB, desk *testdesk.Desk, options Options) *Compositor {
	t.Helper()
	desk.Setenv("WAYLAND_DISPLAY", socketName)
	return startIn(t, desk.Getenv("XDG_RUNTIME_DIR"), options)
}

// StartAlone is Start without a desk, for a test that runs no other program.
func StartAlone(t testing.TB, options Options) *Compositor {
	t.Helper()
	dir, err := os.MkdirTemp("", "wayland") //nolint:usetesting // t.TempDir is too long for a socket path.
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return startIn(t, dir, options)
}

// Socket is the path that clients connect to.
func (c *Compositor) Socket() string { return c.listener.Addr().String() }

func startIn(t testing.TB, dir string, options Options) *Compositor {
	t.Helper()
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: filepath.Join(dir, socketName)})
	testdesk.Must(t, err)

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
		wlwire.Seat, wlwire.IdleNotifier, wlwire.LockNotifier, wlwire.SessionLockManager,
	} {
		c.addGlobal(kind, defaultVersion, Output{})
	}
	for _, kind := range []wlwire.Interface{
		wlwire.KDEIdle, wlwire.PlasmaShell, wlwire.RiverWindowManager, wlwire.HyprlandSurfaces, wlwire.CosmicToplevels,
	} {
		c.addGlobal(kind, 0, Output{})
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

// HoldFrames stops or resumes painting, and so frame callbacks, as for a screen
// that is off. Otherwise a surface is painted as soon as it is committed.
func (c *Compositor) HoldFrames(hold bool) { c.update(func() { c.holdFrames = hold }) }

// HoldBuffers stops or resumes the release of buffers. Otherwise each is
// released when it leaves the screen.
func (c *Compositor) HoldBuffers(hold bool) { c.update(func() { c.holdBuffers = hold }) }

// RefuseSurfaces closes every layer surface, present and future, or stops doing so.
// No event tells of the stop, as when river 0.4's window manager starts.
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
	// KeyboardGrabs counts the times that a surface was given the keyboard. That
	// happens as in sway 1.12: when a layer surface is destroyed while its client
	// shows an overlay on another output.
	KeyboardGrabs int
}

// Usage reports what the clients have cost the compositor.
func (c *Compositor) Usage() Usage {
	c.mu.Lock()
	defer c.mu.Unlock()
	usage := Usage{Objects: map[wlwire.Interface]int{}, Requests: c.requests, KeyboardGrabs: c.keyboardGrabs}
	for _, cl := range c.clients {
		for _, object := range cl.objects {
			usage.Objects[object.kind]++
		}
	}
	return usage
}
