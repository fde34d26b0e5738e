package attention

import (
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var (
	attentive = display.Attention{}
	covered   = display.Attention{Covered: true}
	idle      = display.Attention{Idle: true}
)

func newDesk(t *testing.T) *testdesk.Desk {
	desk := testdesk.New(t)
	desk.StartBus()
	return desk
}

type watching struct {
	*Watcher
	t       *testing.T
	changes chan display.Attention
}

// watch returns once the state at the start is known.
func watch(t *testing.T, desk *testdesk.Desk, o Options) watching {
	changes := make(chan display.Attention, 16)
	w := Watch(t.Context(), Options{
		Session: desk.Connect(), Display: o.Display, IdleAfter: o.IdleAfter, Getenv: desk.Getenv,
		Changed: func(a display.Attention) { changes <- a }, Log: slog.New(slog.DiscardHandler),
	})
	for _, known := range w.Known() {
		testdesk.Receive(t, "the state to be known", known)
	}
	return watching{w, t, changes}
}

func (w watching) expect(want display.Attention) {
	w.t.Helper()
	if got := testdesk.Receive(w.t, "a change", w.changes); got != want {
		w.t.Fatalf("got %+v, want %+v", got, want)
	}
}

func TestEachStateHoldsWhileAnySourceSaysSo(t *testing.T) {
	var changes []display.Attention
	reports := newReports(t.Context(), slog.New(slog.DiscardHandler), func(a display.Attention) { changes = append(changes, a) })
	reports.set("a", attentive)
	reports.set("a", display.Attention{Locked: true})
	reports.set("b", display.Attention{Locked: true, Idle: true})
	reports.set("a", covered)
	reports.set("b", attentive)
	want := []display.Attention{{Locked: true}, {Locked: true, Idle: true}, {Locked: true, Covered: true, Idle: true}, covered}
	if !slices.Equal(changes, want) {
		t.Errorf("got %+v, want %+v", changes, want)
	}
}

func TestGNOMEsOverviewCovers(t *testing.T) {
	desk := newDesk(t)
	shell := desk.StartShellOverview(true)
	w := watch(t, desk, Options{})
	w.expect(covered)
	shell.SetOpen(false)
	w.expect(attentive)
	shell.SetOpen(true)
	w.expect(covered)
	shell.Stop()
	w.expect(attentive)
}

func TestKWinIsPolledOnlyWhileAToastShowsOrWaitsForIt(t *testing.T) {
	desk := newDesk(t)
	kwin := desk.StartKWinEffects()
	kwin.SetActive("blur", "overview")
	w := watch(t, desk, Options{})
	time.Sleep(2 * quickPoll)
	if kwin.Reads() != 0 {
		t.Fatal("KWin was polled with no toast on screen")
	}

	w.SetShowing(true)
	w.expect(covered)
	w.SetShowing(false) // The toast now waits.
	before := kwin.Reads()
	testdesk.Eventually(t, "more polls", func() bool { return kwin.Reads() > before+1 })
	kwin.SetActive("blur")
	w.expect(attentive)
	testdesk.Eventually(t, "the polls to stop", func() bool {
		before := kwin.Reads()
		time.Sleep(slowPoll + quickPoll)
		return kwin.Reads() == before
	})

	w.SetShowing(true)
	kwin.SetActive("windowview")
	w.expect(covered)
	kwin.Stop()
	w.expect(attentive)
}

func TestMutterSaysWhenTheUserIsIdle(t *testing.T) {
	desk := newDesk(t)
	w := watch(t, desk, Options{IdleAfter: time.Minute})
	if w.Provides(display.FeatureIdle) {
		t.Error("idle time is provided without Mutter")
	}
	monitor := desk.StartIdleMonitor()
	monitor.AwaitWatch(time.Minute)
	if !w.Provides(display.FeatureIdle) {
		t.Error("idle time is not provided by Mutter")
	}
	for range 2 {
		monitor.SetIdleFor(time.Minute)
		w.expect(idle)
		monitor.SetIdleFor(0)
		w.expect(attentive)
	}

	monitor.SetIdleFor(time.Minute)
	w.expect(idle)
	w.SetIdleAfter(time.Hour)
	w.expect(attentive)
	monitor.SetIdleFor(time.Hour)
	w.expect(idle)
	monitor.Stop()
	w.expect(attentive)
}
