package a11y

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// script is a stage that notes what happens, and when.
type script struct {
	start time.Time
	lines chan string
}

func (s script) present(_ uint32, text string) {
	s.lines <- fmt.Sprint(time.Since(s.start), " ", text)
}

func (s script) withdraw(id uint32) { s.lines <- fmt.Sprint(time.Since(s.start), " hide ", id) }

func performing(t *testing.T, a *Announcer, room int) script {
	s := script{time.Now(), make(chan string, room)}
	go a.perform(t.Context(), s)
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
		a := newAnnouncer()
		s := performing(t, a, 200)
		show := func(percent int) { a.Show(Toast{ID: 1, Text: "Copying", Progress: percent, HasProgress: true}) }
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
		a.Show(Toast{ID: 2, Text: "Another"})
		s.expect(t, "1m2s Another")
		a.Hide(1)
		s.expect(t, "1m2s Copying. 100%", "1m2s hide 1")
	})
}

func TestOnlyToastsStillOnScreenAreSpokenLater(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newAnnouncer()
		a.Show(Toast{ID: 1, Text: "Gone"})
		a.Hide(1)
		a.Hide(7)
		a.Show(Toast{ID: 2, Text: "Here"})
		performing(t, a, 8).expect(t, "0s Here")
	})
}

func TestAStalledBusBlocksNothingAndHoldsLittle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := newAnnouncer()
		s := performing(t, a, 1)
		for id := range uint32(1000) {
			a.Show(Toast{ID: id + 1, Text: "Flood"})
			a.Hide(id + 1)
			synctest.Wait()
		}
		if lines := len(s.drain()); lines < 2*maxBacklog || lines > 2*(maxBacklog+2) {
			t.Errorf("%d events were held, want two for each of about %d toasts", lines, maxBacklog)
		}
	})
}

func TestSpokenText(t *testing.T) {
	for toast, want := range map[Toast]string{
		{App: "mail", Title: "Ann", Text: "Lunch?"}:               "Ann. Lunch?",
		{Title: "Done!", Text: " 3 files\n"}:                      "Done! 3 files",
		{Text: "Volume 40%", Progress: 40, HasProgress: true}:     "Volume 40%",
		{Text: "Up to 140%", Progress: 40, HasProgress: true}:     "Up to 140%. 40%",
		{App: "volume", HasProgress: true}:                        "volume. 0%",
		{Text: "a\x00b\xff"}:                                      "a b",
		{Text: strings.Repeat("日", maxSpokenBytes), Progress: 10}: strings.Repeat("日", maxSpokenBytes/3),
	} {
		if got := toast.spoken(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func BenchmarkShowAndHideWhileOff(b *testing.B) {
	a := newAnnouncer()
	b.ReportAllocs()
	for b.Loop() {
		a.Show(Toast{ID: 1, Text: "Saved"})
		a.Hide(1)
	}
}
