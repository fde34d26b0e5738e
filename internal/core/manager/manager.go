// Package manager decides what happens to each toast, as Android's
// NotificationManagerService does: it applies the config's rules and the user's
// policy, runs the queue on the real clock, and keeps the history.
package manager

import (
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/queue"
)

// A run's ids count up from a random one in this range. So an id that a sender
// kept from an earlier run names nothing, and nor does a small one that a
// script made up.
const (
	leastFirstID model.ID = 100_000_000
	mostFirstID  model.ID = 900_000_000
)

// Event is something that happened to a toast.
type Event = queue.Event

// Observer hears of changes in order, with the manager's lock held: it must not
// call Do.
type Observer interface {
	ToastChanged(Event)
}

// Manager guards a State. It is safe for concurrent use.
//
// A lock does the job of an owning goroutine here, because a call is then
// answered on the goroutine that read it, with no hand-off.
type Manager struct {
	mu    sync.Mutex
	state State
	log   *slog.Logger

	show  func(scene.Scene)
	scene scene.Scene
	// scratch is space for the toasts of the next scene.
	scratch   []scene.Toast
	observers []Observer
	onQuiet   func(before, now Quiet)
	quiet     Quiet

	timer *time.Timer
	// timerDue is when timer fires, or zero if it is stopped.
	timerDue time.Time
	alarm    alarm
	suspend  suspendMeter
	saver    saver
}

// New returns a manager that passes show each new scene, the first at once.
func New(cfg *config.Config, show func(scene.Scene), log *slog.Logger) *Manager {
	m := &Manager{show: show, log: log, onQuiet: func(_, _ Quiet) {}, suspend: newSuspendMeter(time.Now())}
	firstID := leastFirstID + rand.N(mostFirstID-leastFirstID)
	m.state = State{
		queue: queue.New(queue.Limits{}, firstID), rates: rates{},
		openFolds: map[string]*queue.Toast{}, standsForMissed: map[model.ID]model.ID{},
	}
	m.timer = time.AfterFunc(time.Hour, m.tick)
	m.timer.Stop()
	m.alarm.ring = m.tick
	m.Do(func(s *State) { s.Configure(cfg) })
	return m
}

// Config is the configuration in force. It takes no lock.
func (m *Manager) Config() *config.Config { return m.state.Config() }

// Observe adds an observer.
func (m *Manager) Observe(o Observer) {
	m.Do(func(*State) { m.observers = append(m.observers, o) })
}

// OnQuiet has changes of Quiet passed to a function, which must not call Do.
func (m *Manager) OnQuiet(changed func(before, now Quiet)) {
	m.Do(func(*State) { m.onQuiet = changed })
}

// Do runs an operation and then acts on what it changed. So an answer that the
// operation sends goes out before the signals that it causes.
func (m *Manager) Do(operation func(*State)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	s := &m.state
	s.now = time.Now()
	s.queue.Suspended(m.suspend.advance(s.now))
	s.followDND()
	operation(s)
	m.setTimer(s.settle())
	m.publishScene()
	m.publishEvents()
	m.publishQuiet()
	m.scheduleSave()
}

func (m *Manager) publishScene() {
	next := m.state.scene(m.scratch[:0])
	m.scratch = next.Toasts
	if !next.Equal(m.scene) {
		next.Toasts = slices.Clone(next.Toasts)
		m.scene = next
		m.show(next)
	}
	// The scratch space must not keep the pictures of ended toasts in memory.
	clear(m.scratch)
}

func (m *Manager) publishQuiet() {
	quiet := m.state.Quiet()
	if quiet == m.quiet {
		return
	}
	if quiet.Until != m.quiet.Until {
		if err := m.alarm.set(quiet.Until); err != nil {
			m.log.Error("the end of Do Not Disturb will not be signalled on time", "error", err)
		}
	}
	m.onQuiet(m.quiet, quiet)
	m.quiet = quiet
}

func (m *Manager) publishEvents() {
	for _, event := range m.state.queue.Events() {
		event.Reason = publicReason(event.Reason)
		for _, o := range m.observers {
			o.ToastChanged(event)
		}
	}
	m.state.queue.ClearEvents()
}

func (m *Manager) tick() { m.Do(func(*State) {}) }

// setTimer has tick run when the queue is next due. It leaves a timer that is
// early alone, as a stream of updates would otherwise move it for each one.
func (m *Manager) setTimer(due time.Time) {
	switch {
	case due.IsZero():
		m.timer.Stop()
	case m.timerDue.After(m.state.now) && !due.Before(m.timerDue):
		return
	default:
		m.timer.Reset(due.Sub(m.state.now))
	}
	m.timerDue = due
}

// Close ends every toast, refuses new ones, and saves the history.
func (m *Manager) Close() {
	m.Do(func(s *State) {
		s.closed = true
		s.removeAll(s.queue.All(), model.Shutdown, nil)
		m.alarm.close()
	})
	m.save()
}

// SetPolicy puts the user's choices in force.
func (m *Manager) SetPolicy(p policy.Policy) { m.Do(func(s *State) { s.setPolicy(p) }) }

// Drawn implements scene.Reporter. Later content is not waited for, or a stream
// of updates would keep a toast from ever counting as shown.
func (m *Manager) Drawn(drawn scene.Toast) {
	m.Do(func(s *State) {
		s.isBlind = false
		s.queue.Drawn(s.now, drawn.ID, drawn.Offer)
	})
}

// Crowded implements scene.Reporter.
func (m *Manager) Crowded(crowded scene.Toast) {
	m.Do(func(s *State) {
		s.queue.Crowded(s.now, crowded.ID, crowded.Offer)
		s.isBlind = len(s.Visible()) == 0
		if t := s.queue.Get(crowded.ID); t != nil && t.IsImmediate() && s.isBlind {
			s.queue.Remove(s.now, t, model.Suppressed)
		}
	})
}

// Abandoned implements scene.Reporter. An update that has come since gets its own try.
func (m *Manager) Abandoned(failed scene.Toast, reason model.Reason) {
	m.Do(func(s *State) {
		if t := s.queue.Get(failed.ID); t != nil && &t.Content == failed.Content {
			s.queue.Remove(s.now, t, reason)
		}
	})
}
