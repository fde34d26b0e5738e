package e2e

import (
	"bytes"
	"fmt"
	"image"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestToastsShowInOrderOneAtATime(t *testing.T) {
	s := start(t, "")
	first, second, third := s.pin("a", "One", painted(red)), s.pin("b", "Two", painted(green)), s.pin("a", "Three", painted(purple))
	s.awaitShown(first)
	s.awaitPill(red)
	expectTexts(t, s.list(), "One", "Two", "Three")
	s.status().expect(t, record{"waiting": uint32(2)})

	equal(t, "found", ask[bool](s.client, "CancelToast", "a", "One"), true)
	body := s.awaitPill(green)
	equal(t, "all that is on screen", testdesk.Foreground(s.lastShot, wallpaper), body)
	s.awaitShown(second)
	s.enqueue(toast{"b", "Two", "Two", brief, painted(green)})
	s.awaitPill(purple)
	s.expectEvents(event{first, shown}, event{first, "cancelled"}, event{second, shown}, event{second, "expired"}, event{third, shown})
	equal(t, "ToastShown", s.heard("ToastShown")[0], []any{first, "a", "One"})
	equal(t, "ToastHidden", s.heard("ToastHidden")[1], []any{second, "b", "Two", "expired"})
}

func TestDurationsCountFromTheShowing(t *testing.T) {
	s := start(t, "[queue]\nmax_visible = 3")
	saver := s.lock()
	ids := map[int32]uint32{}
	for _, duration := range []int32{long, 2700, short} {
		ids[duration] = s.enqueue(toast{"app", "", fmt.Sprint(duration), duration, nil})
	}
	time.Sleep(300 * time.Millisecond) // Time in the queue that must not count.
	begun := time.Now()
	saver.SetActive(false)
	for _, step := range []struct{ duration, milliseconds int32 }{{short, 2000}, {2700, 2700}, {long, 3500}} {
		s.awaitHidden(ids[step.duration], "expired")
		notBefore(t, "a toast expired", begun, time.Duration(step.milliseconds)*time.Millisecond)
	}
}

func TestConfiguredDurations(t *testing.T) {
	s := start(t, "[durations]\nshort_ms = 300000\nlong_ms = 100\nscale = 6\n[queue]\nmax_visible = 3")
	stays, begun := s.enqueue(toast{"app", "", "Short", short, nil}), time.Now()
	s.awaitHidden(s.enqueue(toast{"app", "", "Long", long, nil}), "expired")
	notBefore(t, "a long toast expired", begun, 600*time.Millisecond)
	begun = time.Now()
	s.awaitHidden(s.enqueue(toast{"app", "", "Exact", 400, nil}), "expired")
	notBefore(t, "a toast for a slow reader expired", begun, 2400*time.Millisecond)
	equal(t, "why the short toast ended", s.reason(stays), "")
}

func TestUpdateKeepsIDAndPlaceAndReplacesEverything(t *testing.T) {
	s := start(t, "")
	s.show("app", "One", nil)
	second := s.pin("app", "Two", options{"title": "Old", "progress": 5, "lane": "message"})
	s.pin("app", "Three", nil)
	equal(t, "the update's id", s.enqueue(toast{"app", "Two", "Second", brief, nil}), second)
	if other := s.pin("other", "Two", nil); other == second {
		t.Error("another app's token made an update")
	}
	expectTexts(t, s.list(), "One", "Second", "Three", "Two")
	s.list()[1].expect(t, record{"title": "", "progress": nil})
	s.must("DismissVisibleToasts")
	s.awaitHidden(second, "expired")
}

func TestUpdateKeepsTheWindowAndRestartsTheTimer(t *testing.T) {
	s := newSession(t)
	x := s.useX11()
	s.startDaemon("")
	id := s.show("app", "Working", painted(red))
	before := s.awaitPill(red)
	window := x.ToastIDs()
	s.enqueue(toast{"app", "Working", "Still working on it", forever, painted(green)})
	s.awaitPillThat(green, "a wider toast", func(body image.Rectangle) bool { return body.Dx() > before.Dx() && s.atBottomCenter(body) })
	equal(t, "the window", x.ToastIDs(), window)

	time.Sleep(time.Second) // Time on screen that must not count.
	updated := time.Now()
	s.enqueue(toast{"app", "Working", "Done", 1000, nil})
	s.expectEvents(event{id, shown}, event{id, "expired"})
	notBefore(t, "the toast expired", updated, time.Second)
}

func TestThe51stToastIsRefused(t *testing.T) {
	s := start(t, "")
	first := s.show("app", "0", nil)
	for i := 1; i < 50; i++ {
		s.pin("app", strconv.Itoa(i), nil)
	}
	refused(t, s.try(toast{"app", "", "One more", short, nil}), queueFull, `"app"`, "50")
	equal(t, "toasts", len(s.list()), 50)
	equal(t, "an update's id", s.pin("app", "0", nil), first)
	s.pin("other", "Room for me", nil)
	s.dismiss(first)
	s.pin("app", "One more", nil)
}

func TestThe1001stToastIsRefusedAndAllEndAtShutdown(t *testing.T) {
	s := start(t, "")
	for i := range 1000 {
		s.send("EnqueueToast", fmt.Sprint("app", i/50), strconv.Itoa(i), "Text", int32(forever))
	}
	refused(t, s.try(toast{"late", "", "One more", short, nil}), queueFull, "1000")
	s.pin("app3", "150", nil)
	s.daemon.Stop()
	s.checkEveryToastEndedOnce()
	equal(t, "toasts that were shut down", strings.Count(fmt.Sprint(s.events()), "shutdown"), 1000)
}

func TestConfiguredCaps(t *testing.T) {
	s := start(t, "[queue]\nmax_per_app = 1\nmax_total = 2")
	s.pin("a", "One", nil)
	refused(t, s.try(toast{"a", "", "Two", short, nil}), queueFull, "one app is 1")
	s.pin("b", "Two", nil)
	refused(t, s.try(toast{"c", "", "Three", short, nil}), queueFull, "limit is 2")
}

func TestCancel(t *testing.T) {
	s := start(t, "")
	visible, waiting := s.show("app", "One", nil), s.pin("app", "Two", nil)
	untokened, other := s.enqueue(toast{"app", "", "Three", forever, nil}), s.pin("other", "Two", nil)
	for _, miss := range [][]any{{"app", "Four"}, {"nobody", "One"}, {"app", ""}} {
		equal(t, fmt.Sprint("found ", miss), ask[bool](s.client, "CancelToast", miss...), false)
	}
	equal(t, "found", ask[bool](s.connect(), "CancelToast", "app", "Two"), true)
	equal(t, "count", ask[uint32](s.client, "CancelAllToasts", "app"), 2)
	equal(t, "count again", ask[uint32](s.client, "CancelAllToasts", "app"), 0)
	s.expectEvents(event{visible, shown}, event{waiting, "cancelled"}, event{visible, "cancelled"}, event{untokened, "cancelled"}, event{other, shown})
}

func TestDebounce(t *testing.T) {
	s := start(t, "")
	say := func(app, text string, o options) uint32 { return s.enqueue(toast{app, "", text, forever, o}) }
	icon := func() options { return options{"icon": swatch(t, 4, 4, red), "progress": 5} }
	visible, waiting := say("app", "Saved", nil), say("app", "Saved", icon())
	s.awaitShown(visible)
	equal(t, "a repeat of a visible toast", say("app", "Saved", nil), visible)
	equal(t, "a repeat of a waiting toast", say("app", "Saved", icon().and(options{"progress": "5"})), waiting)
	say("app", "Saved", icon().and(options{"icon": swatch(t, 4, 4, green)}))
	say("app", "Saved!", nil)
	say("other", "Saved", nil)
	s.pin("app", "Saved", nil)
	equal(t, "toasts", len(s.list()), 6)
	s.dismiss(visible)
	if say("app", "Saved", nil) == visible {
		t.Error("a repeat revived a toast that had ended")
	}
}

func TestHighPriorityInterruptsAndLowWaits(t *testing.T) {
	s := start(t, "")
	interrupted := s.show("app", "Reading", painted(red))
	s.pin("app", "Low", options{"priority": "low"})
	s.pin("app", "Normal", nil)
	urgent := s.show("app", "Urgent", painted(green).and(options{"priority": "HIGH"}))
	s.awaitPill(green)
	s.awaitGone(red)
	second := s.pin("app", "Also urgent", options{"priority": "high"})
	expectTexts(t, s.list(), "Urgent", "Also urgent", "Reading", "Normal", "Low")
	s.list()[2].expect(t, record{"visible": false, "shown": true})

	s.dismiss(urgent)
	s.awaitShown(second)
	s.dismiss(second)
	s.awaitPill(red)
	s.expectEvents(event{interrupted, shown}, event{urgent, shown}, event{urgent, "dismissed"}, event{second, shown}, event{second, "dismissed"})
}

func TestAnUpdateCanRaiseAWaitingToast(t *testing.T) {
	s := start(t, "")
	s.show("app", "Visible", nil)
	s.pin("app", "Earlier", nil)
	id := s.pin("app", "Battery", nil)
	equal(t, "the update's id", s.show("app", "Battery", high), id)
	expectTexts(t, s.list(), "Battery", "Visible", "Earlier")
}

func TestFairOrder(t *testing.T) {
	s := start(t, "[queue]\norder = 'fair'")
	saver := s.lock()
	var ids []uint32
	for _, name := range []string{"a1", "a2", "a3", "b1", "b2", "c1"} {
		ids = append(ids, s.enqueue(toast{name[:1], name, name, brief, nil}))
	}
	saver.SetActive(false)
	s.awaitHidden(ids[2], "expired")
	expectTexts(t, s.history(), "a3", "b2", "a2", "c1", "b1", "a1")
}

func TestAToastThatWaitsTooLongIsStale(t *testing.T) {
	s := start(t, "")
	visible := s.show("app", "Visible", nil)
	s.configure("[queue]\nmax_wait_ms = 500")
	begun := time.Now()
	waiting := s.pin("app", "Waiting", nil)
	s.expectEvents(event{visible, shown}, event{waiting, "stale"})
	notBefore(t, "the toast went stale", begun, 500*time.Millisecond)
}

func TestAToastThatCannotBeDrawnEndsAndTheNextShows(t *testing.T) {
	s := start(t, "")
	whole := swatch(t, 64, 64, red)
	damaged := s.pin("app", "Damaged", options{"view": whole[:bytes.Index(whole, []byte("IDAT"))+len("IDAT")]})
	next := s.pin("app", "Next", nil)
	s.expectEvents(event{damaged, "error"}, event{next, shown})
	s.daemon.AwaitOutput("cannot show a toast")
}
