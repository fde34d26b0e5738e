package x11

import (
	"image"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// frameDepth is how far below the root window managers put their clients.
const frameDepth = 3

// obstacle is a mapped child of the root that toasts must respect: a panel, in
// its frame if it has one, or a cover.
type obstacle struct {
	bounds image.Rectangle
	strut  strut
	cover  cover
}

// candidate is a mapped child of the root while it is being inspected.
type candidate struct {
	window                      xproto.Window
	overrideRedirect, invisible bool
	// client is the window with the hints: the managed one inside, if any.
	client  xproto.Window
	managed bool
}

// inspect picks the obstacles from some children of the root. Each step asks
// about all of them in one round trip.
func (s *server) inspect(windows []xproto.Window, d *desktop) map[xproto.Window]obstacle {
	candidates := s.mappedAmong(windows)
	s.findClients(candidates)
	type hints struct {
		geometry                    xconn.Geometry
		kind, state, strut, partial xconn.Property
	}
	asked := make([]hints, len(candidates))
	for i, c := range candidates {
		asked[i] = hints{
			s.conn.Geometry(c.window), s.conn.Property(c.client, s.atoms.windowType), s.conn.Property(c.client, s.atoms.state),
			s.conn.Property(c.client, s.atoms.strut), s.conn.Property(c.client, s.atoms.strutPartial),
		}
	}
	obstacles := map[xproto.Window]obstacle{}
	for i, c := range candidates {
		bounds, kind := asked[i].geometry.Bounds(), asked[i].kind.Words()
		wallpaper := hasAtom(kind, s.atoms.typeDesktop) || hasAtom(asked[i].state.Words(), s.atoms.stateBelow)
		// Under Wayland the lock screen is never an X11 window.
		isCover := c.overrideRedirect && !c.managed && !wallpaper && !s.isXwayland && fillsAMonitor(bounds, d.monitors)
		switch {
		case c.invisible:
			if isCover && d.manager.isKWin() && s.conn.SameClient(c.window, d.manager.window) {
				obstacles[c.window] = obstacle{bounds: bounds, cover: coverOverview}
			}
		case hasAtom(kind, s.atoms.typeDock) || len(asked[i].partial.Words())+len(asked[i].strut.Words()) > 0:
			obstacles[c.window] = obstacle{bounds: bounds, strut: s.watchStrut(c.client)}
		case isCover:
			obstacles[c.window] = obstacle{bounds: bounds, cover: s.identifyCover(c.window, bounds, d.monitors)}
		}
	}
	return obstacles
}

func (s *server) mappedAmong(windows []xproto.Window) []*candidate {
	cookies := make([]xproto.GetWindowAttributesCookie, len(windows))
	for i, window := range windows {
		cookies[i] = xproto.GetWindowAttributes(s.x, window)
	}
	var mapped []*candidate
	for i, window := range windows {
		attributes, err := xconn.Reply(s.conn, cookies[i])
		if err == nil && attributes.MapState == xproto.MapStateViewable {
			mapped = append(mapped, &candidate{
				window: window, client: window,
				overrideRedirect: attributes.OverrideRedirect, invisible: attributes.Class == xproto.WindowClassInputOnly,
			})
		}
	}
	return mapped
}

// findClients looks in each candidate for the window with WM_STATE. The window
// manager's client list would not do: i3 4.22 leaves its docks out.
func (s *server) findClients(candidates []*candidate) {
	type probe struct {
		owner  *candidate
		window xproto.Window
		state  xconn.Property
		tree   xproto.QueryTreeCookie
	}
	ask := func(owner *candidate, window xproto.Window) probe {
		return probe{owner, window, s.conn.Property(window, s.atoms.wmState), xproto.QueryTree(s.x, window)}
	}
	var level []probe
	for _, c := range candidates {
		level = append(level, ask(c, c.window))
	}
	for depth := 1; len(level) > 0; depth++ {
		for _, p := range level {
			if p.state.Word() != 0 && !p.owner.managed {
				p.owner.client = p.window
				p.owner.managed = true
			}
		}
		var next []probe
		for _, p := range level {
			if p.owner.managed || depth == frameDepth {
				continue
			}
			if tree, err := p.tree.Reply(); err == nil {
				for _, child := range tree.Children {
					next = append(next, ask(p.owner, child))
				}
			}
		}
		level = next
	}
}

// watchStrut subscribes to a panel's strut and then reads it, so that no
// change falls in between.
func (s *server) watchStrut(panel xproto.Window) strut {
	s.selectEvents(panel, xproto.EventMaskPropertyChange)
	partial, plain := s.conn.Property(panel, s.atoms.strutPartial), s.conn.Property(panel, s.atoms.strut)
	return parseStrut(partial.Words(), plain.Words())
}
