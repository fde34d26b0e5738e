package manager

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/history"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

// message is a toast whose text is also its token.
func message(app, text string, duration value.Duration) *model.Request {
	return &model.Request{App: app, Token: text, Duration: duration, Content: model.Content{Text: text}}
}

func notification(app, text string, duration value.Duration) *model.Request {
	r := message(app, text, duration)
	r.Notification = true
	return r
}

func critical(app, text string, duration value.Duration) *model.Request {
	r := notification(app, text, duration)
	r.Content.Priority = value.Some(model.High)
	return r
}

func (r *rig) send(request *model.Request) (id model.ID) {
	r.t.Helper()
	var err error
	r.Do(func(s *State) { id, err = s.Enqueue(request) })
	testdesk.Must(r.t, err)
	synctest.Wait()
	return id
}

// onScreen joins the first lines of the visible toasts.
func (r *rig) onScreen() string {
	synctest.Wait()
	var texts []string
	r.Do(func(s *State) {
		for _, t := range s.Visible() {
			headline, _, _ := strings.Cut(t.Content.Text, "\n")
			texts = append(texts, headline)
		}
	})
	return strings.Join(texts, " | ")
}

// A sighting is what was on screen, from when and for how long.
type sighting struct {
	text     string
	at, span time.Duration
}

// watch looks at the screen until it is empty.
func (r *rig) watch() (seen []sighting) {
	const step = 50 * time.Millisecond
	for text := r.onScreen(); text != ""; text = r.onScreen() {
		if len(seen) == 0 || seen[len(seen)-1].text != text {
			seen = append(seen, sighting{text: text, at: time.Since(r.start)})
		}
		seen[len(seen)-1].span += step
		time.Sleep(step)
	}
	return seen
}

func (r *rig) expectToSee(want ...string) {
	r.t.Helper()
	var got []string
	for _, s := range r.watch() {
		got = append(got, s.text)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("saw %q, want %q", got, want)
	}
}

func (r *rig) ended() (records []history.Record) {
	r.Do(func(s *State) { records = s.History() })
	return records
}

// flood sends notifications of 90 characters, with the timeout that Notify gives those.
func (r *rig) flood(app string, count int) {
	for i := range count {
		r.send(notification(app, fmt.Sprintf("%-90d", i), 6500))
	}
}

func TestABurstIsReadOrCountedWithinAMinuteAndHoldsNobodyUp(t *testing.T) {
	for _, other := range []*model.Request{message("other", "Other", value.Short), notification("other", "Other", 2250)} {
		onFakeClock(t, config.Default(), func(r *rig) {
			r.flood("mail", 30)
			r.send(other)
			seen := r.watch()
			if seen[1].text != "Other" || seen[1].at > 5*time.Second {
				r.t.Errorf("second came %+v, want the other app's within 5 s", seen[1])
			}
			accounted := 0
			for _, s := range slices.Delete(seen, 1, 2) {
				count := 1
				if _, err := fmt.Sscanf(s.text, "+%d more from mail", &count); err != nil && s.span < 4*time.Second {
					r.t.Errorf("%+v was too brief to read", s)
				}
				accounted += count
			}
			if took, remembered := time.Since(r.start), len(r.ended()); accounted != 30 || took > time.Minute || remembered != 31 {
				r.t.Errorf("%d were shown or counted in %v, and the history has %d", accounted, took, remembered)
			}
		})
	}
}

func TestAFloodThatGoesOnIsCountedOnceAndHoldsNobodyUp(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		const sent, otherEvery = 400, 37
		go func() {
			for i := 1; i < sent; i++ {
				time.Sleep(200 * time.Millisecond)
				r.Do(func(s *State) {
					_, _ = s.Enqueue(notification("mail", fmt.Sprintf("%-90d", i), 6500)) // The count tells.
					if i%otherEvery == 0 {
						_, _ = s.Enqueue(message("other", fmt.Sprint("Sent at ", time.Since(r.start).Milliseconds()), value.Short))
					}
				})
			}
		}()
		r.flood("mail", 1)
		accounted, others := 0, 0
		for _, s := range r.watch() {
			count, sentAt := 1, int64(0)
			if _, err := fmt.Sscanf(s.text, "Sent at %d", &sentAt); err == nil {
				others++
				if waited := s.at.Milliseconds() - sentAt; waited > 5000 {
					r.t.Errorf("another app's toast waited %d ms", waited)
				}
				continue
			}
			_, _ = fmt.Sscanf(s.text, "+%d more", &count) // Anything else is one notification.
			accounted += count
		}
		if accounted != sent || others != sent/otherEvery {
			r.t.Errorf("%d of %d were shown or counted, with %d other toasts", accounted, sent, others)
		}
	})
}

func TestToastsKeepTheirOrderAndDurationsInABurst(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		var want []sighting
		for i := range 21 {
			text := fmt.Sprint("Toast ", i)
			r.send(message(fmt.Sprint("app", i/20), text, 6500))
			want = append(want, sighting{text, time.Duration(i) * 6500 * time.Millisecond, 6500 * time.Millisecond})
		}
		if got := r.watch(); !slices.Equal(got, want) {
			r.t.Errorf("saw %v, want %v", got, want)
		}
	})
}

