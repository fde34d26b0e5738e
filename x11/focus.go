package x11

import (
	"image"
	"slices"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// activeWindow is the window that the user is working in.
type activeWindow struct {
	// bounds is empty if there is none.
	bounds     image.Rectangle
	fullscreen bool
}

// readActiveWindow asks the server, because following the active window would
// mean waking for each of its moves and key presses. It guesses that the window
// is the same as last time, which usually makes one round trip enough.
func (b *backend) readActiveWindow() activeWindow {
	current := b.conn.Property(b.root, b.atoms.activeWindow)
	active := b.describeActive(b.lastActive)
	if window := xproto.Window(current.Word()); window != b.lastActive {
		b.lastActive = window
		return b.describeActive(window)
	}
	return active
}

func (s *server) describeActive(window xproto.Window) activeWindow {
	if window == xproto.WindowNone {
		return activeWindow{}
	}
	geometry := s.conn.Geometry(window)
	state, kind := s.conn.Property(window, s.atoms.state), s.conn.Property(window, s.atoms.windowType)
	attributes, err := xconn.Reply(s.conn, xproto.GetWindowAttributes(s.x, window))
	// The desktop's own window may span every monitor, and says nothing of where the user is.
	if err != nil || attributes.MapState != xproto.MapStateViewable || hasAtom(kind.Words(), s.atoms.typeDesktop) {
		return activeWindow{}
	}
	return activeWindow{geometry.Bounds(), hasAtom(state.Words(), s.atoms.stateFullscreen)}
}

func hasAtom(atoms []uint32, atom xproto.Atom) bool { return slices.Contains(atoms, uint32(atom)) }

// focusedMonitor is the one with the active window, else the one with the
// pointer, else the primary one. There must be at least one.
func (b *backend) focusedMonitor() monitor {
	monitors := b.desktop.monitors
	if len(monitors) == 1 {
		return monitors[0]
	}
	pointerCookie := xproto.QueryPointer(b.x, b.root)
	if m, ok := monitorUnder(monitors, b.readActiveWindow().bounds); ok {
		return m
	}
	if b.isXwayland && b.desktop.manager.isMutter() {
		if m, ok := b.askMutterForMonitor(); ok {
			return m
		}
	}
	if pointer, err := xconn.Reply(b.conn, pointerCookie); err == nil && pointer.SameScreen {
		if m, ok := monitorUnder(monitors, xconn.Rect(pointer.RootX, pointer.RootY, 1, 1)); ok {
			return m
		}
	}
	return monitors[0]
}

func (b *backend) Fullscreen() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.readActiveWindow().fullscreen
}
