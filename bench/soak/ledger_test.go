package soak

import (
	"fmt"
	"math"
	"sync"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// A ledger sets the ids that callers were given against the signals that followed.
type ledger struct {
	t    *testing.T
	conn *dbus.Conn

	mu     sync.Mutex
	toasts map[uint32]*story
	// notices counts NotificationClosed for each id.
	notices map[uint32]int
	faults  []string
	// marks counts the ledger's signals to itself that have come back.
	marks int
}

// A story is what has been heard of one toast.
type story struct {
	shown bool
	// reason is empty until it is hidden.
	reason string
}

func newLedger(t *testing.T, conn *dbus.Conn) *ledger {
	l := &ledger{t: t, conn: conn, toasts: map[uint32]*story{}, notices: map[uint32]int{}}
	for _, name := range []string{service, notifications, markInterface} {
		testdesk.Must(t, conn.AddMatchSignal(dbus.WithMatchInterface(name)))
	}
	signals := make(chan *dbus.Signal, 1024)
	conn.Signal(signals)
	go func() {
		for signal := range signals {
			l.hear(signal)
		}
	}()
	return l
}

const markInterface = "org.toastd.Soak"

func (l *ledger) hear(signal *dbus.Signal) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch signal.Name {
	case markInterface + ".Mark":
		l.marks++
	case notifications + ".NotificationClosed":
		l.notices[signal.Body[0].(uint32)]++
	case service + ".ToastShown":
		s := l.storyOf(signal.Body[0].(uint32))
		if s.shown || s.reason != "" {
			l.faults = append(l.faults, fmt.Sprintf("ToastShown%v after %+v", signal.Body, *s))
		}
		s.shown = true
	case service + ".ToastHidden":
		s := l.storyOf(signal.Body[0].(uint32))
		if s.reason != "" {
			l.faults = append(l.faults, fmt.Sprintf("ToastHidden%v after %+v", signal.Body, *s))
		}
		s.reason = signal.Body[3].(string)
	}
}

// storyOf must be called with mu held.
func (l *ledger) storyOf(id uint32) *story {
	if l.toasts[id] == nil {
		l.toasts[id] = &story{}
	}
	return l.toasts[id]
}

// expectToast notes an id that must be hidden in the end.
func (l *ledger) expectToast(id uint32) { l.read(id) }

// expectNotice notes an id that must be closed in the end.
func (l *ledger) expectNotice(id uint32) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.notices[id] += 0
}

func (l *ledger) read(id uint32) story {
	l.mu.Lock()
	defer l.mu.Unlock()
	return *l.storyOf(id)
}

func (l *ledger) awaitShown(id uint32) {
	l.t.Helper()
	testdesk.Eventually(l.t, fmt.Sprint("toast ", id, " to be shown"), func() bool { return l.read(id).shown })
}

func (l *ledger) awaitHidden(id uint32) story {
	l.t.Helper()
	testdesk.Eventually(l.t, fmt.Sprint("toast ", id, " to be hidden"), func() bool { return l.read(id).reason != "" })
	return l.read(id)
}

// catchUp waits until every signal that the bus has passed on has been heard.
func (l *ledger) catchUp() {
	marks := func() int {
		l.mu.Lock()
		defer l.mu.Unlock()
		return l.marks
	}
	before := marks()
	testdesk.Must(l.t, l.conn.Emit("/", markInterface+".Mark"))
	testdesk.Eventually(l.t, "the signals so far", func() bool { return marks() > before })
}

// audit checks, once the queue is empty, that each id has ended exactly once.
// It counts the toasts by their reasons.
func (l *ledger) audit() (reasons map[string]int) {
	l.t.Helper()
	l.catchUp()
	l.mu.Lock()
	defer l.mu.Unlock()
	reasons = map[string]int{}
	lowest, highest := uint32(math.MaxUint32), uint32(0)
	for id, s := range l.toasts {
		lowest, highest = min(lowest, id), max(highest, id)
		reasons[s.reason]++
		if s.reason == "" || id == 0 {
			l.faults = append(l.faults, fmt.Sprintf("toast %d ended as %+v", id, *s))
		}
	}
	// Ids count up, so a gap is a toast that was sent without a reply and never heard of.
	for id := lowest; id < highest; id++ {
		if l.toasts[id] == nil && l.notices[id] == 0 {
			l.faults = append(l.faults, fmt.Sprintf("nothing was heard of id %d", id))
		}
	}
	for id, closings := range l.notices {
		if closings != 1 {
			l.faults = append(l.faults, fmt.Sprintf("notification %d was closed %d times", id, closings))
		}
	}
	if len(l.faults) > 0 {
		l.t.Fatalf("%d faults in the signals, among them %q", len(l.faults), l.faults[:min(len(l.faults), 10)])
	}
	return reasons
}

// emptyQueue ends every toast, and audits the signals.
func (r *rig) emptyQueue() (reasons map[string]int) {
	r.t.Helper()
	r.must("DismissAllToasts")
	// This answer also follows the signals that the last call caused.
	if left := r.queued(); left != 0 {
		r.t.Fatalf("%d toasts outlived DismissAllToasts", left)
	}
	return r.ledger.audit()
}
