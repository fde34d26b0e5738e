package e2e

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

func TestAMissingFontIsAWarningUntilItIsInstalled(t *testing.T) {
	s := start(t, "[text]\nfont = 'Latecomer Bold 11'")
	checked := s.desk.Try("toastd", "--check-config")
	equal(t, "exit code of --check-config", checked.Code, 0)
	mentions(t, checked.Stderr, "warning", `"Latecomer Bold 11" is not installed`)
	mentions(t, s.desk.Try("toastctl", "doctor").Stdout, `"Latecomer Bold 11" is not installed`, "fc-list")
	s.daemon.AwaitOutput("the configured font is not installed")
	s.show("app", "Quite a few words, to tell two fonts apart", nil)
	before := s.awaitPill(darkPill)

	s.desk.WriteFile("data/fonts/late.otf", string(fonttest.Build(t, "Latecomer").Variable(t).Bytes()))
	s.desk.Run("toastctl", "reload")
	s.awaitPillThat(darkPill, "in another font", func(body image.Rectangle) bool { return body.Dx() != before.Dx() })
	equal(t, "warnings of --check-config", s.desk.Try("toastd", "--check-config").Stderr, "")
}

func TestANumberInAnInstalledFamilysNameIsNoSize(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.desk.WriteFile("data/fonts/numbered.ttf", string(fonttest.Build(t, "Barcode 39").Bytes()))
	s.startDaemon("[text]\nfont = 'Barcode 39'")
	s.show("app", "Text", nil)
	s.awaitPillThat(darkPill, "text of the usual size", func(body image.Rectangle) bool { return body.Dy() < 50 })
	mentions(t, s.desk.Run("toastd", "--check-config"), "\nsize = 15\n")
	s.configure("[text]\nfont = 'Barcode 39 39'")
	mentions(t, s.desk.Run("toastd", "--check-config"), "\nsize = 52\n")
	s.awaitPillThat(darkPill, "text of 39 points", func(body image.Rectangle) bool { return body.Dy() > 80 })
}

func TestAFontWithoutInkNeverLeavesAToastBlank(t *testing.T) {
	s := newSession(t)
	s.useX11()
	s.desk.WriteFile("data/fonts/hollow.ttf", string(fonttest.Build(t, "Hollow").Blank().Bytes()))
	s.startDaemon("[text]\nfont = 'Hollow'")
	s.show("app", "Backup finished", nil)
	if body := s.awaitPill(darkPill); s.ink(body).Dx() < body.Dx()/2 {
		t.Errorf("the toast at %v has ink only at %v", body, s.ink(body))
	}
	s.daemon.AwaitOutput("hollow.ttf")
	mentions(t, s.desk.Try("toastctl", "doctor").Stdout, "hollow.ttf", "draws nothing")
}
