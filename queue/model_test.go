package queue

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/toastd/toastd/internal/core/model"
)

func TestMain(m *testing.M) {
	// Defaults, which the command line can still override.
	for name, setting := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.steps": "80", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, setting); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

const tick = 500 * time.Millisecond

// reference is the contract's queue for one visible toast, written the slow and
// obvious way: a slice, and a clock that moves a tick at a time.
type reference struct {
	limits  Limits
	toasts  []*modelToast
	current *modelToast
	held    bool
	lastID  model.ID
	log     []string
}

type modelToast struct {
	Request[int]
	id                          model.ID
	shown                       bool
	remaining, onScreen, waited time.Duration
}

func (m *reference) enqueue(r Request[int]) (id model.ID, accepted bool) {
	ofApp := 0
	for _, t := range m.toasts {
		if t.App != r.App {
			continue
		}
		ofApp++
		if t.Token == r.Token && t.Owned == r.Owned && t.Sender == r.Sender && (r.Token != "" || t.Fingerprint == r.Fingerprint) {
			t.Request, t.remaining, t.waited = r, r.Duration, 0
			return t.id, true
		}
	}
	if len(m.toasts) >= m.limits.Total || ofApp >= m.limits.PerApp && !r.System {
		return 0, false
	}
	m.lastID++
	m.toasts = append(m.toasts, &modelToast{Request: r, id: m.lastID, remaining: r.Duration})
	return m.lastID, true
}

func (m *reference) remove(reason model.Reason, matches func(*modelToast) bool) {
	m.toasts = slices.DeleteFunc(m.toasts, func(t *modelToast) bool {
		if !matches(t) {
			return false
		}
		if t == m.current {
			m.current = nil
		}
		m.log = append(m.log, fmt.Sprint(t.id, " ", reason))
		return true
	})
}

func (m *reference) settle() {
	m.remove(model.Expired, func(t *modelToast) bool { return t == m.current && t.remaining <= 0 })
	m.remove(model.Stale, func(t *modelToast) bool { return t != m.current && t.waited >= m.limits.Wait })
	if m.held {
		m.current = nil
	}
	if m.held || len(m.toasts) == 0 {
		return
	}
	best := slices.MinFunc(m.toasts, func(a, b *modelToast) int { return cmp.Compare(b.Priority, a.Priority) })
	if m.current == nil || best.Priority == model.High && m.current.Priority != model.High {
		m.current = best
	}
	t := m.current
	if t.waited = 0; !t.shown {
		t.shown = true
		m.log = append(m.log, fmt.Sprint(t.id, " shown"))
	}
	if len(m.toasts) > 1 && t.onScreen >= max(t.Duration, 10*time.Second) {
		m.remove(model.Expired, func(other *modelToast) bool { return other == t })
		m.settle()
	}
}

func (m *reference) tick() {
	for _, t := range m.toasts {
		if t == m.current {
			t.remaining -= tick
			t.onScreen += tick
		} else {
			t.waited += tick
		}
	}
	m.settle()
}

func drawRequest(t *rapid.T) Request[int] {
	r := Request[int]{
		App:         rapid.SampledFrom([]string{"a", "b"}).Draw(t, "app"),
		Token:       rapid.SampledFrom([]string{"", "x", "y"}).Draw(t, "token"),
		Fingerprint: rapid.Uint64Range(1, 3).Draw(t, "content"),
		Duration:    rapid.SampledFrom([]time.Duration{tick, 2 * time.Second, 7 * time.Second, 12 * time.Second}).Draw(t, "duration"),
		Priority:    rapid.SampledFrom([]model.Priority{model.Normal, model.Normal, model.Normal, model.Low, model.High}).Draw(t, "priority"),
		System:      rapid.IntRange(0, 9).Draw(t, "system") == 9,
		Sender:      rapid.SampledFrom([]string{"script", "one", "two"}).Draw(t, "sender"),
	}
	r.Owned = r.Sender != "script"
	return r
}

func TestQueueMatchesModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limits := Limits{Visible: 1, PerApp: 4, Total: 6, Wait: 15 * time.Second}
		q, m := newRig(limits), &reference{limits: limits}
		enqueue := func(t *rapid.T, r Request[int]) {
			id, accepted := m.enqueue(r)
			if toast, err := q.Enqueue(q.now, r); (err == nil) != accepted || accepted && toast.ID != id {
				t.Fatalf("got %+v, %v; the model gives id %d", toast, err, id)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"enqueue": func(t *rapid.T) { enqueue(t, drawRequest(t)) },
			"refresh": func(t *rapid.T) {
				if m.current != nil {
					enqueue(t, m.current.Request)
				}
			},
			"cancel": func(t *rapid.T) {
				r := drawRequest(t)
				if toast := q.Find("script", r.App, r.Token); toast != nil {
					q.Remove(toast, model.Cancelled)
				}
				m.remove(model.Cancelled, func(t *modelToast) bool { return !t.Owned && t.App == r.App && t.Token == r.Token && r.Token != "" })
			},
			"owner exits": func(t *rapid.T) {
				sender := drawRequest(t).Sender
				for _, toast := range q.OwnedBy(sender) {
					q.Remove(toast, model.ClientGone)
				}
				m.remove(model.ClientGone, func(t *modelToast) bool { return t.Owned && t.Sender == sender })
			},
			"hold": func(t *rapid.T) {
				m.held = rapid.IntRange(0, 4).Draw(t, "held") == 4
				q.Hold(m.held)
			},
			"wait": func(t *rapid.T) {
				for range rapid.IntRange(1, 14).Draw(t, "ticks") {
					m.tick()
					q.wait(tick)
				}
			},
			"": func(t *rapid.T) {
				m.settle()
				q.settle()
				// Toasts that end at the same instant may do so in any order.
				got, want := slices.Sorted(slices.Values(q.log)), slices.Sorted(slices.Values(m.log))
				if !slices.Equal(got, want) || q.Len() != len(m.toasts) {
					t.Fatalf("got %v with %d left, want %v with %d", got, q.Len(), want, len(m.toasts))
				}
				if active := q.Active(); m.current != nil && active[0].ID != m.current.id || m.current == nil && len(active) > 0 {
					t.Fatalf("showing %+v, want %+v", active, m.current)
				}
				q.log, m.log = nil, nil
			},
		})
	})
}

