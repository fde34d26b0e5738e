package x11

import (
	"image"
	"slices"
	"strings"

	"github.com/BurntSushi/xgb/shape"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// cover says what an override-redirect window that fills a monitor appears to
// be. X11 has no way for a screen locker to announce itself, so this is a guess.
type cover uint8

const (
	notACover cover = iota
	// coverClickThrough lets clicks or light through, as an on-screen overlay does.
	coverClickThrough
	// coverNamedLocker has a name such as "i3lock" or "xscreensaver".
	coverNamedLocker
	// coverNameless has no name at all, like slock's window.
	coverNameless
	// coverOther may be a game or a screenshot tool, or a locker that is built
	// into a window manager.
	coverOther
	// coverOverview is the invisible window that takes the mouse while KWin 5.27
	// draws its overview, or a like effect, in place of the windows.
	coverOverview
)

func (c cover) isLocker() bool { return c == coverNamedLocker || c == coverNameless }

// identifyCover looks at a visible window that fills a monitor.
func (s *server) identifyCover(window xproto.Window, bounds image.Rectangle, monitors []monitor) cover {
	// An overlay may be mapped first and shaped later.
	shape.SelectInput(s.x, window, true)
	class, name := s.conn.Property(window, xproto.AtomWmClass), s.conn.Property(window, xproto.AtomWmName)
	shapeFillsAMonitor := func(kind shape.Kind) bool {
		region, err := xconn.Reply(s.conn, shape.GetRectangles(s.x, window, kind))
		return err == nil && slices.ContainsFunc(region.Rectangles, func(r xproto.Rectangle) bool {
			return fillsAMonitor(xconn.Rect(r.X, r.Y, r.Width, r.Height).Add(bounds.Min), monitors)
		})
	}
	if !shapeFillsAMonitor(shape.SkInput) || !shapeFillsAMonitor(shape.SkBounding) {
		return coverClickThrough
	}
	return coverByName(class.Text() + name.Text())
}

func coverByName(names string) cover {
	if names == "" {
		return coverNameless
	}
	names = strings.NewReplacer("clock", "", "block", "").Replace(strings.ToLower(names))
	if strings.Contains(names, "lock") || strings.Contains(names, "saver") {
		return coverNamedLocker
	}
	return coverOther
}

func fillsAMonitor(bounds image.Rectangle, monitors []monitor) bool {
	return slices.ContainsFunc(monitors, func(m monitor) bool { return m.bounds.In(bounds) })
}

// findActiveCovers picks the covers that toasts must stay behind. The stack lists
// other clients' windows from the bottom up.
func (d *desktop) findActiveCovers(stack []xproto.Window) []obstacle {
	// A cover that lies below every ordinary window is an animated wallpaper.
	lowestOrdinary := slices.IndexFunc(stack, func(window xproto.Window) bool { return d.obstacles[window].cover == notACover })
	var activeCovers []obstacle
	for i, window := range stack {
		o := d.obstacles[window]
		isWallpaper := i < lowestOrdinary && o.cover != coverNamedLocker
		if o.cover != notACover && o.cover != coverClickThrough && !isWallpaper {
			activeCovers = append(activeCovers, o)
		}
	}
	if d.coversEveryMonitor(activeCovers) {
		return activeCovers
	}
	// A locker leaves no monitor free, except for a moment as it starts.
	return slices.DeleteFunc(activeCovers, func(o obstacle) bool { return !o.cover.isLocker() })
}

func (d *desktop) coversEveryMonitor(covers []obstacle) bool {
	for _, m := range d.monitors {
		if !slices.ContainsFunc(covers, func(o obstacle) bool { return m.bounds.In(o.bounds) }) {
			return false
		}
	}
	return len(covers) > 0
}

// isCovered reports whether an active cover is over any of a rectangle.
func (d *desktop) isCovered(bounds image.Rectangle) bool {
	return slices.ContainsFunc(d.activeCovers, func(o obstacle) bool { return o.bounds.Overlaps(bounds) })
}
