package main

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// scale makes the pictures sharp on dense screens.
const scale = 2

// A scene is toasts that show at once, for one screenshot.
type scene struct {
	name, scheme string
	size         image.Point
	// corners are the wallpaper's colours, row by row.
	corners [4]color.RGBA
	toasts  []placed
}

// placed is the arguments of `toastctl show`, and a place from the top centre.
type placed struct {
	x, y int
	args []string
}

func galleryConfig(scheme string) string {
	return fmt.Sprintf(`
window.animation_ms = 0
queue = { max_visible = 32, max_status = 32 }
text.font = "Noto Sans"
theme = { scheme = %q, icon_theme = "Adwaita" }`, scheme)
}

// newDeskWithExamples makes a desk whose folder has the examples, as the repository's does.
func newDeskWithExamples(t testing.TB) *testdesk.Desk {
	module, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	testdesk.Must(t, err)
	desk := testdesk.New(t)
	desk.Run("ln", "-s", filepath.Join(strings.TrimSpace(string(module)), "examples"))
	return desk
}

// start runs the daemon on a private X server with a compositor and the scene's wallpaper.
func (s scene) start(t testing.TB) (*testdesk.Desk, *testdesk.X11) {
	desk := newDeskWithExamples(t)
	desk.StartBus()
	x := desk.StartX11(testdesk.X11Options{Size: s.size.Mul(scale)})
	x.SetDPI(96 * scale)
	x.SetWallpaper(s.wallpaper())
	x.StartPicom()
	testdaemon.Configure(desk, galleryConfig(s.scheme))
	testdaemon.Start(t, desk)
	return desk, x
}

// photograph shows the scene's toasts, and saves a screenshot of them.
func (s scene) photograph(t testing.TB, path string) {
	desk, x := s.start(t)
	picture := x.Screenshot()
	for i, toast := range s.toasts {
		desk.Run("toastctl", append([]string{"show", "--duration=5m", "--gravity=top", fmt.Sprint("-x=", toast.x), fmt.Sprint("-y=", toast.y)}, toast.args...)...)
		x.AwaitToasts(i + 1)
		picture = awaitChange(t, x, picture)
	}
	saveScreenshot(t, path, picture)
}

func awaitChange(t testing.TB, x *testdesk.X11, before *image.RGBA) (after *image.RGBA) {
	testdesk.Eventually(t, "the compositor to paint the toast", func() bool {
		after = x.Screenshot()
		return !testdesk.Difference(before, after).Empty()
	})
	return after
}

func saveScreenshot(t testing.TB, path string, picture image.Image) {
	path, err := filepath.Abs(path)
	testdesk.Must(t, err)
	testdesk.Must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	testdesk.SavePNG(t, path, picture)
	fmt.Println("Saved a screenshot:", path)
}

func (s scene) wallpaper() *image.RGBA {
	size := s.size.Mul(scale)
	mix := func(a, b color.RGBA, part, whole int) color.RGBA {
		channel := func(a, b uint8) uint8 { return uint8((int(a)*(whole-part) + int(b)*part) / whole) }
		return color.RGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 0xff}
	}
	picture := image.NewRGBA(image.Rectangle{Max: size})
	for x := range size.X {
		top, bottom := mix(s.corners[0], s.corners[1], x, size.X), mix(s.corners[2], s.corners[3], x, size.X)
		for y := range size.Y {
			picture.SetRGBA(x, y, mix(top, bottom, y, size.Y))
		}
	}
	return picture
}
