package a11y

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

func content(title, text string) *model.Content {
	return &model.Content{Text: text, Options: model.Options{Title: title}}
}

func level(text string, percent int) *model.Content {
	return &model.Content{Text: text, Options: model.Options{Progress: value.Some(percent)}}
}

// script is an audience that notes what happens, and when.
type script struct {
	start time.Time
	lines chan string
}

func (s script) present(_ model.ID, text string) {
	s.lines <- fmt.Sprint(time.Since(s.start), " ", text)
}

func (s script) withdraw(id model.ID) { s.lines <- fmt.Sprint(time.Since(s.start), " hide ", id) }

func listen(t *testing.T, a *Announcer, room int) script {
	s := script{time.Now(), make(chan string, room)}
	go a.announceTo(t.Context(), s)
	synctest.Wait()
	return s
}

func (s script) drain() (lines []string) {
	for synctest.Wait(); len(s.lines) > 0; synctest.Wait() {
		lines = append(lines, <-s.lines)
	}
	return lines
}

func (s script) expect(t *testing.T, want ...string) {
	t.Helper()
	if got := s.drain(); !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func TestUpdatesAreThrottledAndTheLastIsSpoken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newAnnouncer(config.Default().Spoken)
		s := listen(t, a, 200)
		show := func(percent int) { a.Show(1, "app", level("Copying", percent)) }
		for percent := range 50 {
			show(percent)
			time.Sleep(40 * time.Millisecond)
		}
		time.Sleep(time.Minute)
		s.expect(t, "0s Copying. 0%", "1.5s Copying. 37%", "3s Copying. 49%")
		show(49)
		s.expect(t)
		show(99)
		s.expect(t, "1m2s Copying. 99%")
		show(100)
		a.Show(2, "app", content("", "Another"))
		s.expect(t, "1m2s Another")
		a.Hide(1)
		s.expect(t, "1m2s Copying. 100%", "1m2s hide 1")
	})
}

func TestOnlyToastsStillOnScreenAreSpokenLater(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newAnnouncer(config.Default().Spoken)
		a.Show(1, "app", content("", "Gone"))
		a.Hide(1)
		a.Hide(7)
		a.Show(2, "app", content("", "Here"))
		listen(t, a, 8).expect(t, "0s Here")
	})
}

func TestAStalledBusBlocksNothingAndHoldsLittle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newAnnouncer(config.Default().Spoken)
		s := listen(t, a, 1)
		for id := range model.ID(1000) {
			a.Show(id+1, "app", content("", "Flood"))
			a.Hide(id + 1)
			synctest.Wait()
		}
		if lines := len(s.drain()); lines < 2*maxBacklog || lines > 2*(maxBacklog+2) {
			t.Errorf("%d events were held, want two for each of about %d toasts", lines, maxBacklog)
		}
	})
}

func TestSpokenText(t *testing.T) {
	for c, want := range map[*model.Content]string{
		content("Ann", "Lunch?"):                         "Ann. Lunch?",
		content("Done!", " 3 files\n"):                   "Done! 3 files",
		level("Volume 40%", 40):                          "Volume 40%",
		level("Up to 140%", 40):                          "Up to 140%. 40%",
		level("", 0):                                     "volume. 0%",
		content("", "a\x00b\xff"):                        "a b",
		content("", strings.Repeat("日", maxSpokenBytes)): strings.Repeat("日", maxSpokenBytes/3),
	} {
		if got := wordsFor("volume", c, config.Default().Spoken); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func BenchmarkShowAndHideWhileOff(b *testing.B) {
	a := newAnnouncer(config.Default().Spoken)
	saved := content("", "Saved")
	b.ReportAllocs()
	for b.Loop() {
		a.Show(1, "app", saved)
		a.Hide(1)
	}
}
