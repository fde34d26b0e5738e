// Command demo shows some toasts, for `make demo`, and makes the manual's
// pictures, for `make gallery`.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func main() {
	gallery := flag.String("gallery", "", "write the manual's pictures to this `folder`")
	screenshot := flag.String("screenshot", "build/demo.png", "the `file` to write if there is no desktop")
	flag.Parse()
	// The desks ask whether tests are short. This comes after Parse, to keep its flags out of the help.
	testing.Init()

	h := newHost()
	defer h.cleanUp()
	programs := testdesk.New(h).Dir
	fmt.Println("Building toastd and toastctl.")
	testdesk.Must(h, testdaemon.Install(programs, false))

	switch {
	case *gallery != "":
		for _, s := range []scene{views, languages} {
			s.photograph(h, filepath.Join(*gallery, s.name+".png"))
		}
		drawLayoutSamples(h, *gallery)
		photographTheme(h, *gallery)
		photographNowPlaying(h, filepath.Join(*gallery, "layout-nowplaying.png"))
	case os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "":
		tour(h)
	default:
		fmt.Println("There is no desktop here, so the toasts show on a private X server.")
		views.photograph(h, *screenshot)
	}
}
