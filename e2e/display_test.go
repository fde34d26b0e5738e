package e2e

// Every test in this file runs on both X11 and Wayland.

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const still = "[window]\nanimation_ms = 0\n"

// block is the options of a view of one colour, 100 by 40.
func block(t *testing.T, c color.RGBA) options { return options{"view": swatch(t, 100, 40, c)} }

// home is where a block is by default.
var home = rect(350, 496, 100, 40)

func TestScales(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		id := s.show("app", "Backup finished", painted(red))
		small := s.awaitPillThat(red, "the default place", s.atBottomCenter)
		smallText := s.ink(small)

		s.setScale(2)
		large := s.awaitPillThat(red, "twice the size", func(body image.Rectangle) bool {
			return s.atBottomCenter(body) && nearSize(body.Size(), small.Size().Mul(2), 4)
		})
		if text := s.ink(large); smallText.Empty() || !nearSize(text.Size(), smallText.Size().Mul(2), 4) {
			t.Errorf("the text is %v at scale 1 and %v at scale 2", smallText, text)
		}
		s.expectEvents(event{id, shown})

		// A single device pixel would not survive being drawn at scale 1 and enlarged.
		dotted := testdesk.Solid(image.Pt(200, 80), green)
		dotted.SetRGBA(7, 3, purple)
		s.pin("app", "Backup finished", options{"view": testdesk.EncodePNG(dotted), "view-scale": 2, "gravity": "top|left"})
		s.awaitAt(0, green, rect(48, 128, 200, 80))
		s.awaitAt(0, purple, rect(55, 131, 1, 1))
	})
}

func TestPlacementMovesAToastInPlace(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		id := s.show("app", "Block", block(t, red))
		for _, step := range []struct {
			options options
			want    image.Rectangle
		}{
			{options{}, home},
			{options{"gravity": "top"}, rect(350, 64, 100, 40)},
			{options{"gravity": "left"}, rect(24, 280, 100, 40)},
			{options{"gravity": 0x55}, rect(676, 496, 100, 40)},
			{options{"gravity": "center", "x": 30, "y": -20}, rect(380, 260, 100, 40)},
			{options{"gravity": "top|start", "x": 0, "y": 0}, rect(0, 0, 100, 40)},
			{options{"gravity": "top|start", "direction": "rtl"}, rect(676, 64, 100, 40)},
			{options{"gravity": "bottom|end", "x": 10, "horizontal-margin": 0.25, "vertical-margin": "0.1"}, rect(490, 436, 100, 40)},
			{options{"gravity": "top|left", "x": 5000, "y": -50}, rect(700, 0, 100, 40)},
			{options{"view": swatch(t, 1600, 100, red)}, rect(0, 486, 800, 50)},
		} {
			s.pin("app", "Block", block(t, red).and(step.options))
			s.awaitAt(0, red, step.want)
			equal(t, "all that is on screen", testdesk.Foreground(s.lastShot, wallpaper), step.want)
		}
		s.pin("app", "Block", painted(green).and(options{"gravity": "fill", "x": 20, "y": 30}))
		s.awaitPillThat(green, "the whole screen", image.Rect(20, 30, 780, 570).Eq)
		s.expectEvents(event{id, shown})
	})
}

func TestToastsKeepClearOfPanels(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		s.show("app", "Block", block(t, red).and(options{"y": 0}))
		s.awaitAt(0, red, rect(350, 560, 100, 40))
		s.screen.addBottomPanel(30)
		s.awaitAt(0, red, rect(350, 530, 100, 40))
	})
}

func TestTwoOutputs(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.screen.addOutput()
		s.startDaemon(still)
		names := s.screen.outputs()
		expectOn := func(first, second bool) {
			t.Helper()
			for output, there := range []bool{first, second} {
				if there {
					s.awaitAt(output, red, home)
				} else {
					s.awaitEmpty(output)
				}
			}
		}
		moveTo := func(output string) { s.pin("app", "Block", block(t, red).and(options{"output": output})) }

		s.screen.focus(1)
		id := s.show("app", "Block", block(t, red))
		expectOn(false, true)
		moveTo("primary")
		expectOn(true, false)
		moveTo("ALL")
		expectOn(true, true)
		moveTo(names[0])
		expectOn(true, false)
		moveTo("NO-SUCH-1")
		expectOn(false, true)
		s.daemon.AwaitOutput("NO-SUCH-1")
		s.pin("app", "Block", block(t, green).and(options{"output": "NO-SUCH-1"}))
		s.awaitAt(1, green, home)
		s.expectEvents(event{id, shown})
		equal(t, "warnings", strings.Count(s.daemon.Output(), "NO-SUCH-1"), 1)
	})
}

