package appearance

import (
	"cmp"
	"image/color"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/xdg"
)

// plasmaDefaults are needed as Plasma leaves a setting out of its files while it
// has its default.
var plasmaDefaults = look{scheme: value.Some(theme.Light), iconTheme: "breeze", font: "Noto Sans, 10", accent: opaque(breezeBlue)}

const breezeBlue = 0x3daee9

// kdeService reads kdeglobals whenever Plasma's settings say that they changed it.
// KDE's portal passes on the same file, but on Plasma 5 it neither signals nor
// rereads the accent and the animation speed.
func (w *watcher) kdeService() buswatch.Service {
	return buswatch.Service{
		Signals: []buswatch.Signal{
			{Interface: "org.kde.kconfig.notify", Member: "ConfigChanged", Filters: []dbus.MatchOption{dbus.WithMatchObjectPath("/kdeglobals")}},
			{Interface: "org.kde.KGlobalSettings", Member: "notifyChange"},
			{Interface: "org.kde.KDEPlatformTheme", Member: "refreshFonts"},
		},
		OnSignal: func(buswatch.Owner, *dbus.Signal) { w.reloadKDEGlobals() },
	}
}

func (w *watcher) reloadKDEGlobals() { w.update(func() { w.kdeFile = readKDEGlobals(w.env) }) }

func readKDEGlobals(env xdg.Env) look {
	// The global theme writes its choices to kdedefaults, below the user's own.
	paths := []string{filepath.Join(env.ConfigHome(), "kdeglobals"), filepath.Join(env.ConfigHome(), "kdedefaults/kdeglobals")}
	for _, dir := range env.ConfigDirs()[1:] {
		paths = append(paths, filepath.Join(dir, "kdeglobals"))
	}
	get := readKeyFiles(paths)
	speed, err := strconv.ParseFloat(get("KDE", "AnimationDurationFactor"), 64)
	return look{
		scheme:       schemeOfWindows(kdeColor(get("Colors:Window", "BackgroundNormal"))),
		iconTheme:    get("Icons", "Theme"),
		font:         pangoFont(get("General", "font")),
		accent:       cmp.Or(kdeColor(get("General", "AccentColor")), kdeColor(get("Colors:Selection", "BackgroundNormal"))),
		animationOff: value.Optional[bool]{Value: err == nil && speed == 0, Set: err == nil},
	}
}

func schemeOfWindows(background color.NRGBA) value.Optional[theme.Scheme] {
	switch {
	case background.A == 0:
		return value.Optional[theme.Scheme]{}
	case theme.IsDark(background):
		return value.Some(theme.Dark)
	}
	return value.Some(theme.Light)
}

// kdeColor reads "61,174,233", which may have an alpha too, or "#3daee9". It is
// zero for anything else.
func kdeColor(text string) color.NRGBA {
	if hex, isHex := strings.CutPrefix(text, "#"); isHex {
		rgb, err := strconv.ParseUint(hex, 16, 24)
		if err != nil || len(hex) != 6 {
			return color.NRGBA{}
		}
		return opaque(uint32(rgb))
	}
	channels := strings.Split(text, ",")
	if len(channels) < 3 {
		return color.NRGBA{}
	}
	var rgb uint32
	for _, channel := range channels[:3] {
		level, err := strconv.ParseUint(strings.TrimSpace(channel), 10, 8)
		if err != nil {
			return color.NRGBA{}
		}
		rgb = rgb<<8 | uint32(level)
	}
	return opaque(rgb)
}

// pangoFont respells a Qt font, which starts with its family, its size in points
// and its size in pixels. The size that is not in use is -1.
func pangoFont(qtFont string) string {
	fields := strings.Split(qtFont, ",")
	// Qt adds the foundry, as in "Noto Sans [GOOG]", if a family has several.
	family, _, _ := strings.Cut(fields[0], " [")
	if family == "" {
		return ""
	}
	for i, unit := range []string{"", "px"} {
		if i+1 >= len(fields) {
			break
		}
		if size, err := strconv.ParseFloat(fields[i+1], 64); err == nil && size > 0 {
			return family + ", " + fields[i+1] + unit
		}
	}
	return family
}
