package testdesk

import (
	"image"
	"image/color"
	"slices"
	"sync"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// The colours of the windows that tests make.
var (
	X11AppColor   = color.RGBA{0xf0, 0xe8, 0xd0, 0xff}
	X11PanelColor = color.RGBA{0x00, 0x80, 0x80, 0xff}
)

// X11Window is a window of one colour.
type X11Window struct {
	x  *X11
	id xproto.Window
}

func (x *X11) newWindow(bounds image.Rectangle, fill color.RGBA, overrideRedirect bool) *X11Window {
	const userPosition, userSize, staticGravity, hasGravity = 1, 2, 10, 512
	w := &X11Window{x, xproto.Window(x.conn.NewID())}
	values := []uint32{uint32(fill.R)<<16 | uint32(fill.G)<<8 | uint32(fill.B), 0}
	if overrideRedirect {
		values[1] = 1
	}
	xproto.CreateWindow(x.conn.X, 0, w.id, x.root, int16(bounds.Min.X), int16(bounds.Min.Y), uint16(bounds.Dx()), uint16(bounds.Dy()),
		0, xproto.WindowClassInputOutput, 0, xproto.CwBackPixel|xproto.CwOverrideRedirect, values)
	hints := [18]uint32{0: userPosition | userSize | hasGravity, 17: staticGravity}
	x.conn.SetWords(w.id, xproto.AtomWmNormalHints, xproto.AtomWmSizeHints, hints[:]...)
	return w
}

func (w *X11Window) show() {
	w.x.t.Helper()
	xproto.MapWindow(w.x.conn.X, w.id)
	Eventually(w.x.t, "a window to appear", func() bool { return w.x.viewable(w.id) })
}

func (x *X11) viewable(window xproto.Window) bool {
	attributes, err := xconn.Reply(x.conn, xproto.GetWindowAttributes(x.conn.X, window))
	return err == nil && attributes.MapState == xproto.MapStateViewable
}

func (x *X11) hasWindowManager() bool {
	return x.property(x.root, "_NET_SUPPORTING_WM_CHECK").Word() != 0
}

// Bounds is where the window is now, without its frame.
func (w *X11Window) Bounds() image.Rectangle { return w.x.conn.Geometry(w.id).Bounds() }

// Raise asks for the window to go on top.
func (w *X11Window) Raise() {
	xproto.ConfigureWindow(w.x.conn.X, w.id, xproto.ConfigWindowStackMode, []uint32{xproto.StackModeAbove})
	w.x.conn.Sync()
}

// Close destroys the window.
func (w *X11Window) Close() {
	xproto.DestroyWindow(w.x.conn.X, w.id)
	w.x.conn.Sync()
}

// askWindowManager sends an EWMH request about the window.
func (w *X11Window) askWindowManager(request string, data ...uint32) {
	var words [5]uint32
	copy(words[:], data)
	event := xproto.ClientMessageEvent{
		Format: 32, Window: w.id, Type: w.x.atom(request), Data: xproto.ClientMessageDataUnionData32New(words[:]),
	}
	xproto.SendEvent(w.x.conn.X, false, w.x.root,
		xproto.EventMaskSubstructureRedirect|xproto.EventMaskSubstructureNotify, string(event.Bytes()))
}

// OpenPopup shows an override-redirect window, as menus and lockers are.
func (x *X11) OpenPopup(bounds image.Rectangle, fill color.RGBA) *X11Window {
	x.t.Helper()
	w := x.newWindow(bounds, fill, true)
	w.show()
	return w
}

// InsistOnTop makes the window raise itself whenever it is covered, and returns
// a count of the times that it has.
func (w *X11Window) InsistOnTop() (raises func() int) {
	var mu sync.Mutex
	count := 0
	w.x.listen(func(packet []byte) {
		if packet[0] != xproto.VisibilityNotify {
			return
		}
		if event := xproto.VisibilityNotifyEventNew(packet).(xproto.VisibilityNotifyEvent); event.Window == w.id && event.State != xproto.VisibilityUnobscured {
			mu.Lock()
			defer mu.Unlock()
			count++
			go w.Raise()
		}
	})
	w.selectEvents(xproto.EventMaskVisibilityChange)
	return func() int {
		mu.Lock()
		defer mu.Unlock()
		return count
	}
}

func (w *X11Window) selectEvents(mask uint32) {
	xproto.ChangeWindowAttributes(w.x.conn.X, w.id, xproto.CwEventMask, []uint32{mask})
	w.x.conn.Sync()
}

// OpenPanel shows a dock that reserves its strip of the "top", "bottom", "left"
// or "right" edge.
func (x *X11) OpenPanel(edge string, bounds image.Rectangle) *X11Window {
	x.t.Helper()
	w := x.newWindow(bounds, X11PanelColor, false)
	x.conn.SetWords(w.id, x.atom("_NET_WM_WINDOW_TYPE"), xproto.AtomAtom, uint32(x.atom("_NET_WM_WINDOW_TYPE_DOCK")))
	w.Reserve(edge, bounds)
	w.show()
	return w
}

// Reserve replaces the window's strut, as OpenPanel sets it.
func (w *X11Window) Reserve(edge string, strip image.Rectangle) {
	x := w.x
	x.t.Helper()
	side := slices.Index([]string{"left", "right", "top", "bottom"}, edge)
	if side < 0 {
		x.t.Fatalf("%q is not an edge", edge)
	}
	var strut [12]uint32
	strut[side] = uint32([]int{strip.Max.X, x.Size.X - strip.Min.X, strip.Max.Y, x.Size.Y - strip.Min.Y}[side])
	start, end := strip.Min.X, strip.Max.X
	if side < 2 {
		start, end = strip.Min.Y, strip.Max.Y
	}
	strut[4+2*side], strut[5+2*side] = uint32(start), uint32(end-1)
	x.conn.SetWords(w.id, x.atom("_NET_WM_STRUT_PARTIAL"), xproto.AtomCardinal, strut[:]...)
	x.conn.Sync()
}

// X11App is an application's window, which records its input.
type X11App struct {
	*X11Window

	mu          sync.Mutex
	clicks      []image.Point
	keys        []xproto.Keycode
	focusLosses int
}

// OpenApp shows a window and gives it the focus. A tiling window manager puts
// it where it likes.
func (x *X11) OpenApp(bounds image.Rectangle) *X11App {
	x.t.Helper()
	app := &X11App{X11Window: x.newWindow(bounds, X11AppColor, false)}
	x.conn.SetText(app.id, xproto.AtomWmName, xproto.AtomString, "App")
	x.listen(app.record)
	app.show()
	app.Focus()
	app.selectEvents(xproto.EventMaskButtonPress | xproto.EventMaskKeyPress | xproto.EventMaskFocusChange)
	return app
}

func (a *X11App) record(packet []byte) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch packet[0] {
	case xproto.ButtonPress:
		if event := xproto.ButtonPressEventNew(packet).(xproto.ButtonPressEvent); event.Event == a.id {
			a.clicks = append(a.clicks, image.Pt(int(event.RootX), int(event.RootY)))
		}
	case xproto.KeyPress:
		if event := xproto.KeyPressEventNew(packet).(xproto.KeyPressEvent); event.Event == a.id {
			a.keys = append(a.keys, event.Detail)
		}
	case xproto.FocusOut:
		event := xproto.FocusOutEventNew(packet).(xproto.FocusOutEvent)
		if event.Event == a.id && event.Mode == xproto.NotifyModeNormal && event.Detail != xproto.NotifyDetailPointer {
			a.focusLosses++
		}
	}
}

