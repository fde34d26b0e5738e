package x11

import (
	"image"
	"slices"
	"time"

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
	// refresh is the time between frames, or 0 if the server does not say.
	refresh time.Duration
	// resampling is the factor by which a Wayland compositor resizes X11 windows
	// here, or 0 if it does not or will not say.
	resampling float64
}

// readMonitors lists the monitors that are on, the primary one first.
func (s *server) readMonitors(root image.Rectangle) []monitor {
	fallback := []monitor{{name: wholeScreen, bounds: root}}
	if !s.hasMonitors {
		return fallback
	}
	monitors := s.getMonitors()
	resources, err := xconn.Reply(s.conn, randr.GetScreenResourcesCurrent(s.x, s.root))
	// Outputs that are all off show nothing, but a virtual server may have no
	// outputs and still be watched.
	if err != nil || len(monitors) == 0 && len(resources.Outputs) == 0 {
		return fallback
	}
	s.readRefreshRates(monitors, resources)
	return monitors
}

// readRefreshRates gives each monitor the rate of the quickest mode that shows it.
func (s *server) readRefreshRates(monitors []monitor, resources *randr.GetScreenResourcesCurrentReply) {
	cookies := make([]randr.GetCrtcInfoCookie, len(resources.Crtcs))
	for i, crtc := range resources.Crtcs {
		cookies[i] = randr.GetCrtcInfo(s.x, crtc, resources.ConfigTimestamp)
	}
	for _, cookie := range cookies {
		crtc, err := xconn.Reply(s.conn, cookie)
		if err != nil {
			continue
		}
		mode := slices.IndexFunc(resources.Modes, func(mode randr.ModeInfo) bool { return mode.Id == uint32(crtc.Mode) })
		if mode < 0 {
			continue
		}
		refresh, shown := frameTime(resources.Modes[mode]), xconn.Rect(crtc.X, crtc.Y, crtc.Width, crtc.Height)
		for i := range monitors {
			if m := &monitors[i]; refresh > 0 && m.bounds.Overlaps(shown) && (m.refresh == 0 || refresh < m.refresh) {
				m.refresh = refresh
			}
		}
	}
}

// frameTime is 0 for the made-up modes of a virtual server, which have no timings.
func frameTime(mode randr.ModeInfo) time.Duration {
	if mode.DotClock == 0 {
		return 0
	}
	dots := time.Duration(mode.Htotal) * time.Duration(mode.Vtotal)
	if mode.ModeFlags&randr.ModeFlagDoubleScan != 0 {
		dots *= 2
	}
	if mode.ModeFlags&randr.ModeFlagInterlace != 0 {
		dots /= 2
	}
	return dots * time.Second / time.Duration(mode.DotClock)
}

// getMonitors makes RandR 1.5's GetMonitors request, which xgb predates.
func (s *server) getMonitors() []monitor {
	const opGetMonitors, activeOnly, headerSize, entrySize = 42, 1, 32, 24
	reply, err := xconn.Reply(s.conn, s.conn.Query("RANDR", opGetMonitors, uint32(s.root), activeOnly))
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
			best = m
			most = overlap.Dx() * overlap.Dy()
		}
	}
	return best, most > 0
}
