package testdesk

import (
	"cmp"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// GNOMEOptions configures GNOME Shell. The zero value is an X11 session.
type GNOMEOptions struct {
	Wayland bool
	// Monitors is how many there are, side by side. It defaults to one.
	Monitors int
	// MonitorSize defaults to 1024 by 768.
	MonitorSize image.Point
	// Wallpaper is the path of a picture. Without one the background is plain.
	Wallpaper string
}

// GNOME is a running GNOME Shell.
type GNOME struct {
	// Screen shows the desktop, and takes its clicks and keys.
	Screen *X11
	Shell  *Process

	desk *Desk
	bus  *dbus.Conn
}

// StartGNOME starts GNOME Shell with its settings service and screen saver, and
// leaves the overview that it starts in. The session bus must be running. It
// starts the system bus, and sets the variables of a GNOME session.
func (d *Desk) StartGNOME(options GNOMEOptions) *GNOME {
	d.t.Helper()
	monitors, size := max(options.Monitors, 1), cmp.Or(options.MonitorSize, image.Pt(1024, 768))
	server := X11Options{Size: image.Pt(monitors*size.X, size.Y), OpenGL: true}
	if !options.Wayland {
		server.Outputs = monitors
	}
	g := &GNOME{Screen: d.StartX11(server), desk: d, bus: d.Connect()}
	d.Setenv("XDG_CURRENT_DESKTOP", "GNOME")
	d.Setenv("LIBGL_ALWAYS_SOFTWARE", "1")
	d.Setenv("NO_AT_BRIDGE", "1")
	g.startLoginServices()
	g.configure(options.Wallpaper)
	if options.Wayland {
		g.startOnWayland(monitors, size)
	} else {
		d.Setenv("XDG_SESSION_TYPE", "x11")
		g.startOnX11()
	}
	d.Start("gjs", "/usr/share/gnome-shell/org.gnome.ScreenSaver")
	d.awaitBusName(g.bus, "org.gnome.ScreenSaver")
	// This publishes the scale to X11 programs.
	xsettings := d.Command("/usr/libexec/gsd-xsettings")
	xsettings.Env = append(xsettings.Env, "GDK_BACKEND=x11")
	d.StartCommand(xsettings)
	g.SetOverview(false)
	return g
}

// startLoginServices stands in for logind and GDM, without which the shell does not lock.
func (g *GNOME) startLoginServices() {
	d := g.desk
	d.t.Helper()
	// The shell takes this folder as the sign that logind is in use. A machine
	// that was booted by systemd has it, and a container may not.
	Must(d.t, os.MkdirAll("/run/systemd/seats", 0o755))
	d.StartSystemBus()
	d.Start("/usr/bin/python3", "-m", "dbusmock", "--system", "--template", "logind")
	gdm := &Service{desk: d, conn: d.ConnectSystem()}
	gdm.export("/org/gnome/DisplayManager/Manager", busProperties, map[string]any{
		"Get": func(_, _ string) (dbus.Variant, *dbus.Error) { return dbus.MakeVariant("43.0"), nil },
	})
	gdm.own("org.gnome.DisplayManager")
	d.awaitBusName(gdm.conn, logindName)
}

func (g *GNOME) configure(wallpaper string) {
	d := g.desk
	d.t.Helper()
	d.Start("/usr/libexec/dconf-service")
	d.awaitBusName(g.bus, "ca.desrt.dconf")
	g.Set("org.gnome.shell", "welcome-dialog-last-shown-version", "'999'")
	g.Set("org.gnome.desktop.interface", "enable-hot-corners", "false")
	g.Set("org.gnome.desktop.notifications", "show-banners", "false")
	if wallpaper != "" {
		g.Set("org.gnome.desktop.background", "picture-uri", "file://"+wallpaper)
		return
	}
	fill := g.Screen.Background
	g.Set("org.gnome.desktop.background", "picture-options", "none")
	g.Set("org.gnome.desktop.background", "primary-color", fmt.Sprintf("'#%02x%02x%02x'", fill.R, fill.G, fill.B))
}

func (g *GNOME) startOnX11() {
	g.desk.t.Helper()
	g.Shell = g.desk.Start("gnome-shell", "--x11", "--replace", "--unsafe-mode", "--sm-disable")
	g.awaitShell()
}

// ReplaceShell starts a new shell in an X11 session, and leaves its overview.
func (g *GNOME) ReplaceShell(replaced *Process) *Process {
	g.desk.t.Helper()
	g.startOnX11()
	replaced.Wait()
	g.SetOverview(false)
	return g.Shell
}

func (g *GNOME) startOnWayland(monitors int, size image.Point) {
	const socket = "wayland-gnome"
	d := g.desk
	d.t.Helper()
	d.Setenv("XDG_SESSION_TYPE", "wayland")
	cmd := d.Command("gnome-shell", "--nested", "--wayland", "--wayland-display="+socket, "--unsafe-mode", "--sm-disable")
	cmd.Env = append(cmd.Env,
		fmt.Sprintf("MUTTER_DEBUG_DUMMY_MODE_SPECS=%dx%d", size.X, size.Y),
		fmt.Sprintf("MUTTER_DEBUG_NUM_DUMMY_MONITORS=%d", monitors))
	g.Shell = d.StartCommand(cmd)
	g.awaitShell()
	display := regexp.MustCompile(`Using public X11 display (:\d+)`).FindStringSubmatch(g.Shell.Output())
	cookies, err := filepath.Glob(filepath.Join(d.Getenv("XDG_RUNTIME_DIR"), ".mutter-Xwaylandauth.*"))
	if err != nil || display == nil || len(cookies) != 1 {
		d.t.Fatalf("cannot find Xwayland: its display is %q and its cookies are %q", display, cookies)
	}
	d.Setenv("WAYLAND_DISPLAY", socket)
	d.Setenv("DISPLAY", display[1])
	d.Setenv("XAUTHORITY", cookies[0])
}

// awaitShell is more patient than Eventually, as the shell takes many seconds
// of processor time to start.
func (g *GNOME) awaitShell() {
	g.desk.t.Helper()
	deadline := time.Now().Add(6 * Patience)
	for !strings.Contains(g.Shell.Output(), "GNOME Shell started") {
		if g.Shell.Exited() || time.Now().After(deadline) {
			g.desk.t.Fatal("GNOME Shell did not start")
		}
		time.Sleep(50 * time.Millisecond)
	}
}

// Set changes a setting, as `gsettings set` does.
func (g *GNOME) Set(schema, key, value string) {
	g.desk.t.Helper()
	g.desk.Run("gsettings", "set", schema, key, value)
}

// Eval runs JavaScript in the shell, and returns its value as JSON.
func (g *GNOME) Eval(script string) string {
	g.desk.t.Helper()
	var ok bool
	var result string
	shell := g.bus.Object("org.gnome.Shell", "/org/gnome/Shell")
	Must(g.desk.t, shell.Call("org.gnome.Shell.Eval", 0, script).Store(&ok, &result))
	if !ok {
		g.desk.t.Fatalf("GNOME Shell could not run %q: %s", script, result)
	}
	return result
}

// Await waits until a JavaScript condition holds in the shell.
func (g *GNOME) Await(condition string) {
	g.desk.t.Helper()
	Eventually(g.desk.t, condition, func() bool { return g.Eval(condition) == "true" })
}

// SetOverview opens or closes the overview, and waits for it.
func (g *GNOME) SetOverview(open bool) {
	g.desk.t.Helper()
	if open {
		g.Eval("Main.overview.show()")
	} else {
		g.Eval("Main.overview.hide()")
	}
	g.Await(fmt.Sprintf("Main.overview.visible === %t && !Main.overview.animationInProgress", open))
}

// SetLocked locks or unlocks the screen, and waits for it.
func (g *GNOME) SetLocked(locked bool) {
	g.desk.t.Helper()
	if locked {
		g.Eval("Main.screenShield.lock(false)")
	} else {
		g.Eval("Main.screenShield.deactivate(false)")
	}
	g.Await(fmt.Sprintf("Main.screenShield.active === %t", locked))
}
