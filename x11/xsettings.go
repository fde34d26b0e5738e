package x11

import (
	"encoding/binary"
	"sync"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/value"
)

// xsettings is what a desktop's settings daemon publishes to X11 programs.
type xsettings struct {
	integers map[string]int32
	texts    map[string]string
}

func (s *server) readXSettings() xsettings {
	owner := s.selectionOwner(s.atoms.settingsOwner)
	if owner == xproto.WindowNone {
		return xsettings{}
	}
	// Subscribing first means that no change falls in between.
	s.selectEvents(owner, xproto.EventMaskPropertyChange)
	return parseXSettings([]byte(s.conn.Property(owner, s.atoms.settings).Text()))
}

// parseXSettings reads an XSETTINGS property, up to the first setting that is
// cut short or of an unknown type.
func parseXSettings(data []byte) xsettings {
	const headerSize, bigEndian = 12, 1
	const typeInteger, typeText, typeColor = 0, 1, 2
	settings := xsettings{map[string]int32{}, map[string]string{}}
	if len(data) < headerSize {
		return settings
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
		kind, name, firstWord := rest[0], string(rest[4:4+nameLength]), order.Uint32(rest[valueAt:])
		rest = rest[valueAt+4:]
		switch {
		case kind == typeInteger:
			settings.integers[name] = int32(firstWord)
		case kind == typeText && firstWord <= uint32(len(rest)):
			settings.texts[name] = string(rest[:firstWord])
			rest = rest[min(padToWord(int(firstWord)), len(rest)):]
		case kind == typeColor && len(rest) >= 4:
			rest = rest[4:]
		default:
			return settings
		}
	}
	return settings
}

// padToWord rounds a length in bytes up to a multiple of four.
func padToWord(length int) int { return (length + 3) &^ 3 }

func (s xsettings) toolkit() display.ToolkitSettings {
	toolkit := display.ToolkitSettings{Font: s.texts["Gtk/FontName"], Theme: s.texts["Net/ThemeName"], IconTheme: s.texts["Net/IconThemeName"]}
	if enabled, ok := s.integers["Gtk/EnableAnimations"]; ok {
		toolkit.AnimationOff = value.Some(enabled == 0)
	}
	return toolkit
}

// toolkitFeed passes the settings to the caller of WatchToolkit. Its lock keeps
// the reports in order, and is never held while waiting for the server.
type toolkitFeed struct {
	mu      sync.Mutex
	current display.ToolkitSettings
	changed func(display.ToolkitSettings)
}

func (b *backend) WatchToolkit(changed func(display.ToolkitSettings)) {
	feed := &b.toolkitFeed
	feed.mu.Lock()
	defer feed.mu.Unlock()
	feed.changed = changed
	changed(feed.current)
}

func (f *toolkitFeed) report(settings display.ToolkitSettings) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if settings == f.current {
		return
	}
	f.current = settings
	if f.changed != nil {
		f.changed(settings)
	}
}
