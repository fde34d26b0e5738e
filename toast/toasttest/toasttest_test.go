package toasttest_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/toast"
	"github.com/toastd/toastd/toast/toasttest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The package's own client outlives each recorder.
func TestEachTestRecordsItsOwnToasts(t *testing.T) {
	for i := range 50 {
		t.Run("", func(t *testing.T) {
			shown := toasttest.Record(t)
			must(t, toast.Show(t.Context(), fmt.Sprint(i), toast.Fallback()))
			if got := shown.Toasts(); len(got) != 1 || got[0].Text != fmt.Sprint(i) {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestOptionsAreReadable(t *testing.T) {
	t.Parallel()
	shown := toasttest.New(t)
	_, err := shown.NewClient("backup").Show(t.Context(), "Copying", toast.WithToken("job"), toast.WithDuration(5*time.Second),
		toast.WithTitle("Backup"), toast.WithProgress(40), toast.WithStyle(toast.Info), toast.WithPercentage(true), toast.WithIconBytes([]byte("<svg/>")))
	must(t, err)
	got, want := shown.Last(), toasttest.Toast{App: "backup", Token: "job", Text: "Copying", Duration: 5 * time.Second, Options: map[string]string{
		"title": "Backup", "progress": "40", "style": "info", "percentage": "true", "icon": "<svg/>",
	}}
	if percent, ok := got.Progress(); !reflect.DeepEqual(got, want) || percent != 40 || !ok || got.Title() != "Backup" || got.Style() != toast.Info {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestWaitCancelAndProgressWork(t *testing.T) {
	t.Parallel()
	shown, ctx := toasttest.New(t), t.Context()
	client := shown.NewClient("backup")
	saved := client.MakeText("Saved", toast.Long)
	must(t, saved.Show(ctx))
	if reason, err := saved.Wait(ctx); reason != toast.Expired || err != nil || shown.Last().Duration != toast.Long {
		t.Errorf("Wait gives %q, %v for %+v", reason, err, shown.Last())
	}
	must(t, saved.Cancel(ctx))
	if !shown.Last().Cancelled {
		t.Errorf("got %+v, want it cancelled", shown.Last())
	}

	bar, err := client.StartProgress(ctx, "Uploading")
	must(t, err)
	must(t, bar.Done(ctx, errors.New("disk full")))
	if got := shown.Last(); got.Title() != "Uploading" || got.Text != "Failed: disk full" || got.Style() != toast.Error {
		t.Errorf("got %+v", got)
	}
	if count, err := client.CancelAll(ctx); count != 1 || err != nil {
		t.Errorf("CancelAll gives %d, %v; want the bar and its result as one", count, err)
	}
	if _, err := client.History(ctx); err == nil || !strings.Contains(err.Error(), "has no GetHistory") {
		t.Errorf("History gives %v", err)
	}
}
