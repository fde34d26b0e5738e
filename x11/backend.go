// Package x11 shows toasts on an X server. It is not a supported API.
//
// Each toast is an override-redirect window whose background is a pixmap of
// its latest frame, so the server repaints it unaided. What a toast must know
// of the desktop is kept up to date from events, and showing one on a single
// monitor takes one write and no round trip.
package x11

import (
	"cmp"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/x11/xconn"
)

type backend struct {
	*server
	log     *slog.Logger
	getenv  func(string) string
	changes chan struct{}
	inbox   *inbox
	fence   *fence

	// These three are used by callers that must not wait for mu.
	watcher     atomic.Pointer[attentionWatcher]
	limitations atomic.Pointer[[]display.Limitation]
	toolkitFeed toolkitFeed

	// mu is held by the caller's goroutine or by the one that follows the
	// desktop, even while they wait for the server. Event handlers never take it.
	mu       sync.Mutex
	desktop  desktop
	uploader uploader
	// shown holds the windows that are on screen, oldest first.
	shown          []*window
	spares         []*surface
	raises         raiseBudget
	lastActive     xproto.Window
	lastProbe      xproto.Window
	idleAlarm      idleAlarm
	saverSuspended bool
}

// Connect opens the X display that getenv's DISPLAY names, with the cookie in
// its XAUTHORITY or HOME.
func Connect(getenv func(string) string, log *slog.Logger) (display.Backend, error) {
	b := &backend{log: log, getenv: getenv, changes: make(chan struct{}, 1), inbox: newInbox()}
	b.fence = newFence(b.signalChange)
	conn, err := xconn.Dial(getenv, xconn.Handlers{
		Event: b.inbox.receive,
		// Other clients' windows can vanish at any time, so errors are routine.
		Error: func(err error) { log.Debug("the X server refused a request", "error", err) },
	})
	if err != nil {
		return nil, err
	}
	b.server, err = newServer(conn)
	if err != nil {
		err = cmp.Or(conn.Err(), err)
		conn.Close()
		return nil, err
	}
	b.fence.start(b.server)
	b.inbox.start(b.server, b.fence)
	b.uploader.start(b.server, b.fence, log)
	b.catchUp()
	b.toolkitFeed.report(b.desktop.toolkit)
	// A window made in advance makes the first toast as quick as the rest.
	b.spares = append(b.spares, newSurface(b.server, b.desktop.translucent))
	conn.Flush()
	if err := conn.Err(); err != nil {
		_ = b.Close() // Close does not fail.
		return nil, err
	}
	log.Debug("connected to the X server", "monitors", len(b.desktop.monitors), "scale", b.desktop.scale,
		"translucent", b.desktop.translucent, "shared_memory", b.uploader.shared, "xwayland", b.isXwayland)
	go b.followDesktop()
	return b, nil
}

// followDesktop keeps up with the desktop until the connection ends.
func (b *backend) followDesktop() {
	for {
		select {
		case <-b.inbox.filled:
			b.mu.Lock()
			b.catchUp()
			watcher, attention, toolkit := b.idleAlarm.watcher, b.desktop.attention(), b.desktop.toolkit
			b.mu.Unlock()
			// Watchers are called without the lock, so they may use the back end.
			b.toolkitFeed.report(toolkit)
			if watcher != nil && watcher == b.watcher.Load() {
				watcher.report(attention)
			}
		case <-b.conn.Done():
			return
		}
	}
}

func (b *backend) signalChange() { wakeReader(b.changes) }

// wakeReader sends on a channel that has room for one value, unless it is full.
func wakeReader(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}

func (b *backend) Outputs() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	names := make([]string, len(b.desktop.monitors))
	for i, m := range b.desktop.monitors {
		names[i] = m.name
	}
	return names
}

func (b *backend) Open(output string) (display.Window, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.catchUp()
	if output == display.Focused && len(b.desktop.monitors) > 0 {
		output = b.focusedMonitor().name
	}
	if err := b.conn.Err(); err != nil {
		return nil, err
	}
	if _, ok := b.desktop.monitor(output); !ok {
		return nil, display.ErrNoOutput
	}
	return &window{backend: b, output: output, scale: b.desktop.scale, translucent: b.desktop.translucent}, nil
}

func (b *backend) Changes() <-chan struct{} { return b.changes }
func (b *backend) Done() <-chan struct{}    { return b.conn.Done() }
func (b *backend) Err() error               { return b.conn.Err() }

func (b *backend) Close() error {
	// The server frees everything that the connection held, the suspension of
	// the screen saver included. Closing first makes whoever holds mu let go.
	b.conn.Close()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.uploader.close()
	return nil
}

// takeSurface returns an unmapped surface, a used one if possible.
func (b *backend) takeSurface(translucent bool) *surface {
	i := slices.IndexFunc(b.spares, func(s *surface) bool { return s.translucent == translucent })
	if i < 0 {
		return newSurface(b.server, translucent)
	}
	spare := b.spares[i]
	b.spares = slices.Delete(b.spares, i, i+1)
	return spare
}

// replaceWindows makes every window anew, for a compositor that has just started.
//
// xfwm4 4.18 and 4.20 pass over an override-redirect window that is mapped while
// they start (see clientFrameAll in client.c), and never paint that window, however
// often it is mapped again. They do see the windows that are created later.
func (b *backend) replaceWindows() {
	for _, spare := range b.spares {
		spare.replaceWindow()
	}
	for _, w := range b.shown {
		w.surface.replaceWindow()
	}
}

// retireSurface takes a surface off the screen, and keeps it if it is small.
func (b *backend) retireSurface(s *surface) {
	const maxSpares = 4
	if s.capacity.X*s.capacity.Y*bytesPerPixel > keptBytes {
		s.destroy()
		return
	}
	s.unmap()
	b.spares = append(b.spares, s)
	if len(b.spares) > maxSpares {
		b.spares[0].destroy()
		b.spares = slices.Delete(b.spares, 0, 1)
	}
}
