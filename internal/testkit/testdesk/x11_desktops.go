package testdesk

import (
	"cmp"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/BurntSushi/xgb/xproto"
	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/x11/xconn"
)

// KWinX11 is KWin as an X11 window manager.
type KWinX11 struct {
	Process *Process

	x   *X11
	bus *dbus.Conn
}

// StartKWin starts KWin with OpenGL compositing. The server needs the OpenGL
// option, and the session bus must be running.
func (x *X11) StartKWin() *KWinX11 {
	x.t.Helper()
	d := x.desk
	d.Setenv("XDG_CURRENT_DESKTOP", "KDE")
	d.Setenv("XDG_SESSION_TYPE", "x11")
	d.Setenv("KDE_SESSION_VERSION", "5")
	// This turns off KDE's crash reporter, which would contact its bug tracker.
	d.Setenv("KDE_DEBUG", "1")
	k := &KWinX11{x: x, bus: d.Connect()}
	d.Start("kglobalaccel5")
	d.awaitBusName(k.bus, "org.kde.kglobalaccel")
	k.Process = k.Replace(nil)
	return k
}

// Replace starts KWin, in place of another unless that is nil.
func (k *KWinX11) Replace(replaced *Process) *Process {
	x := k.x
	x.t.Helper()
	cmd := x.desk.Command("kwin_x11", "--replace")
	cmd.Env = append(cmd.Env, "KWIN_COMPOSE=O2", "LIBGL_ALWAYS_SOFTWARE=1", "KWIN_EFFECTS_FORCE_ANIMATIONS=1")
	kwin := x.startCompositingWindowManager(cmd, replaced)
	x.desk.awaitBusName(k.bus, "org.kde.KWin")
	Eventually(x.t, "KWin to load its overview", func() bool { return k.listsOverview("loadedEffects") })
	return kwin
}

func (k *KWinX11) listsOverview(property string) bool {
	effects, err := k.bus.Object("org.kde.KWin", "/Effects").GetProperty("org.kde.kwin.Effects." + property)
	return err == nil && strings.Contains(effects.String(), `"overview"`)
}

// SetOverview opens or closes the overview with its shortcut, and waits for it.
func (k *KWinX11) SetOverview(open bool) {
	t := k.x.t
	t.Helper()
	shortcuts := k.bus.Object("org.kde.kglobalaccel", "/component/kwin")
	Must(t, shortcuts.Call("org.kde.kglobalaccel.Component.invokeShortcut", 0, "Overview").Err)
	Eventually(t, "KWin's overview to open or close", func() bool { return k.listsOverview("activeEffects") == open })
}

// StartXfce starts xfwm4 with its compositor, and Xfce's settings daemons. The
// session bus must be running.
func (x *X11) StartXfce() (xfwm4 *Process) {
	x.t.Helper()
	d := x.desk
	d.Setenv("XDG_CURRENT_DESKTOP", "XFCE")
	d.Setenv("XDG_SESSION_TYPE", "x11")
	x.StartXfceSettings()
	return x.StartXfwm4(nil)
}

// StartXfwm4 starts xfwm4 with its compositor, in place of another unless that is nil.
func (x *X11) StartXfwm4(replaced *Process) *Process {
	x.t.Helper()
	cmd := x.desk.Command("xfwm4", "--replace", "--sm-client-disable", "--compositor=on", "--vblank=off")
	return x.startCompositingWindowManager(cmd, replaced)
}

// StartXfceSettings starts the daemons that store Xfce's settings and publish
// them through XSETTINGS. The session bus must be running.
func (x *X11) StartXfceSettings() {
	x.t.Helper()
	d := x.desk
	d.Setenv("NO_AT_BRIDGE", "1")
	installed, _ := filepath.Glob("/usr/lib/*/xfce4/xfconf/xfconfd") // The pattern is valid.
	d.Start(cmp.Or(append(installed, "xfconfd")...))
	d.awaitBusName(d.Connect(), "org.xfce.Xfconf")
	d.Start("xfsettingsd", "--sm-client-disable", "--disable-wm-check")
	x.awaitSelectionOwner("_XSETTINGS_S0")
}

// startCompositingWindowManager returns once the program has taken over the
// screen from the one that it replaces, which may be nil.
func (x *X11) startCompositingWindowManager(cmd *exec.Cmd, replaced *Process) *Process {
	x.t.Helper()
	manager := x.desk.StartCommand(cmd)
	if replaced != nil {
		replaced.Wait()
	}
	Eventually(x.t, "the window manager to start", x.hasWindowManager)
	x.awaitSelectionOwner("_NET_WM_CM_S0")
	return manager
}

func (x *X11) awaitSelectionOwner(name string) {
	x.t.Helper()
	selection := x.atom(name)
	Eventually(x.t, "a program to own "+name, func() bool {
		owner, err := xconn.Reply(x.conn, xproto.GetSelectionOwner(x.conn.X, selection))
		Must(x.t, err)
		return owner.Owner != xproto.WindowNone
	})
}

func (d *Desk) awaitBusName(bus *dbus.Conn, name string) {
	d.t.Helper()
	Eventually(d.t, name+" to appear on the bus", func() bool { return NameOwner(bus, name) != "" })
}
