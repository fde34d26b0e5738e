package desktops

import (
	"image"
	"image/color"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// testCompositorRestarts has an X11 compositor crash and start again, and then be
// replaced, each time under a toast. It comes last on a desktop, as the
// compositors that it starts end with the subtest.
func testCompositorRestarts(t *testing.T, d *desktop, running *testdesk.Process, replace func(*testdesk.Process) *testdesk.Process) {
	// Without a graphics card, Mutter 43 now and then misses the last frames of a fade.
	testdaemon.Configure(d.desk, "[window]\nanimation_ms = 0\n")
	u := d.startToastd(t)
	awaitBlock := func(fill color.RGBA) {
		t.Helper()
		u.awaitBounds(0, fill, "the whole block", func(got image.Rectangle) bool { return nearlySame(got.Size(), d.blockPixels()) })
	}
	for _, crash := range []bool{true, false} {
		u.showBlock("--output", "primary")
		awaitBlock(toastRed)
		if crash {
			running.Signal(syscall.SIGKILL)
			running.Wait()
		}
		running = replace(running)
		awaitBlock(toastRed)
		// That could have been left over from before, but an update must be painted.
		u.showBlockOf(toastGreen, "--output", "primary")
		awaitBlock(toastGreen)
		u.cancel()
		u.awaitBounds(0, toastGreen, "no toast", image.Rectangle.Empty)
	}
	u.showBlock("--output", "primary")
	awaitBlock(toastRed)
}

func TestPicomRestarts(t *testing.T) {
	d := newX11Desktop(t)
	d.screen.StartOpenbox()
	testCompositorRestarts(t, d, d.screen.StartPicom(), func(old *testdesk.Process) *testdesk.Process {
		old.Stop() // It cannot replace another.
		return d.screen.StartPicom()
	})
}
