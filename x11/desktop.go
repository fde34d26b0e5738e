package x11

import (
	"image"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// desktop is the state of the screen, as of the last refresh.
type desktop struct {
	bounds image.Rectangle
	// monitors has the primary one first.
	monitors    []monitor
	scale       float64
	translucent bool
	// fixtures is keyed by children of the root.
	fixtures  map[xproto.Window]fixture
	published publishedAreas
}

func (d *desktop) monitor(name string) (monitor, bool) {
	for _, m := range d.monitors {
		if m.name == name {
			return m, true
		}
	}
	return monitor{}, false
}

// refresh reads again whatever events have made out of date, and adjusts the
// toasts on screen. With no news it costs nothing.
func (b *backend) refresh() {
	stale, ok := b.inbox.take()
	if !ok {
		return
	}
	next := b.desktop
	next.monitors = slices.Clone(next.monitors)
	if stale.topics&topicMonitors != 0 {
		next.bounds = b.conn.Geometry(b.root).Bounds()
		next.monitors = b.readMonitors(next.bounds)
	}
	if stale.topics&topicScale != 0 {
		// Resources are kept on the first screen, whichever is in use.
		next.scale = parseScale(b.conn.Property(b.conn.Setup.Roots[0].Root, xproto.AtomResourceManager).Text())
	}
	if stale.topics&topicCompositor != 0 {
		owner, err := xconn.Reply(b.conn, xproto.GetSelectionOwner(b.x, b.atoms.compositor))
		next.translucent = err == nil && owner.Owner != xproto.WindowNone && b.argb.depth != 0
	}
	if stale.topics&topicWorkAreas != 0 {
		next.published = b.readPublishedAreas()
	}
	if stale.topics&topicAllWindows != 0 {
		next.fixtures = b.survey(b.conn.Children(b.root), next.monitors)
	} else if len(stale.windows) > 0 {
		maps.DeleteFunc(next.fixtures, func(window xproto.Window, _ fixture) bool { return stale.windows[window] })
		maps.Copy(next.fixtures, b.survey(slices.Collect(maps.Keys(stale.windows)), next.monitors))
	}
	if b.conn.Err() != nil {
		return
	}
	for i := range next.monitors {
		next.monitors[i].work = next.workArea(next.monitors[i].bounds)
	}
	changed := next.scale != b.desktop.scale || next.translucent != b.desktop.translucent ||
		!slices.Equal(next.monitors, b.desktop.monitors)
	b.desktop = next
	b.inbox.settle(next.interest())
	if changed {
		for _, w := range b.shown {
			w.followOutput()
		}
		b.announce()
	}
	b.restack()
	b.conn.Flush()
}

func (d *desktop) interest() interest {
	current := interest{fixtures: map[xproto.Window]bool{}, lockerSize: d.bounds.Size()}
	for window := range d.fixtures {
		current.fixtures[window] = true
	}
	for _, m := range d.monitors {
		current.lockerSize = image.Pt(min(current.lockerSize.X, m.bounds.Dx()), min(current.lockerSize.Y, m.bounds.Dy()))
	}
	return current
}

// parseScale finds Xft.dpi in a resource database, as xrdb stores it.
func parseScale(resources string) float64 {
	const baseDPI, minScale, maxScale = 96, 0.5, 8
	scale := 1.0
	for line := range strings.Lines(resources) {
		name, value, _ := strings.Cut(line, ":")
		if name = strings.TrimSpace(name); name != "Xft.dpi" && name != "Xft*dpi" {
			continue
		}
		if dpi, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil && dpi > 0 && !math.IsInf(dpi, 0) {
			scale = min(max(dpi/baseDPI, minScale), maxScale)
		}
	}
	return scale
}