func TestOnlyAnOrdinaryNotificationIsHurried(t *testing.T) {
	cfg := loadConfig(t, "[[rules]]\napp = 'ruled'\nset.duration = '9s'")
	onFakeClock(t, cfg, func(r *rig) {
		r.send(critical("battery", "critical", 15_000))
		r.send(notification("ruled", "ruled", 15_000))
		r.send(notification("chat", "hurried", 15_000))
		r.send(notification("mail", "last", 15_000))
		r.expect("0s critical shown", "15s critical expired", "15s ruled shown", "24s ruled expired",
			"24s hurried shown", "28s hurried expired", "28s last shown", "43s last expired")
	})
}

func TestLanesAndTheSingleQueue(t *testing.T) {
	for toml, want := range map[string]string{
		"":                     "Message | 2 | 3 | 4",
		"queue.max_status = 1": "Message | 4",
		"queue.lanes = false":  "Message",
		"[[rules]]\ntext = '[12]'\nset.lane = 'message'": "Message | 3 | 4",
	} {
		onFakeClock(t, loadConfig(t, toml), func(r *rig) {
			r.send(message("app", "Message", value.Long))
			for _, name := range []string{"1", "2", "3", "4"} {
				job := message("app", name, value.Short)
				job.Content.Progress = value.Some(50)
				r.send(job)
			}
			if got := r.onScreen(); got != want {
				r.t.Errorf("with %q, %q is on screen, want %q", toml, got, want)
			}
		})
	}
}

func TestAfterALongLockTheCriticalOneShowsAndTheRestAreCounted(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.Do(func(s *State) { s.SetLocked(true) })
		r.flood("Mail", 20)
		r.send(critical("power", "Battery low", 15_000))
		r.send(message("Backup", "Done", value.Short))
		level := notification("volume", "Volume", value.Short)
		level.Content.Progress = value.Some(40)
		r.send(level)
		time.Sleep(2 * time.Minute)
		r.Do(func(s *State) { s.SetIdle(true) })
		time.Sleep(3*time.Minute + time.Second)
		r.Do(func(s *State) { s.SetIdle(false) })
		r.Do(func(s *State) { s.SetLocked(false) })
		r.expectToSee("Battery low", "21 missed from Mail and Backup")
	})
}

func TestTimeSpentSuspendedCountsTowardsGoingStale(t *testing.T) {
	for slept, want := range map[time.Duration]string{4 * time.Minute: "Before", time.Hour: "1 missed from app"} {
		onFakeClock(t, config.Default(), func(r *rig) {
			r.Do(func(s *State) { s.SetLocked(true) })
			r.send(message("app", "Before", value.Short))
			time.Sleep(2 * time.Second)
			total := r.suspend.total + slept
			r.suspend.readTotal = func() time.Duration { return total }
			r.Do(func(s *State) { s.SetLocked(false) })
			r.send(message("app", "After", value.Short))
			r.expectToSee(want, "After")
		})
	}
}

func TestWhatWaitsForAnIdleUser(t *testing.T) {
	for toml, want := range map[string][]string{"": {"Mail"}, "idle.hold_toasts = true": {"Mail", "Toast"}} {
		onFakeClock(t, loadConfig(t, toml), func(r *rig) {
			r.Do(func(s *State) { s.SetIdle(true) })
			r.send(notification("mail", "Mail", value.Short))
			r.send(message("app", "Toast", value.Short))
			fleeting := notification("player", "Now playing", value.Short)
			fleeting.Transient = true
			r.send(fleeting)
			time.Sleep(time.Hour)
			r.Do(func(s *State) { s.SetIdle(false) })
			r.expectToSee(want...)
		})
	}
}

func TestACriticalNotificationLooksCriticalUnlessTheUserSaysOtherwise(t *testing.T) {
	cfg := loadConfig(t, "[[rules]]\napp = 'styled'\nset.style = 'info'\n[[rules]]\napp = 'lowered'\nset.priority = 'normal'")
	onFakeClock(t, cfg, func(r *rig) {
		for app, want := range map[string]string{"plain": "critical", "styled": "info", "lowered": ""} {
			request := critical(app, "Text", value.Short)
			r.send(request)
			if request.Content.Style != want {
				r.t.Errorf("%s has the style %q, want %q", app, request.Content.Style, want)
			}
		}
	})
}

func TestBlockingAnAppRemovesItsCount(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.flood("mail", 30)
		r.SetPolicy(policy.Policy{}.WithApp("mail", policy.App{Blocked: true}))
		r.expectToSee()
	})
}

func TestReplayKeepsTheLatestContentWholeWithinABudget(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		var ids []model.ID
		for i := range 150 {
			request := message("app", fmt.Sprint(i), 100)
			request.Content.Title = strings.Repeat("x", 60_000)
			request.Content.Style = "warning"
			ids = append(ids, r.send(request))
			time.Sleep(time.Second)
		}
		r.Do(func(s *State) {
			for i, wantStyle := range map[int]string{149: "warning", 140: "warning", 60: ""} {
				id, err := s.Replay(ids[i])
				testdesk.Must(r.t, err)
				if got := s.Get(id).Content; got.Text != fmt.Sprint(i) || got.Style != wantStyle {
					r.t.Errorf("toast %d came back as %q in the style %q", i, got.Text, got.Style)
				}
			}
		})
	})
}
