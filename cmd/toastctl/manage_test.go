package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

var timeOfDay = regexp.MustCompile(`(\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d`)

// table is a command's output with single blanks, and T for each time.
func (s *shell) table(args ...string) string {
	return regexp.MustCompile(` +`).ReplaceAllString(timeOfDay.ReplaceAllString(s.ctl(args...), "T"), " ")
}

func (s *shell) wantTable(want string, args ...string) {
	s.t.Helper()
	if got := s.table(args...); got != want {
		s.t.Errorf("toastctl %q printed\n%s\nwant\n%s", args, got, want)
	}
}

func TestListDismissAndHistory(t *testing.T) {
	s := newShell(t)
	s.prints("[]\n", "list", "--json")
	s.ctl("show", "-t", "up", "-T", "Upload", "-p", "40", "--lane", "message", "photo.jpg")
	first := s.awaitText("photo.jpg").ID
	second := fmt.Sprint(first + 1)
	s.ctl("app", "set", "chat", "--private")
	s.ctl("show", "-a", "chat", "secret")
	s.ctl("show", "third")
	const heading = "ID TIME STATE APP TOKEN TEXT\n"
	s.wantTable(heading+fmt.Sprintf("%d T visible toastctl up Upload: photo.jpg [40%%]\n%s T waiting chat (private)\n%d T waiting toastctl third\n",
		first, second, first+2), "list")
	s.ctl("dismiss", second)
	s.fails(exitNo, "no toast has the id "+second, "dismiss", second)
	s.prints(`{"count":1}`+"\n", "dismiss", "--json")
	s.awaitText("third")
	s.wantTable(heading+fmt.Sprintf("%d T dismissed toastctl up Upload: photo.jpg [40%%]\n%s T dismissed chat (private)\n", first, second), "history")
	if ended := s.history(); !ended[0].Shown || ended[1].Shown || !ended[1].Private || time.Since(ended[0].Time).Abs() > time.Hour {
		t.Errorf("got %+v", ended)
	}
	s.ctl("show", "-i", "folder", "")
	s.ctl("show", "-t", "a-long-token", "last")
	if rows := strings.Split(s.ctl("list"), "\n"); strings.Index(rows[0], "TEXT") != strings.Index(rows[3], "last") {
		t.Errorf("empty cells upset the columns: %q", rows)
	}
	s.prints(`{"count":3}`+"\n", "dismiss", "--all", "--json")
	s.ctl("history", "--clear")
	s.prints("[]\n", "history", "--json")
}

func TestTextNeverActsOnTheTerminal(t *testing.T) {
	s := newShell(t)
	const hostile = "a\x1b[2J\u009b\n\tb\u202e\u2028\x7f$(id)"
	watchers := []*testdesk.Process{s.Start("toastctl", "watch"), s.Start("toastctl", "watch", "--json")}
	for _, watcher := range watchers {
		watcher.AwaitOutput("started")
	}
	s.ctl("show", "-a", hostile, "-t", hostile, "-T", hostile, hostile)
	// The daemon drops escape sequences from a text, but not from a name.
	s.awaitOne("the toast", func(r toast.Record) bool { return r.App == hostile && !strings.Contains(r.Text, "\x1b") })
	outputs := []string{s.ctl("list"), s.ctl("list", "--json")}
	s.ctl("app", "block", hostile)
	outputs = append(outputs, s.ctl("app"), s.ctl("export"), s.ctl("doctor"), s.ctl("history"),
		s.Try("toastctl", "show", "-a", hostile, "hello").Stderr, s.Try("toastctl", "show", "--"+hostile).Stderr)
	for _, watcher := range watchers {
		watcher.AwaitOutput("blocked")
		outputs = append(outputs, watcher.Output())
	}
	for _, output := range outputs {
		if !strings.Contains(output, "[2J") || strings.ContainsAny(output, "\x1b\u009b\t\u202e\u2028\x7f") || strings.Contains(output, "\nb") {
			t.Errorf("the text is missing or raw in %q", output)
		}
	}
	s.ctl("show", "-a", "$(id)", "hello")
	s.ctl("show", "-a", "org.example.App", "hello")
	if offered := s.ctl("__complete", "app", "block", ""); offered != "org.example.App\n:4\n" {
		t.Errorf("completion offers %q", offered)
	}
}

func TestDoNotDisturb(t *testing.T) {
	s := newShell(t)
	s.prints("off\n", "dnd")
	s.prints("on\n", "dnd", "toggle")
	s.ctl("show", "unseen")
	s.awaitEnd(toast.Suppressed)
	s.prints("off\n", "dnd", "toggle")
	dnd := decode[toast.DoNotDisturb](t, s.ctl("dnd", "priority", "--for", "2h", "--json"))
	if left := time.Until(dnd.Until); dnd.Mode != toast.DNDPriority || left > 2*time.Hour || left < time.Hour {
		t.Errorf("got %+v", dnd)
	}
	s.ctl("show", "--priority", "high", "seen")
	s.awaitText("seen")
	s.wantTable("priority until T (daily: on 22:00-07:00)\n", "dnd", "schedule", "22:00-07:00")
	s.wantTable("priority until T\n", "dnd", "schedule", "off")
	s.fails(exitUsage, `got "maybe"`, "dnd", "maybe")
	s.fails(exitUsage, `got "night"`, "dnd", "schedule", "night")
	s.fails(exitUsage, "--mode needs the hours", "dnd", "schedule", "--mode", "priority")
	s.fails(exitUsage, `got "off", want on or priority`, "dnd", "schedule", "22:00-07:00", "--mode", "off")
	s.fails(exitUsage, "--for needs", "dnd", "on", "--for", "0")
	s.fails(exitUsage, "--for needs", "dnd", "--for", "1h")
}

