package x11

import (
	"math"
	"strconv"
	"strings"

	"github.com/BurntSushi/xgb/xproto"
)

// baseDPI is the font resolution that stands for a scale of 1.
const baseDPI = 96

// readScale finds the scale that the desktop's own programs use. X11 has one
// for all monitors.
func (s *server) readScale(settings xsettings) float64 {
	// Resources are kept on the first screen, whichever is in use.
	resources := s.conn.Property(s.conn.Setup.Roots[0].Root, xproto.AtomResourceManager)
	return chooseScale(settings.integers, resources.Text())
}

// chooseScale follows GTK: the whole-number window scale times the font scale.
// GNOME, Cinnamon and MATE fold the window scale into Xft/DPI, and publish the
// rest as Gdk/UnscaledDPI. Xfce keeps the two apart.
func chooseScale(settings map[string]int32, resources string) float64 {
	const minScale, maxScale, unitsPerDPI = 0.5, 8, 1024
	windowScale := float64(max(settings["Gdk/WindowScalingFactor"], 1))
	var scale float64
	switch unscaled, dpi := settings["Gdk/UnscaledDPI"], settings["Xft/DPI"]; {
	case unscaled > 0:
		scale = windowScale * float64(unscaled) / unitsPerDPI / baseDPI
	case dpi > 0:
		scale = windowScale * float64(dpi) / unitsPerDPI / baseDPI
	case windowScale > 1:
		// The resource may or may not include the window scale.
		scale = max(windowScale, parseXftDPI(resources)/baseDPI)
	default:
		scale = parseXftDPI(resources) / baseDPI
	}
	return min(max(scale, minScale), maxScale)
}

// parseXftDPI finds Xft.dpi in a resource database, as xrdb stores it.
func parseXftDPI(resources string) float64 {
	found := float64(baseDPI)
	for line := range strings.Lines(resources) {
		name, value, _ := strings.Cut(line, ":")
		name = strings.TrimSpace(name)
		if name != "Xft.dpi" && name != "Xft*dpi" {
			continue
		}
		if dpi, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil && dpi > 0 && !math.IsInf(dpi, 0) {
			found = dpi
		}
	}
	return found
}
