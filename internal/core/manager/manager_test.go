package manager

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/queue"
)

// These tests check exact times on a fake clock. Package e2e has the rest.

// rig is a manager with a display that draws at once.
type rig struct {
	*Manager
	t     *testing.T
	start time.Time
	log   []string
	// hasNoOutput, which the manager's lock guards, makes the display report each toast as crowded.
	hasNoOutput bool
}

func loadConfig(t testing.TB, toml string) *config.Config {
	path := filepath.Join(t.TempDir(), "config.toml")
	testdesk.Must(t, os.WriteFile(path, []byte(toml), 0o600))
	cfg, err := config.File{Path: path}.Load()
	testdesk.Must(t, err)
	return cfg
}

func onFakeClock(t *testing.T, cfg *config.Config, test func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &rig{t: t, start: time.Now()}
		r.Manager = New(cfg, func(next scene.Scene) {
			for _, toast := range next.Toasts {
				if r.hasNoOutput {
					go r.Crowded(toast)
				} else {
					go r.Drawn(toast)
				}
			}
		}, slog.New(slog.DiscardHandler))
		r.Observe(r)
		defer r.Close()
		test(r)
	})
}

func (r *rig) ToastChanged(e Event) {
	what := map[queue.Change]string{queue.Shown: "shown", queue.Updated: "updated", queue.Hidden: string(e.Reason)}[e.Change]
	r.log = append(r.log, fmt.Sprint(time.Since(r.start), " ", e.Toast.Token, " ", what))
}

func (r *rig) try(token string, duration value.Duration, priority model.Priority) (err error) {
	request := &model.Request{App: "app", Token: token, Duration: duration}
	request.Content.Text = "Text"
	request.Content.Priority = value.Some(priority)
	r.Do(func(s *State) { _, err = s.Enqueue(request) })
	synctest.Wait()
	return err
}

func (r *rig) enqueue(token string, duration value.Duration, priority model.Priority) {
	r.t.Helper()
	if err := r.try(token, duration, priority); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) lockFor(span time.Duration) {
	r.Do(func(s *State) { s.SetLocked(true) })
	time.Sleep(span)
	r.Do(func(s *State) { s.SetLocked(false) })
}

// expect lets everything end, and compares what has happened.
func (r *rig) expect(want ...string) {
	r.t.Helper()
	time.Sleep(time.Hour)
	r.Do(func(*State) {
		if !slices.Equal(r.log, want) {
			r.t.Errorf("got %q, want %q", r.log, want)
		}
	})
}

func TestDurations(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("short", value.Short, model.Normal)
		r.enqueue("long", value.Long, model.Normal)
		r.enqueue("exact", 100, model.Normal)
		r.expect("0s short shown", "2s short expired", "2s long shown", "5.5s long expired", "5.5s exact shown", "5.6s exact expired")
	})
}

func TestAnUpdateMovesTheTimerEitherWay(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("a", 2000, model.Normal)
		time.Sleep(time.Second)
		r.enqueue("a", 60_000, model.Normal)
		time.Sleep(20 * time.Second)
		r.enqueue("a", 500, model.Normal)
		r.expect("0s a shown", "1s a updated", "21s a updated", "21.5s a expired")
	})
}

func TestUpdatesHoldTheScreenForTenSeconds(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("hog", 8000, model.Normal)
		r.enqueue("next", 1000, model.Normal)
		time.Sleep(7 * time.Second)
		r.enqueue("hog", 8000, model.Normal)
		r.expect("0s hog shown", "7s hog updated", "10s hog expired", "10s next shown", "11s next expired")
	})
}

func TestTimeOffTheScreenDoesNotCount(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("a", 5000, model.Normal)
		time.Sleep(time.Second)
		r.enqueue("urgent", 2000, model.High)
		time.Sleep(3 * time.Second)
		r.lockFor(30 * time.Second)
		r.expect("0s a shown", "1s urgent shown", "3s urgent expired", "37s a expired")
	})
}

func TestAnUpdateOffTheScreenIsNewsOnItsReturn(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("a", 5000, model.Normal)
		r.enqueue("urgent", 2000, model.High)
		r.enqueue("a", 1000, model.Normal)
		r.expect("0s a shown", "0s urgent shown", "2s urgent expired", "2s a updated", "3s a expired")
	})
}

func TestToastsGoStaleBehindALock(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		r.enqueue("a", value.Short, model.Normal)
		time.Sleep(time.Second)
		r.lockFor(10 * time.Minute)
		r.expect("0s a shown", "5m1s a stale", "10m1s missed shown", "10m4.5s missed expired")
	})
}

