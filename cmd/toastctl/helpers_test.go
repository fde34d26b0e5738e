package main

import (
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// shell runs the real toastctl on a desk of its own.
type shell struct {
	*testdesk.Desk
	t      *testing.T
	x      *testdesk.X11
	daemon *testdesk.Process
}

// bareShell has no bus, display or daemon.
func bareShell(t *testing.T) *shell {
	t.Parallel()
	return &shell{Desk: testdesk.New(t), t: t}
}

// newShell has a daemon on which a toast of the default duration stays.
func newShell(t *testing.T, config ...string) *shell {
	s := bareShell(t)
	s.StartBus()
	s.x = s.StartX11(testdesk.X11Options{})
	testdaemon.Configure(s.Desk, "durations.short_ms = 300000\n"+strings.Join(config, "\n"))
	s.daemon = testdaemon.Start(t, s.Desk)
	return s
}

func (s *shell) ctl(args ...string) string {
	s.t.Helper()
	return s.Run("toastctl", args...)
}

func (s *shell) piped(input string, args ...string) testdesk.Result {
	s.t.Helper()
	cmd := s.Command("toastctl", args...)
	cmd.Stdin = strings.NewReader(input)
	return s.TryCommand(cmd)
}

// startPiped returns the running command and its open input.
func (s *shell) startPiped(args ...string) (*testdesk.Process, io.WriteCloser) {
	cmd := s.Command("toastctl", args...)
	input, err := cmd.StdinPipe()
	testdesk.Must(s.t, err)
	return s.StartCommand(cmd), input
}

// fails wants an exit code, and one line of error that has some words.
func (s *shell) fails(code int, words string, args ...string) {
	s.t.Helper()
	wantFailure(s.t, s.Try("toastctl", args...), code, words)
}

func wantFailure(t *testing.T, got testdesk.Result, code int, words string) {
	t.Helper()
	if got.Code != code || !strings.Contains(got.Stderr, words) || strings.Count(got.Stderr, "\n") != 1 {
		t.Errorf("got %+v, want the code %d and one line with %q", got, code, words)
	}
}

func (s *shell) prints(want string, args ...string) {
	s.t.Helper()
	if got := s.ctl(args...); got != want {
		s.t.Errorf("toastctl %q printed\n%s\nwant\n%s", args, got, want)
	}
}

func decode[T any](t *testing.T, line string) (decoded T) {
	t.Helper()
	testdesk.Must(t, json.Unmarshal([]byte(line), &decoded))
	return decoded
}

func (s *shell) list() []toast.Record { return decode[[]toast.Record](s.t, s.ctl("list", "--json")) }

func (s *shell) history() []toast.Record {
	return decode[[]toast.Record](s.t, s.ctl("history", "--json"))
}

// awaitOne waits until the queue is one visible toast that passes a test.
func (s *shell) awaitOne(what string, passes func(toast.Record) bool) (found toast.Record) {
	s.t.Helper()
	testdesk.Eventually(s.t, what, func() bool {
		records := s.list()
		if len(records) == 1 {
			found = records[0]
		}
		return len(records) == 1 && found.Visible && passes(found)
	})
	return found
}

func (s *shell) awaitText(text string) toast.Record {
	s.t.Helper()
	return s.awaitOne("the toast "+text, func(r toast.Record) bool { return r.Text == text })
}

func (s *shell) awaitEnd(reason toast.Reason) {
	s.t.Helper()
	testdesk.Eventually(s.t, "a toast to end as "+string(reason), func() bool {
		history := s.history()
		return len(history) > 0 && history[0].Reason == reason
	})
}
