package examples

import (
	"image"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// recipe is the block of the recipes' page that has a language.
func recipe(t *testing.T, language string) string {
	t.Helper()
	page, err := os.ReadFile("../docs/recipes.md")
	testdesk.Must(t, err)
	for _, b := range blocksOf(string(page)) {
		if b.language == language {
			return b.code
		}
	}
	t.Fatalf("the recipes have no %s block", language)
	return ""
}

// newRecipeSession has the examples on its PATH.
func newRecipeSession(t *testing.T) session {
	t.Helper()
	t.Parallel()
	s := newSession(t, lingering)
	s.Setenv("PATH", s.Dir+":"+filepath.Join(s.Dir, "examples")+":"+s.Getenv("PATH"))
	return s
}

func (s session) awaitState(mode toast.DNDMode, missed int) {
	s.t.Helper()
	testdesk.Eventually(s.t, "Do Not Disturb to be "+string(mode), func() bool {
		status, err := s.client.Status(s.t.Context())
		return err == nil && status.DND.Mode == mode && status.Missed == missed
	})
}

func TestBarStatusSaysHowThingsStand(t *testing.T) {
	s := newRecipeSession(t)
	bar := s.Start("examples/bar-status")
	awaitLine := func(line string) {
		testdesk.Eventually(t, line, func() bool { return strings.HasSuffix("\n"+bar.Output(), "\n"+line+"\n") })
	}
	awaitLine("Toasts on")
	s.Run("toastctl", "dnd", "priority")
	awaitLine("Urgent only")
	s.Run("toastctl", "dnd", "on")
	s.Run("toastctl", "show", "One")
	awaitLine("Do not disturb · 1 missed")
	s.Run("toastctl", "missed", "--clear")
	awaitLine("Do not disturb")
	s.daemon.Stop()
	awaitLine("No toastd")
}

func TestTheCommandsThatReplaceOtherDaemonsRun(t *testing.T) {
	s := newRecipeSession(t)
	page, err := os.ReadFile("../docs/recipes.md")
	testdesk.Must(t, err)
	_, table, _ := strings.Cut(string(page), "| dunstctl |")
	commands := regexp.MustCompile("`toastctl (.*?)`").FindAllStringSubmatch(table, -1)
	if len(commands) == 0 {
		t.Fatal("the recipes have no table of commands")
	}
	s.Run("toastctl", "show", "--duration", "100ms", "--wait", "To replay")
	for _, command := range commands {
		if args := strings.Fields(command[1]); args[0] == "watch" {
			s.Start("toastctl", args...).AwaitOutput(`"missed":`)
		} else {
			s.Run("toastctl", args...)
		}
	}
}

// useModule works the buttons of a bar that has the module at the screen's top left.
func (s session) useModule(name string, startBar func()) {
	s.t.Helper()
	area := image.Rect(0, 0, 320, 30)
	before := s.screen.Capture(area)
	// awaitWider waits until the bar's text has grown to a width, and returns the bar.
	awaitWider := func(width int) *image.RGBA {
		var bar *image.RGBA
		testdesk.Eventually(s.t, "the module's text", func() bool {
			bar = s.screen.Capture(area)
			ink := testdesk.Foreground(bar, bar.RGBAAt(area.Max.X-1, area.Max.Y/2))
			return !testdesk.Difference(before, bar).Empty() && ink.Dx() > width && ink.Dx() < area.Dx()
		})
		return bar
	}
	click := func(button string) { s.Run("xdotool", "mousemove", "30", "15", "click", button) }
	startBar()
	awaitWider(40)

	click("2")
	s.awaitState(toast.DNDPriority, 0)
	click("3")
	s.awaitState(toast.DNDOff, 0)
	click("3")
	s.awaitState(toast.DNDOn, 0)
	s.Run("toastctl", "show", "One")
	s.awaitState(toast.DNDOn, 1)
	bar := awaitWider(140)
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(s.t, filepath.Join(dir, name+".png"), bar)
	}
	click("1")
	s.awaitState(toast.DNDOn, 0)
	testdesk.Eventually(s.t, "the missed toast", func() bool { return strings.Contains(s.Run("toastctl", "list"), "One") })
}

