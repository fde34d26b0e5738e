package x11

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/BurntSushi/xgb"
	"github.com/BurntSushi/xgb/randr"
	"github.com/BurntSushi/xgb/screensaver"
	"github.com/BurntSushi/xgb/shm"
	"github.com/BurntSushi/xgb/xfixes"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// server is what does not change during a connection.
type server struct {
	conn  *xconn.Conn
	x     *xgb.Conn
	root  xproto.Window
	atoms atoms
	// opaque is always usable. argb has depth 0 on a server with no such visual.
	opaque, argb visual

	isXwayland bool

	hasMonitors, hasSelectionEvents, hasSharedMemory, hasSuspend bool
	// idleCounter is 0 if the server cannot tell when the user is idle.
	idleCounter uint32
	// These are the codes of the extensions' first events.
	randrEvent, shapeEvent, syncEvent, xfixesEvent byte
}

type atoms struct {
	activeWindow, bypassCompositor, compositor, gtkWorkAreas, name, shadow       xproto.Atom
	state, stateBelow, stateFullscreen, strut, strutPartial, utf8                xproto.Atom
	windowType, typeDesktop, typeDock, typeNotification, wmState, workArea       xproto.Atom
	managerWindow, mutterVersion, settings, settingsOwner, typeSplash, workspace xproto.Atom
}

// visual is a pixel format that is laid out as display.CopyBGRA writes it.
type visual struct {
	id       xproto.Visualid
	depth    byte
	colormap xproto.Colormap
}

func newServer(conn *xconn.Conn) (*server, error) {
	s := &server{conn: conn, x: conn.X, root: conn.Screen.Root}
	shapeEvent, ok := conn.Extension("SHAPE")
	if !ok {
		return nil, errors.New("the X server lacks the SHAPE extension, which lets clicks through a toast: enable it")
	}
	s.shapeEvent = shapeEvent
	s.argb = s.findVisual(32)
	s.opaque = s.findVisual(24)
	// A screen of 16 or 30 bits still has the 32-bit visual, and converts from it.
	if s.opaque.depth == 0 {
		s.opaque = s.argb
	}
	if s.opaque.depth == 0 {
		return nil, fmt.Errorf("the X screen has %d-bit colour and no 24-bit or 32-bit visual: run it at depth 24", conn.Screen.RootDepth)
	}
	s.findExtensions()
	a := &s.atoms
	return s, conn.Intern(map[string]*xproto.Atom{
		"_NET_WM_CM_S" + strconv.Itoa(s.x.DefaultScreen): &a.compositor,
		"_XSETTINGS_S" + strconv.Itoa(s.x.DefaultScreen): &a.settingsOwner,

		"_COMPTON_SHADOW":                  &a.shadow,
		"_GTK_WORKAREAS_D0":                &a.gtkWorkAreas,
		"_MUTTER_VERSION":                  &a.mutterVersion,
		"_NET_ACTIVE_WINDOW":               &a.activeWindow,
		"_NET_SUPPORTING_WM_CHECK":         &a.managerWindow,
		"_NET_WM_BYPASS_COMPOSITOR":        &a.bypassCompositor,
		"_NET_WM_DESKTOP":                  &a.workspace,
		"_NET_WM_NAME":                     &a.name,
		"_NET_WM_STATE":                    &a.state,
		"_NET_WM_STATE_BELOW":              &a.stateBelow,
		"_NET_WM_STATE_FULLSCREEN":         &a.stateFullscreen,
		"_NET_WM_STRUT":                    &a.strut,
		"_NET_WM_STRUT_PARTIAL":            &a.strutPartial,
		"_NET_WM_WINDOW_TYPE":              &a.windowType,
		"_NET_WM_WINDOW_TYPE_DESKTOP":      &a.typeDesktop,
		"_NET_WM_WINDOW_TYPE_DOCK":         &a.typeDock,
		"_NET_WM_WINDOW_TYPE_NOTIFICATION": &a.typeNotification,
		"_NET_WM_WINDOW_TYPE_SPLASH":       &a.typeSplash,
		"_NET_WORKAREA":                    &a.workArea,
		"_XSETTINGS_SETTINGS":              &a.settings,
		"UTF8_STRING":                      &a.utf8,
		"WM_STATE":                         &a.wmState,
	})
}

// findExtensions negotiates the extensions that toasts can do without.
func (s *server) findExtensions() {
	if firstEvent, ok := s.conn.Extension("RANDR"); ok {
		s.randrEvent = firstEvent
		version, err := xconn.Reply(s.conn, randr.QueryVersion(s.x, 1, 5))
		s.hasMonitors = err == nil && version.MinorVersion >= 5
	}
	if firstEvent, ok := s.conn.Extension("XFIXES"); ok {
		s.xfixesEvent = firstEvent
		_, err := xconn.Reply(s.conn, xfixes.QueryVersion(s.x, 2, 0))
		s.hasSelectionEvents = err == nil
	}
	if _, ok := s.conn.Extension("MIT-SHM"); ok {
		version, err := xconn.Reply(s.conn, shm.QueryVersion(s.x))
		s.hasSharedMemory = err == nil && version.MinorVersion >= 2
	}
	if _, ok := s.conn.Extension("MIT-SCREEN-SAVER"); ok {
		version, err := xconn.Reply(s.conn, screensaver.QueryVersion(s.x, 1, 1))
		s.hasSuspend = err == nil && version.ServerMinorVersion >= 1
	}
	s.isXwayland = s.detectXwayland()
	// Xwayland sees only the input that goes to X11 windows.
	if firstEvent, ok := s.conn.Extension("SYNC"); ok && !s.isXwayland {
		s.syncEvent = firstEvent
		s.idleCounter = s.findIdleCounter()
	}
}

// findVisual prefers the root's visual, which needs no colormap of its own.
func (s *server) findVisual(depth byte) visual {
	screen := s.conn.Screen
	var found visual
	for _, allowed := range screen.AllowedDepths {
		for _, v := range allowed.Visuals {
			if allowed.Depth != depth || v.Class != xproto.VisualClassTrueColor || v.RedMask != 0xff0000 || v.BlueMask != 0xff {
				continue
			}
			if v.VisualId == screen.RootVisual {
				return visual{v.VisualId, depth, screen.DefaultColormap}
			}
			if found.depth == 0 {
				found = visual{id: v.VisualId, depth: depth}
			}
		}
	}
	if found.depth != 0 {
		found.colormap = xproto.Colormap(s.conn.NewID())
		xproto.CreateColormap(s.x, xproto.ColormapAllocNone, found.colormap, s.root, found.id)
	}
	return found
}

// selectionOwner returns the window that holds a selection, or none.
func (s *server) selectionOwner(selection xproto.Atom) xproto.Window {
	reply, err := xconn.Reply(s.conn, xproto.GetSelectionOwner(s.x, selection))
	if err != nil {
		return xproto.WindowNone
	}
	return reply.Owner
}

// refuseFocus tells the window manager never to give a window the keyboard.
func (s *server) refuseFocus(window xproto.Window) {
	// The first word says that the input field is given. The second is that field.
	const hasInputField = 1
	s.conn.SetWords(window, xproto.AtomWmHints, xproto.AtomWmHints, hasInputField, 0, 0, 0, 0, 0, 0, 0, 0)
}

// selectEvents replaces the events that this connection gets from a window.
func (s *server) selectEvents(window xproto.Window, mask uint32) {
	xproto.ChangeWindowAttributes(s.x, window, xproto.CwEventMask, []uint32{mask})
}
