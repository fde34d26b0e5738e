package testdesk

import (
	"cmp"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/BurntSushi/xgb/xproto"
	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/x11/xconn"
)

// plasmaSession is the id under which KWin's locker asks logind for its session.
const plasmaSession = "auto"

// PlasmaOptions says how to run Plasma. The zero value is KWin alone, with one
// output of 800 by 600 at scale 1.
type PlasmaOptions struct {
	// Size is each output's size in logical pixels.
	Size    image.Point
	Scale   float64
	Outputs int
}

// Plasma is KWin as a Wayland compositor, inside an X server.
type Plasma struct {
	KWin *Process
	// Screen shows the outputs side by side, and takes their clicks and keys.
	Screen *X11
	// Outputs has the part of Screen that shows each output, the primary one first.
	Outputs []image.Rectangle

	desk   *Desk
	bus    *dbus.Conn
	logind *Logind
	// windows has the X window of each output.
	windows []xproto.Window
}

// StartPlasma starts an X server, a system bus with a stand-in for logind, and
// KWin. It sets WAYLAND_DISPLAY. The session bus must be running.
func (d *Desk) StartPlasma(options PlasmaOptions) *Plasma {
	d.t.Helper()
	const socket = "wayland-kwin"
	size := cmp.Or(options.Size, image.Pt(800, 600))
	scale := cmp.Or(options.Scale, 1)
	p := &Plasma{desk: d, bus: d.Connect()}
	output := image.Rect(0, 0, int(float64(size.X)*scale), int(float64(size.Y)*scale))
	for i := range cmp.Or(options.Outputs, 1) {
		p.Outputs = append(p.Outputs, output.Add(image.Pt(i*output.Dx(), 0)))
	}
	p.Screen = d.StartX11(X11Options{Size: p.Outputs[len(p.Outputs)-1].Max})
	d.StartSystemBus()
	p.logind = d.StartLogind(Sessions{Locked: map[string]bool{plasmaSession: false}, Display: plasmaSession, Caller: plasmaSession})

	d.Setenv("XDG_CURRENT_DESKTOP", "KDE")
	d.Setenv("XDG_SESSION_TYPE", "wayland")
	d.Setenv("KDE_SESSION_VERSION", "5")
	// Without this, a crash starts KDE's bug reporter, which uses the network.
	d.Setenv("KDE_DEBUG", "1")
	d.WriteFile("config/kscreenlockerrc", "[Daemon]\nAutolock=false\n")
	// KWin gives a title bar even to a GTK window that asks for none.
	d.WriteFile("config/kwinrc", "[Windows]\nBorderlessMaximizedWindows=true\n")
	cmd := d.Command(p.copyKWin(), "--x11-display", p.Screen.Display, "--socket", socket, "--no-kactivities",
		"--width", strconv.Itoa(size.X), "--height", strconv.Itoa(size.Y),
		"--scale", fmt.Sprint(scale), "--output-count", strconv.Itoa(len(p.Outputs)))
	// Nested in Xvfb, KWin cannot use OpenGL, so it has no overview and no
	// animations. Forcing those on makes it crash when a window goes fullscreen.
	cmd.Env = append(cmd.Env, "KWIN_COMPOSE=Q", "QT_QUICK_BACKEND=software")
	p.KWin = d.StartCommand(cmd)
	p.awaitName(p.KWin, "org.kde.KWin")
	p.awaitName(p.KWin, "org.freedesktop.ScreenSaver")
	p.layOutOutputs()
	d.Setenv("WAYLAND_DISPLAY", socket)
	d.Setenv("QT_QPA_PLATFORM", "wayland")
	return p
}

// copyKWin returns a copy of kwin_wayland. The original has file capabilities,
// which a container refuses to grant.
func (p *Plasma) copyKWin() string {
	t := p.desk.t
	t.Helper()
	original, err := exec.LookPath("kwin_wayland")
	Must(t, err)
	program, err := os.ReadFile(original)
	Must(t, err)
	path := filepath.Join(p.desk.Dir, "kwin_wayland")
	Must(t, os.WriteFile(path, program, 0o755))
	return path
}

func (p *Plasma) awaitName(owner *Process, name string) {
	t := p.desk.t
	t.Helper()
	Eventually(t, name+" to appear on the bus", func() bool {
		if owner.Exited() {
			t.Fatalf("the program that provides %s exited as it started", name)
		}
		return NameOwner(p.bus, name) != ""
	})
}

// layOutOutputs moves KWin's windows apart. With no window manager, they all
// open in the screen's corner.
func (p *Plasma) layOutOutputs() {
	x := p.Screen
	x.t.Helper()
	Eventually(x.t, "KWin to open its outputs", func() bool {
		tree, err := xconn.Reply(x.conn, xproto.QueryTree(x.conn.X, x.root))
		Must(x.t, err)
		p.windows = nil
		for _, window := range tree.Children {
			if x.conn.Geometry(window).Bounds().Size() == p.Outputs[0].Size() {
				p.windows = append(p.windows, window)
			}
		}
		return len(p.windows) == len(p.Outputs)
	})
	for i, window := range p.windows {
		xproto.ConfigureWindow(x.conn.X, window, xproto.ConfigWindowX, []uint32{uint32(p.Outputs[i].Min.X)})
	}
	x.conn.Sync()
}