func TestWaybarModule(t *testing.T) {
	s := newRecipeSession(t)
	s.StartSway(testdesk.SwayOptions{Nested: true})
	config := s.WriteFile("waybar.json", `{"height": 30, "modules-left": ["custom/toastd"], `+recipe(t, "json")+"}")
	style := s.WriteFile("waybar.css", "* { font: 14px sans-serif; color: white; } window { background: #2b303b; } label { padding: 0 10px; }")
	s.useModule("waybar", func() { s.Start("waybar", "--config", config, "--style", style) })
}

func TestPolybarModule(t *testing.T) {
	s := newRecipeSession(t)
	const bar = "[bar/top]\nheight = 30\npadding = 2\nbackground = #2b303b\nforeground = #fff\nfont-0 = sans:size=10\nmodules-left = toastd\n"
	config := s.WriteFile("polybar.ini", bar+recipe(t, "ini"))
	s.useModule("polybar", func() { s.Start("polybar", "--config="+config, "top") })
}

func TestPickToastReplaysWhatDmenuChose(t *testing.T) {
	s := newRecipeSession(t)
	s.Run("toastctl", "dnd", "on")
	s.Run("toastctl", "show", "--app", "mail", "--title", "Invoice", "Due #1\nsoon #2")
	s.Run("toastctl", "show", "--progress", "5", "Volume")
	s.Run("toastctl", "show", "Later")
	s.Run("examples/pick-toast", "sh", "-c", "cat >menu")
	if menu := s.Run("sed", "s/  #[0-9]*$//", "menu"); menu != "• toastctl: Later\n• mail: Invoice — Due #1 soon #2\n" {
		t.Errorf("the menu is %q", menu)
	}

	bare := s.screen.Screenshot()
	picker := s.Start("examples/pick-toast")
	testdesk.Eventually(t, "dmenu", func() bool { return !testdesk.Difference(bare, s.screen.Screenshot()).Empty() })
	s.screen.Type("invoice")
	s.Run("xdotool", "key", "Return")
	if code := picker.Wait(); code != 0 {
		t.Fatalf("exit code %d", code)
	}
	s.wantToast("Invoice|Due #1\nsoon #2|")
}

func TestLastToastCopies(t *testing.T) {
	t.Parallel()
	for name, paste := range map[string]string{"x11": "xclip -selection clipboard -out", "wayland": "wl-paste --no-newline"} {
		t.Run(name, func(t *testing.T) {
			s := newRecipeSession(t)
			if name == "wayland" {
				s.StartSway(testdesk.SwayOptions{Nested: true})
			}
			const text = "Your code is $(42) `13`"
			awaitClipboard := func() {
				testdesk.Eventually(t, "the text on the clipboard", func() bool { return s.Try("sh", "-c", paste).Stdout == text })
			}
			s.Run("toastctl", "show", "--duration", "100ms", "--wait", text)
			s.Run("examples/last-toast", "copy")
			awaitClipboard()

			s.Run("toastctl", "history", "--clear")
			if got := s.Try("examples/last-toast", "copy"); got.Code != 1 {
				t.Errorf("with no message, got %+v, want exit code 1", got)
			}
			s.wantToast("|There is no message to copy|")
			awaitClipboard()
		})
	}
}

func TestLastToastOpensOnlyWebLinks(t *testing.T) {
	s := newRecipeSession(t)
	// It stands in for the browser.
	testdesk.Must(t, os.Chmod(s.WriteFile("xdg-open", "#!/bin/sh\necho \"$@\""), 0o700))
	s.Run("notify-send", "--expire-time", "100", "--wait", "Build", `<a href="file:///tmp/x">Log</a> <a href="https://example.org/?a=1&amp;b=2">Page</a>`)
	if got := s.Run("examples/last-toast", "open"); got != "https://example.org/?a=1&b=2\n" {
		t.Errorf("it opened %q", got)
	}
	s.Run("notify-send", "--expire-time", "100", "--wait", "Build", `<a href="file:///tmp/x">Log</a>`)
	if got := s.Try("examples/last-toast", "open"); got.Code != 1 || got.Stdout != "" {
		t.Errorf("with no web link, got %+v", got)
	}
}
