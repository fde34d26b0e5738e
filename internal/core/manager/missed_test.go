package manager

import (
	"errors"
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

func delivered(delivery model.Delivery, text string) *model.Request {
	r := message("app", text, value.Short)
	r.Content.Delivery = value.Some(delivery)
	return r
}

func bar(text string) *model.Request {
	r := message("app", text, value.Short)
	r.Content.Progress = value.Some(50)
	return r
}

func (r *rig) setDND(mode policy.Mode) {
	r.SetPolicy(policy.Policy{DND: policy.DND{Manual: value.Some(mode)}})
}

// goAway has the user touch nothing until that proves them away.
func (r *rig) goAway() {
	time.Sleep(r.Config().IdleAfter)
	r.Do(func(s *State) { s.SetIdle(true) })
}

func (r *rig) expectMissed(count int, kept ...string) {
	r.t.Helper()
	synctest.Wait()
	r.Do(func(s *State) {
		var got []string
		for _, record := range s.Missed() {
			got = append(got, record.Text)
		}
		if s.Quiet().Missed != count || !slices.Equal(got, kept) {
			r.t.Errorf("%d are missed and %q kept, want %d and %q", s.Quiet().Missed, got, count, kept)
		}
	})
}

func (r *rig) showMissed() {
	r.Do(func(s *State) {
		_, err := s.ShowMissed()
		testdesk.Must(r.t, err)
	})
}

func TestWhatDoNotDisturbKeptAwayIsCountedAndShownInOrder(t *testing.T) {
	onFakeClock(t, loadConfig(t, "queue.order = 'fair'\n[[rules]]\napp = 'music'\ndrop = true"), func(r *rig) {
		r.setDND(policy.On)
		transient := notification("player", "Transient", value.Short)
		transient.Transient = true
		for _, request := range []*model.Request{
			message("Mail", "One", value.Short), message("Mail", "Two", value.Short), message("music", "Song", value.Short),
			bar("Bar"), transient, notification("Chat", "Three", value.Short),
		} {
			r.send(request)
		}
		r.expectMissed(3, "One", "Two", "Three")
		r.setDND(policy.Off)
		r.expectToSee("3 missed from Mail and Chat")
		r.lockFor(time.Minute)
		r.expectToSee()
		r.showMissed()
		r.expectMissed(0)
		r.expectToSee("One", "Two", "Three")
	})
}

func TestWhatARuleEndsOrKeepsOutOfTheHistoryIsNotMissed(t *testing.T) {
	const rules = "[[rules]]\napp = 'bank'\nhistory = false\n[[rules]]\napp = 'music'\nkeep_newest = true"
	onFakeClock(t, loadConfig(t, rules), func(r *rig) {
		r.Do(func(s *State) { s.SetLocked(true) })
		r.send(message("bank", "Code", value.Short))
		r.send(message("music", "Old song", value.Short))
		r.send(message("music", "New song", value.Short))
		expectOnlySongs := func(records []history.Record) {
			t.Helper()
			if len(records) != 2 || records[0].App != "music" || records[1].App != "music" {
				t.Errorf("got %+v, want the two songs", records)
			}
		}
		r.Do(func(s *State) { expectOnlySongs(s.snapshot().Records) })
		r.lockFor(time.Hour)
		r.expectMissed(1, "New song")
		r.Do(func(s *State) { expectOnlySongs(s.History()) })
	})
}

func TestAMissedToastThatIsCutShortAgainIsMissedAgain(t *testing.T) {
	onFakeClock(t, loadConfig(t, "queue.history = 2"), func(r *rig) {
		r.setDND(policy.On)
		r.send(message("app", "One", value.Short))
		r.send(message("app", "Two", value.Short))
		r.send(bar("Enough"))
		r.send(bar("to fill the history"))
		r.showMissed()
		time.Sleep(4 * time.Second)
		r.lockFor(time.Hour)
		r.expectMissed(1, "Two")
	})
}

func TestMissedToastsThatWaitTooLongToBeShownAreCountedAgain(t *testing.T) {
	onFakeClock(t, loadConfig(t, "queue.max_wait_ms = 5000"), func(r *rig) {
		r.setDND(policy.On)
		for _, text := range []string{"One", "Two", "Three", "Four"} {
			r.send(message("app", text, value.Short))
		}
		r.setDND(policy.Off)
		r.showMissed()
		r.expectToSee("One", "Two", "2 missed from app")
		r.expectMissed(2, "Three", "Four")
	})
}

func TestAGlimpseBeforeTheLockIsNotReading(t *testing.T) {
	for glimpse, missed := range map[time.Duration][]string{100 * time.Millisecond: {"Mail"}, 2 * time.Second: nil} {
		onFakeClock(t, config.Default(), func(r *rig) {
			r.send(notification("mail", "Mail", 5000))
			time.Sleep(glimpse)
			r.lockFor(time.Hour)
			r.expectMissed(len(missed), missed...)
		})
	}
}

func TestWhatRanOutAfterTheLastInputIsMissedOnceTheUserIsAway(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.send(notification("mail", "Read", value.Short))
		time.Sleep(3 * time.Second)
		r.send(critical("power", "Battery", value.Short))
		r.send(delivered(model.Assured, "Build failed"))
		r.send(message("app", "Copied", value.Short))
		r.goAway()
		r.expectMissed(2, "Battery", "Build failed")
		r.send(delivered(model.Assured, "Waits"))
		time.Sleep(time.Hour)
		r.Do(func(s *State) { s.SetIdle(false) })
		r.expectToSee("Waits", "2 missed from power and app")
	})
}

