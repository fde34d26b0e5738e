package main

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// layoutSamples are the arguments of `toastd --draw` for each picture in docs/layouts.md.
var layoutSamples = map[string][]string{
	"default":  {"icon=audio-volume-high-symbolic", "text=Speakers", "progress=130", "percentage=on"},
	"media":    {"layout=media", "icon=" + cover, "title=Clair de lune", "text=Claude Debussy"},
	"hud":      {"layout=hud", "icon=display-brightness-symbolic", "text=Brightness", "progress=60"},
	"vertical": {"layout=vertical", "icon=audio-volume-high-symbolic", "progress=60", "percentage=on"},
	"ring":     {"layout=" + ring, "text=Uploading", "progress=72", "field.left=2 min"},
}

func drawLayoutSamples(t testing.TB, folder string) {
	desk := newDeskWithExamples(t)
	testdaemon.Configure(desk, galleryConfig("dark"))
	for name, args := range layoutSamples {
		path, err := filepath.Abs(filepath.Join(folder, "layout-"+name+".png"))
		testdesk.Must(t, err)
		desk.Run("toastd", append([]string{"--draw", path, fmt.Sprint("scale=", scale)}, args...)...)
		fmt.Println("Drew", path)
	}
}

// photographTheme shows toasts in the theme that docs/notifications.md has.
func photographTheme(t testing.TB, folder string) {
	page, err := os.ReadFile("docs/notifications.md")
	testdesk.Must(t, err)
	_, theme, _ := strings.Cut(string(page), "```toml")
	theme, _, _ = strings.Cut(theme, "```")
	desk, x := scene{scheme: "light", size: image.Pt(348, 277), corners: languages.corners}.start(t)
	testdaemon.Configure(desk, fmt.Sprintf("include = [%q]", desk.WriteFile("theme.toml", theme))+galleryConfig("light"))
	desk.Run("toastctl", "reload")
	picture := x.Screenshot()
	for _, args := range [][]string{
		{"--icon=mail-unread-symbolic", "--title=Ada", "Lunch at one?"},
		{"--icon=audio-volume-high-symbolic", "--progress=60", "Volume"},
		{"--icon=battery-caution-symbolic", "--style=critical", "--title=Battery at 3%", "Plug in now"},
	} {
		desk.Run("toastctl", append([]string{"show", "--duration=5m"}, args...)...)
		picture = awaitChange(t, x, picture)
	}
	saveScreenshot(t, filepath.Join(folder, "theme.png"), picture)
}

// photographNowPlaying takes the screenshot of examples/nowplaying.
func photographNowPlaying(t testing.TB, path string) {
	// The card is at the top right, 64 and 24 pixels from the edges. This leaves 24 all round it.
	backdrop := scene{scheme: "dark", size: image.Pt(388, 192), corners: views.corners}
	desk, x := backdrop.start(t)
	program := filepath.Join(desk.Dir, "nowplaying")
	if output, err := exec.Command("go", "build", "-o", program, "./examples/nowplaying").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	before := x.Screenshot()
	desk.Start(program)
	picture := awaitChange(t, x, before)
	saveScreenshot(t, path, picture.SubImage(image.Rect(0, 40*scale, picture.Rect.Max.X, picture.Rect.Max.Y)))
}
