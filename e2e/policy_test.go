package e2e

import (
	"fmt"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const policyFile = "state/toastd/policy.json"

func (s *session) readFile(name string) string {
	s.t.Helper()
	data, err := os.ReadFile(s.path(name))
	testdesk.Must(s.t, err)
	return string(data)
}

func TestBlockingAnAppRemovesAndRefusesItsToasts(t *testing.T) {
	s := start(t, "")
	visible, waiting, other := s.show("noisy", "One", nil), s.pin("noisy", "Two", owned), s.pin("other", "Three", nil)
	// The refusal must not overtake the slow call before it.
	s.send("SetAppEnabled", "noisy", false)
	refused(t, s.try(toast{"noisy", "", "Text", short, high}), blocked, `"noisy"`, "unblock")
	s.expectEvents(event{visible, shown}, event{visible, "blocked"}, event{waiting, "blocked"}, event{other, shown})

	s.restart()
	refused(t, s.try(toast{"noisy", "", "Text", short, nil}), blocked)
	s.must("SetAppEnabled", "noisy", true)
	s.show("noisy", "Back", nil)
	equal(t, "apps with settings", len(s.records("ListAppPolicies")), 0)
}

func TestTheUsersPriorityWinsOverTheApps(t *testing.T) {
	s := start(t, "")
	s.must("SetAppPolicy", "pushy", options{"priority": "low"})
	s.must("SetAppPolicy", "alarm", options{"priority": "high"})
	s.show("app", "Visible", nil)
	s.pin("pushy", "Advert", high)
	s.pin("app", "Normal", nil)
	s.show("alarm", "Wake up", nil)
	expectTexts(t, s.list(), "Wake up", "Visible", "Normal", "Advert")

	refused(t, s.call("SetAppPolicy", "alarm", options{"private": true, "priority": "top"}).Err, invalidArgs, "priority", "top")
	refused(t, s.call("SetAppPolicy", "alarm", options{"privat": true}).Err, invalidArgs, `"private"`)
	refused(t, s.call("SetAppEnabled", "", false).Err, invalidArgs, "app")
	equal(t, "the policy", s.records("ListAppPolicies")[0],
		record{"app": "alarm", "enabled": true, "priority": "high", "over-fullscreen": true, "private": false})
}

func TestAPrivateAppsTextStaysOutOfListsAndHistory(t *testing.T) {
	s := start(t, "", "--notifications")
	secret := toast{"bank", "", "Code 1234", forever, options{"title": "Bank"}}
	s.dismiss(s.enqueue(secret))
	s.must("SetAppPolicy", "bank", options{"private": true})
	id := s.enqueue(secret)
	equal(t, "there is text on screen", s.ink(s.awaitPill(darkPill)).Empty(), false)
	concealed := record{"app": "bank", "text": "", "title": "", "private": true}
	s.list()[0].expect(t, concealed)
	s.dismiss(id)
	// A notification that replaces another app's is listed under that app.
	s.notify(notice{app: "bank", replaces: s.notify(notice{app: "other", summary: "Public"}), summary: "Code 1234"})
	s.must("DismissAllToasts")

	s.must("SetAppPolicy", "bank", options{"private": false})
	expectTexts(t, s.history(), "", "", "")
	s.history()[2].expect(t, concealed)
}

func TestSIGKILLLeavesTheOldPolicyOrTheNew(t *testing.T) {
	s := start(t, "")
	saved := 0
	for round := range 6 {
		s.must("SetAppEnabled", fmt.Sprintf("app%03d", saved), false)
		saved++
		// The kill lands at once, and then at different points among unanswered saves.
		for i := range 10 * round {
			s.send("SetAppEnabled", fmt.Sprintf("app%03d", saved+i), false)
		}
		time.Sleep(time.Duration(round) * 3 * time.Millisecond)
		s.daemon.Signal(syscall.SIGKILL)
		s.daemon.Wait()
		s.restart()

		apps := s.records("ListAppPolicies")
		if len(apps) < saved {
			t.Fatalf("%d apps are blocked, but %d saves were answered", len(apps), saved)
		}
		for i, app := range apps {
			app.expect(t, record{"app": fmt.Sprintf("app%03d", i), "enabled": false})
		}
		saved = len(apps)
	}
}

func TestAPolicyFileThatCannotBeReadIsKeptAndReported(t *testing.T) {
	t.Parallel()
	for name, file := range map[string]struct{ content, fault string }{
		"corrupt": {`{"version": 1, "apps": {"noisy": {"blo`, "JSON"},
		"newer":   {`{"version": 99, "apps": {}}`, "newer toastd"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSession(t)
			s.useX11()
			path := s.desk.WriteFile(policyFile, file.content)
			s.startDaemon("")
			mentions(t, s.daemon.Output(), path, file.fault)
			s.must("DismissAllToasts")
			mentions(t, s.history()[0]["text"].(string), file.fault)
			s.show("app", "Toasts still show", nil)

			refused(t, s.call("SetAppEnabled", "app", false).Err, failed, path, file.fault)
			refused(t, s.call("SetDoNotDisturb", "on", uint32(0)).Err, failed, path)
			refused(t, s.call("ImportPolicy", `{"version": 1}`).Err, failed, path)
			refused(t, s.call("ExportPolicy").Err, failed, path)
			expectTexts(t, s.list(), "Toasts still show")
			equal(t, "the file", s.readFile(policyFile), file.content)

			testdesk.Must(t, os.Remove(path))
			s.must("SetAppEnabled", "app", false)
			mentions(t, s.readFile(policyFile), `"blocked": true`)
		})
	}
}

func TestExportAndImport(t *testing.T) {
	s := start(t, "")
	s.must("SetAppEnabled", "noisy", false)
	s.must("SetAppPolicy", "bank", options{"private": true, "priority": "high", "over-fullscreen": false})
	s.must("SetDoNotDisturb", "priority", uint32(0))
	backup, apps := ask[string](s.client, "ExportPolicy"), s.records("ListAppPolicies")

	s.must("ImportPolicy", `{"version": 1}`)
	id := s.show("noisy", "Allowed", high)
	refused(t, s.call("ImportPolicy", backup[:len(backup)/2]).Err, invalidArgs, "json")
	refused(t, s.call("ImportPolicy", `{"version": 2}`).Err, invalidArgs, "newer")
	equal(t, "apps with settings", len(s.records("ListAppPolicies")), 0)

	s.must("ImportPolicy", backup)
	s.awaitHidden(id, "blocked")
	s.restart()
	equal(t, "the apps", s.records("ListAppPolicies"), apps)
	s.status().expect(t, record{"dnd": "priority"})
}
