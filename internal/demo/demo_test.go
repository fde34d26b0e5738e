package main

import (
	"cmp"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

func TestTheScreenshotHasItsLastToast(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new/demo.png")
	views.photograph(t, path)
	file, err := os.Open(path)
	testdesk.Must(t, err)
	picture, err := png.Decode(file)
	testdesk.Must(t, cmp.Or(err, file.Close()))
	purple := testdesk.ColorBounds(testdesk.Crop(picture, picture.Bounds()), color.RGBA{0x4c, 0x1d, 0x95, 0xff})
	if last := views.toasts[len(views.toasts)-1]; purple.Dx() < 100*scale || purple.Min.Y/scale-last.y > 1 {
		t.Errorf("the purple toast is at %v", purple)
	}
}

func TestTheTourShowsOnTheUsersDisplay(t *testing.T) {
	user := testdesk.New(t)
	x := user.StartX11(testdesk.X11Options{})
	testdaemon.Configure(user, "durations = { short_ms = 100, long_ms = 100 }")
	for _, name := range []string{"DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"} {
		t.Setenv(name, user.Getenv(name))
	}
	// The last toast is the one at the top right. Reports are dropped unless they are read as they come.
	damage, lastToast := x.WatchDamage(), make(chan struct{})
	go func() {
		for {
			select {
			case report := <-damage:
				if report.Area.Min.X > x.Size.X/2 && report.Area.Max.Y < x.Size.Y/2 {
					close(lastToast)
					return
				}
			case <-t.Context().Done():
				return
			}
		}
	}()
	tour(t)
	testdesk.Receive(t, "the last toast", lastToast)
}
