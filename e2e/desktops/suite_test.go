package desktops

import (
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// runSuite checks the promises that toastd makes on every desktop.
func (d *desktop) runSuite(t *testing.T) {
	t.Helper()
	d.run(t, "appears", testAppears)
}

func testAppears(t *testing.T, d *desktop) {
	testdaemon.Start(t, d.desk)
	d.desk.Run("toastctl", "show", "--duration", "60s", "--background", "#c01010", "Backup finished")
	testdesk.Eventually(t, "a toast", func() bool {
		return !testdesk.ColorBounds(d.screen.Screenshot(), color.RGBA{0xc0, 0x10, 0x10, 0xff}).Empty()
	})
}
