package queue

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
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

// reference is the contract's queue with one visible toast in each lane,
// written the slow and obvious way: a slice, and a clock that moves a tick at a time.
type reference struct {
	limits  Limits
	toasts  []*modelToast
	current [laneCount]*modelToast
	held    bool
	lastID  model.ID
	log     []string
	// unread has the toasts that ended before they could be read.
	unread []model.ID
}

type modelToast struct {
	model.Request
	id                          model.ID
	shown                       bool
	remaining, onScreen, waited time.Duration
	// unread is the time that its text still needs on screen, and overstay is
	// the time that it may still take while others wait.
	unread, overstay time.Duration
	// toRead is like unread, and counts for the first text too.
	toRead time.Duration
	// aside is whether a status toast has lost its place, and asideFor since when.
	aside    bool
	asideFor time.Duration
}

func (m *reference) isCurrent(t *modelToast) bool { return m.current[t.Lane()] == t }

func (m *reference) update(t *modelToast, r model.Request) {
	if r.Content.Text != t.Content.Text {
		needs := min(r.Span, r.ReadingTime)
		if t.unread <= 0 {
			t.overstay = needs
		}
		t.unread, t.toRead = needs, needs
	}
	t.toRead = min(t.toRead, r.Span)
	r.Content.Lane = t.Content.Lane
	t.Request = r
	t.remaining = r.Span
	t.waited = 0
}

// enqueue is told which toast the queue would displace, as the contract leaves that open.
func (m *reference) enqueue(r model.Request, displaced model.ID) (id model.ID, accepted bool) {
	ofApp := 0
	var lower []model.ID
	for _, t := range m.toasts {
		if t.App != r.App {
			continue
		}
		ofApp++
		if t.Token == r.Token && t.Sender == r.Sender && (r.Token != "" || t.Fingerprint == r.Fingerprint) {
			m.update(t, r)
			return t.id, true
		}
		if r.Priority() == model.High && t.Priority() != model.High && !m.isCurrent(t) {
			lower = append(lower, t.id)
		}
	}
	if len(m.toasts) >= m.limits.Total || ofApp >= m.limits.PerApp && !r.System {
		if len(lower) == 0 {
			return 0, false
		}
		if !slices.Contains(lower, displaced) {
			displaced = lower[0]
		}
		m.remove(model.Suppressed, func(t *modelToast) bool { return t.id == displaced })
	}
	m.lastID++
	m.toasts = append(m.toasts, &modelToast{Request: r, id: m.lastID, remaining: r.Span, toRead: min(r.Span, r.ReadingTime)})
	return m.lastID, true
}

func (m *reference) remove(reason model.Reason, matches func(*modelToast) bool) {
	m.toasts = slices.DeleteFunc(m.toasts, func(t *modelToast) bool {
		if !matches(t) {
			return false
		}
		if m.isCurrent(t) {
			m.current[t.Lane()] = nil
		}
		m.log = append(m.log, fmt.Sprint(t.id, " ", reason))
		if t.toRead > 0 {
			m.unread = append(m.unread, t.id)
		}
		return true
	})
}

func (m *reference) settle() {
	m.remove(model.Expired, func(t *modelToast) bool { return m.isCurrent(t) && t.remaining <= 0 })
	m.remove(model.Stale, func(t *modelToast) bool {
		return !m.isCurrent(t) && t.Priority() != model.High && t.waited >= m.limits.Wait
	})
	for lane := range laneCount {
		m.settleLane(lane)
	}
}

// next is the waiting toast of a lane that comes first, or nil.
func (m *reference) next(lane model.Lane) (first *modelToast) {
	for _, t := range m.toasts {
		if t.Lane() != lane || m.isCurrent(t) {
			continue
		}
		if first == nil || t.Priority() > first.Priority() || t.Priority() == first.Priority() && first.aside && !t.aside {
			first = t
		}
	}
	return first
}

// show gives a lane's place to a toast, or to none.
func (m *reference) show(lane model.Lane, t *modelToast) {
	if leaving := m.current[lane]; leaving != nil && lane == model.Status {
		leaving.aside, leaving.asideFor = true, 0
	}
	if m.current[lane] = t; t != nil {
		t.aside = false
	}
}

