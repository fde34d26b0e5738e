package icontheme

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
)

func dataDirs(getenv func(string) string) []string {
	return searchPath(getenv, "XDG_DATA_HOME", ".local/share", cmp.Or(getenv("XDG_DATA_DIRS"), "/usr/local/share:/usr/share"))
}

func configDirs(getenv func(string) string) []string {
	return searchPath(getenv, "XDG_CONFIG_HOME", ".config", cmp.Or(getenv("XDG_CONFIG_DIRS"), "/etc/xdg"))
}

// searchPath lists the user's folder and then the system's.
func searchPath(getenv func(string) string, homeVariable, homeDefault, system string) []string {
	dirs := absolute(getenv(homeVariable))
	if len(dirs) == 0 {
		dirs = below(absolute(getenv("HOME")), homeDefault)
	}
	return absolute(append(dirs, filepath.SplitList(system)...)...)
}

// absolute drops repeats, and the relative paths that XDG says to ignore.
func absolute(paths ...string) []string {
	var kept []string
	for _, path := range paths {
		if path = filepath.Clean(path); filepath.IsAbs(path) && !slices.Contains(kept, path) {
			kept = append(kept, path)
		}
	}
	return kept
}

func below(dirs []string, name string) []string {
	paths := make([]string, len(dirs))
	for i, dir := range dirs {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// configuredTheme reads the icon theme from GTK's settings, or from KDE's, which
// come first on that desktop.
func configuredTheme(getenv func(string) string) string {
	type setting struct{ file, group, key string }
	gtk := []setting{
		{"gtk-3.0/settings.ini", "Settings", "gtk-icon-theme-name"},
		{"gtk-4.0/settings.ini", "Settings", "gtk-icon-theme-name"},
	}
	kde := []setting{{"kdeglobals", "Icons", "Theme"}, {"kdedefaults/kdeglobals", "Icons", "Theme"}}
	settings := slices.Concat(gtk, kde)
	if strings.Contains(getenv("XDG_CURRENT_DESKTOP"), "KDE") {
		settings = slices.Concat(kde, gtk)
	}
	for _, dir := range configDirs(getenv) {
		for _, s := range settings {
			if name := strings.Trim(readKeyFile(filepath.Join(dir, s.file)).get(s.group, s.key), `"`); name != "" {
				return name
			}
		}
	}
	return ""
}
