package e2e

import (
	"image/color"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestNotificationsAreOffUntilAskedFor(t *testing.T) {
	s := start(t, "")
	equal(t, "the owner", testdesk.NameOwner(s.conn, notificationsName), "")
	s.configure(patient)
	id := s.notify(notice{summary: "Served"})
	s.configure("")
	equal(t, "the owner afterwards", testdesk.NameOwner(s.conn, notificationsName), "")
	s.status().expect(t, record{"notifications": false})
	s.awaitShown(id)
}

func TestBesideAnotherNotificationDaemon(t *testing.T) {
	s := newSession(t)
	s.useX11()
	dunst := s.desk.Start("dunst")
	watcher := s.connect()
	s.eventually("dunst to start", func() bool { return testdesk.NameOwner(watcher.conn, notificationsName) != "" })
	s.startDaemon("", "--notifications")
	mentions(t, s.daemon.Output(), "is taken", "dunst (pid "+strconv.Itoa(dunst.PID()), "takes over when it exits", "--replace")
	s.show("app", "Toasts still show", nil)
	s.status().expect(t, record{"notifications": false})

	dunst.Stop()
	s.awaitStatus("notifications", true)
	s.must("DismissAllToasts")
	s.awaitShown(s.notifySend("Taken over"))
}

func TestReplaceTakesTheNameOnceFromADaemonThatAllowsIt(t *testing.T) {
	s := newSession(t)
	s.useX11()
	other := s.connect()
	take := func() {
		reply, err := other.conn.RequestName(notificationsName, dbus.NameFlagAllowReplacement|dbus.NameFlagReplaceExisting|dbus.NameFlagDoNotQueue)
		testdesk.Must(t, err)
		equal(t, "the other daemon's request", reply, dbus.RequestNameReplyPrimaryOwner)
	}
	take()
	s.startDaemon("", "--notifications", "--replace")
	s.status().expect(t, record{"notifications": true})
	take()
	s.must("Reload")
	s.status().expect(t, record{"notifications": false})
	other.close()
	s.awaitStatus("notifications", true)
}

func TestServerInformationAndCapabilities(t *testing.T) {
	s := start(t, patient)
	gdbus := func(method string) string {
		return s.desk.Run("gdbus", "call", "--session", "--dest", notificationsName, "--object-path", notificationsPath, "--method", notificationsName+"."+method)
	}
	mentions(t, gdbus("GetServerInformation"), "('toastd', ", "'1.2')")
	capabilities := gdbus("GetCapabilities")
	mentions(t, capabilities, "'actions'", "'body'", "'body-markup'", "'icon-static'", "'x-canonical-private-synchronous'", "'x-dunst-stack-tag'")
	for _, lacking := range []string{"body-hyperlinks", "body-images", "persistence", "sound"} {
		if strings.Contains(capabilities, lacking) {
			t.Errorf("the daemon claims %s", lacking)
		}
	}
}

func TestEachNotificationClosesOnceWithItsReason(t *testing.T) {
	s := start(t, patient+"[[rules]]\napp = 'chatty'\nrate_limit = '1/1h'")
	want := map[uint32]uint32{}
	open := func(app string, timeout int32, reason uint32) uint32 {
		id := s.notify(notice{app: app, summary: strconv.Itoa(len(want)), timeout: timeout})
		want[id] = reason
		return id
	}
	s.awaitClosed(open("app", brief, closedExpired), closedExpired)
	s.dismiss(open("app", 0, closedByUser))
	closed := open("app", 0, closedByCall)
	for range 2 {
		testdesk.Must(t, s.callNotifications("CloseNotification", closed).Err)
	}
	open("noisy", 0, closedOtherwise)
	s.must("SetAppEnabled", "noisy", false)
	s.awaitClosed(open("noisy", 0, closedOtherwise), closedOtherwise)
	open("chatty", 0, closedOtherwise)
	s.awaitClosed(open("chatty", 0, closedOtherwise), closedOtherwise)

	// CloseNotification cannot reach a toast that is not a notification.
	toast := s.pin("app", "A toast", nil)
	testdesk.Must(t, s.callNotifications("CloseNotification", toast).Err)
	equal(t, "toasts", len(s.list()), 2)
	s.must("SetDoNotDisturb", "priority", uint32(0))
	s.awaitClosed(open("app", 0, closedOtherwise), closedOtherwise)
	want[s.notify(notice{summary: "At shutdown", hints: options{"urgency": byte(2)}})] = closedOtherwise

	s.daemon.Stop()
	s.checkEveryToastEndedOnce()
	equal(t, "signals", len(s.heard("NotificationClosed")), 9)
	for id, reason := range want {
		s.awaitClosed(id, reason)
	}
}

func TestReplacesID(t *testing.T) {
	s := start(t, patient)
	first, second := s.notify(notice{summary: "First"}), s.notify(notice{summary: "Second"})
	equal(t, "the id", s.notify(notice{replaces: first, summary: "First, changed"}), first)
	expectTexts(t, s.list(), "First, changed", "Second")
	equal(t, "closings", s.closings(first), nil)

	// Scripts make up an id, and reuse it after it has closed.
	for _, text := range []string{"Made up", "Made up again"} {
		equal(t, "a made-up id", s.notify(notice{replaces: 2593, summary: text}), 2593)
	}
	s.dismiss(second)
	equal(t, "a closed id", s.notify(notice{replaces: second, summary: "Second again"}), second)
	expectTexts(t, s.list(), "First, changed", "Made up again", "Second again")
	testdesk.Must(t, s.callNotifications("CloseNotification", uint32(2593)).Err)
	s.awaitClosed(2593, closedByCall)

	// A made-up id that is in use is not given to anyone else.
	taken := s.pin("app", "A toast", nil) + 2
	s.notify(notice{replaces: taken, summary: "Squatter"})
	if s.notify(notice{summary: "Newcomer"}) == taken {
		t.Error("two open notifications have one id")
	}
}

func TestStackTagsAndRepeatsUpdateOneToast(t *testing.T) {
	s := start(t, patient)
	for _, tag := range []string{"x-canonical-private-synchronous", "x-dunst-stack-tag", "private-synchronous", "synchronous", "none"} {
		first := s.notify(notice{app: tag, summary: "Old", hints: options{tag: "volume"}})
		summary := "New"
		if tag == "none" {
			summary = "Old"
		}
		second := s.notify(notice{app: tag, summary: summary, hints: options{tag: "volume"}})
		s.awaitClosed(first, closedOtherwise)
		equal(t, "closings", s.closings(second), nil)
	}
	s.notify(notice{app: "synchronous", summary: "Another tag", hints: options{"synchronous": "brightness"}})
	// The two oldest have stepped aside in the full status lane.
	expectTexts(t, s.list(), "Old", "New", "New", "Another tag", "New", "New")
}

func TestNotificationTimeouts(t *testing.T) {
	s := start(t, "[durations]\nshort_ms = 100\n[notifications]\nmax_timeout_ms = 1200", "--notifications")
	for _, step := range []struct {
		notice notice
		least  time.Duration
	}{
		{notice{summary: "Never expires", timeout: 0}, 1200 * time.Millisecond},
		{notice{summary: "A day", timeout: 86_400_000}, 1200 * time.Millisecond},
		{notice{summary: "Ten", body: "letters", timeout: -1}, 600 * time.Millisecond},
		{notice{summary: "!", timeout: -1, hints: options{"urgency": byte(2)}}, 1200 * time.Millisecond},
	} {
		begun := time.Now()
		s.awaitClosed(s.notify(step.notice), closedExpired)
		notBefore(t, step.notice.summary+" closed", begun, step.least)
	}
}

func TestNotificationsShareTheQueueAndHistory(t *testing.T) {
	s := start(t, patient+"[queue]\nmax_per_app = 2")
	s.show("app", "A toast", nil)
	s.notify(notice{app: "low", summary: "Low", hints: options{"urgency": byte(0), "transient": true}})
	s.notify(notice{app: "app", summary: "Normal", hints: options{"urgency": byte(1)}})
	s.awaitShown(s.notify(notice{app: "battery", summary: "Critical", hints: options{"urgency": byte(2)}}))
	refused(t, s.tryNotify(notice{app: "app", summary: "One too many"}).Err, queueFull)
	expectTexts(t, s.list(), "Critical", "A toast", "Normal", "Low")
	s.must("DismissAllToasts")
	expectTexts(t, s.history(), "Normal", "A toast", "Critical")
}

func TestNotificationPictures(t *testing.T) {
	s := start(t, patient)
	s.installIcon("hicolor", red)
	s.desk.WriteFile("data/applications/org.example.App.desktop", "[Desktop Entry]\nName=Example\nIcon=example\n")
	file := s.desk.WriteFile("my pictures/green.png", string(swatch(t, 8, 8, green)))
	for _, step := range []struct {
		icon  string
		hints options
		want  color.RGBA
	}{
		{"example", nil, red},
		{file, nil, green},
		{"", options{"desktop-entry": "org.example.App"}, red},
		{"file://" + strings.ReplaceAll(file, " ", "%20"), nil, green},
		{"", options{"desktop-entry": "org.example.App.desktop"}, red},
		{"example", options{"image-data": rawSwatch(purple), "image-path": file}, purple},
		{"example", options{"image-path": file}, green},
		{"", options{"image_data": rawSwatch(purple)}, purple},
		{"", options{"image_path": "example"}, red},
		{"", options{"icon_data": rawSwatch(purple)}, purple},
		{file, options{"icon_data": rawSwatch(purple)}, green},
		{"example", options{"image-path": s.path("missing.png")}, red},
	} {
		s.notify(notice{app: "app", replaces: 1000, summary: "Picture", icon: step.icon, hints: step.hints})
		s.awaitIcon(step.want)
	}
}
