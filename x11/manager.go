package x11

import (
	"strconv"
	"strings"

	"github.com/BurntSushi/xgb/xproto"
)

// windowManager identifies the window manager, for the few that need special care.
type windowManager struct {
	// window is one that the window manager made, or none if there is no manager.
	window xproto.Window
	name   string
	// mutterVersion is the major version of Mutter or a fork of it, or else 0.
	mutterVersion int
}

func (s *server) readWindowManager() windowManager {
	window := xproto.Window(s.conn.Property(s.root, s.atoms.managerWindow).Word())
	if window == xproto.WindowNone {
		return windowManager{}
	}
	// Its name may be set after the window is published.
	s.selectEvents(window, xproto.EventMaskPropertyChange)
	name, version := s.conn.Property(window, s.atoms.name), s.conn.Property(window, s.atoms.mutterVersion)
	major, _, _ := strings.Cut(version.Text(), ".")
	mutterVersion, _ := strconv.Atoi(major) // Other window managers have no such property.
	return windowManager{window, name.Text(), mutterVersion}
}

func (m windowManager) isMutter() bool { return m.mutterVersion > 0 }
func (m windowManager) isKWin() bool   { return m.name == "KWin" }
