package x11

import (
	"image"
	"maps"
	"slices"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/internal/screen/display"
)

// desktop is the state of the screen, as of the last catchUp.
type desktop struct {
	bounds image.Rectangle
	// monitors has the primary one first.
	monitors    []monitor
	scale       float64
	translucent bool
	manager     windowManager
	// obstacles is keyed by children of the root.
	obstacles map[xproto.Window]obstacle
	// activeCovers holds the obstacles that toasts must stay behind.
	activeCovers []obstacle
	published    publishedAreas
	idle         bool
	toolkit      display.ToolkitSettings
}

func (d *desktop) monitor(name string) (monitor, bool) {
	for _, m := range d.monitors {
		if m.name == name {
			return m, true
		}
	}
	return monitor{}, false
}

// catchUp reads again whatever events have made out of date, and adjusts the
// toasts on screen. With nothing stale it costs nothing.
func (b *backend) catchUp() {
	stale, ok := b.inbox.take()
	if !ok {
		return
	}
	next := b.readDesktop(stale)
	if b.conn.Err() != nil {
		return
	}
	changed := next.scale != b.desktop.scale || next.translucent != b.desktop.translucent ||
		!slices.Equal(next.monitors, b.desktop.monitors)
	b.desktop = next
	b.inbox.setInterest(next.interest())
	b.limitations.Store(new(b.listLimitations()))
	// The owner's id cannot tell a restart: the new one often gets the same id.
	newCompositor := stale.has(topicCompositor) && next.translucent
	if newCompositor {
		b.replaceWindows()
	}
	if changed || newCompositor {
		for _, w := range b.shown {
			w.followOutput()
		}
		b.signalChange()
	}
	b.restack()
	b.conn.Flush()
}

// readDesktop returns the desktop with its stale parts read again.
func (b *backend) readDesktop(stale staleParts) desktop {
	next := b.desktop
	next.monitors = slices.Clone(next.monitors)
	if stale.has(topicMonitors) {
		next.bounds = b.conn.Geometry(b.root).Bounds()
		next.monitors = b.readMonitors(next.bounds)
		b.readResampling(next.monitors)
	}
	if stale.has(topicSettings) {
		settings := b.readXSettings()
		next.scale = b.readScale(settings)
		next.toolkit = settings.toolkit()
	}
	if stale.has(topicCompositor) {
		next.translucent = b.selectionOwner(b.atoms.compositor) != xproto.WindowNone && b.argb.depth != 0
	}
	if stale.has(topicWindowManager) {
		next.manager = b.readWindowManager()
	}
	if stale.has(topicWorkAreas) {
		next.published = b.readPublishedAreas()
	}
	if stale.has(topicIdle) {
		next.idle = b.idleAlarm.rearm(b.server, b.watcher.Load())
	}
	if stale.has(topicAllWindows) || len(stale.windows) > 0 {
		b.readWindows(&next, stale)
	}
	for i := range next.monitors {
		next.monitors[i].work = next.workArea(next.monitors[i].bounds)
	}
	return next
}

// readWindows brings a desktop's obstacles and active covers up to date.
func (b *backend) readWindows(d *desktop, stale staleParts) {
	// Events tell of the window that a compositor paints on, which looks like a
	// locker. The server leaves it out of this list, so it is never inspected.
	stack := slices.DeleteFunc(b.conn.Children(b.root), b.conn.Owns)
	if stale.has(topicAllWindows) {
		d.obstacles = b.inspect(stack, d)
	} else {
		maps.DeleteFunc(d.obstacles, func(window xproto.Window, _ obstacle) bool { return stale.windows[window] })
		changed := slices.DeleteFunc(slices.Clone(stack), func(window xproto.Window) bool { return !stale.windows[window] })
		maps.Copy(d.obstacles, b.inspect(changed, d))
	}
	d.activeCovers = d.findActiveCovers(stack)
}

func (d *desktop) interest() interest {
	current := interest{obstacles: map[xproto.Window]bool{}, coverSize: d.bounds.Size()}
	for window := range d.obstacles {
		current.obstacles[window] = true
	}
	for _, m := range d.monitors {
		current.coverSize = image.Pt(min(current.coverSize.X, m.bounds.Dx()), min(current.coverSize.Y, m.bounds.Dy()))
	}
	return current
}
