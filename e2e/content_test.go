package e2e

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// installIcon puts an icon of one colour, named "example", in a theme.
func (s *session) installIcon(theme string, c color.RGBA) {
	s.desk.WriteFile("data/icons/"+theme+"/index.theme", "[Icon Theme]\nName="+theme+"\nDirectories=24x24/apps\n[24x24/apps]\nSize=24\n")
	s.desk.WriteFile("data/icons/"+theme+"/24x24/apps/example.png", string(swatch(s.t, 24, 24, c)))
}

// awaitIcon waits for an icon of one colour.
func (s *session) awaitIcon(c color.RGBA) {
	s.t.Helper()
	s.awaitColor(0, c, "an icon", func(icon image.Rectangle) bool { return icon.Size() == image.Pt(24, 24) })
}

func TestIcons(t *testing.T) {
	s := start(t, "")
	s.installIcon("hicolor", red)
	svg := `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><rect width="8" height="8" fill="` + hex(red) + `"/></svg>`
	temporary := s.desk.WriteFile("temporary.png", string(swatch(t, 48, 48, purple)))
	for _, step := range []struct {
		icon any
		want color.RGBA
	}{{"example", red}, {swatch(t, 8, 8, green), green}, {s.desk.WriteFile("icon.svg", svg), red}} {
		s.pin("app", "With an icon", options{"icon": step.icon})
		s.awaitIcon(step.want)
	}

	// A sender may delete its file as soon as the call returns.
	s.pin("app", "Later", options{"icon": temporary})
	testdesk.Must(t, os.Remove(temporary))
	s.must("DismissVisibleToasts")
	s.awaitIcon(purple)
}

func TestAMissingIconLogsOnceAndTheTextShows(t *testing.T) {
	s := start(t, "")
	for _, icon := range []string{"no-such-icon", s.path("no-such-file.png")} {
		for _, background := range []color.RGBA{red, green} {
			id := s.show("app", "Text", painted(background).and(options{"icon": icon}))
			equal(t, "there is text", s.ink(s.awaitPill(background)).Empty(), false)
			s.dismiss(id)
		}
	}
	s.daemon.Stop()
	equal(t, "warnings", strings.Count(s.daemon.Output(), "without their icon"), 2)
}

func TestAJPEGView(t *testing.T) {
	s := start(t, "")
	var photo bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&photo, testdesk.Solid(home.Size(), red), &jpeg.Options{Quality: 100}))
	s.enqueue(toast{"app", "", "", forever, options{"view": photo.Bytes()}})
	s.awaitAt(0, red, home)
}

func TestTitleProgressAndColours(t *testing.T) {
	s := start(t, "[styles.brand]\nbackground = '"+hex(purple)+"'\naccent = '#ffff00'")
	yellow := color.RGBA{0xff, 0xff, 0, 0xff}
	s.pin("app", "Text", options{"style": "Brand"})
	plain := s.awaitPill(purple)
	s.pin("app", "Text", options{"style": "brand", "title": "Title"})
	s.awaitPillThat(purple, "a second line", func(body image.Rectangle) bool { return body.Dy() > plain.Dy()+12 })

	s.pin("app", "Text", options{"style": "brand", "progress": 100})
	full := s.awaitColor(0, yellow, "a bar", func(bar image.Rectangle) bool { return bar.Dx() > 100 })
	s.pin("app", "Text", options{"style": "brand", "progress": 50})
	s.awaitColor(0, yellow, "half a bar", func(bar image.Rectangle) bool { return nearSize(bar.Size(), image.Pt(full.Dx()/2, full.Dy()), 3) })

	s.pin("app", "Text", options{"style": "brand", "background": "#fff", "foreground": hex(green)})
	body := s.awaitPill(color.RGBA{0xff, 0xff, 0xff, 0xff})
	if text := testdesk.ColorBounds(s.lastShot, green); text.Empty() || !text.In(body) {
		t.Errorf("green text is at %v, and the toast at %v", text, body)
	}
}

func TestAProgressToastKeepsItsWidth(t *testing.T) {
	s := start(t, "")
	var bodies []image.Rectangle
	for i, percent := range []int{1, 11, 88, 100, 7} {
		background := []color.RGBA{red, green}[i%2]
		s.enqueue(toast{"app", "copy", fmt.Sprintf("Copying the holiday photographs: %d%%", percent), forever, painted(background).and(options{"progress": percent})})
		bodies = append(bodies, s.awaitPill(background))
		equal(t, "the body", bodies[i], bodies[0])
	}
}

func TestARightToLeftLocaleMirrorsStart(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.desk.Setenv("LANG", "he_IL.UTF-8")
	s.startDaemon("")
	s.pin("app", "Block", block(t, red).and(options{"gravity": "start"}))
	s.awaitAt(0, red, rect(676, 280, 100, 40))
	s.pin("app", "Block", block(t, red).and(options{"gravity": "start", "direction": "ltr"}))
	s.awaitAt(0, red, rect(24, 280, 100, 40))
}

func TestTextShowsWithNoFontInstalled(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.desk.Setenv("FONTCONFIG_FILE", s.desk.WriteFile("fonts.conf", "<fontconfig><dir>"+s.path("home")+"</dir></fontconfig>"))
	s.startDaemon("")
	s.show("app", "Backup finished", painted(red))
	if text := s.ink(s.awaitPill(red)); text.Dx() < 80 {
		t.Errorf("the text is at %v", text)
	}
}

func TestColourEmoji(t *testing.T) {
	s := start(t, "")
	s.show("app", "完了 اكتمل पूर्ण 🟩", nil)
	s.eventually("a green square of the text's size", func() bool {
		square := testdesk.BoundsWhere(testdesk.Crop(s.screenshot(0), home.Inset(-100)), func(_ image.Point, c color.RGBA) bool { return int(c.G) > int(c.B)+0x40 })
		return nearSize(square.Size(), image.Pt(17, 17), 4)
	})
}

func TestThemesFollowThePortal(t *testing.T) {
	s := start(t, "")
	s.installIcon("hicolor", red)
	s.installIcon("Meadow", green)
	s.show("app", "Text", options{"icon": "example"})
	s.awaitPill(darkPill)
	s.awaitIcon(red)

	portal := s.desk.StartPortal(testdesk.PreferLight)
	s.awaitPill(lightPill)
	portal.SetIconTheme("Meadow")
	s.awaitIcon(green)
	portal.SetScheme(testdesk.PreferDark)
	s.awaitPill(darkPill)
	s.configure("[theme]\nscheme = 'light'\nicon_theme = 'hicolor'")
	s.awaitPill(lightPill)
	s.awaitIcon(red)
}
