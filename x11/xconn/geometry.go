package xconn

import (
	"image"

	"github.com/BurntSushi/xgb/xproto"
)

// Geometry is the place of a window, which has been asked for.
type Geometry struct {
	conn   *Conn
	size   xproto.GetGeometryCookie
	origin xproto.TranslateCoordinatesCookie
}

// Geometry asks where a window is without waiting. The result can be read once.
func (c *Conn) Geometry(window xproto.Window) Geometry {
	return Geometry{
		c, xproto.GetGeometry(c.X, xproto.Drawable(window)),
		xproto.TranslateCoordinates(c.X, window, c.Screen.Root, 0, 0),
	}
}

// Bounds waits for the window's rectangle on the root. It is empty if the
// window is gone.
func (g Geometry) Bounds() image.Rectangle {
	size, sizeErr := Reply(g.conn, g.size)
	origin, originErr := Reply(g.conn, g.origin)
	if sizeErr != nil || originErr != nil {
		return image.Rectangle{}
	}
	return Rect(origin.DstX, origin.DstY, size.Width, size.Height)
}

// Rect converts a rectangle as the protocol gives it.
func Rect(x, y int16, width, height uint16) image.Rectangle {
	return image.Rect(0, 0, int(width), int(height)).Add(image.Pt(int(x), int(y)))
}

// Children lists a window's children from the bottom of the stack up.
func (c *Conn) Children(window xproto.Window) []xproto.Window {
	tree, err := Reply(c, xproto.QueryTree(c.X, window))
	if err != nil {
		return nil
	}
	return tree.Children
}
