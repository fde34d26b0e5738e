package x11

import (
	"image"
	"slices"

	"github.com/BurntSushi/xgb/shape"
	"github.com/BurntSushi/xgb/xproto"
)

// surface is an X window and the pixmap behind it. It serves one toast after
// another, but is translucent or opaque for life, as a window's depth is fixed.
type surface struct {
	*server
	translucent bool
	visual      visual
	window      xproto.Window
	gc          xproto.Gcontext
	pixmap      xproto.Pixmap
	// capacity is the size of the pixmap, which may exceed the window's.
	capacity image.Point
	sizes    sizeCycle

	bounds                  image.Rectangle
	outline                 []xproto.Rectangle
	shaped, mapped, lowered bool
}

func newSurface(srv *server, translucent bool) *surface {
	format := srv.opaque
	if translucent {
		format = srv.argb
	}
	s := &surface{server: srv, translucent: translucent, visual: format, gc: xproto.Gcontext(srv.conn.NewID())}
	s.createWindow()
	xproto.CreateGC(s.x, s.gc, xproto.Drawable(s.window), xproto.GcGraphicsExposures, []uint32{0})
	return s
}

func (s *surface) createWindow() {
	s.window = xproto.Window(s.conn.NewID())
	xproto.CreateWindow(s.x, s.visual.depth, s.window, s.root, 0, 0, 1, 1, 0, xproto.WindowClassInputOutput, s.visual.id,
		xproto.CwBorderPixel|xproto.CwOverrideRedirect|xproto.CwColormap, []uint32{0, 1, uint32(s.visual.colormap)})
	shape.Rectangles(s.x, shape.SoSet, shape.SkInput, xproto.ClipOrderingUnsorted, s.window, 0, 0, nil)
	s.setHints()
}

// replaceWindow keeps the picture, and gives it a new window that has yet to be shown.
func (s *surface) replaceWindow() {
	old := s.window
	s.createWindow()
	xproto.DestroyWindow(s.x, old)
	s.conn.FreeID(uint32(old))
	s.bounds = image.Rectangle{}
	s.shaped, s.mapped = false, false
}

func (s *surface) setHints() {
	const keepCompositing = 2
	s.conn.SetText(s.window, xproto.AtomWmName, xproto.AtomString, "Toast")
	s.conn.SetText(s.window, s.atoms.name, s.atoms.utf8, "Toast")
	s.conn.SetText(s.window, xproto.AtomWmClass, xproto.AtomString, "toastd\x00toastd\x00")
	s.conn.SetWords(s.window, s.atoms.windowType, xproto.AtomAtom, uint32(s.atoms.typeNotification))
	s.refuseFocus(s.window)
	// A toast draws its own shadow; picom's would outline the whole rectangle.
	s.conn.SetWords(s.window, s.atoms.shadow, xproto.AtomCardinal, 0)
	s.conn.SetWords(s.window, s.atoms.bypassCompositor, xproto.AtomCardinal, keepCompositing)
}

// reserve makes the pixmap big enough for a picture and any padding, with room to grow.
func (s *surface) reserve(size image.Point) {
	const step = 64
	size = image.Pt(min(size.X+sizeCycleSide, maxCoordinate), min(size.Y+sizeCycleSide, maxCoordinate))
	if size.X <= s.capacity.X && size.Y <= s.capacity.Y {
		return
	}
	// The window holds on to its background until it is given another.
	s.freePixmap()
	grow := func(have, need int) int { return min(max(have, (need+step-1)/step*step), maxCoordinate) }
	s.capacity = image.Pt(grow(s.capacity.X, size.X), grow(s.capacity.Y, size.Y))
	s.pixmap = xproto.Pixmap(s.conn.NewID())
	xproto.CreatePixmap(s.x, s.visual.depth, s.pixmap, xproto.Drawable(s.root), uint16(s.capacity.X), uint16(s.capacity.Y))
}

