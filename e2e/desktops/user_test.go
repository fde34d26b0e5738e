package desktops

import (
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// Tests find toasts and windows by these colours, which no desktop has.
var (
	toastRed   = color.RGBA{0xc0, 0x10, 0x10, 0xff}
	toastGreen = color.RGBA{0x10, 0x70, 0x10, 0xff}
	appColor   = color.RGBA{0xf0, 0xd8, 0x90, 0xff}
)

// blockSize is the logical size of a toast that is a plain rectangle, and so can
// be measured exactly.
var blockSize = image.Pt(120, 40)

// user runs toastctl on a desktop and looks at its screen. All the toasts that
// it shows have one token, so each replaces the one before.
type user struct {
	*desktop
	t        *testing.T
	lastShot *image.RGBA
}

func (d *desktop) startToastd(t *testing.T) *user {
	t.Helper()
	testdaemon.Start(t, d.desk)
	u := &user{desktop: d, t: t}
	// The last test's toasts may still be fading in the compositor.
	for i := range d.monitors {
		u.awaitNoToast(i)
	}
	return u
}

func (d *desktop) pixels(logical int) int { return int(math.Round(float64(logical) * d.scale)) }

func (d *desktop) blockPixels() image.Point {
	return image.Pt(d.pixels(blockSize.X), d.pixels(blockSize.Y))
}

// defaultPlace is where a block with no gravity belongs on a monitor.
func (d *desktop) defaultPlace(monitor int) image.Rectangle {
	work, size := d.monitors[monitor].workArea, d.blockPixels()
	corner := image.Pt(centerOf(work).X-size.X/2, work.Max.Y-d.pixels(64)-size.Y)
	return image.Rectangle{corner, corner.Add(size)}
}

func (u *user) show(args ...string) {
	u.t.Helper()
	u.desk.Run("toastctl", slices.Concat([]string{"show", "--token", "suite", "--duration", "5m"}, args)...)
}

func (u *user) showBlock(args ...string) {
	u.t.Helper()
	u.showBlockOf(toastRed, args...)
}

func (u *user) showBlockOf(fill color.RGBA, args ...string) {
	u.t.Helper()
	file := u.desk.WriteFile(fmt.Sprintf("block-%x.png", fill.R), string(testdesk.EncodePNG(testdesk.Solid(blockSize, fill))))
	u.show(append([]string{"--view", file}, args...)...)
}

func (u *user) cancel() {
	u.t.Helper()
	u.desk.Run("toastctl", "dismiss", "--all")
}

func (u *user) status() (status toast.Status) {
	u.t.Helper()
	testdesk.Must(u.t, json.Unmarshal([]byte(u.desk.Run("toastctl", "status", "--json")), &status))
	return status
}

// openApp opens a window on a monitor and clicks in it, which makes that
// monitor the one in use.
func (u *user) openApp(monitor int) testdesk.GTKApp {
	u.t.Helper()
	work := u.monitors[monitor].workArea
	u.awaitBounds(monitor, appColor, "earlier apps to close", image.Rectangle.Empty)
	// Desktops open a window on the monitor where the user last clicked or pointed.
	u.screen.Click(centerOf(work))
	app := u.desk.StartGTKApp(appColor)
	u.awaitBounds(monitor, appColor, "the app to fill the work area", func(got image.Rectangle) bool { return work.Inset(8).In(got) })
	// A desktop may take no input while its window is animating.
	testdesk.Eventually(u.t, "the app to get a click and the focus", func() bool {
		u.screen.Click(centerOf(work))
		time.Sleep(100 * time.Millisecond)
		return app.Clicks() > 0 && app.Focused()
	})
	return app
}

// awaitBounds waits until the bounds of a colour on a monitor pass a test, and returns them.
func (u *user) awaitBounds(monitor int, c color.RGBA, want string, holds func(image.Rectangle) bool) (bounds image.Rectangle) {
	u.t.Helper()
	seen := false
	defer func() {
		if !seen {
			u.t.Logf("on monitor %d, the colour %v is at %v", monitor, c, bounds)
		}
	}()
	testdesk.Eventually(u.t, want, func() bool {
		u.lastShot = u.screen.Capture(u.monitors[monitor].bounds)
		bounds = testdesk.ColorBounds(u.lastShot, c)
		seen = holds(bounds)
		return seen
	})
	return bounds
}

func (u *user) awaitBlockAt(monitor int, want image.Rectangle) {
	u.t.Helper()
	u.awaitBounds(monitor, toastRed, fmt.Sprint("the block to be at ", want), func(got image.Rectangle) bool { return nearlyEqual(got, want) })
}

func (u *user) awaitNoToast(monitor int) {
	u.t.Helper()
	u.awaitBounds(monitor, toastRed, "no toast", image.Rectangle.Empty)
}

func centerOf(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

// nearlySame allows for the rounding of a fractional scale.
func nearlySame(a, b image.Point) bool { return a.Sub(b).In(image.Rect(-1, -1, 2, 2)) }

func nearlyEqual(a, b image.Rectangle) bool {
	return nearlySame(a.Min, b.Min) && nearlySame(a.Max, b.Max)
}

// onceAndAtCleanup makes sure that a change to the shared desktop is undone,
// even if the test fails before it calls the result.
func onceAndAtCleanup(t *testing.T, undo func()) func() {
	once := sync.OnceFunc(undo)
	t.Cleanup(once)
	return once
}
