package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func (c *client) missed() []record { c.t.Helper(); return c.records("GetMissed") }

func (s *session) historyFile() string {
	return filepath.Join(s.desk.Getenv("XDG_RUNTIME_DIR"), "toastd", "history.json")
}

func (s *session) awaitSaved(text string) {
	s.t.Helper()
	s.eventually(text+" to be saved", func() bool {
		saved, _ := os.ReadFile(s.historyFile()) // It is not there at first.
		return strings.Contains(string(saved), text)
	})
}

// awaitOnScreen waits until the first toast that is on screen has a text.
func (s *session) awaitOnScreen(text string) {
	s.t.Helper()
	s.eventually(text, func() bool {
		listed := s.list()
		return len(listed) > 0 && listed[0]["visible"] == true && strings.HasPrefix(listed[0]["text"].(string), text)
	})
}

func TestWhatDoNotDisturbKeptAwayWaits(t *testing.T) {
	s := start(t, "[durations]\nlong_ms = 300000")
	watch := s.desk.Start("toastctl", "watch", "--json")
	watch.AwaitOutput(`"missed":0`)
	mentions(t, s.desk.Run("toastctl", "dnd", "toggle", "--mode", "priority"), "priority")
	s.pin("Mail", "One", nil)
	s.pin("Chat", "Two", nil)
	s.pin("job", "Bar", options{"progress": 5})
	s.dismiss(s.show("volume", "Key", options{"delivery": "immediate"}))
	watch.AwaitOutput(`"missed":2`)
	equal(t, "the changes of Missed", s.changesOf("Missed"), []any{uint32(0), uint32(1), uint32(2)})
	mentions(t, s.desk.Run("toastctl", "status", "--json"), `"missed":2`)
	expectTexts(t, s.missed(), "One", "Two")
	expectTexts(t, s.history(), "Bar", "Two", "One")

	s.desk.Run("toastctl", "dnd", "toggle")
	s.awaitOnScreen("2 missed from Mail and Chat\nTo see them: toastctl missed --show")
	s.desk.Run("toastctl", "missed", "--show")
	s.awaitOnScreen("One")
	expectTexts(t, s.list(), "One", "Two")
	equal(t, "what is still missed", s.desk.Run("toastctl", "missed", "--json"), "[]\n")
}

func TestAnAssuredToastWaitsForTheUser(t *testing.T) {
	s := start(t, "")
	monitor := s.desk.StartIdleMonitor()
	monitor.AwaitWatch(2 * time.Minute)
	s.awaitHidden(s.enqueue(toast{"make", "", "Ran out", brief, options{"delivery": "assured"}}), "expired")
	monitor.SetIdleFor(2 * time.Minute)
	s.awaitStatus("missed", uint32(1))
	waiting := s.pin("make", "Waited", options{"delivery": "assured"})
	s.awaitHidden(s.enqueue(toast{"app", "", "Normal", brief, nil}), "expired")
	equal(t, "shown to nobody", s.wasShown(waiting), false)
	monitor.SetIdleFor(0)
	s.awaitShown(waiting)
	expectTexts(t, s.missed(), "Ran out")
}

func TestTheHistoryAndWhatWasWaitingOutliveTheDaemon(t *testing.T) {
	t.Parallel()
	for name, restart := range map[string]func(*session){
		"restart": (*session).restart,
		"replace": func(s *session) {
			old := s.daemon
			s.startDaemon("", "--replace")
			old.Wait()
		},
		"crash": func(s *session) {
			s.awaitSaved("Waiting")
			s.daemon.Signal(syscall.SIGKILL)
			s.daemon.Wait()
			s.awaitNoDaemon()
			s.startDaemon("")
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t, "")
			s.must("SetAppPolicy", "bank", options{"private": true})
			s.dismiss(s.show("app", "Read", nil))
			s.lock()
			s.enqueue(toast{"bank", "", "hunter2", short, nil})
			s.pin("app", "Waiting", nil)
			restart(s)
			s.awaitStatus("missed", uint32(2))
			expectTexts(t, s.missed(), "", "Waiting")
			expectTexts(t, s.history(), "Waiting", "", "Read")

			s.awaitSaved("Waiting")
			saved := s.desk.Run("cat", s.historyFile())
			equal(t, "a private app's words are saved", strings.Contains(saved, "hunter2"), false)
			equal(t, "the file's mode", s.desk.Run("stat", "--format", "%a", s.historyFile()), "600\n")
			s.desk.Run("toastctl", "missed", "--clear")
			s.restart()
			expectTexts(t, s.missed())
			equal(t, "toasts in the history", len(s.history()), 3)
		})
	}
}

func TestASavedHistoryThatCannotBeReadIsReported(t *testing.T) {
	t.Parallel()
	for cause, saved := range map[string]string{"damaged": `{"version": 1, "toasts": [{"id"`, "newer toastd": `{"version": 2}`} {
		t.Run(cause, func(t *testing.T) {
			s := newSession(t)
			s.useX11()
			testdesk.Must(t, os.MkdirAll(filepath.Dir(s.historyFile()), 0o700))
			testdesk.Must(t, os.WriteFile(s.historyFile(), []byte(saved), 0o600))
			s.startDaemon("")
			s.awaitOnScreen(s.historyFile())
			mentions(t, s.desk.Run("toastctl", "read"), "history was not loaded", cause)
			equal(t, "the file that was kept", s.desk.Run("cat", s.historyFile()+".unread"), saved)
		})
	}
}

func TestReadPrintsTheWholeTextAndTheLinks(t *testing.T) {
	s := start(t, "", "--notifications")
	equal(t, "the exit code with no message", s.desk.Try("toastctl", "read").Code, 1)
	whole := strings.Repeat("A long\tline\n", 1000) + "The end"
	s.dismiss(s.pin("app", "Title", nil))
	s.dismiss(s.enqueue(toast{"app", "", whole, forever, options{"title": "Log"}}))
	s.dismiss(s.pin("volume", "Bar", options{"progress": 5}))
	equal(t, "the whole text is printed", s.desk.Run("toastctl", "read") == "Log\n"+whole+"\n", true)

	body := `<a href="https://example.org/a?b=1&amp;c=2">Review</a> or see https://example.net/log.`
	s.awaitClosed(s.notify(notice{summary: "Build", body: body, timeout: brief}), closedExpired)
	s.restart()
	equal(t, "the links", s.desk.Run("toastctl", "read", "--urls"), "https://example.org/a?b=1&c=2\nhttps://example.net/log\n")
}

func TestReplayBackWalksThroughTheMessages(t *testing.T) {
	s := start(t, "[durations]\nlong_ms = 300000")
	s.dismiss(s.pin("app", "One", nil))
	s.dismiss(s.pin("volume", "Bar", options{"progress": 5}))
	s.dismiss(s.pin("app", "Two", nil))
	s.dismiss(s.pin("brightness", "Bar", options{"progress": 5}))
	for _, text := range []string{"Two", "One"} {
		s.desk.Run("toastctl", "replay", "--back")
		s.awaitOnScreen(text)
		expectTexts(t, s.list(), text)
	}
	mentions(t, s.desk.Try("toastctl", "replay", "--back").Stderr, "no earlier message")
}
