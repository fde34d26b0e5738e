package toast_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
	"github.com/toastd/toastd/toast/toasttest"
)

func (r *rig) startProgress(text string, options ...toast.Option) *toast.Progress {
	r.t.Helper()
	bar, err := r.client.StartProgress(r.ctx, text, options...)
	r.must(err)
	return bar
}

// awaitOnly waits until the queue is one toast, given as "title|text|level".
func (r *rig) awaitOnly(want string) (only toast.Record) {
	r.t.Helper()
	onlooker := r.newClient("onlooker")
	testdesk.Eventually(r.t, "the toast "+want, func() bool {
		records, _ := onlooker.Toasts(r.ctx)
		if len(records) != 1 {
			return false
		}
		only = records[0]
		got := only.Title + "|" + only.Text + "|"
		if only.Progress != nil {
			got += fmt.Sprint(*only.Progress)
		}
		return got == want
	})
	return only
}

// monitor prints the bus's calls of one method.
func (r *rig) monitor(member string) *testdesk.Process {
	monitor := r.desk.Start("dbus-monitor", "member="+member)
	monitor.AwaitOutput("NameLost")
	return monitor
}

func TestProgressIsOneToastFromStartToResult(t *testing.T) {
	r := newRig(t, "durations.long_ms = 300000")
	bar := r.startProgress("Uploading", toast.WithPercentage(true))
	first := r.awaitOnly("|Uploading|0")
	bar.Set(1000)
	r.awaitOnly("|Uploading|200")
	bar.SetText("Uploading a.jpg")
	bar.SetTotal(1000)
	_, err := io.CopyN(bar, strings.NewReader(strings.Repeat("x", 1000)), 999)
	r.must(err)
	r.awaitOnly("|Uploading a.jpg|99")
	wantError(t, bar.Apply(r.ctx, toast.WithStyle("unknown")), toast.ErrInvalidArgs, "style")

	ended, cancel := context.WithCancel(r.ctx)
	cancel()
	r.must(bar.Done(ended, errors.New("disk full")))
	bar.Set(5)
	r.must(bar.Cancel(r.ctx))
	r.client.Close()
	if last := r.awaitOnly("Uploading a.jpg|Failed: disk full|"); last.ID != first.ID || !first.Owned || last.Owned {
		t.Errorf("%+v became %+v", first, last)
	}
}

func TestProgressOutlastsASlowStep(t *testing.T) {
	r := newRig(t)
	calls := r.monitor("EnqueueToastWithOptions")
	r.startProgress("Thinking")
	first := r.awaitOnly("|Thinking|0")
	// The fifth call comes later than the first one's duration ends.
	testdesk.Eventually(t, "four renewals", func() bool { return strings.Count(calls.Output(), `"Thinking"`) >= 5 })
	if last := r.awaitOnly("|Thinking|0"); last.ID != first.ID {
		t.Errorf("%+v became %+v", first, last)
	}
}

func TestADismissedBarStaysAwayButItsResultShows(t *testing.T) {
	r := newRig(t, "durations.long_ms = 300000")
	cancels := r.monitor("CancelToast")
	bar := r.startProgress("Uploading", toast.WithTitle("Photos"))
	_, err := r.client.DismissAll(r.ctx)
	r.must(err)
	cancels.AwaitOutput("CancelToast")
	bar.Set(50)
	r.must(bar.Apply(r.ctx))
	if got := r.queued(); len(got) != 0 {
		t.Errorf("the bar came back: %+v", got)
	}
	r.must(bar.Done(r.ctx, nil))
	r.awaitOnly("Photos|Uploading\nFinished|")
}

func TestProgressAndItsResultSurviveARestart(t *testing.T) {
	r := newRig(t, "durations.long_ms = 300000")
	bar := r.startProgress("Uploading")
	failures := make(chan error, 10)
	bar.OnError(func(err error) { failures <- err })
	crash := func() {
		r.daemon.Signal(syscall.SIGKILL)
		r.daemon.Wait()
	}
	crash()
	bar.Set(40)
	if err := testdesk.Receive(t, "an update to fail", failures); !errors.Is(err, toast.ErrNoDaemon) && !errors.Is(err, toast.ErrDaemonGone) {
		t.Errorf("OnError got %v", err)
	}
	r.startDaemon()
	r.awaitOnly("|Uploading|40")

	crash()
	done := make(chan error)
	go func() { done <- bar.Done(r.ctx, nil) }()
	r.startDaemon()
	r.must(testdesk.Receive(t, "Done to return", done))
	r.awaitOnly("Uploading|Finished|")
}

func TestABarThatCouldNotStartStillWorks(t *testing.T) {
	t.Parallel()
	r := newDesktop(t)
	bar, err := r.client.StartProgress(r.ctx, "Uploading")
	wantError(t, err, toast.ErrNoDaemon, "not running")
	r.startDaemon()
	bar.Set(0)
	r.awaitOnly("|Uploading|0")
	r.must(bar.Cancel(r.ctx))
	if got := r.queued(); len(got) != 0 {
		t.Errorf("Cancel left %+v", got)
	}
}

func TestAMillionChangesAreFewCallsAndTheResultIsAssured(t *testing.T) {
	t.Parallel()
	shown, began := toasttest.New(t), time.Now()
	bar, err := shown.NewClient("app").StartProgress(t.Context(), "Counting")
	testdesk.Must(t, err)
	for i := range 1_000_000 {
		bar.Set(i % 100)
	}
	testdesk.Must(t, bar.Done(t.Context(), errors.New(strings.Repeat("\xff\x00", 1<<20))))
	if got, most := len(shown.Toasts()), 3+int(30*time.Since(began).Seconds()); got > most {
		t.Errorf("got %d calls, want at most %d", got, most)
	}
	if got := shown.Last(); got.Options["delivery"] != "assured" || got.Style() != toast.Error {
		t.Errorf("the result has the options %v", got.Options)
	}
}

func BenchmarkProgress(b *testing.B) {
	bar, err := toasttest.New(b).NewClient("app").StartProgress(b.Context(), "Counting")
	testdesk.Must(b, err)
	b.Run("Set", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			bar.Set(i % 100)
		}
	})
	b.Run("Write", func(b *testing.B) {
		bar.SetTotal(1 << 40)
		for data := make([]byte, 4096); b.Loop(); {
			_, _ = bar.Write(data)
		}
	})
	testdesk.Must(b, bar.Cancel(b.Context()))
}
