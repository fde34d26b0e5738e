package soak

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// These tests stop the server of a mount that holds a file which a toast needs.

func solidPNG(side int, fill color.RGBA) string {
	return string(testdesk.EncodePNG(testdesk.Solid(image.Pt(side, side), fill)))
}

func TestABarBesideCoversOnAHungMount(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		var covers []string
		for i := range 4 {
			covers = append(covers, r.desk.WriteFile(fmt.Sprint("music/", i, ".png"), solidPNG(100, coverColor)))
		}
		localIcon := r.desk.WriteFile("local.png", solidPNG(24, probeInk))
		r.desk.WriteFile("data/applications/mail.desktop", "[Desktop Entry]\nIcon="+localIcon)
		music := r.desk.Mount("music")
		r.start("[queue]\nmax_visible = 5\n[idle]\nafter_ms = 0")
		k := r.newKeypad()
		k.iconFile = localIcon
		music.Hang()

		start, ids := time.Now(), make(chan uint32, len(covers))
		for i, cover := range covers {
			player := client{r.desk.Connect()}
			go func() {
				id, _ := player.enqueue(fmt.Sprint("player", i), "", "Now playing", forever, options{"icon": cover})
				ids <- id
			}()
		}
		k.pressUntil("the players' calls to be answered", func() bool { return len(ids) == len(covers) })
		for range covers {
			k.pressUntilShown(<-ids, start)
		}
		testdesk.Must(t, r.callNotifications("Notify", "", uint32(0), "", "Mail", "", []string{}, options{"desktop-entry": "mail"}, int32(0)).Err)
		testdesk.Eventually(t, "the icon of the desktop entry", func() bool { return r.shows(probeInk) })
		r.checkLogged("without their icon", covers[0], "has not answered")
		if _, err := r.enqueue("soak", "", "", forever, options{"view": covers[0]}); refusal(err) != "InvalidArgs" {
			t.Errorf("a view on the mount was answered with %v", err)
		}
		k.report()

		music.Resume()
		testdesk.Eventually(t, "the covers to be added", func() bool { return r.shows(coverColor) })
	})
}

func TestABarBesideAnIconFolderOnAHungMount(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.desk.WriteFile("data/icons/hicolor/48x48/apps/remote.png", solidPNG(48, coverColor))
		icons := r.desk.Mount("data/icons")
		r.start("[theme]\nscheme = 'dark'")
		k := r.newKeypad()
		icons.Hang()
		start := time.Now()
		k.pressUntilShown(r.show("", "Mail", options{"icon": "remote"}), start)
		r.checkLogged("without their icon", "icon folders", "has not answered")
		k.report()
		icons.Resume()
		testdesk.Eventually(t, "the icon to be added", func() bool { return r.shows(coverColor) })

		icons.Hang()
		r.emptyQueue()
		r.ledger.awaitShown(r.show("", "Mail again", options{"icon": "another"}))
		// It leaves the bus at once. Linux may keep the process until the mount answers.
		r.daemon.Signal(syscall.SIGTERM)
		testdesk.Eventually(t, "the bus name to be free", func() bool { return testdesk.NameOwner(r.conn, service) == "" })
		icons.Resume()
		if code := r.daemon.Wait(); code != 0 {
			t.Errorf("exit code %d, want 0", code)
		}
	})
}

// mountEmojiFont leaves the daemon one local font, and the only one with emoji on a mount.
func (r *rig) mountEmojiFont() *testdesk.Mount {
	r.ownFontCache()
	emoji, err := os.ReadFile(fonttest.Emoji)
	testdesk.Must(r.t, err)
	r.desk.WriteFile("fonts/remote/emoji.ttf", string(emoji))
	return r.desk.Mount("fonts/remote")
}

func (r *rig) showEmoji() uint32 {
	return r.show("", "Passed 🟧", options{"background": "#000000", "foreground": "#ffffff"})
}

func (r *rig) showsEmoji() bool {
	isOrange := func(_ image.Point, c color.RGBA) bool { return c.R > 0xe0 && c.G > 0x60 && c.G < 0xb0 && c.B < 0x40 }
	return !testdesk.BoundsWhere(r.screenshot(), isOrange).Empty()
}

func TestABarBesideAFontFolderOnAHungMount(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		fonts := r.mountEmojiFont()
		r.start("")
		k := r.newKeypad()
		fonts.Hang()
		start := time.Now()
		k.pressUntilShown(r.showEmoji(), start)
		r.checkLogged("without what is late")
		k.report()
		if r.showsEmoji() {
			t.Fatal("the emoji shows without its font")
		}
		fonts.Resume()
		testdesk.Eventually(t, "the emoji to be added", r.showsEmoji)
	})
}

func TestFontsThatWereLateAtTheFirstStartAreIndexedWhenTheyCome(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		fonts := r.mountEmojiFont()
		fonts.Hang()
		r.start("")
		r.ledger.awaitShown(r.showEmoji())
		if r.showsEmoji() {
			t.Fatal("the emoji shows without its font")
		}
		r.stop()

		fonts.Resume()
		r.start("")
		r.showEmoji()
		testdesk.Eventually(t, "the emoji", r.showsEmoji)
	})
}