func TestAppSettingsSurviveExportAndImport(t *testing.T) {
	s := newShell(t)
	s.ctl("app", "block", "spam")
	s.ctl("app", "set", "volume", "--priority", "high", "--private")
	s.ctl("app", "set", "volume", "--over-fullscreen=false")
	s.fails(exitUsage, `got "soon"`, "app", "set", "volume", "--priority", "soon", "--private=false")
	s.fails(exitUsage, "give --priority", "app", "set", "volume")
	const want = "APP ENABLED PRIORITY OVER-FULLSCREEN PRIVATE\nspam no default yes no\nvolume yes high no yes\n"
	s.wantTable(want, "app", "list")
	s.ctl("dnd", "on")
	s.ctl("export", "backup.json")
	exported := s.ctl("export")

	for _, restore := range []func(){
		func() { s.ctl("import", "backup.json") },
		func() { s.piped(exported, "import", "-") },
	} {
		s.ctl("app", "unblock", "spam")
		s.ctl("app", "reset", "volume")
		s.ctl("dnd", "off")
		s.prints("[]\n", "app", "--json")
		restore()
		s.wantTable(want, "app")
		s.prints("on\n", "dnd")
	}
	wantFailure(t, s.piped(`{"version": 99}`, "import", "-"), exitUsage, "newer toastd")
	s.prints(exported, "export")
}

func TestExportTouchesOnlyItsFile(t *testing.T) {
	s := newShell(t)
	neighbour := s.WriteFile("backup.json.new", "mine")
	s.ctl("export", strings.TrimSuffix(neighbour, ".new"))
	if kept, err := os.ReadFile(neighbour); string(kept) != "mine" {
		t.Errorf("the file beside it has %q, %v", kept, err)
	}
	s.fails(exitUsage, "unmounted: no such file", "export", "unmounted/backup.json")
}

func TestStatusAndReload(t *testing.T) {
	s := newShell(t)
	s.ctl("show", "one")
	s.awaitText("one")
	s.ctl("show", "two")
	path := testdaemon.Configure(s.Desk, "notifications.enabled = true")
	s.prints("", "reload")
	version := strings.TrimPrefix(s.ctl("--version"), "toastctl ")
	s.wantTable(fmt.Sprintf("version %spid %d\nbackend x11\nconfig %s\nnotifications yes\ntoasts 1 visible, 1 waiting\nmissed 0\ndo not disturb off\nlocked no\ncovered no\nuser idle no\n",
		version, s.daemon.PID(), path), "status")

	testdaemon.Configure(s.Desk, "text.size = 0\ntext.fnt = 'a'")
	got := s.Try("toastctl", "reload")
	if lines := strings.Split(got.Stderr, "\n"); got.Code != exitConfig || len(lines) != 3 || !strings.Contains(lines[1], path+":2: text.fnt") {
		t.Errorf("got %+v", got)
	}
	if !decode[toast.Status](t, s.ctl("status", "--json")).Notifications {
		t.Error("the last good config was not kept")
	}
}

func TestWatchFeedsAStatusBar(t *testing.T) {
	s := newShell(t)
	watcher := s.Start("toastctl", "watch", "--json")
	var want string
	expect := func(event, state string) {
		t.Helper()
		want += `{"event":` + event + `,"running":` + state + "}\n"
		watcher.AwaitOutput(want)
	}
	const idle = `"visible":0,"waiting":0,"missed":0,"dnd":"off","locked":false`
	expect(`"started"`, "true,"+idle)
	s.ctl("show", "-t", "t", "secret")
	named := fmt.Sprintf(`"id":%d,"app":"toastctl","token":"t"`, s.awaitText("secret").ID)
	expect(`"shown",`+named, `true,"visible":1,"waiting":0,"missed":0,"dnd":"off","locked":false`)
	s.ctl("dismiss")
	expect(`"hidden",`+named+`,"reason":"dismissed"`, "true,"+idle)
	s.ctl("dnd", "on")
	expect(`"changed"`, `true,"visible":0,"waiting":0,"missed":0,"dnd":"on","locked":false`)
	s.daemon.Stop()
	expect(`"stopped"`, "false,"+idle)
	testdaemon.Start(t, s.Desk)
	expect(`"started"`, `true,"visible":0,"waiting":0,"missed":0,"dnd":"on","locked":false`)
	s.StartScreenSaver("org.gnome.ScreenSaver", false).SetActive(true)
	expect(`"changed"`, `true,"visible":0,"waiting":0,"missed":0,"dnd":"on","locked":true`)
}
