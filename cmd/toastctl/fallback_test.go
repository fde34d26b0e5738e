package main

import (
	"io"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestShowAndProgressFallBackOnlyWhenAsked(t *testing.T) {
	s := bareShell(t)
	s.StartBus()
	s.StartX11(testdesk.X11Options{})
	s.fails(exitUnavailable, "neither is a notification server", "show", "--fallback", "hello")
	dunst := s.StartDunst()
	awaitCount := func(want string) {
		t.Helper()
		testdesk.Eventually(t, want+" notifications", func() bool { return s.Run("dunstctl", "count", "displayed") == want+"\n" })
	}
	s.fails(exitUnavailable, "not running", "show", "hello")
	wantFailure(t, s.piped("50\n", "progress"), exitUnavailable, "not running")
	s.fails(exitUsage, "--progress", "show", "--fallback", "--progress", "0.7")

	for _, level := range []string{"1/10", "7/10"} {
		s.prints("", "show", "--fallback", "--token", "job", "-d", "5m", "-u", "critical", "-p", level, "--icon", "folder", "\x1b[1mbold\x1b[0m")
	}
	for _, line := range []string{"summary: 'bold'", "progress: 70", "urgency: CRITICAL"} {
		dunst.AwaitOutput(line)
	}
	awaitCount("1")
	s.ctl("cancel", "job")
	awaitCount("0")
	s.ctl("show", "--fallback", "--wait", "-d", "100ms", "brief")

	meter, input := s.startPiped("progress", "--fallback", "Copying")
	_, _ = io.WriteString(input, "42\n") // dunst tells.
	dunst.AwaitOutput("progress: 42")
	meter.Signal(syscall.SIGINT)
	meter.Wait()
	awaitCount("0")
	if got := s.piped("99\n", "progress", "--fallback"); got != (testdesk.Result{}) {
		t.Errorf("got %+v", got)
	}
	dunst.AwaitOutput("progress: 99")
}