// Unplug removes an output, by asking KWin to close the window that shows it.
func (p *Plasma) Unplug(output int) {
	x := p.Screen
	x.t.Helper()
	request := xproto.ClientMessageEvent{
		Format: 32, Window: p.windows[output], Type: x.atom("WM_PROTOCOLS"),
		Data: xproto.ClientMessageDataUnionData32New([]uint32{uint32(x.atom("WM_DELETE_WINDOW")), 0, 0, 0, 0}),
	}
	xproto.SendEvent(x.conn.X, false, request.Window, xproto.EventMaskNoEvent, string(request.Bytes()))
	x.conn.Sync()
}

// StartShell starts plasmashell, which puts a panel at the bottom of the
// primary output, and waits until the panel has reserved its room.
func (p *Plasma) StartShell() {
	d := p.desk
	d.t.Helper()
	p.startInstalledService("org.kde.ActivityManager")
	cmd := d.Command("plasmashell", "--no-respawn")
	cmd.Env = append(cmd.Env, "QT_QUICK_BACKEND=software")
	p.awaitName(d.StartCommand(cmd), "org.kde.plasmashell")
	Eventually(d.t, "the panel to reserve its room", func() bool { return p.WorkArea(0) != p.Outputs[0] })
}

// StartPortal starts the real portal, which publishes Plasma's settings.
func (p *Plasma) StartPortal() {
	p.desk.t.Helper()
	p.startInstalledService("org.freedesktop.impl.portal.desktop.kde")
	p.startInstalledService("org.freedesktop.portal.Desktop")
}

// startInstalledService does what a stock session bus would do to start a service.
func (p *Plasma) startInstalledService(name string) {
	t := p.desk.t
	t.Helper()
	service, err := os.ReadFile("/usr/share/dbus-1/services/" + name + ".service")
	Must(t, err)
	_, rest, _ := strings.Cut(string(service), "\nExec=")
	program, _, _ := strings.Cut(rest, "\n")
	p.awaitName(p.desk.Start(program), name)
}

// RunShellScript runs JavaScript in plasmashell, and returns what it printed.
func (p *Plasma) RunShellScript(script string) string {
	p.desk.t.Helper()
	var printed string
	shell := p.bus.Object("org.kde.plasmashell", "/PlasmaShell")
	Must(p.desk.t, shell.Call("org.kde.PlasmaShell.evaluateScript", 0, script).Store(&printed))
	return printed
}

// scriptAnswers receives what KWin's scripts send over the bus.
type scriptAnswers chan string

func (answers scriptAnswers) Answer(value string) *dbus.Error {
	answers <- value
	return nil
}

// Evaluate returns the value of a JavaScript expression in KWin, as JSON.
func (p *Plasma) Evaluate(expression string) string {
	t := p.desk.t
	t.Helper()
	const name = "org.toastd.Test"
	answers := make(scriptAnswers, 1)
	Must(t, p.bus.Export(answers, "/", name))
	script := p.desk.WriteFile("kwin-script.js",
		fmt.Sprintf(`callDBus(%q, "/", %q, "Answer", JSON.stringify(%s))`, p.bus.Names()[0], name, expression))
	scripting := p.bus.Object("org.kde.KWin", "/Scripting")
	Must(t, scripting.Call("org.kde.kwin.Scripting.loadScript", 0, script, name).Err)
	Must(t, scripting.Call("org.kde.kwin.Scripting.start", 0).Err)
	answer := Receive(t, "KWin to evaluate "+expression, answers)
	Must(t, scripting.Call("org.kde.kwin.Scripting.unloadScript", 0, name).Err)
	Eventually(t, "KWin to unload the script", func() bool {
		var loaded bool
		Must(t, scripting.Call("org.kde.kwin.Scripting.isScriptLoaded", 0, name).Store(&loaded))
		return !loaded
	})
	return answer
}

// WorkArea is the part of Screen that shows an output less its panels, as KWin
// would give it to a maximized window.
func (p *Plasma) WorkArea(output int) image.Rectangle {
	t := p.desk.t
	t.Helper()
	answer := p.Evaluate(fmt.Sprintf(`(area => [area.x, area.y, area.x + area.width, area.y + area.height]
		.map(edge => Math.round(edge * %d / workspace.virtualScreenSize.height)))
		(workspace.clientArea(KWin.MaximizeArea, %d, workspace.currentDesktop))`, p.Screen.Size.Y, output))
	var area image.Rectangle
	_, err := fmt.Sscanf(answer, "[%d,%d,%d,%d]", &area.Min.X, &area.Min.Y, &area.Max.X, &area.Max.Y)
	Must(t, err)
	return area
}

// Lock locks the screen with Plasma's own locker, and waits until it is locked.
func (p *Plasma) Lock() (unlock func()) {
	p.desk.t.Helper()
	saver := p.bus.Object("org.freedesktop.ScreenSaver", "/ScreenSaver")
	isLocked := func() bool {
		var active bool
		Must(p.desk.t, saver.Call("org.freedesktop.ScreenSaver.GetActive", 0).Store(&active))
		return active
	}
	Must(p.desk.t, saver.Call("org.freedesktop.ScreenSaver.Lock", 0).Err)
	Eventually(p.desk.t, "the screen to lock", isLocked)
	return func() {
		// This is what `loginctl unlock-session` causes.
		p.logind.emit(logindSession(plasmaSession), logindName+".Session.Unlock")
		Eventually(p.desk.t, "the screen to unlock", func() bool { return !isLocked() })
	}
}

// IsShowingDesktop reports whether Show Desktop is hiding the windows.
func (p *Plasma) IsShowingDesktop() bool {
	p.desk.t.Helper()
	var showing bool
	Must(p.desk.t, p.bus.Object("org.kde.KWin", "/KWin").StoreProperty("org.kde.KWin.showingDesktop", &showing))
	return showing
}
