package appearance

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/toastd/toastd/internal/keyfile"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/xdg"
)

// readGTKSettings reads the file that people write where no desktop keeps their
// settings. Like GTK, toastd reads it once.
func readGTKSettings(env xdg.Env) look {
	var paths []string
	for _, dir := range env.ConfigDirs() {
		paths = append(paths, filepath.Join(dir, "gtk-3.0/settings.ini"), filepath.Join(dir, "gtk-4.0/settings.ini"))
	}
	get := readKeyFiles(paths)
	animate, err := strconv.ParseBool(get("Settings", "gtk-enable-animations"))
	return look{
		iconTheme:    get("Settings", "gtk-icon-theme-name"),
		font:         get("Settings", "gtk-font-name"),
		accent:       accentOfGTKTheme(get("Settings", "gtk-theme-name")),
		animationOff: negate(value.Optional[bool]{Value: animate, Set: err == nil}),
	}
}

// readKeyFiles returns a look-up in several files, of which the first wins.
func readKeyFiles(paths []string) func(group, key string) string {
	var files []keyfile.File
	for _, path := range paths {
		files = append(files, keyfile.Read(path))
	}
	return func(group, key string) string {
		for _, file := range files {
			if found := strings.Trim(file.Get(group, key), `"`); found != "" {
				return found
			}
		}
		return ""
	}
}

// setToolkit follows XSETTINGS, in which Xfce, MATE and Cinnamon publish GTK's settings.
func (w *watcher) setToolkit(published display.ToolkitSettings) {
	w.update(func() {
		w.toolkit = look{
			iconTheme: published.IconTheme, font: published.Font,
			accent: accentOfGTKTheme(published.Theme), animationOff: published.AnimationOff,
		}
	})
}
