package queue

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// rig is a queue with a fake clock and a display that draws at once.
type rig struct {
	*Queue[int]
	now, due time.Time
	log      []string
}

func newRig(limits Limits) *rig { return &rig{Queue: New[int](limits), now: time.Unix(1, 0)} }

func (r *rig) settle() {
	for drew := true; drew; {
		r.due, drew = r.Settle(r.now), false
		for _, t := range r.Active() {
			drew = drew || !t.Visible()
			r.Drawn(r.now, t.ID)
		}
	}
	for _, e := range r.Events() {
		if e.Change != Updated {
			r.log = append(r.log, fmt.Sprint(e.Toast.ID, " ", map[Change]model.Reason{Shown: "shown", Hidden: e.Reason}[e.Change]))
		}
	}
}

// wait moves the clock, settling only when the queue asked for it.
func (r *rig) wait(d time.Duration) {
	end := r.now.Add(d)
	for !r.due.IsZero() && !r.due.After(end) {
		r.now = r.due
		r.settle()
	}
	r.now = end
}

func (r *rig) add(t *testing.T, request Request[int]) model.ID {
	t.Helper()
	if request.Duration == 0 {
		request.Duration = 2 * time.Second
	}
	toast, err := r.Enqueue(r.now, request)
	if err != nil {
		t.Fatal(err)
	}
	r.settle()
	return toast.ID
}

func (r *rig) expect(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(r.log, ", "); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	r.log = nil
}

var roomy = Limits{Visible: 1, PerApp: 50, Total: 1000, ImageBytes: 100}

func TestClockStartsWhenDrawn(t *testing.T) {
	q := newRig(roomy)
	toast, _ := q.Enqueue(q.now, Request[int]{App: "a", Duration: 2 * time.Second})
	if due := q.Settle(q.now); !due.IsZero() {
		t.Errorf("an undrawn toast is due at %v", due)
	}
	q.Drawn(q.now.Add(time.Minute), toast.ID)
	q.Crowded(q.now.Add(time.Minute+time.Second/2), toast.ID)
	q.Drawn(q.now.Add(time.Hour), toast.ID)
	if got := q.Settle(q.now.Add(time.Hour)).Sub(q.now); got != time.Hour+1500*time.Millisecond {
		t.Errorf("due after %v, want the rest of its 2 s after an hour", got)
	}
}

func TestUpdatesHoldTheScreenOnlyWhileNobodyWaits(t *testing.T) {
	q := newRig(roomy)
	for range 30 {
		q.add(t, Request[int]{App: "a", Token: "progress"})
		q.wait(time.Second)
	}
	q.expect(t, "1 shown")
	q.add(t, Request[int]{App: "b"})
	q.expect(t, "1 expired, 2 shown")
}

func TestInterruptedToastReturnsForItsRemainingTime(t *testing.T) {
	q := newRig(roomy)
	q.add(t, Request[int]{App: "a", Token: "first"})
	q.add(t, Request[int]{App: "a", Token: "second"})
	q.wait(1500 * time.Millisecond)
	q.add(t, Request[int]{App: "volume", Priority: model.High})
	q.wait(2499 * time.Millisecond)
	q.expect(t, "1 shown, 3 shown, 3 expired")
	q.wait(time.Millisecond)
	q.expect(t, "1 expired, 2 shown")
}

func TestFairOrderTakesTurns(t *testing.T) {
	limits := roomy
	limits.Fair = true
	q := newRig(limits)
	for i, app := range "aaabbc" {
		q.add(t, Request[int]{App: string(app), Token: strconv.Itoa(i)})
	}
	var order string
	for q.Len() > 0 {
		order += q.Active()[0].App
		q.wait(2 * time.Second)
	}
	if order != "abcaba" {
		t.Errorf("got %s, want abcaba", order)
	}
}

func TestOwnedTokensArePrivate(t *testing.T) {
	q := newRig(roomy)
	mine := q.add(t, Request[int]{App: "a", Token: "t", Sender: "me", Owned: true})
	if q.Find("you", "a", "t") != nil {
		t.Error("another connection finds an owned toast")
	}
	if id := q.add(t, Request[int]{App: "a", Token: "t", Sender: "me"}); id != mine || len(q.OwnedBy("me")) != 0 {
		t.Errorf("an update without owned gave id %d, want %d, detached", id, mine)
	}
	if id := q.add(t, Request[int]{App: "a", Token: "t", Sender: "you", Owned: true}); id == mine {
		t.Error("an owned toast took over a detached one")
	}
}

func TestADetachingToastSupersedesOneWithItsToken(t *testing.T) {
	q := newRig(roomy)
	q.add(t, Request[int]{App: "a", Token: "t", Sender: "earlier"})
	mine := q.add(t, Request[int]{App: "a", Token: "t", Sender: "me", Owned: true})
	q.add(t, Request[int]{App: "a", Token: "t", Sender: "me"})
	q.expect(t, "1 shown, 1 cancelled, 2 shown")
	if found := q.Find("you", "a", "t"); found == nil || found.ID != mine || len(q.OwnedBy("me")) != 0 {
		t.Errorf("the token names %+v, want toast %d, detached", found, mine)
	}
}

func TestImageBytesCountOncePerToast(t *testing.T) {
	q := newRig(roomy)
	q.add(t, Request[int]{App: "a", Token: "t", ImageBytes: 60})
	q.add(t, Request[int]{App: "a", Token: "t", ImageBytes: 100})
	if _, err := q.Enqueue(q.now, Request[int]{App: "b", ImageBytes: 1}); !errors.Is(err, ErrImageBytes) {
		t.Errorf("got %v, want ErrImageBytes", err)
	}
}

func TestIDsWrapPastZeroAndLiveToasts(t *testing.T) {
	q := newRig(roomy)
	q.add(t, Request[int]{App: "a"})
	q.lastID = math.MaxUint32
	if id := q.NewID(); id != 2 {
		t.Errorf("got id %d, want 2", id)
	}
}

func BenchmarkEnqueueAndCancel(b *testing.B) {
	for _, length := range []int{1000, 10000} {
		b.Run(fmt.Sprint("behind ", length), func(b *testing.B) {
			q := newRig(Limits{Visible: 1, PerApp: length + 1, Total: length + 1, Wait: time.Minute})
			for i := range length {
				_, _ = q.Enqueue(q.now, Request[int]{App: "a", Token: strconv.Itoa(i)})
			}
			for b.Loop() {
				toast, err := q.Enqueue(q.now, Request[int]{App: "a", Token: "last"})
				if err != nil {
					b.Fatal(err)
				}
				q.Settle(q.now)
				q.Remove(toast, model.Cancelled)
				q.Settle(q.now)
				q.Events()
			}
		})
	}
}
