package manager

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/value"
)

// day is a user's day with a daemon that comes and goes. It judges what was
// read from the scenes alone, so it shares no bookkeeping with the manager.
type day struct {
	random  *rand.Rand
	config  *config.Config
	manager *Manager
	policy  policy.Policy
	// messages has each accepted message by its text, which no other has.
	messages map[string]*sentMessage

	mu       sync.Mutex
	run      int
	saved    history.Snapshot
	onScreen []scene.Toast
	since    time.Time
	isAway   bool
}

type sentMessage struct {
	id model.ID
	// toRead counts down while it is on screen, and if it needsUser only while the user is there.
	toRead               time.Duration
	needsUser, onPurpose bool
	// isDoubtful says that it was open while the user left or the daemon crashed, so that it may count as missed though it was read.
	isDoubtful bool
}

// look brings the messages up to date with the screen, and then makes a change.
func (d *day) look(change func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, t := range d.onScreen {
		if m := d.messages[t.Content.Text]; m != nil && (!d.isAway || !m.needsUser) {
			m.toRead -= time.Since(d.since)
		}
	}
	d.since = time.Now()
	change()
}

// start runs a daemon. Whatever an earlier one does from now on is lost, as in a crash.
func (d *day) start() {
	var run int
	var saved history.Snapshot
	d.look(func() {
		d.run++
		run, saved, d.onScreen = d.run, d.saved, nil
	})
	ifAlive := func(change func()) {
		d.look(func() {
			if run == d.run {
				change()
			}
		})
	}
	var m *Manager
	m = New(d.config, func(next scene.Scene) {
		ifAlive(func() { d.onScreen = next.Toasts })
		for _, t := range next.Toasts {
			go m.Drawn(t)
		}
	}, slog.New(slog.DiscardHandler))
	m.SetPolicy(d.policy)
	m.Restore(saved, func(s history.Snapshot) error {
		ifAlive(func() { d.saved = s })
		return nil
	})
	d.manager = m
}

func (d *day) do(operation func(*State)) {
	d.manager.Do(operation)
	synctest.Wait()
}

func (d *day) send() {
	text := fmt.Sprint("Message ", len(d.messages))
	r := message([]string{"a", "b", "dropped"}[d.random.IntN(3)], text, []value.Duration{500, 2000, 9000}[d.random.IntN(3)])
	r.Notification = d.random.IntN(2) == 0
	r.Content.Priority = value.Some(model.Priority(d.random.IntN(3)))
	r.Content.Lane = value.Some(model.Lane(d.random.IntN(5) / 4))
	r.Content.Delivery = value.Some([]model.Delivery{model.NormalDelivery, model.Assured}[d.random.IntN(2)])
	sent := &sentMessage{
		toRead: min(time.Duration(r.Duration)*time.Millisecond, 2*time.Second), onPurpose: r.App == "dropped",
		needsUser: r.Notification || r.Content.Delivery.Value == model.Assured, isDoubtful: d.isAway,
	}
	d.do(func(s *State) {
		var err error
		if sent.id, err = s.Enqueue(r); err == nil {
			d.look(func() { d.messages[text] = sent })
		}
	})
}

func (d *day) sendSome() {
	for range d.random.IntN(1 + 20*d.random.IntN(2)) {
		d.send()
	}
	time.Sleep(time.Duration(d.random.IntN(3000)) * time.Millisecond)
	synctest.Wait()
}

// eachOpen visits the messages that are in the queue.
func (d *day) eachOpen(visit func(*State, *sentMessage)) {
	d.do(func(s *State) {
		for _, r := range s.Toasts() {
			if m := d.messages[r.Text]; m != nil {
				visit(s, m)
			}
		}
	})
}

func (d *day) castDoubt() { d.eachOpen(func(_ *State, m *sentMessage) { m.isDoubtful = true }) }

// leave has the user go away for a while. A lock may come before that is known, or after.
func (d *day) leave() {
	time.Sleep(time.Millisecond) // What has just run out was seen.
	synctest.Wait()
	d.castDoubt()
	d.look(func() { d.isAway = true })
	lastInput := time.Now()
	d.sendSome()
	d.do(func(s *State) { s.SetLocked(d.random.IntN(3) == 0) })
	time.Sleep(time.Until(lastInput.Add(d.config.IdleAfter)))
	synctest.Wait()
	d.do(func(s *State) { s.SetIdle(true) })
	d.sendSome()
	d.do(func(s *State) { s.SetLocked(d.random.IntN(2) == 0) })
	time.Sleep(time.Duration(d.random.IntN(8)) * time.Minute)
	synctest.Wait()
	d.look(func() { d.isAway = false })
	d.do(func(s *State) {
		s.SetIdle(false)
		s.SetLocked(false)
	})
}

func (d *day) step() {
	switch d.random.IntN(9) {
	case 0:
		d.leave()
	case 1:
		d.do(func(s *State) { s.SetLocked(true) })
		d.sendSome()
		time.Sleep(time.Duration(d.random.IntN(8)) * time.Minute)
		d.do(func(s *State) { s.SetLocked(false) })
	case 2:
		d.policy.DND.Manual = value.Some(policy.Mode(max(0, d.random.IntN(5)-2)))
		d.manager.SetPolicy(d.policy)
	case 3:
		d.manager.Close()
		d.start()
	case 4:
		d.castDoubt()
		time.Sleep(time.Second) // A crash may lose the last second.
		synctest.Wait()
		crashed := d.manager
		d.start()
		crashed.Close()
	case 5:
		d.eachOpen(func(s *State, m *sentMessage) {
			if d.random.IntN(4) == 0 {
				m.onPurpose = s.Remove(m.id, []model.Reason{model.Cancelled, model.Dismissed}[d.random.IntN(2)])
			}
		})
	default:
		d.sendSome()
	}
	synctest.Wait()
}

func TestEveryMessageIsReadEndedOnPurposeOrMissed(t *testing.T) {
	cfg := loadConfig(t, "queue.history = 5000\nqueue.max_per_app = 20\n[[rules]]\napp = 'dropped'\ndrop = true")
	for seed := range uint64(40) {
		synctest.Test(t, func(t *testing.T) {
			d := &day{random: rand.New(rand.NewPCG(seed, 0)), config: cfg, messages: map[string]*sentMessage{}}
			d.start()
			for range 30 {
				d.step()
			}
			d.manager.Close()
			d.manager.Do(func(s *State) {
				missed := s.Missed()
				if len(missed) != s.Quiet().Missed {
					t.Errorf("seed %d: %d are listed as missed, and %d counted", seed, len(missed), s.Quiet().Missed)
				}
				for text, m := range d.messages {
					isMissed := slices.ContainsFunc(missed, func(r history.Record) bool { return r.Text == text })
					mustBe := m.toRead > 0 && !m.onPurpose
					if mustBe && !isMissed || isMissed && !mustBe && (!m.isDoubtful || m.onPurpose) {
						t.Errorf("seed %d: %s is %+v, and missed is %t", seed, text, *m, isMissed)
					}
				}
			})
		})
	}
}