func TestTheRateLimitSlides(t *testing.T) {
	cfg := config.Default()
	cfg.Rules = []*config.Rule{{Rate: value.Some(config.Rate{Count: 3, Per: 20 * time.Second})}}
	onFakeClock(t, cfg, func(r *rig) {
		var accepted []int
		for _, second := range []int{0, 5, 10, 19, 20, 24, 25, 29, 30} {
			time.Sleep(time.Until(r.start.Add(time.Duration(second) * time.Second)))
			if err := r.try(strconv.Itoa(second), 100, model.Normal); !errors.Is(err, ErrRateLimited) {
				accepted = append(accepted, second)
			}
		}
		if want := []int{0, 5, 10, 20, 25, 30}; !slices.Equal(accepted, want) {
			r.t.Errorf("accepted toasts at seconds %v, want %v", accepted, want)
		}
	})
}

func TestEachKeepNewestRuleApplies(t *testing.T) {
	cfg := loadConfig(t, "[[rules]]\nkeep_newest = true\n[[rules]]\npriority = 'low'\nkeep_newest = true")
	onFakeClock(t, cfg, func(r *rig) {
		r.enqueue("one", 1000, model.Normal)
		r.enqueue("both", 1000, model.Low)
		r.enqueue("last", 1000, model.Normal)
		r.expect("0s one shown", "0s one suppressed", "0s both shown", "0s both suppressed", "0s last shown", "1s last expired")
	})
}

func TestARepeatedTextGetsTheRulesThatAreInForce(t *testing.T) {
	const chain = "[[rules]]\ntext = 'Text'\nset.priority = 'low'\n[[rules]]\npriority = 'low'\nset.duration = '7s'"
	onFakeClock(t, loadConfig(t, chain), func(r *rig) {
		r.enqueue("first", 1000, model.Normal)
		r.enqueue("repeat", 1000, model.Normal)
		r.Do(func(s *State) { s.Configure(config.Default()) })
		r.enqueue("reloaded", 1000, model.Normal)
		r.expect("0s first shown", "7s first expired", "7s reloaded shown", "8s reloaded expired", "8s repeat shown", "15s repeat expired")
	})
}

func TestSuppressedBarsDoNotFlushTheHistory(t *testing.T) {
	cfg := config.Default()
	cfg.Rules = []*config.Rule{{Drop: value.Some(true)}}
	onFakeClock(t, cfg, func(r *rig) {
		r.enqueue("message", value.Short, model.Normal)
		for percent := range 101 {
			for _, token := range []string{"copy", "download"} {
				bar := &model.Request{App: "app", Token: token}
				bar.Content.Progress = value.Some(percent)
				r.Do(func(s *State) { _, _ = s.Enqueue(bar) }) // The history tells.
			}
		}
		var got []string
		r.Do(func(s *State) {
			for _, record := range s.History() {
				got = append(got, fmt.Sprint(record.Token, " ", record.Progress.Value))
			}
		})
		if want := []string{"download 100", "copy 100", "message 0"}; !slices.Equal(got, want) {
			r.t.Errorf("the history is %q, want %q", got, want)
		}
	})
}

func TestTextWithNothingToSeeIsRefused(t *testing.T) {
	onFakeClock(t, config.Default(), func(r *rig) {
		for text, blank := range map[string]bool{
			"": true, "\n\u00a0": true, "\ufeff": true, "\u200b\u200f": true, "\a\x1b": true, "\ufe0f": true, "\ufeff.": false, "❤\ufe0f": false,
		} {
			request := &model.Request{App: "app"}
			request.Content.Title, request.Content.Text = text, text
			r.Do(func(s *State) {
				if _, err := s.Enqueue(request); (err != nil) != blank {
					r.t.Errorf("%+q: got the error %v", text, err)
				}
			})
		}
	})
}

func TestRatesForgetAppsThatHaveGoneQuiet(t *testing.T) {
	counts, now := rates{}, time.Now()
	for i := range 10_000 {
		counts.count(now.Add(time.Duration(i)*time.Second), []rateKey{{0, strconv.Itoa(i), config.Rate{Count: 3, Per: 20 * time.Second}}})
	}
	if len(counts) > 64 {
		t.Errorf("%d apps are remembered, and 20 are within their time", len(counts))
	}
}

func TestAnUpdateOutlivesTheFailureOfOlderContent(t *testing.T) {
	var latest scene.Scene
	m := New(config.Default(), func(next scene.Scene) { latest = next }, slog.New(slog.DiscardHandler))
	defer m.Close()
	send := func() scene.Toast {
		m.Do(func(s *State) { _, _ = s.Enqueue(message("app", "Text", value.Long)) }) // The scene tells.
		return latest.Toasts[0]
	}
	older, newer := send(), send()
	if m.Abandoned(older, model.Failed); len(latest.Toasts) != 1 {
		t.Fatal("the update ended with the content that it replaced")
	}
	if m.Abandoned(newer, model.Failed); len(latest.Toasts) != 0 {
		t.Error("the toast outlived the failure of its own content")
	}
}