// pad returns the next size in the cycle for the picture in a translucent
// pixmap, and clears the strips that this adds to its right and below it.
func (s *surface) pad(picture image.Point) image.Point {
	padded := s.sizes.next(picture)
	// The graphics context's foreground is 0, which is transparent.
	xproto.PolyFillRectangle(s.x, xproto.Drawable(s.pixmap), s.gc, []xproto.Rectangle{
		{X: int16(picture.X), Width: uint16(padded.X - picture.X), Height: uint16(padded.Y)},
		{Y: int16(picture.Y), Width: uint16(padded.X), Height: uint16(padded.Y - picture.Y)},
	})
	return padded
}

// show puts the pixmap's picture on screen. The outline is for opaque surfaces.
func (s *surface) show(bounds image.Rectangle, outline []xproto.Rectangle, lowered bool) {
	resized := bounds.Size() != s.bounds.Size()
	reshaped := !s.translucent && (!s.shaped || !slices.Equal(outline, s.outline))
	// No compositor or screenshot may catch a change of place, shape and
	// picture half done.
	if s.mapped && (reshaped || bounds != s.bounds) {
		xproto.GrabServer(s.x)
		defer xproto.UngrabServer(s.x)
	}
	// A server may have copied the background, so it is set anew for each frame.
	xproto.ChangeWindowAttributes(s.x, s.window, xproto.CwBackPixmap, []uint32{uint32(s.pixmap)})
	if !s.mapped || lowered != s.lowered {
		s.moveInStack(lowered)
	}
	// Each of these two steps repaints. A shape is clipped to its window, so it
	// changes while the window is the smaller of its two sizes. In the other
	// order the toast's ends, and the windows beneath them, are painted twice.
	growing := bounds.Dx()*bounds.Dy() > s.bounds.Dx()*s.bounds.Dy()
	if reshaped && growing {
		s.reshape(outline)
	}
	s.place(bounds)
	if reshaped && !growing {
		s.reshape(outline)
	}
	// Mapping and resizing both paint the background.
	if !s.mapped {
		xproto.MapWindow(s.x, s.window)
		s.mapped = true
	} else if !resized {
		xproto.CopyArea(s.x, xproto.Drawable(s.pixmap), xproto.Drawable(s.window), s.gc, 0, 0, 0, 0, uint16(bounds.Dx()), uint16(bounds.Dy()))
	}
}

func (s *surface) reshape(outline []xproto.Rectangle) {
	s.outline = append(s.outline[:0], outline...)
	s.shaped = true
	shape.Rectangles(s.x, shape.SoSet, shape.SkBounding, xproto.ClipOrderingYXBanded, s.window, 0, 0, outline)
}

func (s *surface) place(bounds image.Rectangle) {
	if bounds == s.bounds {
		return
	}
	s.bounds = bounds
	coordinate := func(value int) uint32 { return uint32(min(max(value, -maxCoordinate), maxCoordinate)) }
	xproto.ConfigureWindow(s.x, s.window,
		xproto.ConfigWindowX|xproto.ConfigWindowY|xproto.ConfigWindowWidth|xproto.ConfigWindowHeight,
		[]uint32{coordinate(bounds.Min.X), coordinate(bounds.Min.Y), uint32(bounds.Dx()), uint32(bounds.Dy())})
}

// moveInStack sends the window to the very bottom or the very top.
func (s *surface) moveInStack(lowered bool) {
	s.lowered = lowered
	mode := uint32(xproto.StackModeAbove)
	if lowered {
		mode = xproto.StackModeBelow
	}
	xproto.ConfigureWindow(s.x, s.window, xproto.ConfigWindowStackMode, []uint32{mode})
}

func (s *surface) unmap() {
	xproto.UnmapWindow(s.x, s.window)
	s.mapped = false
}

func (s *surface) freePixmap() {
	if s.pixmap != xproto.PixmapNone {
		xproto.FreePixmap(s.x, s.pixmap)
		s.conn.FreeID(uint32(s.pixmap))
	}
}

func (s *surface) destroy() {
	xproto.DestroyWindow(s.x, s.window)
	xproto.FreeGC(s.x, s.gc)
	s.freePixmap()
	s.conn.FreeID(uint32(s.window))
	s.conn.FreeID(uint32(s.gc))
}
