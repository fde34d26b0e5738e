package testdesk

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// X11Options configures an X server. The zero value is a working one.
type X11Options struct {
	// Size defaults to 1280 by 720.
	Size image.Point
	// Depth defaults to 24, which Screenshot needs.
	Depth int
	// Background is the colour of the root window. It defaults to a steel blue.
	Background color.RGBA
	// Cookie makes the server demand a cookie, and sets XAUTHORITY to it.
	Cookie bool
	// Without lists extensions to turn off, such as "MIT-SHM".
	Without []string
	// OpenGL turns on GLX, which compositors such as Mutter and KWin need. It
	// takes most of the server's start-up time.
	OpenGL bool
	// Outputs, if more than one, divides Size between real outputs, side by
	// side. Mutter and KWin ignore the monitors that SetMonitors makes.
	Outputs int
}

// X11 is a running X server that has no physical screen.
type X11 struct {
	Server *Process
	// Display is the value of DISPLAY.
	Display    string
	Size       image.Point
	Background color.RGBA

	t    testing.TB
	desk *Desk
	// conn is the test's own connection, and owns the windows that it makes.
	conn *xconn.Conn
	root xproto.Window
	// monitors names those that SetMonitors has made.
	monitors []xproto.Atom

	mu        sync.Mutex
	listeners []func(packet []byte)
}

// StartX11 starts an X server with no window manager, and sets DISPLAY.
func (d *Desk) StartX11(options X11Options) *X11 {
	d.t.Helper()
	x := &X11{
		t: d.t, desk: d,
		Size:       cmp.Or(options.Size, image.Pt(1280, 720)),
		Background: cmp.Or(options.Background, color.RGBA{0x5a, 0x7d, 0xa0, 0xff}),
	}
	program, args := "Xvfb", []string{"-screen", "0", fmt.Sprintf("%dx%dx%d", x.Size.X, x.Size.Y, cmp.Or(options.Depth, 24))}
	if options.Outputs > 1 {
		program, args = x.xorgCommand(options.Outputs)
	}
	args = append(args, "-displayfd", "3", "-nolisten", "tcp", "-noreset")
	if !options.OpenGL {
		args = append(args, "-extension", "GLX")
	}
	for _, extension := range options.Without {
		args = append(args, "-extension", extension)
	}
	secret := make([]byte, 16)
	_, _ = rand.Read(secret) // It never fails.
	if options.Cookie {
		// The server accepts every cookie in its file, whatever the display.
		args = append(args, "-auth", x.writeAuthority("server.xauth", ":0", secret))
	}
	x.Display = ":" + x.startServer(program, args)
	d.Setenv("DISPLAY", x.Display)
	if options.Cookie {
		d.Setenv("XAUTHORITY", x.writeAuthority("client.xauth", x.Display, secret))
	}
	var err error
	x.conn, err = xconn.Dial(d.Getenv, xconn.Handlers{Event: x.dispatch})
	Must(d.t, err)
	d.t.Cleanup(x.conn.Close)
	x.root = x.conn.Screen.Root
	x.SetWallpaper(Solid(image.Pt(64, 64), x.Background))
	return x
}

// startServer returns the display number, which the server writes once it is ready.
func (x *X11) startServer(program string, args []string) string {
	x.t.Helper()
	reader, writer, err := os.Pipe()
	Must(x.t, err)
	defer reader.Close() //nolint:errcheck // It is only read.
	cmd := x.desk.Command(program, args...)
	cmd.ExtraFiles = []*os.File{writer}
	x.Server = x.desk.StartCommand(cmd)
	Must(x.t, writer.Close())
	lines := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(reader).ReadString('\n') // A failure leaves it empty.
		lines <- strings.TrimSpace(line)
	}()
	number := Receive(x.t, "the X server to start", lines)
	if number == "" {
		x.t.Fatal("the X server exited at once")
	}
	return number
}

func (x *X11) writeAuthority(name, display string, secret []byte) string {
	x.t.Helper()
	path := filepath.Join(x.desk.Dir, name)
	x.desk.Run("xauth", "-f", path, "add", display, "MIT-MAGIC-COOKIE-1", hex.EncodeToString(secret))
	return path
}

func (x *X11) listen(listener func(packet []byte)) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.listeners = append(x.listeners, listener)
}

func (x *X11) dispatch(packet []byte) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, listener := range x.listeners {
		listener(packet)
	}
}

func (x *X11) atom(name string) xproto.Atom {
	x.t.Helper()
	var atom xproto.Atom
	Must(x.t, x.conn.Intern(map[string]*xproto.Atom{name: &atom}))
	return atom
}

