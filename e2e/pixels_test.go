package e2e

import (
	"fmt"
	"image"
	"image/color"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Tests tell toasts apart by these colours, which nothing else on screen has.
var (
	red    = color.RGBA{0xc0, 0x10, 0x10, 0xff}
	green  = color.RGBA{0x10, 0x70, 0x10, 0xff}
	purple = color.RGBA{0x70, 0x10, 0xc0, 0xff}
)

// The backgrounds of the built-in themes.
var (
	darkPill  = color.RGBA{0x2b, 0x2d, 0x31, 0xff}
	lightPill = color.RGBA{0xfa, 0xfa, 0xfc, 0xff}
)

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// halfway is what one colour gives at half opacity over another.
func halfway(a, b color.RGBA) color.RGBA {
	return color.RGBA{a.R/2 + b.R/2, a.G/2 + b.G/2, a.B/2 + b.B/2, 0xff}
}

// nearSize reports whether two sizes differ by no more than some pixels.
func nearSize(a, b image.Point, slack int) bool {
	return a.Sub(b).In(image.Rect(-slack, -slack, slack+1, slack+1))
}

// painted is the option for a background.
func painted(c color.RGBA) options { return options{"background": hex(c)} }

// and returns the options with some more.
func (o options) and(more options) options {
	all := maps.Clone(o)
	maps.Copy(all, more)
	return all
}

// swatch is a PNG image of one colour.
func swatch(t *testing.T, w, h int, c color.RGBA) []byte {
	t.Helper()
	return testdesk.EncodePNG(testdesk.Solid(image.Pt(w, h), c))
}

// rect is a rectangle by its corner and size.
func rect(x, y, w, h int) image.Rectangle { return image.Rect(x, y, x+w, y+h) }

func (s *session) screenshot(output int) *image.RGBA {
	s.t.Helper()
	s.lastShot = s.screen.screenshot(output)
	return s.lastShot
}

func (s *session) keepScreenshot() {
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" && s.lastShot != nil {
		testdesk.SavePNG(s.t, filepath.Join(dir, strings.ReplaceAll(s.t.Name(), "/", "-")+".png"), s.lastShot)
	}
}

// awaitColor waits until the bounds of a colour on an output pass a test, and returns them.
func (s *session) awaitColor(output int, c color.RGBA, want string, holds func(image.Rectangle) bool) image.Rectangle {
	s.t.Helper()
	for deadline := time.Now().Add(testdesk.Patience); ; time.Sleep(10 * time.Millisecond) {
		bounds := testdesk.ColorBounds(s.screenshot(output), c)
		if holds(bounds) {
			return bounds
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("%s is at %v on output %d, want %s", hex(c), bounds, output, want)
		}
	}
}

// awaitAt waits until a colour covers just these device pixels.
func (s *session) awaitAt(output int, c color.RGBA, want image.Rectangle) {
	s.t.Helper()
	s.awaitColor(output, c, want.String(), want.Eq)
}

// awaitGone waits until a colour is nowhere on the first output.
func (s *session) awaitGone(c color.RGBA) { s.t.Helper(); s.awaitAt(0, c, image.Rectangle{}) }

// awaitPill waits for a toast with a background on the first output, and
// returns its body in device pixels.
func (s *session) awaitPill(background color.RGBA) image.Rectangle {
	s.t.Helper()
	return s.awaitPillThat(background, "a toast", func(image.Rectangle) bool { return true })
}

// awaitPillThat is awaitPill for a body that passes a test.
func (s *session) awaitPillThat(background color.RGBA, want string, holds func(body image.Rectangle) bool) image.Rectangle {
	s.t.Helper()
	// A rim of another shade runs around the background. Text and fading frames
	// have stray pixels of any grey, so look for a strip of it above the text.
	return s.awaitColor(0, background, want, func(fill image.Rectangle) bool {
		strip := s.lastShot.RGBAAt((fill.Min.X+fill.Max.X)/2, fill.Min.Y+3)
		return fill.Dy() > 20 && testdesk.Near(strip, background) && holds(fill.Inset(-s.scale))
	}).Inset(-s.scale)
}

// awaitEmpty waits until an output shows nothing but wallpaper.
func (s *session) awaitEmpty(output int) {
	s.t.Helper()
	s.eventually("an empty screen", func() bool { return testdesk.Foreground(s.screenshot(output), wallpaper).Empty() })
}

// ink is the bounds of the light pixels, as of text, in part of the last screenshot.
func (s *session) ink(within image.Rectangle) image.Rectangle {
	return testdesk.BoundsWhere(testdesk.Crop(s.lastShot, within), func(_ image.Point, c color.RGBA) bool {
		return min(c.R, c.G, c.B) > 0xc0
	})
}

// atBottomCenter reports whether a body is at the default place.
func (s *session) atBottomCenter(body image.Rectangle) bool {
	offCenter := body.Min.X + body.Max.X - width
	return body.Max.Y == height-64*s.scale && max(offCenter, -offCenter) <= s.scale
}
