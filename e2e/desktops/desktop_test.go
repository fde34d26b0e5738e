package desktops

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// desktop describes a running desktop to the suite.
type desktop struct {
	// desk has a session bus, and the environment of the desktop's programs.
	desk *testdesk.Desk
	// screen is the Xvfb that shows the desktop, and takes its clicks and keys.
	screen *testdesk.X11
	// backend is the one that toastd should choose: "x11" or "wayland".
	backend string
	// monitors has two entries, the primary one first.
	monitors []monitor
	// scale is device pixels to a logical pixel.
	scale float64

	// setScale changes the scale as the desktop's own settings would. It is nil
	// if the desktop keeps the scale that it started with.
	setScale func(scale float64)
	// lock locks the screen, and returns once it is locked.
	lock func() (unlock func())
	// openOverview is nil if the desktop has no overview that hides toasts.
	openOverview func() (closeOverview func())
}

// monitor is one of a desktop's outputs.
type monitor struct {
	// bounds is the part of the screen that shows it, and workArea is that less
	// its panels. Both are in device pixels.
	bounds, workArea image.Rectangle
}

// run runs a subtest on the desktop. The programs that it starts, such as
// toastd, stop when it ends.
func (d *desktop) run(t *testing.T, name string, test func(*testing.T, *desktop)) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		d.desk.LendTo(t)
		d.screen.LendTo(t)
		defer d.keepScreenshot(t)
		test(t, d)
	})
}

func (d *desktop) keepScreenshot(t *testing.T) {
	t.Helper()
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(t, filepath.Join(dir, strings.ReplaceAll(t.Name(), "/", "-")+".png"), d.screen.Screenshot())
	}
}
