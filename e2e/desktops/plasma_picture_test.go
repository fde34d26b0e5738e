package desktops

import (
	"fmt"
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

// pictureWallpaper has flat colours, which keep the screenshot's file small.
const pictureWallpaper = `<svg xmlns="http://www.w3.org/2000/svg" width="960" height="540">
<rect width="960" height="540" fill="#1d6a96"/>
<path d="M0 0H560L0 330Z" fill="#2379a8"/>
<path d="M0 0H250L0 150Z" fill="#2b88b9"/>
<path d="M960 130V540H270Z" fill="#195d86"/>
<path d="M960 330V540H610Z" fill="#155076"/>
</svg>`

// This makes the README's picture too:
//
//	TOASTD_SCREENSHOTS=$PWD/docs/images go test -count=1 ./e2e/desktops -run TestToastsLookAtHomeOnPlasma
func TestToastsLookAtHomeOnPlasma(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	plasma := desk.StartPlasma(testdesk.PlasmaOptions{Size: image.Pt(960, 540), Scale: 2})
	plasma.StartShell()
	plasma.StartPortal()
	plasma.RunShellScript(fmt.Sprintf(`
		const desktop = desktops()[0]
		desktop.currentConfigGroup = ["Wallpaper", "org.kde.image", "General"]
		desktop.writeConfig("Image", %q)
		// The default launchers are for programs that may not be installed.
		panels()[0].widgets("org.kde.plasma.icontasks").forEach(tasks => {
			tasks.currentConfigGroup = ["General"]
			tasks.writeConfig("launchers", "")
		})`,
		desk.WriteFile("wallpaper.svg", pictureWallpaper)))

	testdaemon.Configure(desk, "[window]\nanimation_ms = 0\n")
	testdaemon.Start(t, desk)
	for _, toast := range [][]string{
		{"--style", "success", "Backup finished"},
		{"--gravity", "top-right", "--icon", "folder-download-symbolic", "--progress", "72", "--title", "Downloading", "holiday-photos.zip"},
		{"--gravity", "center", "--layout", "hud", "--icon", "audio-volume-medium-symbolic", "--progress", "60", "Volume"},
	} {
		desk.Run("toastctl", append([]string{"show", "--duration", "5m"}, toast...)...)
	}

	// Breeze is light, and its accent is blue.
	background := theme.Builtin(theme.Light, theme.Plain).Background
	bar := color.RGBA(theme.Legible(color.NRGBA{0x3d, 0xae, 0xe9, 0xff}, background))
	var picture *image.RGBA
	testdesk.Eventually(t, "a still picture with the wallpaper, three toasts and Plasma's accent", func() bool {
		previous := picture
		picture = plasma.Screen.Screenshot()
		findToastIn := func(part image.Rectangle) image.Rectangle {
			return testdesk.ColorBounds(testdesk.Crop(picture, part), color.RGBA(background))
		}
		download := findToastIn(image.Rect(1200, 0, 1920, 400))
		hasAccent := testdesk.ColorBounds(testdesk.Crop(picture, download.Inset(24)), bar).Dx() > 100
		hasOthers := !findToastIn(image.Rect(0, 400, 1920, 600)).Empty() && !findToastIn(image.Rect(0, 780, 1920, 900)).Empty()
		hasWallpaper := picture.RGBAAt(10, 10) == color.RGBA{0x2b, 0x88, 0xb9, 0xff}
		return hasAccent && hasOthers && hasWallpaper && previous != nil && slices.Equal(previous.Pix, picture.Pix)
	})
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(t, filepath.Join(dir, "plasma.png"), picture)
	}
}
