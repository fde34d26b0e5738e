package e2e

import (
	"image"
	"image/color"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Each output has this many device pixels, and shows this wallpaper.
const width, height = 800, 600

var wallpaper = color.RGBA{0x5a, 0x7d, 0xa0, 0xff}

// A screen is a window system, as the suite for both of them drives it.
type screen interface {
	// outputs lists the names, the primary one first.
	outputs() []string
	// screenshot returns the device pixels of an output, by its index.
	screenshot(output int) *image.RGBA
	setScale(scale int)
	// addOutput plugs in a second output.
	addOutput()
	focus(output int)
	addBottomPanel(thickness int)
	// openFullscreenApp leaves the user in a fullscreen window.
	openFullscreenApp()
	AwaitKeptOn(keptOn bool)
	server() *testdesk.Process
}

// onBoth runs a test on X11 with a compositing manager, and on sway. The test
// starts the daemon.
func onBoth(t *testing.T, test func(*testing.T, *session)) {
	t.Parallel()
	t.Run("x11", func(t *testing.T) {
		s := newSession(t)
		s.useX11Of(image.Pt(2*width, height)).StartPicom()
		test(t, s)
	})
	t.Run("wayland", func(t *testing.T) {
		s := newSession(t)
		s.useSway(false)
		test(t, s)
	})
}

func (s *session) setScale(scale int) {
	s.t.Helper()
	s.screen.setScale(scale)
	s.scale = scale
}

// x11Screen has its outputs side by side on one X screen.
type x11Screen struct {
	*testdesk.X11
	t        *testing.T
	monitors []testdesk.X11Monitor
}

var x11Monitors = []testdesk.X11Monitor{
	{Name: "LEFT", Bounds: image.Rect(0, 0, width, height), Primary: true},
	{Name: "RIGHT", Bounds: image.Rect(width, 0, 2*width, height)},
}

func (s *session) useX11() *x11Screen { s.t.Helper(); return s.useX11Of(image.Pt(width, height)) }

func (s *session) useX11Of(size image.Point) *x11Screen {
	s.t.Helper()
	x := &x11Screen{s.desk.StartX11(testdesk.X11Options{Size: size, Background: wallpaper, Cookie: true}), s.t, x11Monitors[:1]}
	if size.X > width {
		x.SetMonitors(x.monitors...)
	}
	s.screen = x
	return x
}

func (x *x11Screen) outputs() (names []string) {
	for _, m := range x.monitors {
		names = append(names, m.Name)
	}
	return names
}

func (x *x11Screen) screenshot(output int) *image.RGBA {
	picture := x.Capture(x11Monitors[output].Bounds)
	picture.Rect = picture.Rect.Sub(picture.Rect.Min)
	return picture
}

func (x *x11Screen) setScale(scale int) { x.SetDPI(96 * scale) }

func (x *x11Screen) addOutput() {
	x.monitors = x11Monitors
	x.SetMonitors(x.monitors...)
}

func (x *x11Screen) focus(output int) {
	x.MovePointer(x11Monitors[output].Bounds.Min.Add(image.Pt(9, 9)))
}

func (x *x11Screen) addBottomPanel(thickness int) {
	x.StartOpenbox()
	x.OpenPanel("bottom", image.Rect(0, height-thickness, width, height))
}

func (x *x11Screen) openFullscreenApp() {
	x.StartOpenbox()
	x.OpenApp(image.Rect(50, 50, 300, 300)).SetFullscreen(true)
}

func (x *x11Screen) AwaitKeptOn(keptOn bool) {
	x.t.Helper()
	testdesk.Eventually(x.t, "the screen saver to follow", func() bool { return x.ScreenSaverSuspended() == keptOn })
}

func (x *x11Screen) server() *testdesk.Process { return x.Server }

type swayScreen struct {
	*testdesk.Sway
	names []string
}

// useSway starts sway: headless, or nested in an X server that needs no cookie.
func (s *session) useSway(nested bool) *swayScreen {
	s.t.Helper()
	sway := s.desk.StartSway(testdesk.SwayOptions{Nested: nested, Size: image.Pt(width, height), Background: hex(wallpaper)})
	w := &swayScreen{sway, sway.Outputs()}
	s.screen = w
	return w
}

func (w *swayScreen) outputs() []string                 { return w.names }
func (w *swayScreen) screenshot(output int) *image.RGBA { return w.Screenshot(w.names[output]) }
func (w *swayScreen) setScale(scale int)                { w.SetScale(scale) }
func (w *swayScreen) addOutput()                        { w.names = append(w.names, w.AddOutput()) }
func (w *swayScreen) focus(output int)                  { w.Msg("focus output", w.names[output]) }
func (w *swayScreen) addBottomPanel(thickness int)      { w.AddPanel("bottom", thickness) }

func (w *swayScreen) openFullscreenApp() {
	w.StartWev()
	w.Msg("fullscreen enable")
}

func (w *swayScreen) server() *testdesk.Process { return w.Process }
