package x11

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/BurntSushi/xgb/xproto"
)

// baseDPI is the font resolution that stands for a scale of 1.
const baseDPI = 96

// readScale finds the scale that the desktop's own programs use. X11 has one
// for all monitors.
func (s *server) readScale() float64 {
	// Resources are kept on the first screen, whichever is in use.
	resources := s.conn.Property(s.conn.Setup.Roots[0].Root, xproto.AtomResourceManager)
	var settings map[string]int32
	if owner := s.selectionOwner(s.atoms.settingsOwner); owner != xproto.WindowNone {
		// Subscribing first means that no change falls in between.
		s.selectEvents(owner, xproto.EventMaskPropertyChange)
		settings = parseXSettings([]byte(s.conn.Property(owner, s.atoms.settings).Text()))
	}
	return chooseScale(settings, resources.Text())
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

// parseXSettings returns the integers in an XSETTINGS property, up to the first
// setting that is cut short or of an unknown type.
func parseXSettings(data []byte) map[string]int32 {
	const headerSize, bigEndian = 12, 1
	const typeInteger, typeString, typeColor = 0, 1, 2
	integers := map[string]int32{}
	if len(data) < headerSize {
		return integers
	}
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == bigEndian {
		order = binary.BigEndian
	}
	// A setting is its type, a spare byte, the length of its name, the name, a
	// serial number and the value. Every value is at least four bytes long.
	for rest := data[headerSize:]; len(rest) >= 4; {
		nameLength := int(order.Uint16(rest[2:]))
		valueAt := 4 + padToWord(nameLength) + 4
		if len(rest) < valueAt+4 {
			break
		}
		firstWord, valueSize := order.Uint32(rest[valueAt:]), 4
		switch rest[0] {
		case typeInteger:
			integers[string(rest[4:4+nameLength])] = int32(firstWord)
		case typeString:
			valueSize += padToWord(int(min(firstWord, uint32(len(rest)))))
		case typeColor:
			valueSize = 8
		default:
			return integers
		}
		rest = rest[min(valueAt+valueSize, len(rest)):]
	}
	return integers
}

// padToWord rounds a length in bytes up to a multiple of four.
func padToWord(length int) int { return (length + 3) &^ 3 }
