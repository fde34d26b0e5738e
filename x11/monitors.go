package x11

import (
	"image"
	"slices"

	"github.com/BurntSushi/xgb"
	"github.com/BurntSushi/xgb/randr"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// wholeScreen names the one monitor of a server that does not list any.
const wholeScreen = "default"

// monitor is a part of the root window, in device pixels.
type monitor struct {
	name   string
	bounds image.Rectangle
	// work is bounds less the panels.
	work image.Rectangle
}

// readMonitors lists the monitors that are on, the primary one first.
func (s *server) readMonitors(root image.Rectangle) []monitor {
	if s.hasMonitors {
		if monitors := s.getMonitors(); len(monitors) > 0 {
			return monitors
		}
		// Outputs that are all off show nothing; a virtual server may have no
		// outputs and still be watched.
		resources, err := xconn.Reply(s.conn, randr.GetScreenResourcesCurrent(s.x, s.root))
		if err == nil && len(resources.Outputs) > 0 {
			return nil
		}
	}
	return []monitor{{name: wholeScreen, bounds: root}}
}

// getMonitors makes RandR 1.5's GetMonitors request, which xgb predates.
func (s *server) getMonitors() []monitor {
	const opGetMonitors, activeOnly, headerSize, entrySize = 42, 1, 32, 24
	request := []byte{s.x.Extensions["RANDR"], opGetMonitors, 3, 0, 0, 0, 0, 0, activeOnly, 0, 0, 0}
	xgb.Put32(request[4:], uint32(s.root))
	cookie := s.x.NewCookie(true, true)
	s.x.NewRequest(request, cookie)
	reply, err := xconn.Reply(s.conn, cookie)
	if err != nil {
		return nil
	}
	var monitors []monitor
	for entry := reply[headerSize:]; len(entry) >= entrySize; {
		name, err := xconn.Reply(s.conn, xproto.GetAtomName(s.x, xproto.Atom(xgb.Get32(entry))))
		primary, outputs := entry[4] != 0, int(xgb.Get16(entry[6:]))
		bounds := xconn.Rect(int16(xgb.Get16(entry[8:])), int16(xgb.Get16(entry[10:])), xgb.Get16(entry[12:]), xgb.Get16(entry[14:]))
		entry = entry[min(len(entry), entrySize+4*outputs):]
		if err != nil || bounds.Empty() {
			continue
		}
		position := len(monitors)
		if primary {
			position = 0
		}
		monitors = slices.Insert(monitors, position, monitor{name: name.Name, bounds: bounds})
	}
	return monitors
}

// monitorUnder returns the monitor that shows the most of a rectangle.
func monitorUnder(monitors []monitor, bounds image.Rectangle) (best monitor, ok bool) {
	most := 0
	for _, m := range monitors {
		if overlap := m.bounds.Intersect(bounds); overlap.Dx()*overlap.Dy() > most {
			best, most = m, overlap.Dx()*overlap.Dy()
		}
	}
	return best, most > 0
}
