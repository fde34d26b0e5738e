package bench

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math/rand/v2"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// These configs give the daemons equal work: the same font at the same size
// (11.25 points are 15 pixels), an icon of the same size, and no animation.
const (
	toastdConfig = `
[window]
animation_ms = 0

# Nobody touches the test desktop, and notifications would wait for them.
[idle]
after_ms = 0
`
	// Unless its default icons are emptied, dunst searches the icon theme for
	// one at every notification, which is most of its time.
	dunstConfig = `
[global]
font = sans-serif 11.25
markup = full
min_icon_size = 0
max_icon_size = 24
[urgency_low]
default_icon = ""
[urgency_normal]
default_icon = ""
[urgency_critical]
default_icon = ""
`
	makoConfig = `font=sans-serif 11.25
max-icon-size=24
`
)

func newToastd(t testing.TB, on system) *daemon {
	d := newDaemon(t, on, "toastd", "--notifications")
	testdaemon.Configure(d.desk, toastdConfig)
	return d
}

func newDunst(t testing.TB) *daemon {
	d := newDaemon(t, x11, "dunst")
	d.command = append(d.command, "-config", d.desk.WriteFile("dunstrc", dunstConfig))
	return d
}

func newMako(t testing.TB) *daemon {
	d := newDaemon(t, wayland, "mako")
	d.command = append(d.command, "--config", d.desk.WriteFile("mako.conf", makoConfig))
	return d
}

// writeIcon gives a desk the icon file that every daemon is sent: a PNG of 48 by 48,
// which is too small for toastd to show as a cover.
func writeIcon(desk *testdesk.Desk) string {
	icon := image.NewRGBA(image.Rect(0, 0, 48, 48))
	for y := range 48 {
		for x := range 48 {
			icon.SetRGBA(x, y, color.RGBA{uint8(5 * x), uint8(5 * y), uint8(x * y), 0xff})
		}
	}
	return desk.WriteFile("icon.png", string(testdesk.EncodePNG(icon)))
}

// writePhoto makes a JPEG of 50 megapixels with enough detail to be a phone's in size.
func writePhoto(t testing.TB) string {
	photo := image.NewYCbCr(image.Rect(0, 0, 8192, 6144), image.YCbCrSubsampleRatio420)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range photo.Y {
		photo.Y[i] = uint8(i%photo.YStride/40 + random.IntN(16))
	}
	var file bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&file, photo, &jpeg.Options{Quality: 85}))
	return testdesk.New(t).WriteFile("photo.jpg", file.String())
}
