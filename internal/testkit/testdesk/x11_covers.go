package testdesk

import (
	"image"
	"image/color"

	"github.com/BurntSushi/xgb/composite"
	"github.com/BurntSushi/xgb/shape"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// OpenNamedPopup is OpenPopup for a program that names its window.
func (x *X11) OpenNamedPopup(name string, bounds image.Rectangle, fill color.RGBA) *X11Window {
	x.t.Helper()
	w := x.newWindow(bounds, fill, true)
	x.conn.SetText(w.id, xproto.AtomWmName, xproto.AtomString, name)
	w.show()
	return w
}

// OpenLiveWallpaper fills the screen with a window that lies below all others.
func (x *X11) OpenLiveWallpaper(fill color.RGBA) {
	x.t.Helper()
	w := x.newWindow(image.Rectangle{Max: x.Size}, fill, true)
	xproto.ConfigureWindow(x.conn.X, w.id, xproto.ConfigWindowStackMode, []uint32{xproto.StackModeBelow})
	w.show()
}

// LetClicksThrough empties the window's input shape.
func (w *X11Window) LetClicksThrough() {
	w.x.t.Helper()
	w.x.requireExtension("SHAPE")
	shape.Rectangles(w.x.conn.X, shape.SoSet, shape.SkInput, xproto.ClipOrderingUnsorted, w.id, 0, 0, nil)
	w.x.conn.Sync()
}

// MapCompositorOverlay takes the first step of a compositing manager's start,
// after which the overlay fills the screen and takes every click.
func (x *X11) MapCompositorOverlay() {
	x.t.Helper()
	x.requireExtension("Composite")
	_, err := xconn.Reply(x.conn, composite.GetOverlayWindow(x.conn.X, x.root))
	Must(x.t, err)
}

// StartXScreenSaver starts the screen saver, and returns a function that blanks
// the screen or wakes it.
func (x *X11) StartXScreenSaver() (setBlanked func(bool)) {
	x.t.Helper()
	x.desk.WriteFile("home/.xscreensaver", "mode: blank\nfade: False\nunfade: False\n")
	cmd := x.desk.Command("xscreensaver", "--no-splash")
	cmd.Env = append(cmd.Env, "PATH=/usr/libexec/xscreensaver:"+x.desk.Getenv("PATH"))
	x.desk.StartCommand(cmd)
	Eventually(x.t, "xscreensaver to start", func() bool { return x.desk.Try("xscreensaver-command", "--version").Code == 0 })
	return func(blanked bool) {
		x.t.Helper()
		if blanked {
			x.runTool("xscreensaver-command", "--activate")
		} else {
			x.runTool("xscreensaver-command", "--deactivate")
		}
	}
}
