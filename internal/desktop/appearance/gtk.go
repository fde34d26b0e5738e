package appearance

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/desktop/keyfile"
	"github.com/toastd/toastd/internal/desktop/xdg"
)

const (
	xfconfName = "org.xfce.Xfconf"
	xfconfPath = "/org/xfce/Xfconf"
	// xsettings is the channel in which Xfce keeps GTK's settings.
	xsettings = "xsettings"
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

// xfconfService follows Xfce's settings. Its daemon also runs for Thunar on other
// desktops, where nothing uses this channel.
func (w *watcher) xfconfService() buswatch.Service {
	if !w.env.IsDesktop("XFCE") {
		return buswatch.Service{}
	}
	channel := []dbus.MatchOption{dbus.WithMatchArg(0, xsettings)}
	return buswatch.Service{
		Name: xfconfName,
		Signals: []buswatch.Signal{
			{Interface: xfconfName, Member: "PropertyChanged", Filters: channel},
			{Interface: xfconfName, Member: "PropertyRemoved", Filters: channel},
		},
		OnOwner:  w.readXfconf,
		OnSignal: func(xfconf buswatch.Owner, _ *dbus.Signal) { w.readXfconf(xfconf) },
	}
}

func (w *watcher) readXfconf(xfconf buswatch.Owner) {
	if !xfconf.Exists() {
		return
	}
	// The call fails for a channel that has no settings.
	var all map[string]dbus.Variant
	if err := xfconf.Call(patience, xfconfPath, xfconfName+".GetAllProperties", xsettings, "/").Store(&all); err != nil {
		w.log.Debug("Xfce gave no settings", "error", err)
	}
	clear(w.xfconf)
	for key, variant := range all {
		w.xfconf[setting{xsettings, key}] = variant
	}
	w.reportChange()
}

func xfceLook(xfconf settings) look {
	return look{
		iconTheme:    read[string](xfconf, setting{xsettings, "/Net/IconThemeName"}).Value,
		font:         read[string](xfconf, setting{xsettings, "/Gtk/FontName"}).Value,
		accent:       accentOfGTKTheme(read[string](xfconf, setting{xsettings, "/Net/ThemeName"}).Value),
		animationOff: negate(read[bool](xfconf, setting{xsettings, "/Gtk/EnableAnimations"})),
	}
}
