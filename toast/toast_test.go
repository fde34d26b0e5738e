package toast_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestCallbacksRunInOrderBeforeWaitReturns(t *testing.T) {
	r := newRig(t)
	var heard []string
	brief := r.client.MakeText("Saved", 100*time.Millisecond)
	brief.OnShown(func() { heard = append(heard, "shown") })
	brief.OnHidden(func(reason toast.Reason) { heard = append(heard, string(reason)) })
	r.wantEnd(brief, "", toast.ErrNotShown)
	var ids []toast.ID
	for range 2 {
		r.must(brief.Show(r.ctx))
		r.wantEnd(brief, toast.Expired, nil)
		ids = append(ids, brief.ID())
	}
	if want := []string{"shown", "expired", "shown", "expired"}; !slices.Equal(heard, want) || ids[0] == ids[1] {
		t.Errorf("heard %v with the ids %v, want %v with two ids", heard, ids, want)
	}
}

func TestSettersTakeEffectInPlaceAtTheNextShow(t *testing.T) {
	r := newRig(t)
	upload := r.show("Starting")
	id := upload.ID()
	upload.SetText("photo.jpg")
	upload.SetTitle("Uploading")
	upload.SetProgress(40)
	upload.SetStyle(toast.Info)
	upload.SetIcon("folder")
	if got := r.queued()[0]; got.Text != "Starting" || !got.Owned || got.Progress != nil {
		t.Errorf("before Show: %+v", got)
	}
	r.must(upload.Show(r.ctx))
	if got := r.queued(); len(got) != 1 || got[0].ID != id || got[0].Text != "photo.jpg" || got[0].Title != "Uploading" || *got[0].Progress != 40 {
		t.Errorf("after Show: %+v", got)
	}
	upload.Set(toast.Without("progress"))
	upload.SetDuration(100 * time.Millisecond)
	r.must(upload.Show(r.ctx))
	r.wantEnd(upload, toast.Expired, nil)
	if history, err := r.client.History(r.ctx); err != nil || len(history) != 1 || history[0].Progress != nil {
		t.Errorf("history: %+v, %v", history, err)
	}
}

func TestCancel(t *testing.T) {
	r := newRig(t)
	r.must(r.client.MakeText("never shown", toast.Short).Cancel(r.ctx))
	visible, waiting := r.show("same"), r.show("same")
	waiting.OnShown(func() { t.Error("a cancelled toast was shown") })
	for _, cancelled := range []*toast.Toast{waiting, visible, visible} {
		r.must(cancelled.Cancel(r.ctx))
		r.wantEnd(cancelled, toast.Cancelled, nil)
	}
	r.AwaitToasts(0)
}

func TestToastsShownAtOnceShareOneSubscription(t *testing.T) {
	r := newRig(t)
	bus := r.desk.Connect().BusObject()
	rulesForApp := func() (count int) {
		var rules map[string][]string
		r.must(bus.Call("org.freedesktop.DBus.Debug.Stats.GetAllMatchRules", 0).Store(&rules))
		return strings.Count(fmt.Sprint(rules), "arg1='app'")
	}
	var showing sync.WaitGroup
	for range 40 {
		showing.Go(func() {
			if err := r.client.MakeText("Hello", forever).Show(r.ctx); err != nil {
				t.Error(err)
			}
		})
	}
	showing.Wait()
	if got := rulesForApp(); got != 1 {
		t.Errorf("the bus has %d match rules for the app, want 1", got)
	}
}

func TestToastsOfOneTokenEndTogether(t *testing.T) {
	r := newRig(t)
	first := r.show("first", toast.Detached(), toast.WithToken("job"))
	second := r.show("second", toast.Detached(), toast.WithToken("job"))
	if found, err := r.newClient("app").Cancel(r.ctx, "job"); !found || err != nil {
		t.Fatalf("Cancel from elsewhere gives %v, %v", found, err)
	}
	r.wantEnd(first, toast.Cancelled, nil)
	r.wantEnd(second, toast.Cancelled, nil)
}

// Here ToastHidden is right behind the reply that gives the id.
func TestAToastThatEndsAtOnceIsNotMissed(t *testing.T) {
	r := newRig(t, "[[rules]]\ndrop = true")
	for range 300 {
		r.wantEnd(r.show("dropped"), toast.Suppressed, nil)
	}
}

func TestCallbacksMayCallTheClient(t *testing.T) {
	r := newRig(t)
	first, next := r.client.MakeText("first", forever), r.client.MakeText("next", 100*time.Millisecond)
	first.OnShown(func() { _ = first.Cancel(r.ctx) })
	first.OnHidden(func(toast.Reason) {
		_ = next.Show(r.ctx)
		r.wantEnd(next, toast.Expired, nil)
	})
	r.must(first.Show(r.ctx))
	r.wantEnd(first, toast.Cancelled, nil)
}

func TestManyGoroutinesShareAToast(t *testing.T) {
	r := newRig(t)
	shared := r.client.MakeText("", forever)
	var ends atomic.Int32
	shared.OnHidden(func(toast.Reason) { ends.Add(1) })
	var workers sync.WaitGroup
	for worker := range 8 {
		workers.Go(func() {
			for step := range 25 {
				shared.SetText(fmt.Sprint("worker ", worker))
				shared.SetProgress(step + 1)
				if err := shared.Show(r.ctx); err != nil {
					t.Error(err)
				}
			}
		})
	}
	workers.Wait()
	if got := r.queued(); len(got) != 1 || *got[0].Progress != 25 {
		t.Errorf("got %+v, want one toast with the last value", got)
	}
	r.must(shared.Cancel(r.ctx))
	r.wantEnd(shared, toast.Cancelled, nil)
	if ends.Load() != 1 {
		t.Errorf("OnHidden was called %d times", ends.Load())
	}
}

func TestAnyAppNameHearsOfItsToasts(t *testing.T) {
	r := newRig(t)
	for _, app := range []string{`it's`, `a\`, "a,b=c", "日本語\n"} {
		r.client = r.newClient(app)
		shown := make(chan struct{})
		named := r.client.MakeText("hello", forever)
		named.OnShown(func() { close(shown) })
		r.must(named.Show(r.ctx))
		testdesk.Receive(t, "OnShown for "+app, shown)
		r.must(named.Cancel(r.ctx))
		r.wantEnd(named, toast.Cancelled, nil)
	}
}
