package e2e

import (
	"image"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// typo is a config that asks for notifications, and has a fault on its fourth line.
const typo = "[notifications]\nenabled = true\n[window]\nraduis = 4\n"

func (s *session) expectToRunOnTheDefaultsUntilTheTypoIsFixed() {
	s.t.Helper()
	s.awaitPill(darkPill)
	complaint := s.list()[0]
	complaint.expect(s.t, record{"app": "toastd", "title": "Config not loaded: running on the defaults"})
	mentions(s.t, complaint["text"].(string), "config.toml:4", `"radius"`)
	s.notify(notice{summary: "Served"})

	testdaemon.Configure(s.desk, patient+themed(green))
	s.awaitPill(green)
	expectTexts(s.t, s.list(), "Served")
}

func TestStartedByTheBusABadConfigMeansTheDefaults(t *testing.T) {
	t.Parallel()
	s := &session{t: t, desk: testdesk.New(t), scale: 1}
	s.useX11()
	testdaemon.Configure(s.desk, typo)
	program, err := exec.LookPath("toastd")
	testdesk.Must(t, err)
	s.desk.WriteFile("services/"+toastName+".service", "[D-BUS Service]\nName="+toastName+"\nExec="+program+"\n")
	s.desk.StartBus(s.path("services"))
	s.desk.Run("toastctl", "start") // As the autostart entry does.
	s.client = s.connect()
	s.eventually("the notifications' name", func() bool { return testdesk.NameOwner(s.conn, notificationsName) != "" })
	s.expectToRunOnTheDefaultsUntilTheTypoIsFixed()
}

func TestStartedBySystemdABadConfigMeansTheDefaults(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.desk.Setenv("NOTIFY_SOCKET", s.path("notify"))
	s.startDaemon(typo)
	s.expectToRunOnTheDefaultsUntilTheTypoIsFixed()
}

func TestStartedByHandABadConfigIsAnError(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	testdaemon.Configure(desk, typo)
	// A terminal that the bus started passes this on to its shell.
	desk.Setenv("DBUS_STARTER_BUS_TYPE", "session")
	equal(t, "the check's exit code", desk.Try("toastd", "--check-config").Code, exitConfig)
	equal(t, "the exit code in a terminal", desk.Try("script", "--return", "--command", "exec toastd", os.DevNull).Code, exitConfig)
}

func TestWarningsAreGivenByTheCheckAndOnLoading(t *testing.T) {
	s := start(t, "[[rules]]\nset.duration = '0'\n")
	const warning = "config.toml:2: rules.set.duration: 0 is the short duration"
	s.daemon.AwaitOutput(warning)
	if check := s.desk.Try("toastd", "--check-config"); check.Code != 0 || !strings.Contains(check.Stderr, warning) {
		t.Errorf("the check gave %+v", check)
	}
}

func TestSavingAnIncludedFileRestylesAVisibleToast(t *testing.T) {
	s := start(t, "include = ['~/.cache/wal/toastd.toml']")
	s.show("app", "Text", nil)
	s.awaitPill(darkPill)
	s.desk.WriteFile("home/.cache/wal/toastd.toml", themed(green))
	s.awaitPill(green)

	// toastd's own toast names the file at fault, and has the theme's border.
	s.desk.WriteFile("home/.cache/wal/toastd.toml", themed(green)+"frame_color = '"+hex(purple)+"'\n[window]\nborder_width = 5\nradius = 0")
	s.awaitBorderOf(5)
	s.must("DismissAllToasts")
	s.awaitGone(purple)
	s.desk.WriteFile("home/.cache/wal/toastd.toml", "\n[theme")
	s.awaitBorderOf(5)
	mentions(t, s.list()[0]["text"].(string), "wal/toastd.toml:2")
}

// awaitBorderOf waits for a purple border round a green toast.
func (s *session) awaitBorderOf(width int) {
	s.t.Helper()
	s.awaitColor(0, purple, "a border", func(border image.Rectangle) bool {
		return !border.Empty() && border.Inset(width) == testdesk.ColorBounds(s.lastShot, green)
	})
}

func TestALayoutShowsTheAppsName(t *testing.T) {
	s := start(t, patient+`[layouts]
default = '{"column": [{"text": "{app}", "background": "`+hex(red)+`"}], "align": "start"}'`)
	s.notify(notice{app: "Mail", summary: "Text"})
	narrow := s.awaitColor(0, red, "the name", func(name image.Rectangle) bool { return !name.Empty() })
	s.must("DismissAllToasts")
	s.show("A name that is much longer", "Text", nil)
	s.awaitColor(0, red, "a longer name", func(name image.Rectangle) bool { return name.Dx() > 3*narrow.Dx() })
}
