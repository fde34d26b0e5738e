package main

import (
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestShowUpdateAndCancel(t *testing.T) {
	s := newShell(t)
	s.prints("", "show", "-a", "backup", "-t", "job", "Backup", "started")
	first := s.awaitText("Backup started")
	s.x.AwaitToasts(1)
	updated := decode[outcome](t, s.ctl("show", "--json", "-a", "backup", "-t", "job", "--", "-5 °C"))
	if got := s.awaitText("-5 °C"); updated.ID != first.ID || got.App != "backup" || got.Owned {
		t.Errorf("%+v became %+v", first, got)
	}
	s.fails(exitNo, `no toast with the token "job"`, "cancel", "job")
	s.prints(`{"count":1}`+"\n", "cancel", "--json", "-a", "backup", "job")
	s.x.AwaitToasts(0)

	for _, text := range []string{"one", "one", "two"} {
		s.ctl("show", text)
	}
	s.prints(`{"count":2}`+"\n", "cancel", "--all", "--json")
}

func TestTextFromStandardInput(t *testing.T) {
	s := newShell(t)
	for _, test := range []struct {
		args []string
		want string
	}{
		{nil, "two\nlines"}, {[]string{"-p", "5"}, ""}, {[]string{"-p", "5", "-"}, "two\nlines"},
		{[]string{"given"}, "given"}, {[]string{"--title", "Log"}, "two\nlines"},
	} {
		if got := s.piped("two\nlines\r\n", append([]string{"show", "-t", "t"}, test.args...)...); got.Code != 0 {
			t.Fatalf("%q: %+v", test.args, got)
		}
		s.awaitText(test.want)
	}
	wantFailure(t, s.piped(strings.Repeat("a", maxText+1), "show"), exitUsage, "at most 64 KiB")
	wantFailure(t, s.piped("\n", "show"), exitUsage, "text")
}

func TestEveryOptionHasAFlagThatSendsIt(t *testing.T) {
	flags := showCommand().Flags()
	for _, key := range model.OptionKeys() {
		name, _, _ := strings.Cut(key, ".")
		flag := flags.Lookup(name)
		if flag == nil || flag.Usage == "" {
			t.Errorf("the option %s has no flag with help", key)
			continue
		}
		if key == model.OwnedKey {
			continue // TestWait has it.
		}
		_ = flags.Set(name, "a=b") // A switch refuses this, and is read as false.
		if options, err := optionsOfFlag(t.Context(), flag); len(options) != 1 || err != nil {
			t.Errorf("--%s gives %d options (%v)", name, len(options), err)
		}
	}
}

func TestLayoutFlags(t *testing.T) {
	s := newShell(t)
	file := s.WriteFile("card.json", `{"text": "{who}"}`)
	s.ctl("show", "--layout", filepath.Base(file), "--field", "who=a=b,c", "--width", "300")
	s.x.AwaitToasts(1)
	s.fails(exitUsage, "--layout: open none.json: no such file", "show", "--layout", "none.json", "Hi")
	s.fails(exitUsage, "want a JSON object", "show", "--layout", s.WriteFile("notes", "hud"), "Hi")
	s.fails(exitUsage, "comment", "show", "--layout", s.WriteFile("noted.json", "// My layout\n{\"text\": \"{text}\"}"), "Hi")
	s.fails(exitUsage, `--field: got "who", want NAME=TEXT`, "show", "--field", "who", "Hi")
}

func TestSpellingsFromOtherTools(t *testing.T) {
	s := newShell(t)
	red := color.RGBA{0xff, 0, 0, 0xff}
	testdesk.SavePNG(t, filepath.Join(s.Getenv("HOME"), "red.png"), testdesk.Solid(image.Pt(48, 48), red))
	s.Run("sh", "-c", `echo an error | grep --color=always error |
		toastctl show -g top-left -p 70% -u critical --app-name build --foreground white -i '~/red.png' -`)
	if got := s.awaitText("an error"); *got.Progress != 70 || got.Priority != toast.High || got.App != "build" {
		t.Errorf("got %+v", got)
	}
	testdesk.Eventually(t, "the icon at the top left", func() bool {
		icon := testdesk.ColorBounds(s.x.Screenshot(), red)
		return !icon.Empty() && icon.In(image.Rect(0, 0, 200, 200))
	})
}

func TestOptionsReachTheScreen(t *testing.T) {
	s := newShell(t)
	red := color.RGBA{0xff, 0, 0, 0xff}
	testdesk.SavePNG(t, filepath.Join(s.Dir, "red.png"), testdesk.Solid(image.Pt(48, 48), red))
	awaitRed := func(what string, passes func(image.Rectangle) bool) {
		testdesk.Eventually(t, what, func() bool { return passes(testdesk.ColorBounds(s.x.Screenshot(), red)) })
	}
	s.ctl("show", "-t", "t", "--view", "red.png", "--view-scale", "0.5", "-g", "top|end", "--direction", "rtl",
		"-x", "10", "-y", "-52", "--vertical-margin", "0.1", "--keep-screen-on")
	awaitRed("the view", func(at image.Rectangle) bool { return at == image.Rect(10, 20, 106, 116) })
	testdesk.Eventually(t, "the screen to be kept on", s.x.ScreenSaverSuspended)
	s.ctl("show", "-t", "t", "--icon", "red.png", "A file beside us")
	awaitRed("the icon", func(at image.Rectangle) bool { return at.Size() == image.Pt(24, 24) })
}

func TestWait(t *testing.T) {
	s := newShell(t)
	if got := decode[outcome](t, s.ctl("show", "--wait", "--json", "-d", "0.1s", "brief")); got.Reason != toast.Expired || s.history()[0].ID != got.ID {
		t.Errorf("got %+v", got)
	}
	for _, test := range []struct {
		flag  string
		end   func(*testdesk.Process)
		code  int
		as    toast.Reason
		words string
	}{
		{"--wait", func(*testdesk.Process) { s.ctl("cancel", "t") }, exitNo, toast.Cancelled, "toastctl: the toast ended early: cancelled\n"},
		{"--wait", func(p *testdesk.Process) { p.Signal(syscall.SIGINT) }, 130, toast.Cancelled, ""},
		{"--owned", func(p *testdesk.Process) { p.Signal(syscall.SIGKILL) }, -1, toast.ClientGone, ""},
		{"--wait", func(*testdesk.Process) { s.daemon.Signal(syscall.SIGKILL) }, exitUnavailable, "", "toastctl: toastd has gone\n"},
	} {
		s.ctl("history", "--clear")
		waiter := s.Start("toastctl", "show", test.flag, "-t", "t", "waiting")
		s.awaitText("waiting")
		test.end(waiter)
		if code := waiter.Wait(); code != test.code || waiter.Output() != test.words {
			t.Errorf("got %d and %q, want %d and %q", code, waiter.Output(), test.code, test.words)
		}
		if test.as != "" {
			s.awaitEnd(test.as)
		}
	}
}

func TestExitCodes(t *testing.T) {
	s := newShell(t, "queue.max_per_app = 1")
	s.ctl("show", "first")
	s.ctl("app", "block", "spam")
	s.fails(exitTryLater, "the queue is full", "show", "second")
	s.fails(exitBlocked, "toastctl app unblock", "show", "-a", "spam", "hello")
	s.fails(exitUsage, "for 5 seconds, use 5000", "show", "-d", "5", "hello")
	s.fails(exitUsage, `option "gravity": got "up"`, "show", "-g", "up", "hello")
	s.fails(exitUsage, "no such file", "show", "--view", "none.png")
	s.fails(exitUsage, "unknown flag: --sound (see toastctl show --help)", "show", "--sound", "bell")
	s.fails(exitUsage, `unknown command "blok"`, "app", "blok", "spam")
	s.fails(exitUsage, "give a token or --all", "cancel")
	s.fails(exitUsage, `got "top"`, "dismiss", "top")
	s.fails(exitUsage, "none.json: no such file", "import", "none.json")
	s.fails(exitUsage, "missing: want `toastctl app block APP", "app", "block")
	s.fails(exitUsage, `unexpected argument "false"`, "app", "set", "chat", "--private", "false")
	s.fails(exitUsage, `"tcsh"`, "completion", "tcsh")
	s.daemon.Stop()
	s.fails(exitUnavailable, "toastd is not running; `toastctl doctor`", "show", "hello")
	s.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+s.Dir+"/none")
	s.fails(exitUnavailable, "no session bus", "show", "hello")
}
