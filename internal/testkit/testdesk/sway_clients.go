package testdesk

import (
	"fmt"
	"image"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// PanelColor is the colour of a panel that AddPanel makes.
const PanelColor = "#008080"

// AddPanel puts a swaybar, with an exclusive zone of the given logical height,
// on the "top" or "bottom" edge of every output.
func (s *Sway) AddPanel(edge string, height int) {
	s.t.Helper()
	before := s.workHeight()
	// Sway starts a bar of its own only from its config file.
	s.config += fmt.Sprintf("bar {\nposition %s\nheight %d\nfont monospace 6\nworkspace_buttons no\ntray_output none\n"+
		"colors {\nbackground %s\n}\n}\n", edge, height, PanelColor)
	s.desk.WriteFile(swayConfigName, s.config)
	s.Msg("reload")
	Eventually(s.t, "the panel to take its place", func() bool { return s.workHeight() == before-height })
	s.awaitBackground(s.Outputs()[0])
}

func (s *Sway) workHeight() int {
	s.t.Helper()
	return query[[]struct{ Rect struct{ Height int } }](s, "get_workspaces")[0].Rect.Height
}

// AwaitKeptOn waits until swayidle does not get to a timeout of a second in
// twice that time, or until it does.
func (s *Sway) AwaitKeptOn(keptOn bool) {
	s.t.Helper()
	Eventually(s.t, "the idle timer to follow", func() bool {
		idler := s.desk.Start("swayidle", "-d", "timeout", "1", "true")
		defer idler.Stop()
		idler.AwaitOutput("Register with timeout")
		for deadline := time.Now().Add(2 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
			if strings.Contains(idler.Output(), "idle state") {
				return !keptOn
			}
		}
		return keptOn
	})
}

// Lock starts swaylock with a background of the colour #rrggbb, and waits until
// that covers the first output's centre.
func (s *Sway) Lock(background string) (unlock func()) {
	s.t.Helper()
	locker := s.desk.Start("swaylock", "--color", background)
	s.awaitColor(s.Outputs()[0], background)
	// Since sway 1.8, a locker that is only stopped leaves the screen locked.
	return func() { locker.Signal(syscall.SIGUSR1) }
}

// Wev is a window that fills the focused work area and reports its input.
type Wev struct{ *Process }

// StartWev opens a Wev and waits until it has the focus.
func (s *Sway) StartWev() *Wev {
	s.t.Helper()
	wev := &Wev{s.desk.Start("stdbuf", "--output=L", "wev")}
	Eventually(s.t, "wev to open", func() bool {
		return s.desk.Try("swaymsg", "--socket", s.ipc, `[app_id="wev"] focus`).Code == 0
	})
	wev.AwaitOutput("activated")
	return wev
}

// Clicks lists where in the window a button has been pressed.
func (w *Wev) Clicks() []image.Point {
	position := regexp.MustCompile(`wl_pointer\] (?:enter|motion):.* x, y: (\d+)\.\d+, (\d+)\.`)
	var pointer image.Point
	var clicks []image.Point
	for line := range strings.Lines(w.Output()) {
		if match := position.FindStringSubmatch(line); match != nil {
			pointer.X, _ = strconv.Atoi(match[1])
			pointer.Y, _ = strconv.Atoi(match[2])
		} else if strings.Contains(line, "wl_pointer] button:") && strings.Contains(line, "(pressed)") {
			clicks = append(clicks, pointer)
		}
	}
	return clicks
}

// Keys lists the names of the keys that have been pressed, such as "a" or "Return".
func (w *Wev) Keys() []string {
	var keys []string
	for _, match := range regexp.MustCompile(`wl_keyboard\] key:.*\(pressed\)\s+sym: (\S+)`).FindAllStringSubmatch(w.Output(), -1) {
		keys = append(keys, match[1])
	}
	return keys
}
