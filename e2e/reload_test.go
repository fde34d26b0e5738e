package e2e

import (
	"image"
	"image/color"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func themed(c color.RGBA) string { return "[theme]\nbackground = '" + hex(c) + "'\n" }

func TestSavingTheConfigRestylesAVisibleToast(t *testing.T) {
	s := start(t, "")
	id := s.show("app", "Text", nil)
	s.awaitPill(darkPill)

	// Made, with its folder, after the start.
	path := testdaemon.Configure(s.desk, themed(red))
	s.awaitPill(red)
	// Renamed over, twice.
	for _, c := range []color.RGBA{green, purple} {
		testdesk.Must(t, os.Rename(s.desk.WriteFile("config/toastd/.swap", themed(c)), path))
		s.awaitPill(c)
	}
	// Removed.
	testdesk.Must(t, os.Remove(path))
	s.awaitPill(darkPill)
	// Linked into dotfiles, which are then edited.
	dotfile := s.desk.WriteFile("dotfiles/toastd.toml", themed(red))
	testdesk.Must(t, os.Symlink(dotfile, path))
	s.awaitPill(red)
	testdesk.Must(t, os.Rename(s.desk.WriteFile("dotfiles/.swap", themed(green)), dotfile))
	s.awaitPill(green)
	// Saved on Windows, with a new placement and size.
	s.desk.WriteFile("dotfiles/toastd.toml", "\ufeff"+strings.ReplaceAll(themed(red)+"[placement]\ngravity = 'top|left'\n[text]\nsize = 40\n", "\n", "\r\n"))
	s.awaitPillThat(red, "large, at the top left", func(body image.Rectangle) bool { return body.Min == image.Pt(24, 64) && body.Dy() > 64 })
	s.expectEvents(event{id, shown})
}

func TestSIGHUPReloads(t *testing.T) {
	s := newSession(t)
	s.useX11()
	// A write through a hard link in another folder is one that no watch can see.
	path := s.desk.WriteFile("etc/toastd.toml", themed(red))
	testdesk.Must(t, os.Link(path, s.path("home/link")))
	s.startDaemon("", "--config", "etc/toastd.toml")
	s.status().expect(t, record{"config": path})
	s.show("app", "Text", nil)
	s.awaitPill(red)
	s.desk.WriteFile("home/link", themed(green))
	s.daemon.Signal(syscall.SIGHUP)
	s.awaitPill(green)
}

func TestABadConfigKeepsTheLastGoodOneAndSaysSo(t *testing.T) {
	s := start(t, themed(red))
	s.show("app", "Text", nil)
	testdaemon.Configure(s.desk, themed(green)+"[window]\nraduis = 4\n")
	s.eventually("a toast about the config", func() bool { return s.list()[0]["app"] == "toastd" && s.list()[0]["visible"] == true })
	mentions(t, s.list()[0]["text"].(string), "config.toml:4", "raduis", `"radius"`)
	s.awaitPillThat(red, "a toast of two lines", func(body image.Rectangle) bool { return body.Dy() > 60 })
	complaint := s.lastShot
	s.daemon.AwaitOutput("config.toml:4")
	refused(t, s.call("Reload").Err, failed, "config.toml:4")

	s.configure(themed(green))
	expectTexts(t, s.list(), "Text")
	s.awaitPill(green)
	s.lastShot = complaint
}

func TestLoweringMaxVisibleLosesNoToast(t *testing.T) {
	s := start(t, "[queue]\nmax_visible = 2")
	first, second := s.show("app", "First", painted(red)), s.show("app", "Second", painted(green))
	s.configure("")
	s.awaitGone(green)
	s.dismiss(first)
	s.awaitPillThat(green, "the default place", s.atBottomCenter)
	s.expectEvents(event{first, shown}, event{second, shown}, event{first, "dismissed"})
}
