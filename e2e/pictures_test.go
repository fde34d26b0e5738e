package e2e

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	gotoast "github.com/toastd/toastd/toast"
)

func TestAnUnusableIconCostsOnlyItselfAndSaysWhy(t *testing.T) {
	s := start(t, "")
	testdesk.Must(t, syscall.Mkfifo(s.path("fifo"), 0o600))
	backgrounds := []color.RGBA{red, green}
	for i, c := range []struct {
		icon, cause string
		logged      bool
	}{
		{"no-such-icon", "not in the icon themes Adwaita", true},
		{s.path("missing.png"), "no such file", true},
		{s.path("fifo"), "not a regular file", true},
		{s.desk.WriteFile("notes.png", "Not a picture"), "not a PNG, JPEG, GIF", true},
		{s.desk.WriteFile("cut.png", string(swatch(t, 64, 64, purple)[:50])), "damaged", true},
		{s.desk.WriteFile("open.svg", "<svg><g>"), "unexpected EOF", true},
		{s.desk.WriteFile("huge.png", string(testdesk.PNGDeclaring(9000, 9000))), "50 megapixels", false},
	} {
		background := backgrounds[i%2]
		result := s.desk.Try("toastctl", "show", "--token", "song", "--duration", "5m", "--background", hex(background), "--icon", c.icon, "Song")
		equal(t, "the exit code", result.Code, 0)
		mentions(t, result.Stderr, "warning", c.cause)
		equal(t, "there is text", s.ink(s.awaitPill(background)).Empty(), false)
		if c.logged {
			s.eventually("a log line with "+c.cause, func() bool { return strings.Contains(s.daemon.Output(), c.cause) })
		}
	}
	equal(t, "the warning for a good icon", s.desk.Try("toastctl", "show", "--icon", s.desk.WriteFile("good.png", string(swatch(t, 8, 8, red))), "Song").Stderr, "")
}

func TestANotificationWithAPictureShowsItLarge(t *testing.T) {
	s := start(t, patient)
	var cover, avatar bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&cover, testdesk.Solid(image.Pt(300, 200), red), &jpeg.Options{Quality: 100}))
	testdesk.Must(t, gif.Encode(&avatar, image.NewPaletted(image.Rect(0, 0, 80, 80), color.Palette{green}), nil))
	isCover := func(found image.Rectangle) bool {
		return found.Dx() >= 48 && nearSize(found.Size(), image.Pt(found.Dy(), found.Dy()), 1)
	}

	s.notify(notice{replaces: 1000, summary: "Song", body: "Band", icon: s.desk.WriteFile("cover.jpg", cover.String())})
	s.awaitColor(0, red, "a square cover", isCover)
	picture := options{"image-path": s.desk.WriteFile("avatar.gif", avatar.String())}
	s.notify(notice{replaces: 1000, summary: "Friend", body: "Hello", icon: "example", hints: picture})
	s.awaitColor(0, green, "a square portrait", isCover)
	s.notify(notice{replaces: 1000, summary: "App", icon: s.desk.WriteFile("data/icons/app.png", string(swatch(t, 128, 128, purple)))})
	s.awaitIcon(purple)

	s.configure(patient + "[[rules]]\nset.layout = 'default'")
	s.notify(notice{replaces: 1000, summary: "Friend", body: "Again", hints: picture})
	s.awaitIcon(green)
}

func TestANameThatNoThemeHasGivesWayToTheNextPicture(t *testing.T) {
	s := start(t, patient)
	s.desk.WriteFile("data/icons/hicolor/48x48/apps/telegram.png", string(swatch(t, 48, 48, purple)))
	s.desk.WriteFile("data/applications/org.telegram.desktop.desktop", "[Desktop Entry]\nIcon=telegram")
	s.notify(notice{replaces: 1000, summary: "Friend", icon: "unheard", hints: options{"image-path": "unseen", "desktop-entry": "org.telegram.desktop"}})
	s.awaitIcon(purple)

	file := s.desk.WriteFile("app.png", string(swatch(t, 48, 48, green)))
	s.notify(notice{replaces: 1000, summary: "Friend", icon: file, hints: options{"image-path": "unseen", "desktop-entry": "org.telegram.desktop"}})
	s.awaitIcon(green)
	s.notify(notice{replaces: 1000, summary: "Friend", icon: file, hints: options{"image-path": "telegram", "desktop-entry": "org.telegram.desktop"}})
	s.awaitIcon(purple)
}

func TestTextInAnSVGView(t *testing.T) {
	s := start(t, "")
	view := `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="60"><rect width="200" height="60" fill="` + hex(red) + `"/>
		<text x="100" y="40" font-size="24" text-anchor="middle" fill="` + hex(green) + `">Now playing</text></svg>`
	s.pin("app", "Now playing", options{"view": []byte(view)})
	card := s.awaitColor(0, red, "the view", func(found image.Rectangle) bool { return found.Size() == image.Pt(200, 60) })
	if text := testdesk.ColorBounds(s.lastShot, green); text.Dx() < 100 || !text.In(card) {
		t.Errorf("the text is at %v, and the view at %v", text, card)
	}
}

// The Go client packs a large image's bytes into words, whatever their number.
func TestTheGoClientSendsALargeViewWhole(t *testing.T) {
	s := start(t, "")
	sender := gotoast.NewClient("app", gotoast.WithBusAddress(s.desk.Getenv("DBUS_SESSION_BUS_ADDRESS")))
	defer sender.Close()
	for extra, mark := range []color.RGBA{red, green, purple, red} {
		picture := image.NewRGBA(image.Rect(0, 0, 200, 200))
		random := rand.New(rand.NewPCG(1, 2))
		for i := range 200 * 190 {
			picture.SetRGBA(i%200, i/200, color.RGBA{byte(random.Uint32()), byte(random.Uint32()), 0xff, 0xff})
		}
		copy(picture.Pix[picture.PixOffset(0, 190):], testdesk.Solid(image.Pt(200, 10), mark).Pix)
		file := append(testdesk.EncodePNG(picture), make([]byte, extra)...)
		_, err := sender.Show(t.Context(), "", gotoast.WithToken("view"), gotoast.WithDuration(5*time.Minute), gotoast.WithViewBytes(file))
		testdesk.Must(t, err)
		s.awaitColor(0, mark, "the last rows", func(found image.Rectangle) bool { return found.Size() == image.Pt(200, 10) })
	}
}