// Focus makes the window the active one.
func (a *X11App) Focus() {
	const fromPager = 2
	x := a.x
	x.t.Helper()
	managed := x.hasWindowManager()
	if managed {
		a.askWindowManager("_NET_ACTIVE_WINDOW", fromPager)
	} else {
		xproto.SetInputFocus(x.conn.X, xproto.InputFocusPointerRoot, a.id, xproto.TimeCurrentTime)
	}
	Eventually(x.t, "the app to get the focus", func() bool {
		return a.Focused() && (!managed || x.property(x.root, "_NET_ACTIVE_WINDOW").Word() == uint32(a.id))
	})
}

// Focused reports whether the window has the keyboard.
func (a *X11App) Focused() bool {
	focus, err := xconn.Reply(a.x.conn, xproto.GetInputFocus(a.x.conn.X))
	return err == nil && focus.Focus == a.id
}

// SetFullscreen asks the window manager, which there must be, and waits for it.
func (a *X11App) SetFullscreen(on bool) {
	a.x.t.Helper()
	fullscreen, action, before := uint32(a.x.atom("_NET_WM_STATE_FULLSCREEN")), uint32(0), a.Bounds()
	if on {
		action = 1
	}
	a.askWindowManager("_NET_WM_STATE", action, fullscreen)
	Eventually(a.x.t, "the app to change its fullscreen state", func() bool {
		return slices.Contains(a.x.property(a.id, "_NET_WM_STATE").Words(), fullscreen) == on && a.Bounds() != before
	})
}

// Clicks lists where on the screen the window has been clicked.
func (a *X11App) Clicks() []image.Point {
	a.x.conn.Sync()
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.clicks)
}

// Typed is the Latin keys that the window has received, without shift.
func (a *X11App) Typed() string {
	a.x.t.Helper()
	a.x.conn.Sync()
	a.mu.Lock()
	keys := slices.Clone(a.keys)
	a.mu.Unlock()
	var typed []rune
	for _, key := range keys {
		mapping, err := xconn.Reply(a.x.conn, xproto.GetKeyboardMapping(a.x.conn.X, key, 1))
		Must(a.x.t, err)
		if symbol := mapping.Keysyms[0]; symbol <= 0xff {
			typed = append(typed, rune(symbol))
		}
	}
	return string(typed)
}

// FocusLosses counts the times that the window has lost the focus.
func (a *X11App) FocusLosses() int {
	a.x.conn.Sync()
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.focusLosses
}
