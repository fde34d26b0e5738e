package x11

import (
	"image"
	"sync"

	"github.com/BurntSushi/xgb/randr"
	"github.com/BurntSushi/xgb/shape"
	"github.com/BurntSushi/xgb/xfixes"
	"github.com/BurntSushi/xgb/xproto"
)

// topic is a set of things that must be read from the server again.
type topic uint8

const (
	topicMonitors topic = 1 << iota
	topicSettings
	topicCompositor
	topicWindowManager
	topicWorkAreas
	topicIdle
	topicAllWindows
	topicStacking

	everyTopic = ^topic(0)
)

// maxStaleWindows bounds the inbox. Past it, every window is looked at.
const maxStaleWindows = 64

// staleParts is what events have made out of date.
type staleParts struct {
	topics topic
	// windows are children of the root.
	windows map[xproto.Window]bool
}

func (s staleParts) has(t topic) bool { return s.topics&t != 0 }

// interest lets the inbox drop the events that cannot matter.
type interest struct {
	// obstacles holds the panels and covers.
	obstacles map[xproto.Window]bool
	// coverSize is the least that a window can measure and fill a monitor.
	coverSize image.Point
}

// inbox notes what events make stale, on the goroutine that reads the socket.
type inbox struct {
	filled chan struct{}

	mu       sync.Mutex
	server   *server
	fence    *fence
	stale    staleParts
	interest interest
	// showing is whether any toast is on screen, where other windows may cover it.
	showing bool
	// inspecting is set while interest is out of date, and so cannot filter events.
	inspecting bool
	// positions receives the moves of the watched window.
	watched   xproto.Window
	positions chan<- image.Point
}

func newInbox() *inbox {
	return &inbox{filled: make(chan struct{}, 1), stale: staleParts{topics: everyTopic}}
}

// start subscribes to the desktop's events.
func (in *inbox) start(s *server, f *fence) {
	in.mu.Lock()
	in.server = s
	in.fence = f
	in.mu.Unlock()
	s.selectEvents(s.root, xproto.EventMaskStructureNotify|xproto.EventMaskSubstructureNotify|xproto.EventMaskPropertyChange)
	if s.hasMonitors {
		randr.SelectInput(s.x, s.root, randr.NotifyMaskScreenChange|randr.NotifyMaskCrtcChange|randr.NotifyMaskOutputChange)
	}
	if s.hasSelectionEvents {
		for _, selection := range []xproto.Atom{s.atoms.compositor, s.atoms.settingsOwner} {
			xfixes.SelectSelectionInput(s.x, s.root, selection, xfixes.SelectionEventMaskSetSelectionOwner|
				xfixes.SelectionEventMaskSelectionWindowDestroy|xfixes.SelectionEventMaskSelectionClientClose)
		}
	}
}

// take empties the inbox. If anything was stale, setInterest must follow.
func (in *inbox) take() (taken staleParts, ok bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	taken = in.stale
	in.stale = staleParts{}
	in.inspecting = taken.has(topicAllWindows) || len(taken.windows) > 0
	return taken, taken.topics != 0
}

func (in *inbox) setInterest(current interest) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.interest = current
	in.inspecting = false
}

func (in *inbox) setShowing(showing bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.showing = showing
}

// watchPosition sends a window's position whenever it moves, if there is room
// in the channel. It replaces the window watched before.
func (in *inbox) watchPosition(window xproto.Window, positions chan<- image.Point) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.watched = window
	in.positions = positions
}

// post marks topics as stale without an event.
func (in *inbox) post(topics topic) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.markStale(topics)
}

// hasUninspected reports whether a window has appeared since the last take.
func (in *inbox) hasUninspected() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.stale.windows) > 0
}

