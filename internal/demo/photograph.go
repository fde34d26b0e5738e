package main

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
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

// photograph shows the scene on a private X server with a compositor.
func (s scene) photograph(t testing.TB, path string) {
	desk := testdesk.New(t)
	desk.StartBus()
	x := desk.StartX11(testdesk.X11Options{Size: s.size.Mul(scale)})
	x.SetDPI(96 * scale)
	x.SetWallpaper(s.wallpaper())
	x.StartPicom()
	testdaemon.Configure(desk, fmt.Sprintf(
		"window.animation_ms = 0\nqueue.max_visible = 32\ntext.font = 'Noto Sans'\ntheme = { scheme = %q, icon_theme = 'Adwaita' }", s.scheme))
	testdaemon.Start(t, desk)
	picture := x.Screenshot()
	for i, toast := range s.toasts {
		desk.Run("toastctl", append([]string{"show", "--duration=5m", "--gravity=top", fmt.Sprint("-x=", toast.x), fmt.Sprint("-y=", toast.y)}, toast.args...)...)
		x.AwaitToasts(i + 1)
		before := picture
		testdesk.Eventually(t, "the compositor to paint the toast", func() bool {
			picture = x.Screenshot()
			return !testdesk.Difference(before, picture).Empty()
		})
	}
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