func (m *reference) settleLane(lane model.Lane) {
	inLane := slices.DeleteFunc(slices.Clone(m.toasts), func(t *modelToast) bool { return t.Lane() != lane })
	if m.held || len(inLane) == 0 {
		m.show(lane, nil)
		return
	}
	for next := m.next(lane); next != nil; next = m.next(lane) {
		current := m.current[lane]
		interrupts := current != nil && next.Priority() == model.High && current.Priority() != model.High
		isNewStatus := current != nil && lane == model.Status && !next.aside && next.Priority() >= current.Priority()
		if current != nil && !interrupts && !isNewStatus {
			break
		}
		m.show(lane, next)
	}
	t, next := m.current[lane], m.next(lane)
	t.waited = 0
	if !t.shown {
		t.shown = true
		m.log = append(m.log, fmt.Sprint(t.id, " shown"))
	}
	if next == nil || next.aside && next.asideFor < 10*time.Second || t.onScreen < max(t.Span, 10*time.Second) || t.overstay > 0 {
		return
	}
	isIt := func(other *modelToast) bool { return other == t }
	if t.unread > 0 {
		m.show(lane, next)
		m.toasts = append(slices.DeleteFunc(m.toasts, isIt), &modelToast{Request: t.Request, id: t.id, shown: true, remaining: t.Span, aside: t.aside, toRead: min(t.Span, t.ReadingTime)})
	} else {
		m.remove(model.Expired, isIt)
	}
	m.settleLane(lane)
}

func (m *reference) tick() {
	for _, t := range m.toasts {
		if m.isCurrent(t) {
			t.remaining -= tick
			t.unread -= tick
			t.toRead -= tick
			t.overstay -= tick
			t.onScreen += tick
		} else {
			t.waited += tick
			t.asideFor += tick
		}
	}
	m.settle()
}

func drawRequest(t *rapid.T) model.Request {
	r := model.Request{
		App:    rapid.SampledFrom([]string{"a", "b"}).Draw(t, "app"),
		Token:  rapid.SampledFrom([]string{"", "x", "y"}).Draw(t, "token"),
		System: rapid.IntRange(0, 9).Draw(t, "system") == 9,
		Sender: rapid.SampledFrom([]string{"script", "one", "two"}).Draw(t, "sender"),
		Terms: model.Terms{
			Fingerprint: rapid.Uint64Range(1, 3).Draw(t, "content"),
			Span:        rapid.SampledFrom([]time.Duration{tick, 2 * time.Second, 7 * time.Second, 12 * time.Second}).Draw(t, "span"),
			ReadingTime: 4 * time.Second,
		},
	}
	r.Content.Lane = value.Some(rapid.SampledFrom([]model.Lane{model.Message, model.Message, model.Status}).Draw(t, "lane"))
	r.Content.Priority = value.Some(rapid.SampledFrom([]model.Priority{model.Normal, model.Normal, model.Normal, model.Low, model.High}).Draw(t, "priority"))
	r.Content.Text = fmt.Sprint(r.Fingerprint)
	r.Content.Owned = r.Sender != "script"
	return r
}

func TestQueueMatchesModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limits := Limits{Visible: oneEach, PerApp: 4, Total: 6, Wait: 15 * time.Second}
		q, m := newRig(limits), &reference{limits: limits}
		enqueue := func(t *rapid.T, r model.Request) {
			var displaced model.ID
			if lower := q.displacedBy(&r); lower != nil {
				displaced = lower.ID
			}
			id, accepted := m.enqueue(r, displaced)
			if toast, err := q.Enqueue(q.now, &r); (err == nil) != accepted || accepted && toast.ID != id {
				t.Fatalf("got %+v, %v; the model gives id %d", toast, err, id)
			}
		}
		compare := func(t *rapid.T) {
			m.settle()
			q.settle()
			// Toasts that end at the same instant may do so in any order.
			got, want := slices.Sorted(slices.Values(q.log)), slices.Sorted(slices.Values(m.log))
			if !slices.Equal(got, want) || q.Len() != len(m.toasts) {
				t.Fatalf("got %v with %d left, want %v with %d", got, q.Len(), want, len(m.toasts))
			}
			for _, expected := range m.toasts {
				if q.Get(expected.id).Visible() != m.isCurrent(expected) {
					t.Fatalf("toast %d: visible is %t in the model", expected.id, m.isCurrent(expected))
				}
			}
			if got, want := slices.Sorted(slices.Values(q.unread)), slices.Sorted(slices.Values(m.unread)); !slices.Equal(got, want) {
				t.Fatalf("%v ended unread, want %v", got, want)
			}
			q.log, m.log = nil, nil
		}
		wait := func(ticks int) {
			for range ticks {
				m.tick()
				q.wait(tick)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"enqueue": func(t *rapid.T) { enqueue(t, drawRequest(t)) },
			"keep updating": func(t *rapid.T) {
				lane := drawRequest(t).Content.Lane.Value
				for range rapid.IntRange(1, 6).Draw(t, "updates") {
					if m.current[lane] == nil {
						return
					}
					r := m.current[lane].Request
					r.Content.Text = rapid.SampledFrom([]string{r.Content.Text, "new", "newer"}).Draw(t, "text")
					enqueue(t, r)
					compare(t)
					wait(rapid.IntRange(0, 8).Draw(t, "ticks"))
				}
			},
			"cancel": func(t *rapid.T) {
				r := drawRequest(t)
				if toast := q.Find("script", r.App, r.Token); toast != nil {
					q.Remove(q.now, toast, model.Cancelled)
				}
				m.remove(model.Cancelled, func(t *modelToast) bool {
					return !t.Content.Owned && t.App == r.App && t.Token == r.Token && r.Token != ""
				})
			},
			"owner exits": func(t *rapid.T) {
				sender := drawRequest(t).Sender
				for _, toast := range q.OwnedBy(sender) {
					q.Remove(q.now, toast, model.ClientGone)
				}
				m.remove(model.ClientGone, func(t *modelToast) bool { return t.Content.Owned && t.Sender == sender })
			},
			"hold": func(t *rapid.T) {
				m.held = rapid.IntRange(0, 4).Draw(t, "held") == 4
				q.Hold(m.held)
			},
			"wait": func(t *rapid.T) { wait(rapid.IntRange(1, 14).Draw(t, "ticks")) },
			"":     compare,
		})
	})
}

