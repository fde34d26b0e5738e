package desktops

import (
	"fmt"
	"image"
	"image/color"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// runSuite checks the promises that toastd makes on every desktop.
func (d *desktop) runSuite(t *testing.T) {
	t.Helper()
	d.run(t, "appears", testAppears)
	d.run(t, "placed", testPlaced)
	d.run(t, "clicks", testClicksPassThrough)
	d.run(t, "focus", testFocusStays)
	d.run(t, "two monitors", testTwoMonitors)
	if d.openOverview != nil {
		d.run(t, "overview", testWaitsBehindTheOverview)
	}
	d.run(t, "idle", testWaitsWhileIdle)
	d.run(t, "lock", testWaitsBehindTheLock)
	d.run(t, "scale", testScale)
}

func testAppears(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	if got := u.status().Backend; got != d.backend {
		t.Errorf("the back end is %q, want %q", got, d.backend)
	}
	u.show("--output", "primary", "--background", "#c01010", "--foreground", "#ffffff", "Backup finished")
	u.awaitBounds(0, toastRed, "a toast with text in it", func(body image.Rectangle) bool {
		text := testdesk.BoundsWhere(testdesk.Crop(u.lastShot, body.Inset(body.Dy()/4)), func(_ image.Point, c color.RGBA) bool {
			return min(c.R, c.G, c.B) > 0xe0
		})
		return text.Dx() > d.pixels(60) && text.Dy() > d.pixels(6)
	})
	u.cancel()
	u.awaitNoToast(0)
}

func testPlaced(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	work, size := d.monitors[0].workArea, d.blockPixels()
	u.showBlock("--output", "primary")
	u.awaitBlockAt(0, d.defaultPlace(0))
	u.showBlock("--output", "primary", "--gravity", "top|left", "-x", "0", "-y", "0")
	u.awaitBlockAt(0, image.Rectangle{work.Min, work.Min.Add(size)})
	u.showBlock("--output", "primary", "--gravity", "bottom|right", "-x", "0", "-y", "0")
	u.awaitBlockAt(0, image.Rectangle{work.Max.Sub(size), work.Max})
}

func testClicksPassThrough(t *testing.T, d *desktop) {
	// A desktop that draws without a graphics card may ask for no animation.
	testdaemon.Configure(d.desk, "[window]\nanimation_ms = 120")
	defer testdaemon.Configure(d.desk, "")
	u := d.startToastd(t)
	app := u.openApp(0)
	clickThrough := func(at image.Point) {
		t.Helper()
		before := app.Clicks()
		// A compositor remembers what was last under the pointer, so a click
		// from a pointer that was already there could pass by luck.
		d.screen.MovePointer(centerOf(d.monitors[1].bounds))
		d.screen.Click(at)
		testdesk.Eventually(t, "the app to get the click", func() bool { return app.Clicks() > before })
	}
	home := d.defaultPlace(0)
	for _, fill := range []color.RGBA{toastRed, toastGreen, toastRed} {
		// After the first, these change the picture and nothing else.
		u.showBlockOf(fill, "--output", "primary")
		u.awaitBounds(0, fill, "the block at home", func(got image.Rectangle) bool { return nearlyEqual(got, home) })
		clickThrough(centerOf(home))
	}
	u.showBlock("--output", "primary", "-y", "164")
	moved := home.Sub(image.Pt(0, d.pixels(100)))
	u.awaitBlockAt(0, moved)
	clickThrough(centerOf(moved))

	// A level that keeps changing is clicked between its frames.
	u.cancel()
	u.awaitNoToast(0)
	level := d.desk.Start("sh", "-c", `while seq 0 99; do sleep 0.01; done | while read n; do echo $n; sleep 0.01; done |
		toastctl progress --output primary --background '#c01010' Copying`)
	body := u.awaitBounds(0, toastRed, "a level", func(got image.Rectangle) bool { return !got.Empty() })
	for range 10 {
		clickThrough(centerOf(body))
	}
	if level.Exited() {
		t.Error("the level ended before the clicks did")
	}
}

func testFocusStays(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	app := u.openApp(0)
	losses, typed := app.FocusLosses(), ""
	expectKeysToArrive := func(keys string) {
		t.Helper()
		typed += keys
		d.screen.Type(keys)
		testdesk.Eventually(t, "the app to get the keys "+keys, func() bool { return app.Typed() == typed })
	}
	u.showBlock()
	u.awaitBlockAt(0, d.defaultPlace(0))
	expectKeysToArrive("a")
	u.showBlock("--output", "all")
	u.awaitBlockAt(1, d.defaultPlace(1))
	expectKeysToArrive("b")
	u.cancel()
	u.awaitNoToast(0)
	u.awaitNoToast(1)
	expectKeysToArrive("c")
	if lost := app.FocusLosses() - losses; lost != 0 {
		t.Errorf("the app lost the focus %d times", lost)
	}
}

func testTwoMonitors(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	for _, inUse := range []int{1, 0} {
		u.openApp(inUse)
		u.showBlock()
		u.awaitBlockAt(inUse, d.defaultPlace(inUse))
		u.awaitNoToast(1 - inUse)
		u.cancel()
		u.awaitNoToast(inUse)
	}
	u.showBlock("--output", "all")
	for i := range d.monitors {
		u.awaitBlockAt(i, d.defaultPlace(i))
	}
}

func testWaitsBehindTheOverview(t *testing.T, d *desktop) {
	d.startToastd(t).expectToWaitBehind(d.openOverview, func(s toast.Status) bool { return s.Covered })
}

func testWaitsBehindTheLock(t *testing.T, d *desktop) {
	d.startToastd(t).expectToWaitBehind(d.lock, func(s toast.Status) bool { return s.Locked })
}

// expectToWaitBehind checks that a visible toast and a new one both wait while
// the screen is hidden, and that neither is lost.
func (u *user) expectToWaitBehind(hide func() (reveal func()), isHeld func(toast.Status) bool) {
	u.t.Helper()
	u.showBlock("--output", "primary")
	u.awaitBlockAt(0, u.defaultPlace(0))

	reveal := onceAndAtCleanup(u.t, hide())
	testdesk.Eventually(u.t, "toasts to be held", func() bool { return isHeld(u.status()) })
	u.awaitNoToast(0)
	u.desk.Run("toastctl", "show", "--duration", "100ms", "Brief")
	time.Sleep(300 * time.Millisecond) // This is longer than it would last on screen.
	if status := u.status(); status.Visible != 0 || status.Waiting != 2 {
		u.t.Errorf("%d toasts are visible and %d waiting, want both to wait", status.Visible, status.Waiting)
	}

	reveal()
	testdesk.Eventually(u.t, "toasts to be released", func() bool { return !isHeld(u.status()) })
	u.awaitBounds(0, toastRed, "the block to come back", func(got image.Rectangle) bool { return nearlySame(got.Size(), u.blockPixels()) })
}

func testScale(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	u.showBlock("--output", "primary")
	expectScale := func(scale float64) {
		t.Helper()
		want := image.Pt(int(float64(blockSize.X)*scale), int(float64(blockSize.Y)*scale))
		u.awaitBounds(0, toastRed, fmt.Sprint("a block of ", want), func(got image.Rectangle) bool { return nearlySame(got.Size(), want) })
		report := d.desk.Try("toastctl", "doctor").Stdout
		if strings.Count(report, "at scale "+strconv.FormatFloat(scale, 'g', -1, 64)) != len(d.monitors) {
			t.Errorf("doctor does not give scale %v for each monitor:\n%s", scale, report)
		}
	}
	expectScale(d.scale)
	if d.setScale != nil {
		d.setScale(2)
		expectScale(2)
		d.setScale(d.scale)
		expectScale(d.scale)
	}
}
