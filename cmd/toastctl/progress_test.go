package main

import (
	"fmt"
	"image/color"
	"io"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func (s *shell) feed(input io.Writer, lines, text string, percent int) toast.Record {
	s.t.Helper()
	_, err := io.WriteString(input, lines)
	testdesk.Must(s.t, err)
	return s.awaitOne(fmt.Sprint(text, " at ", percent), func(r toast.Record) bool { return r.Text == text && *r.Progress == percent })
}

func TestProgressIsOneOwnedToastThatLingers(t *testing.T) {
	s := newShell(t)
	meter, input := s.startPiped("progress", "Copying")
	first := s.feed(input, "", "Copying", 0)
	s.feed(input, "noise\n"+strings.Repeat("x", 200_000)+"\n10\r20\r", "Copying", 20)
	s.feed(input, strings.Repeat("30\n31\n", 20_000)+"# Checking\n100", "Checking", 31)
	testdesk.Must(t, input.Close())
	if code := meter.Wait(); code != 0 || meter.Output() != "" {
		t.Errorf("got %d and %q", code, meter.Output())
	}
	if last := s.awaitText("Checking"); !first.Owned || last.Owned || last.ID != first.ID || *last.Progress != 100 {
		t.Errorf("%+v became %+v", first, last)
	}
}

func TestProgressGoesWithItsProcess(t *testing.T) {
	s := newShell(t)
	meter, input := s.startPiped("progress")
	s.feed(input, "5\n", "", 5)
	meter.Signal(syscall.SIGKILL)
	s.awaitEnd(toast.ClientGone)
}

func TestProgressComesBackUnlessDismissed(t *testing.T) {
	s := newShell(t)
	meter, input := s.startPiped("progress", "-a", "copy", "Copying")
	s.feed(input, "5\n", "Copying", 5)
	s.ctl("app", "block", "copy")
	meter.AwaitOutput("blocked by the user")
	s.ctl("app", "unblock", "copy")
	s.awaitText("Copying")

	s.ctl("dismiss")
	s.awaitEnd(toast.Dismissed)
	_, _ = io.WriteString(input, "100\n") // The exit code tells.
	testdesk.Must(t, input.Close())
	if code := meter.Wait(); code != 0 {
		t.Errorf("got the exit code %d", code)
	}
	testdesk.Eventually(t, "no toast to remain", func() bool { return len(s.list()) == 0 })
}

func TestABusyProgressStaysDismissed(t *testing.T) {
	s := newShell(t)
	for range 5 {
		meter, input := s.startPiped("progress", "Copying")
		var feeding sync.WaitGroup
		feeding.Go(func() {
			for percent, err := 0, error(nil); err == nil; percent++ {
				_, err = fmt.Fprintln(input, percent%100)
			}
		})
		s.awaitText("Copying")
		s.ctl("dismiss", "--all")
		testdesk.Eventually(t, "no toast to remain", func() bool { return len(s.list()) == 0 })
		if last := s.history()[0]; last.Reason == toast.Expired {
			t.Fatalf("the toast came back, and stayed for its time: %+v", last)
		}
		testdesk.Must(t, input.Close())
		feeding.Wait()
		meter.Wait()
	}
}

func TestProgressWithADurationHidesBetweenLines(t *testing.T) {
	s := newShell(t)
	meter, input := s.startPiped("progress", "-d", "100ms")
	var last toast.ID
	for range 2 {
		_, _ = io.WriteString(input, "50\n") // The history tells.
		testdesk.Eventually(t, "a new bar to come and go", func() bool {
			history := s.history()
			return len(history) == 1 && history[0].ID != last
		})
		last = s.history()[0].ID
	}
	testdesk.Must(t, input.Close())
	if code := meter.Wait(); code != 0 || len(s.list()) != 0 || s.history()[0].ID != last {
		t.Errorf("got %d, with the toasts %+v and the history %+v", code, s.list(), s.history())
	}
}

func TestProgressNeverBreaksThePipe(t *testing.T) {
	s := newShell(t)
	wantFailure(t, s.piped("hello\n", "progress"), exitUsage, "no percentage")
	s.daemon.Stop()
	got := s.Try("bash", "-c", `seq 200000 | toastctl progress; echo "${PIPESTATUS[@]}"`)
	wantFailure(t, got, 0, "not running")
	if got.Stdout != "0 69\n" {
		t.Errorf("the pipeline ended with %q", got.Stdout)
	}
}

func TestProgressTakesWobsStyles(t *testing.T) {
	s := newShell(t, "[styles.muted]\nbackground = 'red'", "[styles.usual]\nbackground = 'blue'")
	meter, input := s.startPiped("progress", "--style", "usual", "Volume")
	awaitBackground := func(c color.RGBA) {
		testdesk.Eventually(t, fmt.Sprint("the background ", c), func() bool { return testdesk.ColorBounds(s.x.Screenshot(), c).Dx() > 100 })
	}
	s.feed(input, "40 muted\n", "Volume", 40)
	awaitBackground(color.RGBA{0xff, 0, 0, 0xff})
	s.feed(input, "150 headphones\n", "Volume", 150)
	awaitBackground(color.RGBA{0, 0, 0xff, 0xff})
	testdesk.Must(t, input.Close())
	if code := meter.Wait(); code != 0 || meter.Output() != "" {
		t.Errorf("got %d and %q", code, meter.Output())
	}
}

func TestProgressPassesOnOtherLines(t *testing.T) {
	s := newShell(t)
	const input = "sending files\r\n\n 10%\r 20%\r\nrsync: error: disk full\n# Checking\n30\nno end"
	if got := s.piped(input, "progress", "--passthrough"); got != (testdesk.Result{Stdout: "sending files\r\n\nrsync: error: disk full\nno end"}) {
		t.Errorf("got %+v", got)
	}
	if got := s.piped(input, "progress"); got != (testdesk.Result{}) {
		t.Errorf("without the flag, got %+v", got)
	}
	if got := s.Run("bash", "-c", `seq 200000 | toastctl progress --passthrough | true; echo "${PIPESTATUS[@]}"`); got != "0 0 0\n" {
		t.Errorf("when its reader left, the pipeline ended with %q", got)
	}
}
