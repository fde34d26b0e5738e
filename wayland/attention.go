package wayland

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// attention is what the compositor has said of the lock and of the user's
// activity, and the objects through which it says so.
type attention struct {
	state display.Attention
	// idleAfter is what idleTimer was made for.
	idleAfter time.Duration
	// These are null until they are needed.
	seat, idleNotifier, kdeIdle, idleTimer wlwire.ID
	seatGlobal                             uint32
}

// attentionReporter hands changes to a goroutine that calls the watcher, so that
// a watcher and the display never wait for each other.
type attentionReporter struct {
	start   sync.Once
	wake    chan struct{}
	watcher atomic.Pointer[attentionWatcher]
}

type attentionWatcher struct {
	idleAfter time.Duration
	changed   func(display.Attention)
}

func (b *backend) WatchAttention(idleAfter time.Duration, changed func(display.Attention)) {
	b.reporter.watcher.Store(&attentionWatcher{idleAfter, changed})
	b.reporter.start.Do(func() { go b.reportAttention() })
	signal(b.reporter.wake)
}

func (b *backend) reportAttention() {
	var toldWatcher *attentionWatcher
	var toldState display.Attention
	for {
		select {
		case <-b.reporter.wake:
		case <-b.done:
			return
		}
		watcher := b.reporter.watcher.Load()
		state := b.attentionFor(watcher.idleAfter)
		if watcher != toldWatcher || state != toldState {
			toldWatcher = watcher
			toldState = state
			watcher.changed(state)
		}
	}
}

// attentionFor returns the present state, and starts the idle timer again if
// its length has changed.
func (b *backend) attentionFor(idleAfter time.Duration) display.Attention {
	b.mu.Lock()
	defer b.mu.Unlock()
	if idleAfter != b.attention.idleAfter {
		b.attention.idleAfter = idleAfter
		b.restartIdleTimer()
		_ = b.write() // Done reports a lost connection.
	}
	return b.attention.state
}

// followLock subscribes to the lock, which only Hyprland reports.
func (b *backend) followLock() {
	notifier := b.bindSingleton(wlwire.LockNotifier, 1, nil)
	if notifier == 0 {
		return
	}
	notification := b.wire.New(func(event *wlwire.Message) {
		b.attention.state.Locked = event.Opcode == wlwire.LockedEvent
		signal(b.reporter.wake)
	})
	b.wire.Send(notifier, wlwire.LockNotifierGet).ID(notification)
}

func (g *globals) canTellIdle() bool {
	return g.isOffered(wlwire.Seat, 1) && (g.isOffered(wlwire.IdleNotifier, 1) || g.isOffered(wlwire.KDEIdle, 1))
}

// restartIdleTimer asks to be told when the user is idle. In both protocols an
// idle inhibitor holds the timer, as most film players have it do.
func (b *backend) restartIdleTimer() {
	a := &b.attention
	b.wire.Destroy(a.idleTimer, wlwire.IdleTimerDestroy)
	a.idleTimer = 0
	a.state.Idle = false
	if a.idleAfter <= 0 || !b.canTellIdle() {
		return
	}
	b.bindIdleGlobals()
	a.idleTimer = b.wire.New(func(event *wlwire.Message) {
		a.state.Idle = event.Opcode == wlwire.IdleTimerIdledEvent
		signal(b.reporter.wake)
	})
	// Compositors keep the timeout in a signed integer.
	milliseconds := uint32(min(max(a.idleAfter.Milliseconds(), 1), math.MaxInt32))
	if a.idleNotifier != 0 {
		b.wire.Send(a.idleNotifier, wlwire.IdleNotifierGet).ID(a.idleTimer).Uint(milliseconds).ID(a.seat)
	} else {
		b.wire.Send(a.kdeIdle, wlwire.KDEIdleGetTimeout).ID(a.idleTimer, a.seat).Uint(milliseconds)
	}
}

func (b *backend) bindIdleGlobals() {
	a := &b.attention
	if a.seat == 0 {
		seat, _ := b.findOffer(wlwire.Seat, 1)
		a.seat = b.bind(seat, 1, nil)
		a.seatGlobal = seat.name
	}
	if a.idleNotifier == 0 {
		a.idleNotifier = b.bindSingleton(wlwire.IdleNotifier, 1, nil)
	}
	if a.idleNotifier == 0 && a.kdeIdle == 0 {
		a.kdeIdle = b.bindSingleton(wlwire.KDEIdle, 1, nil)
	}
}

// removeSeat moves the idle timer to another seat if its own has gone.
// Otherwise a user who was idle at that moment would stay so for ever.
func (b *backend) removeSeat(global uint32) {
	if b.attention.seat != 0 && b.attention.seatGlobal == global {
		b.attention.seat = 0
		b.restartIdleTimer()
		signal(b.reporter.wake)
	}
}
