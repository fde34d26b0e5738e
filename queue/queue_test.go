package queue

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// rig is a queue with a fake clock and a display that draws at once.
type rig struct {
	*Queue
	now, due time.Time
	log      []string
	unread   []model.ID
}

func newRig(limits Limits) *rig { return &rig{Queue: New(limits, 1), now: time.Unix(1, 0)} }

func (r *rig) settle() {
	for drew := true; drew; {
		r.due = r.Settle(r.now)
		drew = false
		for t := range r.Active {
			drew = drew || !t.Visible()
			r.Drawn(r.now, t.ID, t.Offer)
		}
	}
	for _, e := range r.Events() {
		if e.Change == Hidden && e.Toast.Unread() {
			r.unread = append(r.unread, e.Toast.ID)
		}
		if e.Change != Updated {
			r.log = append(r.log, fmt.Sprint(e.Toast.ID, " ", map[Change]model.Reason{Shown: "shown", Hidden: e.Reason}[e.Change]))
		}
	}
	r.ClearEvents()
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

func (r *rig) add(t *testing.T, request model.Request) model.ID {
	t.Helper()
	request.Span = cmp.Or(request.Span, 2*time.Second)
	request.ReadingTime = 2 * time.Second
	toast, err := r.Enqueue(r.now, &request)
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

var (
	oneEach = [laneCount]int{1, 1}
	roomy   = Limits{Visible: oneEach, PerApp: 50, Total: 1000, ImageBytes: 100}
	high    = model.Content{Options: model.Options{Priority: value.Some(model.High)}}
	owned   = model.Content{Options: model.Options{Owned: true}}
)

// saying is an app's one toast, with some text.
func saying(app, text string) model.Request {
	return model.Request{App: app, Token: "t", Content: model.Content{Text: text}}
}

// notification is one of an app's that waits for an idle user.
func notification(app string, number int) model.Request {
	return model.Request{App: app, Token: strconv.Itoa(number), Notification: true, Terms: model.Terms{WaitsForUser: true}}
}

// drain lets every toast show, and lists their apps in that order.
func (r *rig) drain() (apps string) {
	for r.Len() > 0 {
		apps += r.All()[0].App
		r.wait(2 * time.Second)
	}
	return apps
}

func TestClockStartsWhenDrawn(t *testing.T) {
	q := newRig(roomy)
	toast, _ := q.Enqueue(q.now, &model.Request{App: "a", Terms: model.Terms{Span: 2 * time.Second}})
	if due := q.Settle(q.now); !due.IsZero() {
		t.Errorf("an undrawn toast is due at %v", due)
	}
	q.Drawn(q.now.Add(time.Minute), toast.ID, toast.Offer)
	q.Crowded(q.now.Add(time.Minute+time.Second/2), toast.ID, toast.Offer)
	q.Drawn(q.now.Add(time.Hour), toast.ID, toast.Offer)
	if got := q.Settle(q.now.Add(time.Hour)).Sub(q.now); got != time.Hour+1500*time.Millisecond {
		t.Errorf("due after %v, want the rest of its 2 s after an hour", got)
	}
}

func TestUpdatesHoldTheScreenOnlyWhileNobodyWaits(t *testing.T) {
	q := newRig(roomy)
	for range 30 {
		q.add(t, model.Request{App: "a", Token: "progress"})
		q.wait(time.Second)
	}
	q.expect(t, "1 shown")
	q.add(t, model.Request{App: "b"})
	q.expect(t, "1 expired, 2 shown")
}

func TestInterruptedToastReturnsForItsRemainingTime(t *testing.T) {
	q := newRig(roomy)
	q.add(t, model.Request{App: "a", Token: "first"})
	q.add(t, model.Request{App: "a", Token: "second"})
	q.wait(1500 * time.Millisecond)
	q.add(t, model.Request{App: "volume", Content: high})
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
		q.add(t, model.Request{App: string(app), Token: strconv.Itoa(i)})
	}
	if order := q.drain(); order != "abcaba" {
		t.Errorf("got %s, want abcaba", order)
	}
}

func TestOnlyNotificationsLetOtherAppsAhead(t *testing.T) {
	// A small letter is a notification from that app, and a capital a toast.
	for sent, want := range map[string]string{"aaabXb": "abXaba", "XXYXa": "XXYXa", "XaaXX": "XaXXa"} {
		q := newRig(roomy)
		for i, app := range sent {
			r := notification(string(app), i)
			r.Notification = app >= 'a'
			q.add(t, r)
		}
		if got := q.drain(); got != want {
			t.Errorf("%s showed as %s, want %s", sent, got, want)
		}
	}
}

func TestOneLateChangeOfTextStaysToBeRead(t *testing.T) {
	q := newRig(roomy)
	uploading := saying("a", "Uploading")
	uploading.Span = 15 * time.Second
	q.add(t, uploading)
	q.add(t, saying("b", "Waiting"))
	q.wait(11 * time.Second)
	q.add(t, saying("a", "Upload failed"))
	q.wait(1999 * time.Millisecond)
	q.expect(t, "1 shown")
	q.wait(time.Millisecond)
	q.expect(t, "1 expired, 2 shown")
}

func TestAStreamOfTextGivesWayOnTimeAndComesBack(t *testing.T) {
	q := newRig(roomy)
	job := q.add(t, saying("a", "Starting"))
	q.add(t, saying("b", "Waiting"))
	for i := range 20 {
		q.add(t, saying("a", strconv.Itoa(i)))
		q.wait(time.Second / 2)
	}
	q.expect(t, "1 shown, 2 shown")
	q.wait(2 * time.Second)
	if back := q.Get(job); back == nil || !back.Visible() || back.Content.Text != "19" {
		t.Fatalf("the job's last text is not on screen: %+v", back)
	}
	q.wait(2 * time.Second)
	q.expect(t, "2 expired, 1 expired")
}

func TestNothingThatWaitsForTheUserRunsOutWhileIdle(t *testing.T) {
	limits := roomy
	limits.Wait = time.Minute
	q := newRig(limits)
	q.add(t, notification("a", 1))
	q.wait(time.Second)
	q.SetIdle(q.now, true)
	critical := notification("b", 2)
	critical.Content = high
	q.add(t, critical)
	q.add(t, notification("c", 3))
	q.add(t, saying("d", "A toast"))
	q.wait(time.Hour)
	q.expect(t, "1 shown, 2 shown, 4 shown, 4 expired")
	if !q.due.IsZero() {
		t.Errorf("the parked toasts need a wake-up at %v", q.due)
	}
	q.SetIdle(q.now, false)
	q.settle()
	q.wait(3999 * time.Millisecond)
	q.expect(t, "2 expired")
	q.wait(time.Millisecond)
	q.expect(t, "1 expired, 3 shown")
}

func TestOwnedTokensArePrivate(t *testing.T) {
	q := newRig(roomy)
	mine := q.add(t, model.Request{App: "a", Token: "t", Sender: "me", Content: owned})
	if q.Find("you", "a", "t") != nil {
		t.Error("another connection finds an owned toast")
	}
	if id := q.add(t, model.Request{App: "a", Token: "t", Sender: "me"}); id != mine || len(q.OwnedBy("me")) != 0 {
		t.Errorf("an update without owned gave id %d, want %d, detached", id, mine)
	}
	if id := q.add(t, model.Request{App: "a", Token: "t", Sender: "you", Content: owned}); id == mine {
		t.Error("an owned toast took over a detached one")
	}
}

func TestADetachingToastSupersedesOneWithItsToken(t *testing.T) {
	q := newRig(roomy)
	q.add(t, model.Request{App: "a", Token: "t", Sender: "earlier"})
	mine := q.add(t, model.Request{App: "a", Token: "t", Sender: "me", Content: owned})
	q.add(t, model.Request{App: "a", Token: "t", Sender: "me"})
	q.expect(t, "1 shown, 1 cancelled, 2 shown")
	if found := q.Find("you", "a", "t"); found == nil || found.ID != mine || len(q.OwnedBy("me")) != 0 {
		t.Errorf("the token names %+v, want toast %d, detached", found, mine)
	}
}

func TestImageBytesCountOncePerToast(t *testing.T) {
	q := newRig(roomy)
	q.add(t, model.Request{App: "a", Token: "t", Terms: model.Terms{ImageBytes: 60}})
	q.add(t, model.Request{App: "a", Token: "t", Terms: model.Terms{ImageBytes: 100}})
	if _, err := q.Enqueue(q.now, &model.Request{App: "b", Terms: model.Terms{ImageBytes: 1}}); !errors.Is(err, ErrImageBytes) {
		t.Errorf("got %v, want ErrImageBytes", err)
	}
}

func TestIDsWrapPastLiveToasts(t *testing.T) {
	q := newRig(roomy)
	q.add(t, model.Request{App: "a"})
	q.nextID = math.MaxInt32
	if last, next := q.NewID(), q.NewID(); last != math.MaxInt32 || next != 2 {
		t.Errorf("got the ids %d and %d, want the largest and 2", last, next)
	}
}

func BenchmarkEnqueueAndCancel(b *testing.B) {
	for _, length := range []int{10, 1000, 100_000} {
		b.Run(fmt.Sprint("behind ", length), func(b *testing.B) {
			q := newRig(Limits{Visible: oneEach, PerApp: length + 1, Total: length + 1, Wait: time.Minute})
			for i := range length {
				_, _ = q.Enqueue(q.now, &model.Request{App: "a", Token: strconv.Itoa(i)})
			}
			for b.Loop() {
				toast, err := q.Enqueue(q.now, &model.Request{App: "a", Token: "last"})
				if err != nil {
					b.Fatal(err)
				}
				q.Settle(q.now)
				q.Remove(q.now, toast, model.Cancelled)
				q.Settle(q.now)
				q.ClearEvents()
			}
		})
	}
}

func TestARepeatDoesNotDebounceIntoContentThatWasReplacedByID(t *testing.T) {
	q := newRig(roomy)
	first := q.add(t, model.Request{App: "a", Terms: model.Terms{Fingerprint: 1}})
	if id := q.add(t, model.Request{App: "a", Replaces: first, Terms: model.Terms{Fingerprint: 2}}); id != first {
		t.Fatalf("the replacement has the id %d, want %d", id, first)
	}
	if id := q.add(t, model.Request{App: "a", Terms: model.Terms{Fingerprint: 2}}); id == first {
		t.Error("another caller's equal content became an update of the replaced toast")
	}
}

func TestAReportAboutAnEarlierOfferIsIgnored(t *testing.T) {
	q := newRig(roomy)
	toast, _ := q.Enqueue(q.now, &model.Request{App: "a", Terms: model.Terms{Span: time.Second}})
	q.Settle(q.now)
	earlier := toast.Offer
	for _, held := range []bool{true, false} {
		q.Hold(held)
		q.Settle(q.now)
	}
	if q.Drawn(q.now, toast.ID, earlier); toast.Visible() {
		t.Error("it counts as visible, though the display has since taken it down")
	}
}

// job is a running job's bar.
func job(name string) model.Request {
	r := saying(name, name)
	r.Content.Lane, r.Content.Progress = value.Some(model.Status), value.Some(50)
	return r
}

func (r *rig) onScreen() (apps string) {
	for t := range r.Active {
		apps += t.App
	}
	return apps
}

// runJobs has each job, named by a letter, update its bar once a second.
func (r *rig) runJobs(t *testing.T, names string, seconds int) {
	t.Helper()
	for range seconds {
		for _, name := range names {
			r.add(t, job(string(name)))
		}
		r.wait(time.Second)
	}
}

func threeStatusPlaces() *rig {
	limits := roomy
	limits.Visible[model.Status] = 3
	return newRig(limits)
}

func TestAKeyShowsAtOnceAmongRunningJobsAndEndsNone(t *testing.T) {
	q := threeStatusPlaces()
	q.runJobs(t, "abc", 30)
	q.add(t, job("V"))
	q.runJobs(t, "abc", 1)
	if got := q.onScreen(); got != "bcV" {
		t.Errorf("%s are on screen, want the key in place of the oldest job", got)
	}
	q.runJobs(t, "abc", 30)
	q.expect(t, "1 shown, 2 shown, 3 shown, 4 shown, 4 expired")
	if got := q.onScreen(); got != "bca" {
		t.Errorf("%s are on screen, want the job back", got)
	}
}

func TestMoreJobsThanPlacesTakeTurnsCalmly(t *testing.T) {
	q := threeStatusPlaces()
	hidden := map[rune]int{}
	for range 60 {
		q.runJobs(t, "abcd", 1)
		for _, name := range "abcd" {
			if hidden[name]++; strings.ContainsRune(q.onScreen(), name) {
				hidden[name] = 0
			}
			if hidden[name] > 11 {
				t.Fatalf("job %c has been off the screen for %d s", name, hidden[name])
			}
		}
	}
	if len(q.log) > 4+2*6 {
		t.Errorf("more than one change in ten seconds: %v", q.log)
	}
}

func TestTheResultOfAJobThatSteppedAsideShowsAtOnce(t *testing.T) {
	q := threeStatusPlaces()
	q.runJobs(t, "abcd", 1)
	q.add(t, saying("a", "Failed"))
	if got := q.onScreen(); got != "cda" {
		t.Errorf("%s are on screen, want cda", got)
	}
}