// Whatever the limits, the user and the display do, each id ends once and leaves nothing.
func TestEveryToastEndsOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := newRig(Limits{Visible: oneEach, PerApp: 4, Total: 6, ImageBytes: 10, Backlog: 5 * time.Second})
		accepted := map[model.ID]bool{}
		t.Repeat(map[string]func(*rapid.T){
			"enqueue": func(t *rapid.T) {
				r := drawRequest(t)
				r.Content.Owned = rapid.Bool().Draw(t, "owned")
				r.Notification = rapid.Bool().Draw(t, "notification")
				r.WaitsForUser = rapid.Bool().Draw(t, "waits for the user")
				r.ImageBytes = rapid.IntRange(0, 4).Draw(t, "image")
				r.Replaces = model.ID(rapid.Uint32Range(0, 20).Draw(t, "replaces"))
				if rapid.IntRange(0, 9).Draw(t, "discard") == 9 {
					accepted[q.Discard(q.now, &r, model.Suppressed).ID] = true
				} else if toast, err := q.Enqueue(q.now, &r); err == nil {
					accepted[toast.ID] = true
				}
				if oldest := q.Overflow(r.App); oldest != nil {
					summary := &model.Request{App: "own", Token: fmt.Sprint(oldest.ID), Terms: model.Terms{Span: tick}}
					summary.Content.Priority = oldest.Content.Priority
					accepted[q.Substitute(q.now, oldest, summary).ID] = true
				}
			},
			"configure": func(t *rapid.T) {
				limits := q.limits
				limits.Visible[drawRequest(t).Content.Lane.Value] = rapid.IntRange(1, 3).Draw(t, "visible")
				limits.Fair = rapid.Bool().Draw(t, "fair")
				q.SetLimits(limits)
			},
			"idle": func(t *rapid.T) { q.SetIdle(q.now, rapid.Bool().Draw(t, "idle")) },
			"crowd": func(t *rapid.T) {
				if toast := q.Get(model.ID(rapid.Uint32Range(0, 20).Draw(t, "id"))); toast != nil {
					q.Crowded(q.now, toast.ID, toast.Offer)
				}
			},
			"wait": func(*rapid.T) { q.wait(3 * time.Second) },
			"": func(t *rapid.T) {
				q.settle()
				for lane, places := range q.limits.Visible {
					if l := &q.lanes[lane]; len(l.active) > places || len(l.active) < places && l.next() != nil {
						t.Fatalf("lane %d has %d of %d places taken, and next is %+v", lane, len(l.active), places, l.next())
					}
				}
				if q.imageBytes > 10 {
					t.Fatalf("the queue holds %d image bytes", q.imageBytes)
				}
			},
		})
		q.SetIdle(q.now, false)
		q.settle()
		q.wait(time.Hour)
		for id := range accepted {
			count := func(what string) int {
				return len(slices.DeleteFunc(slices.Clone(q.log), func(line string) bool { return line != fmt.Sprint(id, " ", what) }))
			}
			if count("shown") > 1 || count("expired")+count("suppressed")+count("cancelled") != 1 {
				t.Fatalf("toast %d: %v", id, q.log)
			}
		}
		if left := q.Len() + len(q.byKey) + len(q.byOwner) + len(q.apps) + q.byAge.Len() + q.imageBytes; left != 0 {
			t.Fatalf("the empty queue holds %+v", q.Queue)
		}
	})
}
