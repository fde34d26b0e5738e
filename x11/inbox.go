package x11

import (
	"image"
	"sync"

	"github.com/BurntSushi/xgb/randr"
	"github.com/BurntSushi/xgb/xfixes"
	"github.com/BurntSushi/xgb/xproto"
)

// topic is a set of things that must be read from the server again.
type topic uint8

const (
	topicMonitors topic = 1 << iota
	topicScale
	topicCompositor
	topicWorkAreas
	topicAllWindows
	topicStacking

	everyTopic = topicStacking<<1 - 1
)

// maxStaleWindows bounds the inbox. Past it, every window is looked at.
const maxStaleWindows = 64

// news is what events have made out of date.
type news struct {
	topics topic
	// windows are children of the root.
	windows map[xproto.Window]bool
}

// interest lets the inbox drop the events that cannot matter.
type interest struct {
	// fixtures holds the panels and lockers.
	fixtures map[xproto.Window]bool
	// lockerSize is the least that a window can measure and cover a monitor.
	lockerSize image.Point
}

// inbox boils events down to news, on the goroutine that reads the socket.
type inbox struct {
	filled chan struct{}

	mu       sync.Mutex
	server   *server
	fence    *fence
	news     news
	interest interest
	// showing is whether any toast is on screen, to be covered.
	showing bool
	// surveying holds back the filter while interest is out of date.
	surveying bool
}

func newInbox() *inbox {
	return &inbox{filled: make(chan struct{}, 1), news: news{topics: everyTopic}}
}

// start subscribes to the desktop's events.
func (in *inbox) start(s *server, f *fence) {
	in.mu.Lock()
	in.server, in.fence = s, f
	in.mu.Unlock()
	s.selectEvents(s.root, xproto.EventMaskStructureNotify|xproto.EventMaskSubstructureNotify|xproto.EventMaskPropertyChange)
	if s.hasMonitors {
		randr.SelectInput(s.x, s.root, randr.NotifyMaskScreenChange|randr.NotifyMaskCrtcChange|randr.NotifyMaskOutputChange)
	}
	if s.hasSelectionEvents {
		xfixes.SelectSelectionInput(s.x, s.root, s.atoms.compositor, xfixes.SelectionEventMaskSetSelectionOwner|
			xfixes.SelectionEventMaskSelectionWindowDestroy|xfixes.SelectionEventMaskSelectionClientClose)
	}
}

// take empties the inbox. If it returns any news, settle must follow.
func (in *inbox) take() (taken news, ok bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	taken, in.news = in.news, news{}
	in.surveying = taken.topics&topicAllWindows != 0 || len(taken.windows) > 0
	return taken, taken.topics != 0
}

func (in *inbox) settle(current interest) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.interest, in.surveying = current, false
}

func (in *inbox) setShowing(showing bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.showing = showing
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
		in.propertyChanged(xproto.PropertyNotifyEventNew(packet).(xproto.PropertyNotifyEvent))
	case code == xproto.ConfigureNotify:
		in.configured(xproto.ConfigureNotifyEventNew(packet).(xproto.ConfigureNotifyEvent))
	case code == xproto.MapNotify:
		if window := xproto.MapNotifyEventNew(packet).(xproto.MapNotifyEvent).Window; !s.conn.Owns(window) {
			in.noteWindow(window)
		}
	case code == xproto.UnmapNotify:
		in.noteIfFixture(xproto.UnmapNotifyEventNew(packet).(xproto.UnmapNotifyEvent).Window)
	case code == xproto.CirculateNotify && in.showing:
		in.note(topicStacking)
	case s.hasMonitors && (code == s.randrEvent+randr.ScreenChangeNotify || code == s.randrEvent+randr.Notify):
		in.note(topicMonitors | topicAllWindows)
	case s.hasSelectionEvents && code == s.xfixesEvent+xfixes.SelectionNotify:
		in.note(topicCompositor)
	}
}

func (in *inbox) propertyChanged(event xproto.PropertyNotifyEvent) {
	atoms := &in.server.atoms
	switch event.Atom {
	case xproto.AtomResourceManager:
		in.note(topicScale)
	case atoms.workArea, atoms.gtkWorkAreas:
		// The cause may be a strut on a window that had none when it was mapped.
		in.note(topicWorkAreas | topicAllWindows)
	case atoms.strut, atoms.strutPartial:
		in.note(topicAllWindows)
	}
}

func (in *inbox) configured(event xproto.ConfigureNotifyEvent) {
	least := in.interest.lockerSize
	switch {
	case event.Window == in.server.root:
		// Monitors defined by hand are announced in no other way.
		in.note(topicMonitors | topicAllWindows)
	case in.server.conn.Owns(event.Window):
	case event.OverrideRedirect && int(event.Width) >= least.X && int(event.Height) >= least.Y:
		in.noteWindow(event.Window)
	default:
		in.noteIfFixture(event.Window)
		if in.showing {
			in.note(topicStacking)
		}
	}
}

func (in *inbox) noteIfFixture(window xproto.Window) {
	if in.interest.fixtures[window] || in.surveying && !in.server.conn.Owns(window) {
		in.noteWindow(window)
	}
}

func (in *inbox) noteWindow(window xproto.Window) {
	if len(in.news.windows) >= maxStaleWindows {
		in.note(topicAllWindows)
		return
	}
	if in.news.windows == nil {
		in.news.windows = map[xproto.Window]bool{}
	}
	in.news.windows[window] = true
	in.note(topicStacking)
}

func (in *inbox) note(topics topic) {
	in.news.topics |= topics
	signal(in.filled)
}

// hasUnsurveyed reports whether a window has appeared since the last take.
func (in *inbox) hasUnsurveyed() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.news.windows) > 0
}