func TestTimeOnScreenAfterTheLastInputIsGivenBackAfterALock(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.send(notification("mail", "Mail", 5000))
		time.Sleep(4 * time.Second)
		r.Do(func(s *State) { s.SetLocked(true) })
		r.goAway()
		r.Do(func(s *State) { s.SetIdle(false) })
		r.Do(func(s *State) { s.SetLocked(false) })
		r.expect("0s Mail shown", "2m9s Mail expired")
	})
}

func TestAnImmediateToastShowsNowOrNever(t *testing.T) {
	onFakeClock(t, loadConfig(t, "queue.max_status = 1"), func(r *rig) {
		urgent := bar("job")
		urgent.Content.Priority = value.Some(model.High)
		r.send(urgent)
		r.send(delivered(model.Immediate, "key"))
		r.setDND(policy.On)
		r.send(delivered(model.Immediate, "key"))
		time.Sleep(time.Second)
		r.Do(func(s *State) { s.SetLocked(true) })
		r.send(delivered(model.Immediate, "locked"))
		r.expect("0s job shown", "0s key shown", "0s job suppressed", "0s key updated", "1s key suppressed", "1s locked suppressed")
		if ended := r.ended(); len(ended) != 1 || ended[0].Text != "job" {
			r.t.Errorf("the history has %+v, want only the job", ended)
		}
		r.expectMissed(0)
	})
}

func TestWithNoMonitorToastsAreMissedAndTheCountWaits(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.Do(func(*State) { r.hasNoOutput = true })
		r.send(message("app", "Unseen", value.Short))
		r.send(delivered(model.Immediate, "key"))
		r.expect("0s key suppressed", "5m0s Unseen stale")
		r.expectMissed(1, "Unseen")
		r.Drawn(r.scene.Toasts[0])
		r.expectToSee("1 missed from app")
	})
}

func TestBarsPushNoMissedMessageOutAndTheCountStaysTrue(t *testing.T) {
	onFakeClock(t, loadConfig(t, "queue.history = 3"), func(r *rig) {
		r.setDND(policy.On)
		for i := range 5 {
			r.send(message("app", fmt.Sprint(i), value.Short))
		}
		for i := range 50 {
			r.send(bar(fmt.Sprint("bar ", i)))
		}
		r.expectMissed(5, "2", "3", "4")
		if got := len(r.ended()); got != 6 {
			r.t.Errorf("the history has %d toasts, want 3 bars and 3 missed", got)
		}
		r.Do((*State).ClearMissed)
		r.expectMissed(0)
	})
}

func TestReplayWalksBackPastBars(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		back := func() string {
			var err error
			r.Do(func(s *State) { _, err = s.ReplayPrevious() })
			if errors.Is(err, ErrNotFound) {
				return "none"
			}
			return r.onScreen()
		}
		for _, request := range []*model.Request{message("a", "One", 100), bar("Bar"), message("b", "Two", 100), bar("Last")} {
			r.send(request)
			r.watch()
		}
		got := []string{back(), back(), back()}
		r.send(message("a", "Three", 100))
		r.watch()
		if got, want := append(got, back()), []string{"Two", "One", "none", "Three"}; !slices.Equal(got, want) {
			r.t.Errorf("replayed %q, want %q", got, want)
		}
	})
}

func TestTheCountNamesAFewApps(t *testing.T) {
	var kept []history.Record
	for count, want := range []string{
		"0 missed", "1 missed from 1", "2 missed from 1 and 2", "3 missed from 1, 2 and 3",
		"4 missed from 1, 2, 3 and others", "5 missed from 1, 2, 3 and others",
	} {
		if got := describeMissed(count, kept); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		kept = append(kept, history.Record{App: fmt.Sprint(count + 1)})
	}
}

func TestSavingIsSoonAndRareAndLeavesOutPrivateWords(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		var saved []string
		r.Restore(history.Snapshot{}, func(s history.Snapshot) error {
			saved = append(saved, fmt.Sprintf("%+v", s))
			return nil
		})
		expectSaved := func(times int, hasWords bool) {
			r.t.Helper()
			time.Sleep(time.Second)
			r.saver.mu.Lock()
			defer r.saver.mu.Unlock()
			if len(saved) != times || strings.Contains(saved[times-1], "Secret") != hasWords {
				r.t.Errorf("saved %q, want %d times", saved, times)
			}
		}
		secret := notification("chat", "Secret", 60_000)
		secret.Token, secret.URLs = "t", []string{"https://example.org/Secret"}
		r.send(secret)
		expectSaved(1, true)
		for range 20 {
			r.send(bar("job"))
			expectSaved(1, true)
		}
		r.SetPolicy(policy.Policy{}.WithApp("chat", policy.App{Private: true}))
		expectSaved(2, false)
	})
}
