package e2e

import (
	"fmt"
	"testing"
)

const notFound = toastName + ".Error.NotFound"

// ctlFails wants toastctl to answer no, in words that say why.
func (s *session) ctlFails(words string, args ...string) {
	s.t.Helper()
	result := s.desk.Try("toastctl", args...)
	equal(s.t, fmt.Sprint("the exit code of toastctl ", args), result.Code, 1)
	mentions(s.t, result.Stderr, words)
}

func TestInvokeAnswersNotifySend(t *testing.T) {
	s := start(t, patient)
	s.ctlFails("no notification on screen has actions", "invoke")
	sender := s.desk.Start("notify-send", "-t", "0", "--action", "default=Open", "--action", "later=Remind me", "Meeting")
	s.awaitVisible("Meeting")
	id := s.list()[0]["id"].(uint32)
	mentions(t, s.desk.Run("toastctl", "list"), "ACTIONS", "default (Open), later (Remind me)")
	mentions(t, s.desk.Run("toastctl", "list", "--json"), `"actions":[{"key":"default","label":"Open"},{"key":"later","label":"Remind me"}]`)
	s.ctlFails(`it has "default", "later"`, "invoke", "never")
	equal(t, "the answer", s.desk.Run("toastctl", "invoke", "--json", "later"), fmt.Sprintf(`{"id":%d,"action":"later"}`+"\n", id))
	equal(t, "notify-send's exit code", sender.Wait(), 0)
	mentions(t, sender.Output(), "later")
	s.ctlFails("no open notification", "invoke", fmt.Sprint(id))
}

func TestAnActionIsSignalledAndThenClosesUnlessResident(t *testing.T) {
	s := start(t, patient)
	actions := []string{"default", "Open", "0", "Reply", "odd one out"}
	plain := s.notify(notice{summary: "Plain", actions: actions})
	s.notify(notice{replaces: 7, summary: "Resident", actions: actions, hints: options{"resident": true}})
	without := s.notify(notice{summary: "Without actions"})
	s.awaitShown(plain)
	refused(t, s.call("InvokeAction", without, "").Err, notFound, "has no actions")
	refused(t, s.call("InvokeAction", plain, "odd one out").Err, notFound, `"default", "0"`)

	// A waiting one is reached by its id, even one that its sender made up.
	s.desk.Run("toastctl", "invoke", "7", "0")
	s.desk.Run("toastctl", "invoke")
	s.awaitClosed(plain, closedByUser)
	equal(t, "the signals", s.heard("ActionInvoked", "NotificationClosed"), [][]any{{uint32(7), "0"}, {plain, "default"}, {plain, closedByUser}})
	expectTexts(t, s.list(), "Resident", "Without actions")
	s.history()[0].expect(t, record{"reason": "dismissed", "actions": nil})
	mentions(t, s.desk.Run("gdbus", "introspect", "--session", "--dest", notificationsName, "--object-path", notificationsPath), "ActionInvoked(u id")
}

func TestAPrivateAppsLabelsAreNotListed(t *testing.T) {
	s := start(t, patient)
	s.must("SetAppPolicy", "bank", options{"private": true})
	s.notify(notice{app: "bank", summary: "Secret", actions: []string{"default", "Pay Ann"}})
	mentions(t, s.desk.Run("toastctl", "list", "--json"), `"actions":[{"key":"default","label":""}]`)
}

// This is what Chromium sends for a page. The real one is tested in e2e/desktops.
func TestAWebPageCannotJumpTheQueue(t *testing.T) {
	s := start(t, patient)
	s.show("app", "Being read", nil)
	page := notice{
		summary: "Ann", body: "Lunch?", actions: []string{"default", "Activate", "settings", "Settings"},
		hints: options{"urgency": uint32(2), "desktop-entry": "chromium", "x-kde-origin-name": "chat.example"},
	}
	s.notify(page)
	s.list()[1].expect(t, record{"title": "Ann · chat.example", "text": "Lunch?", "priority": "normal"})
}

func TestReplay(t *testing.T) {
	s := start(t, "[durations]\nlong_ms = 300000")
	s.ctlFails("the history is empty", "replay")
	first := s.show("app", "First", painted(red).and(owned))
	s.dismiss(first)
	s.must("SetDoNotDisturb", "on", uint32(0))
	s.pin("app", "Suppressed", painted(green))
	s.awaitEmpty(0)

	s.desk.Run("toastctl", "replay")
	s.awaitPill(green)
	s.must("DismissAllToasts")
	s.must("SetDoNotDisturb", "off", uint32(0))
	s.show("other", "In the way", nil)
	s.desk.Run("toastctl", "replay", fmt.Sprint(first))
	s.awaitPill(red)
	s.list()[0].expect(t, record{"app": "app", "text": "First", "owned": false})
	expectTexts(t, s.history(), "Suppressed", "First")

	s.ctlFails("no toast in the history has the id 5", "replay", "5")
	s.must("SetAppPolicy", "app", options{"private": true})
	s.ctlFails("is private", "replay")
}
