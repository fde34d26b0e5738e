package desktops

import (
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// gnomeWallpaper has flat colours, which keep the screenshot's file small.
const gnomeWallpaper = `<svg xmlns="http://www.w3.org/2000/svg" width="1920" height="1080" viewBox="0 0 960 540">
<rect width="960" height="540" fill="#99c1f1"/>
<path d="M0 250C200 130 380 330 600 230S860 170 960 210V540H0Z" fill="#7db0ed"/>
<path d="M0 340C180 400 340 270 560 330S840 400 960 320V540H0Z" fill="#62a0ea"/>
<path d="M0 460C220 370 420 500 640 440S880 420 960 450V540H0Z" fill="#4b92e7"/>
</svg>`

// This makes the README's picture too:
//
//	TOASTD_SCREENSHOTS=$PWD/docs/images go test -count=1 ./e2e/desktops -run TestToastsLookAtHomeOnGNOME
func TestToastsLookAtHomeOnGNOME(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	gnome := desk.StartGNOME(testdesk.GNOMEOptions{
		Wayland: true, MonitorSize: image.Pt(1920, 1080), Wallpaper: desk.WriteFile("wallpaper.svg", gnomeWallpaper),
	})
	gnome.SetScale(2)
	// These show only because of the way that tests run the shell.
	gnome.Eval(`Main.panel.statusArea.quickSettings._unsafeMode.hide()
		Main.panel.statusArea.dateMenu._indicator.opacity = 0
		Meta.CursorTracker.get_for_display(global.display).set_pointer_visible(false)`)

	testdaemon.Configure(desk, "[window]\nanimation_ms = 0\n")
	testdaemon.Start(t, desk)
	for _, toast := range [][]string{
		{"--icon", "audio-volume-medium-symbolic", "--progress", "60", "Speakers"},
		{"--gravity", "top", "-y", "24", "--style", "success", "Screenshot copied"},
		{"--gravity", "center", "--icon", "folder-download", "--progress", "72", "--title", "Downloading", "holiday-photos.zip"},
	} {
		desk.Run("toastctl", append([]string{"show", "--duration", "5m"}, toast...)...)
	}

	// The shell's own volume display is dark in GNOME's default style.
	background := color.RGBA(theme.Builtin(theme.Dark, theme.Plain).Background)
	var picture *image.RGBA
	testdesk.Eventually(t, "a still picture with the wallpaper and three dark toasts at scale 2", func() bool {
		previous := picture
		picture = gnome.Screen.Screenshot()
		hasToastBetween := func(top, bottom int) bool {
			return testdesk.ColorBounds(testdesk.Crop(picture, image.Rect(0, top, 1920, bottom)), background).Dy() > 80
		}
		hasToasts := hasToastBetween(80, 300) && hasToastBetween(400, 720) && hasToastBetween(760, 1080)
		hasWallpaper := testdesk.Near(picture.RGBAAt(10, 100), color.RGBA{0x99, 0xc1, 0xf1, 0xff})
		return hasToasts && hasWallpaper && previous != nil && slices.Equal(previous.Pix, picture.Pix)
	})
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(t, filepath.Join(dir, "gnome.png"), picture)
	}
}