func (in *inbox) receive(packet []byte) {
	const sentByClient = 0x80
	in.mu.Lock()
	defer in.mu.Unlock()
	s := in.server
	if s == nil {
		return
	}
	switch code := packet[0] &^ sentByClient; {
	case code == xproto.ClientMessage:
		in.fence.receive(packet)
	case code == xproto.PropertyNotify:
		in.handlePropertyChange(xproto.PropertyNotifyEventNew(packet).(xproto.PropertyNotifyEvent))
	case code == xproto.ConfigureNotify:
		in.handleConfigure(xproto.ConfigureNotifyEventNew(packet).(xproto.ConfigureNotifyEvent))
	case code == xproto.MapNotify:
		if window := xproto.MapNotifyEventNew(packet).(xproto.MapNotifyEvent).Window; !s.conn.Owns(window) {
			in.markWindowStale(window)
		}
	case code == xproto.UnmapNotify:
		in.markStaleIfObstacle(xproto.UnmapNotifyEventNew(packet).(xproto.UnmapNotifyEvent).Window)
	case code == xproto.CirculateNotify && in.showing:
		in.markStale(topicStacking)
	case code == s.shapeEvent+shape.Notify:
		in.markStaleIfObstacle(shape.NotifyEventNew(packet).(shape.NotifyEvent).AffectedWindow)
	case s.hasMonitors && (code == s.randrEvent+randr.ScreenChangeNotify || code == s.randrEvent+randr.Notify):
		in.markStale(topicMonitors | topicAllWindows)
	case s.hasSelectionEvents && code == s.xfixesEvent+xfixes.SelectionNotify:
		if xfixes.SelectionNotifyEventNew(packet).(xfixes.SelectionNotifyEvent).Selection == s.atoms.compositor {
			in.markStale(topicCompositor)
		} else {
			in.markStale(topicSettings)
		}
	case s.idleCounter != 0 && code == s.syncEvent+syncAlarmNotify && isAlarmRinging(packet):
		in.markStale(topicIdle)
	}
}

func (in *inbox) handlePropertyChange(event xproto.PropertyNotifyEvent) {
	atoms := &in.server.atoms
	switch event.Atom {
	case xproto.AtomResourceManager, atoms.settings:
		in.markStale(topicSettings)
	case atoms.managerWindow, atoms.mutterVersion:
		in.markStale(topicWindowManager)
	case atoms.name:
		// Status bars are fed through the root window's name, every second.
		if event.Window != in.server.root {
			in.markStale(topicWindowManager)
		}
	case atoms.workArea, atoms.gtkWorkAreas:
		// The cause may be a strut on a window that had none when it was mapped.
		in.markStale(topicWorkAreas | topicAllWindows)
	case atoms.strut, atoms.strutPartial:
		in.markStale(topicAllWindows)
	}
}

func (in *inbox) handleConfigure(event xproto.ConfigureNotifyEvent) {
	least := in.interest.coverSize
	switch {
	case event.Window == in.server.root:
		// Monitors defined by hand are announced in no other way.
		in.markStale(topicMonitors | topicAllWindows)
	case event.Window == in.watched:
		select {
		case in.positions <- image.Pt(int(event.X), int(event.Y)):
		default:
		}
	case in.server.conn.Owns(event.Window):
	case event.OverrideRedirect && int(event.Width) >= least.X && int(event.Height) >= least.Y:
		in.markWindowStale(event.Window)
	default:
		in.markStaleIfObstacle(event.Window)
		if in.showing {
			in.markStale(topicStacking)
		}
	}
}

func (in *inbox) markStaleIfObstacle(window xproto.Window) {
	if in.interest.obstacles[window] || in.inspecting && !in.server.conn.Owns(window) {
		in.markWindowStale(window)
	}
}

func (in *inbox) markWindowStale(window xproto.Window) {
	if len(in.stale.windows) >= maxStaleWindows {
		in.markStale(topicAllWindows)
		return
	}
	if in.stale.windows == nil {
		in.stale.windows = map[xproto.Window]bool{}
	}
	in.stale.windows[window] = true
	in.markStale(topicStacking)
}

func (in *inbox) markStale(topics topic) {
	in.stale.topics |= topics
	wakeReader(in.filled)
}