func (x *X11) property(window xproto.Window, name string) xconn.Property {
	x.t.Helper()
	return x.conn.Property(window, x.atom(name))
}

func (x *X11) requireExtension(name string) (firstEvent byte) {
	x.t.Helper()
	firstEvent, ok := x.conn.Extension(name)
	if !ok {
		x.t.Fatalf("the X server has no %s extension", name)
	}
	return firstEvent
}

// SetWallpaper tiles the root window with a picture.
func (x *X11) SetWallpaper(picture *image.RGBA) {
	x.t.Helper()
	c, size, depth := x.conn.X, picture.Rect.Size(), x.conn.Screen.RootDepth
	pixmap, gc := xproto.Pixmap(x.conn.NewID()), xproto.Gcontext(x.conn.NewID())
	xproto.CreatePixmap(c, depth, pixmap, xproto.Drawable(x.root), uint16(size.X), uint16(size.Y))
	xproto.CreateGC(c, gc, xproto.Drawable(pixmap), 0, nil)
	row := make([]byte, 4*size.X)
	for y := range size.Y {
		swapRedAndBlue(row, picture.Pix[y*picture.Stride:])
		xproto.PutImage(c, xproto.ImageFormatZPixmap, xproto.Drawable(pixmap), gc, uint16(size.X), 1, 0, int16(y), 0, depth, row)
	}
	xproto.ChangeWindowAttributes(c, x.root, xproto.CwBackPixmap, []uint32{uint32(pixmap)})
	xproto.ClearArea(c, false, x.root, 0, 0, 0, 0)
	// Compositors paint the root from this property.
	x.conn.SetWords(x.root, x.atom("_XROOTPMAP_ID"), xproto.AtomPixmap, uint32(pixmap))
	x.conn.Sync()
}

// swapRedAndBlue converts between RGBA and the server's order, as opaque. The
// race detector would make it many times slower.
//
//go:norace
func swapRedAndBlue(to, from []byte) {
	for i := 0; i < len(to); i += 4 {
		to[i], to[i+1], to[i+2], to[i+3] = from[i+2], from[i+1], from[i], 0xff
	}
}

// Screenshot is what the screen shows now.
func (x *X11) Screenshot() *image.RGBA {
	x.t.Helper()
	return x.Capture(x.conn.Geometry(x.root).Bounds())
}

// Capture is a Screenshot of a part of the screen, and quicker.
func (x *X11) Capture(part image.Rectangle) *image.RGBA {
	x.t.Helper()
	reply, err := xconn.Reply(x.conn, xproto.GetImage(x.conn.X, xproto.ImageFormatZPixmap, xproto.Drawable(x.root),
		int16(part.Min.X), int16(part.Min.Y), uint16(part.Dx()), uint16(part.Dy()), ^uint32(0)))
	Must(x.t, cmp.Or(x.conn.Err(), err))
	if reply.Depth != 24 {
		x.t.Fatalf("cannot take a screenshot at depth %d", reply.Depth)
	}
	picture := image.NewRGBA(part)
	swapRedAndBlue(picture.Pix, reply.Data)
	return picture
}

// runTool runs a tool on this server, even if the desk's DISPLAY has since become
// that of a desktop inside it.
func (x *X11) runTool(name string, args ...string) {
	x.t.Helper()
	x.desk.Run("env", append([]string{"DISPLAY=" + x.Display, name}, args...)...)
}

// MovePointer moves the pointer, as a real device would.
func (x *X11) MovePointer(to image.Point) {
	x.t.Helper()
	x.runTool("xdotool", "mousemove", strconv.Itoa(to.X), strconv.Itoa(to.Y))
}

// Click moves the pointer and clicks the first button.
func (x *X11) Click(at image.Point) {
	x.t.Helper()
	x.runTool("xdotool", "mousemove", strconv.Itoa(at.X), strconv.Itoa(at.Y), "click", "--delay", "0", "1")
}

// Type presses the keys for some text.
func (x *X11) Type(text string) {
	x.t.Helper()
	x.runTool("xdotool", "type", "--delay", "1", "--", text)
}

// SetDPI sets Xft.dpi, as a desktop's display settings do.
func (x *X11) SetDPI(dpi int) {
	x.t.Helper()
	x.runTool("xrdb", "-nocpp", "-merge", x.desk.WriteFile("Xresources", fmt.Sprintf("Xft.dpi: %d\n", dpi)))
}
