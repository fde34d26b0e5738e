package testcompositor

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// SetLocked locks or unlocks the screen.
func (c *Compositor) SetLocked(locked bool) { c.update(func() { c.locked = locked }) }

// SetIdleFor says how long ago the user last touched anything.
func (c *Compositor) SetIdleFor(idle time.Duration) { c.update(func() { c.idleFor = idle }) }

// ReplaceSeat adds a seat and removes the others, whose idle timers fall silent.
func (c *Compositor) ReplaceSeat() {
	c.update(func() {
		old := c.globals
		c.addGlobal(wlwire.Seat, defaultVersion, Output{})
		for _, g := range old {
			if g.kind == wlwire.Seat && !g.removed {
				c.removeGlobal(g)
			}
		}
	})
}

type idleTimer struct {
	id       wlwire.ID
	seat     *global
	timeout  time.Duration
	toldIdle bool
}

func (cl *client) getIdleNotification(m *wlwire.Message) {
	id := m.ID()
	milliseconds := m.Int()
	cl.addIdleTimer(id, m.ID(), milliseconds)
}

func (cl *client) getKDEIdleTimeout(m *wlwire.Message) { cl.addIdleTimer(m.ID(), m.ID(), m.Int()) }

func (cl *client) addIdleTimer(id, seat wlwire.ID, milliseconds int) {
	timer := &idleTimer{id: id, seat: cl.seats[seat], timeout: time.Duration(milliseconds) * time.Millisecond}
	if !cl.require(timer.seat != nil && milliseconds > 0, id, "bad seat %d or timeout %d", seat, milliseconds) {
		return
	}
	cl.idleTimers = append(cl.idleTimers, timer)
	cl.add(id, IdleTimer, requests{wlwire.IdleTimerDestroy: func(*wlwire.Message) {
		cl.idleTimers = slices.DeleteFunc(cl.idleTimers, func(other *idleTimer) bool { return other == timer })
		cl.remove(id)
	}})
}

func (cl *client) getLockNotification(m *wlwire.Message) {
	id := cl.add(m.ID(), "hyprland_lock_notification_v1", nil)
	cl.toldLocked[id] = false
}

// sendAttention tells the client of changes to the lock and to idleness.
func (cl *client) sendAttention() {
	for id, told := range cl.toldLocked {
		switch {
		case cl.locked && !told:
			cl.socket.Send(id, wlwire.LockedEvent)
		case !cl.locked && told:
			cl.socket.Send(id, wlwire.UnlockedEvent)
		}
		cl.toldLocked[id] = cl.locked
	}
	for _, timer := range cl.idleTimers {
		idle := cl.idleFor >= timer.timeout
		switch {
		case timer.seat.removed:
		case idle && !timer.toldIdle:
			cl.socket.Send(timer.id, wlwire.IdleTimerIdledEvent)
		case !idle && timer.toldIdle:
			cl.socket.Send(timer.id, wlwire.IdleTimerResumedEvent)
		}
		timer.toldIdle = idle
	}
}
