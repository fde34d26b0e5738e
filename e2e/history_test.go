package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestListAndDismiss(t *testing.T) {
	s := start(t, "")
	before := time.Now().UnixMilli()
	first := s.show("app", "One", options{"title": "Title", "progress": 5, "lane": "message", "owned": true})
	second, third, fourth := s.pin("app", "Two", nil), s.pin("app", "Three", nil), s.pin("app", "Four", nil)
	listed := s.list()
	listed[0].expect(t, record{
		"id": first, "app": "app", "token": "One", "title": "Title", "text": "One", "progress": uint32(5),
		"priority": "normal", "lane": "message", "owned": true, "visible": true, "shown": true,
	})
	listed[1].expect(t, record{"id": second, "owned": false, "visible": false, "shown": false})
	if at := listed[0]["time"].(int64); at < before || at > time.Now().UnixMilli() {
		t.Errorf("the toast came at %d, and the test began at %d", at, before)
	}

	s.dismiss(third)
	equal(t, "found again", ask[bool](s.client, "DismissToast", third), false)
	equal(t, "visible toasts", ask[uint32](s.connect(), "DismissVisibleToasts"), 1)
	s.awaitShown(second)
	equal(t, "all toasts", ask[uint32](s.client, "DismissAllToasts"), 2)
	s.expectEvents(event{first, shown}, event{third, "dismissed"}, event{first, "dismissed"},
		event{second, shown}, event{second, "dismissed"}, event{fourth, "dismissed"})
	s.awaitEmpty(0)
}

func TestHistoryIsBounded(t *testing.T) {
	s := start(t, "[queue]\nhistory = 3")
	for i := range 5 {
		s.dismiss(s.pin("app", strconv.Itoa(i), nil))
	}
	expectTexts(t, s.history(), "4", "3", "2")
	s.history()[0].expect(t, record{"reason": "dismissed", "visible": false})

	// A progress stream that is suppressed takes one place.
	s.must("SetDoNotDisturb", "on", uint32(0))
	for i := range 10 {
		s.enqueue(toast{"app", "copy", "Copying " + strconv.Itoa(i), short, options{"progress": i}})
	}
	expectTexts(t, s.history(), "Copying 9", "4", "3")

	s.enqueue(toast{"app", "", strings.Repeat("語", 20_000), short, nil})
	s.configure("[queue]\nhistory = 1")
	expectTexts(t, s.history(), strings.Repeat("語", 4096/3))
	s.must("ClearHistory")
	expectTexts(t, s.history())
}

func TestTextIsNeverLoggedAndIsSavedOnlyForTheLogin(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.startDaemon("[[rules]]\napp = 'dropped'\ndrop = true", "--notifications", "--log-level", "debug")
	const secret = "hunter2"
	say := func(app string, o options) uint32 {
		return s.enqueue(toast{app, "", secret, brief, o.and(options{"title": secret})})
	}
	s.must("SetAppEnabled", "blocked", false)
	refused(t, s.try(toast{"blocked", "", secret, short, nil}), blocked)
	refused(t, s.try(toast{"app", "", secret, 5, nil}), invalidArgs)
	say("dropped", options{})
	s.awaitHidden(say("app", options{"view": swatch(t, 64, 64, red)[:50]}), "error")
	s.awaitHidden(say("app\nlevel=ERROR msg=forged", options{"icon": "no-such-icon", "output": "NO-SUCH-1"}), "expired")
	s.awaitClosed(s.notify(notice{summary: secret, body: "<b>" + secret, icon: "/no/such.png", timeout: brief}), closedExpired)
	s.must("SetAppEnabled", "blocked", true)
	s.daemon.Stop()

	log := s.daemon.Output()
	mentions(t, log, "msg=shown", "cannot show a toast", "no-such-icon", "NO-SUCH-1")
	if strings.Contains(log, secret) || strings.Contains(log, "\nlevel=ERROR msg=forged") {
		t.Errorf("the log has a sender's text:\n%s", log)
	}
	testdesk.Must(t, filepath.WalkDir(s.desk.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || path == s.historyFile() {
			return err
		}
		data, err := os.ReadFile(path)
		if strings.Contains(string(data), secret) {
			t.Errorf("%s has a sender's text", path)
		}
		return err
	}))
}