func TestAToastForAllOutputsReachesANewOne(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("[placement]\noutput = 'all'")
		s.show("app", "Block", block(t, red))
		s.screen.addOutput()
		s.awaitAt(0, red, home)
		s.awaitAt(1, red, home)
	})
}

func TestStacking(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("[queue]\nmax_visible = 3")
		tall := func(c color.RGBA) options { return options{"view": swatch(t, 100, 200, c)} }
		first, second := s.show("app", "First", tall(red)), s.show("app", "Second", tall(green))
		third, fourth := s.pin("app", "No room", tall(purple)), s.pin("app", "No turn", block(t, darkPill).and(options{"gravity": "top|left"}))
		s.awaitAt(0, red, rect(350, 336, 100, 200))
		s.awaitAt(0, green, rect(350, 128, 100, 200))
		equal(t, "all that is on screen", testdesk.Foreground(s.lastShot, wallpaper), image.Rect(350, 128, 450, 536))
		s.expectEvents(event{first, shown}, event{second, shown})

		s.dismiss(first)
		s.awaitAt(0, green, rect(350, 336, 100, 200))
		s.awaitAt(0, purple, rect(350, 128, 100, 200))
		s.awaitAt(0, darkPill, rect(24, 64, 100, 40))
		s.awaitShown(third)
		s.awaitShown(fourth)

		// An urgent toast finds room even in a full stack, and gives it back.
		urgent := s.show("app", "Urgent", tall(red).and(high))
		s.awaitAt(0, red, rect(350, 128, 100, 200))
		s.awaitAt(0, green, rect(350, 336, 100, 200))
		s.awaitGone(purple)
		s.dismiss(urgent)
		s.awaitAt(0, purple, rect(350, 128, 100, 200))
	})
}

func TestKeepScreenOn(t *testing.T) {
	onBoth(t, func(_ *testing.T, s *session) {
		s.startDaemon("")
		id := s.show("app", "Watch this", options{"keep-screen-on": true})
		s.screen.AwaitKeptOn(true)
		s.pin("app", "Watch this", nil)
		s.screen.AwaitKeptOn(false)
		s.configure("[window]\nkeep_screen_on = true")
		s.screen.AwaitKeptOn(true)
		s.dismiss(id)
		s.screen.AwaitKeptOn(false)
	})
}

func TestFades(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("[window]\nanimation_ms = 1500")
		// watch follows the toast's middle pixel to a colour, and reports whether it saw one in between.
		watch := func(to color.RGBA) (faded bool) {
			s.eventually(fmt.Sprint("the colour ", to), func() bool {
				pixel := s.screenshot(0).RGBAAt(400, 516)
				faded = faded || pixel.R > wallpaper.R+8 && pixel.R < red.R-8
				return pixel == to
			})
			return faded
		}
		// A slow machine can miss a whole fade, and then gets another try.
		s.eventually("a fade in and a fade out", func() bool {
			id := s.pin("app", "Block", block(t, red))
			in := watch(red)
			s.pin("app", "Block", block(t, purple))
			s.eventually("the update", func() bool {
				pixel := s.screenshot(0).RGBAAt(400, 516)
				if pixel != red && pixel != purple {
					t.Fatalf("an update went through the colour %v", pixel)
				}
				return pixel == purple
			})
			s.pin("app", "Block", block(t, red))
			s.awaitAt(0, red, home)
			s.dismiss(id)
			return watch(wallpaper) && in
		})

		s.configure(still)
		id := s.pin("app", "Block", block(t, red))
		equal(t, "faded in without animation", watch(red), false)
		s.dismiss(id)
		equal(t, "faded out without animation", watch(wallpaper), false)
	})
}

func TestFullscreenWindows(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon("")
		s.must("SetAppPolicy", "chat", options{"over-fullscreen": false})
		s.dismiss(s.show("chat", "Over the desktop", nil))
		s.screen.openFullscreenApp()
		// Sway says that a window is fullscreen a moment after it was asked to be.
		s.eventually("a toast to be suppressed", func() bool {
			s.must("DismissAllToasts")
			id := s.pin("chat", "Not over a film", nil)
			s.eventually("its fate", func() bool { return s.wasShown(id) || s.reason(id) != "" })
			return !s.wasShown(id) && s.reason(id) == "suppressed"
		})
		s.show("battery", "Block", block(t, red))
		s.awaitAt(0, red, home)
	})
}