// Whatever the limits and the display do, each id ends once and leaves nothing.
func TestEveryToastEndsOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := newRig(Limits{Visible: 1, PerApp: 4, Total: 6, ImageBytes: 10})
		accepted := map[model.ID]bool{}
		t.Repeat(map[string]func(*rapid.T){
			"enqueue": func(t *rapid.T) {
				r := drawRequest(t)
				r.Owned = rapid.Bool().Draw(t, "owned")
				r.ImageBytes = rapid.IntRange(0, 4).Draw(t, "image")
				r.Replaces = model.ID(rapid.Uint32Range(0, 20).Draw(t, "replaces"))
				if rapid.IntRange(0, 9).Draw(t, "discard") == 9 {
					accepted[q.Discard(q.now, r, model.Suppressed).ID] = true
				} else if toast, err := q.Enqueue(q.now, r); err == nil {
					accepted[toast.ID] = true
				}
			},
			"configure": func(t *rapid.T) {
				limits := q.limits
				limits.Visible, limits.Fair = rapid.IntRange(1, 3).Draw(t, "visible"), rapid.Bool().Draw(t, "fair")
				q.SetLimits(limits)
			},
			"crowd": func(t *rapid.T) { q.Crowded(q.now, model.ID(rapid.Uint32Range(0, 20).Draw(t, "id"))) },
			"wait":  func(*rapid.T) { q.wait(3 * time.Second) },
			"": func(t *rapid.T) {
				if q.settle(); len(q.Active()) != min(q.Len(), q.limits.Visible) || q.imageBytes > 10 {
					t.Fatalf("%d of %d are active, with %d image bytes", len(q.Active()), q.Len(), q.imageBytes)
				}
			},
		})
		q.wait(time.Hour)
		for id := range accepted {
			count := func(what string) int {
				return len(slices.DeleteFunc(slices.Clone(q.log), func(line string) bool { return line != fmt.Sprint(id, " ", what) }))
			}
			if count("shown") > 1 || count("expired")+count("suppressed")+count("cancelled") != 1 {
				t.Fatalf("toast %d: %v", id, q.log)
			}
		}
		if left := q.Len() + len(q.byKey) + len(q.byOwner) + len(q.apps) + q.turns.Len() + q.byAge.Len() + q.imageBytes; left != 0 {
			t.Fatalf("the empty queue holds %+v", q.Queue)
		}
	})
}
