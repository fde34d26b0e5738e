package e2e

import (
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestRulesSetOptions(t *testing.T) {
	s := start(t, `
[[rules]]
app = "build-*"
set = { background = "`+hex(green)+`", title = "Build" }

[[rules]]
app = "build-*"
text = "(?i)failed"
set = { background = "`+hex(red)+`", priority = "high" }

[[rules]]
priority = "low"
set = { duration = 100 }
`)
	s.show("build-web", "Passed", painted(purple))
	s.awaitPill(green)
	s.show("build-api", "FAILED", nil)
	s.awaitPill(red)
	s.pin("builder", "Failed", nil)
	s.list()[0].expect(t, record{"title": "Build", "priority": "high"})
	s.list()[2].expect(t, record{"title": "", "priority": "normal"})
	s.must("DismissAllToasts")
	s.awaitHidden(s.pin("app", "Low", options{"priority": "low"}), "expired")
}

func TestRulesDropAndKeepTheNewest(t *testing.T) {
	s := start(t, "[[rules]]\ntext = 'sale'\ndrop = true\n[[rules]]\napp = 'music'\nkeep_newest = true")
	visible := s.show("app", "Visible", nil)
	inText, inTitle := s.pin("shop", "Big sale", nil), s.pin("shop", "Buy", options{"title": "A sale"})
	first := s.pin("music", "Track 1", nil)
	s.pin("music", "Track 2", nil)
	s.expectEvents(event{visible, shown}, event{inText, "suppressed"}, event{inTitle, "suppressed"}, event{first, "suppressed"})
	expectTexts(t, s.list(), "Visible", "Track 2")

	// An update that is dropped does not leave its old text on screen.
	equal(t, "the update's id", s.enqueue(toast{"app", "Visible", "On sale", forever, nil}), visible)
	s.awaitHidden(visible, "suppressed")
}

func TestRateLimit(t *testing.T) {
	s := start(t, "[[rules]]\napp = 'chat*'\nrate_limit = '3/1h'\n[[rules]]\napp = 'ticker'\nrate_limit = '1/500ms'")
	for i := range 3 {
		s.pin("chat", strconv.Itoa(i), nil)
	}
	refused(t, s.try(toast{"chat", "", "Fourth", short, nil}), rateLimited, `"chat"`, "3 toasts", "next is allowed")
	s.pin("chat", "2", options{"title": "An update"})
	s.pin("chat2", "Another app", nil)
	s.must("CancelAllToasts", "chat")
	refused(t, s.try(toast{"chat", "", "Fourth", short, nil}), rateLimited)

	begun := time.Now()
	s.pin("ticker", "Tick", nil)
	s.eventually("the limit to lapse", func() bool { return s.try(toast{"ticker", "", "Tock", short, nil}) == nil })
	notBefore(t, "the limit lapsed", begun, 500*time.Millisecond)
}

func TestSystemCallersAreKnownByTheirExecutable(t *testing.T) {
	s := newSession(t)
	s.useX11()
	// The config may name a program through a link.
	program, err := exec.LookPath("dbus-send")
	testdesk.Must(t, err)
	testdesk.Must(t, os.Symlink(program, s.path("volume-keys")))
	const limited = "[[rules]]\nrate_limit = '50/1h'\n"
	s.startDaemon(limited + "[queue]\nsystem_callers = ['" + s.path("volume-keys") + "']")
	volumeKey := func(token string) testdesk.Result {
		return s.desk.Try("dbus-send", dbusSend("--print-reply", "EnqueueToastWithOptions", "string:system", "string:"+token,
			"string:Volume", "int32:300000", "dict:string:string:priority,high,background,"+hex(red))...)
	}
	for i := range 50 {
		s.pin("system", strconv.Itoa(i), nil)
	}
	refused(t, s.try(toast{"system", "", "Impostor", short, high}), rateLimited)
	equal(t, "past the cap and the rate limit", volumeKey("first").Stderr, "")
	s.awaitPill(red)

	s.must("SetAppEnabled", "system", false)
	equal(t, "past the block", volumeKey("second").Stderr, "")
	expectTexts(t, s.list(), "Volume", "Volume")
	refused(t, s.try(toast{"system", "", "Impostor", short, high}), blocked)

	// A connection that has been judged is judged again under a new config.
	self, err := os.Executable()
	testdesk.Must(t, err)
	s.configure(limited + "[queue]\nsystem_callers = ['" + self + "']")
	s.pin("system", "Promoted", nil)
	mentions(t, volumeKey("third").Stderr, blocked)
}

func TestALaterRuleUndoesADrop(t *testing.T) {
	s := start(t, "[[rules]]\ndrop = true\n[[rules]]\napp = 'spotify'\ndrop = false")
	s.pin("shop", "Sale", nil)
	s.pin("Spotify", "Track", nil)
	expectTexts(t, s.list(), "Track")
}

func TestRulesTellLanesCategoriesAndNotificationsApart(t *testing.T) {
	s := start(t, patient+`
[[rules]]
notification = true
lane = "message"
set.title = "Notification"

[[rules]]
category = "im.*"
history = false
set.title = "Chat"

[[rules]]
lane = "status"
set.title = "Level"
`)
	s.pin("app", "toast", nil)
	s.notify(notice{summary: "mail", hints: options{"category": "email.arrived"}})
	s.notify(notice{summary: "chat", hints: options{"category": "im.received"}})
	s.notify(notice{summary: "value", hints: options{"value": 40}})
	s.notify(notice{summary: "tag", hints: options{"x-dunst-stack-tag": "volume"}})
	titles := map[any]any{}
	for _, toast := range s.list() {
		titles[toast["text"]] = toast["title"]
	}
	equal(t, "the titles", titles, map[any]any{"toast": "", "mail": "Notification", "chat": "Chat", "value": "Level", "tag": "Level"})

	s.must("DismissAllToasts")
	remembered := map[any]bool{}
	for _, toast := range s.history() {
		remembered[toast["text"]] = true
	}
	if !remembered["mail"] || remembered["chat"] {
		t.Errorf("the history has %v", remembered)
	}
}
