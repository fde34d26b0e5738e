package x11

import (
	"image"
	"math"
	"slices"
)

// reservation is a strip along one edge of the root window.
type reservation struct {
	// depth is measured from the root's edge; the strip runs along the edge
	// from start to end, inclusive.
	depth, start, end int
}

// strut is the space that a panel reserves.
type strut struct{ left, right, top, bottom reservation }

// parseStrut reads _NET_WM_STRUT_PARTIAL, or else _NET_WM_STRUT.
func parseStrut(partial, plain []uint32) strut {
	var sides [4]reservation
	for i := range sides {
		switch {
		case len(partial) >= 12:
			sides[i] = reservation{int(partial[i]), int(partial[4+2*i]), int(partial[5+2*i])}
		case len(plain) >= 4:
			sides[i].depth = int(plain[i])
		}
		// Some panels leave the range at zero to mean the whole edge.
		if sides[i].end <= sides[i].start {
			sides[i].start, sides[i].end = 0, math.MaxInt16
		}
	}
	return strut{sides[0], sides[1], sides[2], sides[3]}
}

// freeArea returns what a panel leaves free of a monitor.
//
// Struts are measured from the edges of the root, so one for a panel between
// two monitors reaches right across the other. They therefore count only on
// monitors that the panel is on. Some panels, such as i3bar 4.22, measure from their
// monitor's edge instead: where a strut ends outside the monitor, the panel's
// own edge is used.
func (o obstacle) freeArea(monitor, root image.Rectangle) image.Rectangle {
	if o.bounds.Overlaps(root) && !o.bounds.Overlaps(monitor) {
		return monitor
	}
	// edge finds one side of the free area. The monitor runs from low to high
	// across that side, and from first to limit along it.
	edge := func(r reservation, strutEdge, panelEdge, low, high, first, limit, unchanged int) int {
		switch {
		case r.depth == 0 || r.end < first || r.start >= limit:
			return unchanged
		case low < strutEdge && strutEdge < high:
			return strutEdge
		case low < panelEdge && panelEdge < high:
			return panelEdge
		}
		return unchanged
	}
	s, lo, hi := o.strut, monitor.Min, monitor.Max
	return image.Rectangle{
		Min: image.Pt(
			edge(s.left, s.left.depth, o.bounds.Max.X, lo.X, hi.X, lo.Y, hi.Y, lo.X),
			edge(s.top, s.top.depth, o.bounds.Max.Y, lo.Y, hi.Y, lo.X, hi.X, lo.Y)),
		Max: image.Pt(
			edge(s.right, root.Max.X-s.right.depth, o.bounds.Min.X, lo.X, hi.X, lo.Y, hi.Y, hi.X),
			edge(s.bottom, root.Max.Y-s.bottom.depth, o.bounds.Min.Y, lo.Y, hi.Y, lo.X, hi.X, hi.Y)),
	}
}

// publishedAreas are the window manager's own work areas, which allow for
// panels that are not X windows, such as GNOME's.
type publishedAreas struct {
	// whole is one rectangle for the root, so it is of use with one monitor only.
	whole      image.Rectangle
	perMonitor []image.Rectangle
}

func (s *server) readPublishedAreas() publishedAreas {
	whole, perMonitor := s.conn.Property(s.root, s.atoms.workArea), s.conn.Property(s.root, s.atoms.gtkWorkAreas)
	areas := publishedAreas{perMonitor: parseAreas(perMonitor.Words())}
	if desktops := parseAreas(whole.Words()); len(desktops) > 0 {
		areas.whole = desktops[0]
	}
	return areas
}

func parseAreas(words []uint32) []image.Rectangle {
	var areas []image.Rectangle
	for area := range slices.Chunk(words, 4) {
		if len(area) == 4 {
			areas = append(areas, image.Rect(0, 0, int(area[2]), int(area[3])).Add(image.Pt(int(area[0]), int(area[1]))))
		}
	}
	return areas
}

// workArea is a monitor less its panels. Claims that would leave nothing are ignored.
func (d *desktop) workArea(monitor image.Rectangle) image.Rectangle {
	work := monitor
	for _, o := range d.obstacles {
		work = work.Intersect(o.freeArea(monitor, d.bounds))
	}
	for _, area := range d.published.perMonitor {
		if area.In(monitor) {
			work = work.Intersect(area)
		}
	}
	if len(d.monitors) == 1 && d.published.whole.Overlaps(work) {
		work = work.Intersect(d.published.whole)
	}
	if work.Empty() {
		return monitor
	}
	return work
}
