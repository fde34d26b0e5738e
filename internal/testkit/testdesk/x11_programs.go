package testdesk

import (
	"image"
	"image/color"

	"github.com/BurntSushi/xgb/xproto"
)

// StartOpenbox starts a stacking window manager, with its stock settings.
func (x *X11) StartOpenbox() *Process {
	x.t.Helper()
	// The start-up command runs once openbox has begun to handle events.
	openbox := x.desk.Start("openbox", "--sm-disable", "--startup", "echo openbox is ready")
	openbox.AwaitOutput("openbox is ready")
	return openbox
}

// StartI3 starts a tiling window manager, with no bar unless extra lines of
// configuration ask for one.
func (x *X11) StartI3(extraConfig ...string) *Process {
	x.t.Helper()
	config := "# i3 config file (v4)\nfont pango:monospace 8\nfocus_follows_mouse no\n"
	for _, line := range extraConfig {
		config += line + "\n"
	}
	i3 := x.desk.Start("i3", "--shmlog-size=0", "-c", x.desk.WriteFile("i3.conf", config))
	// It answers on its socket only from its event loop.
	Eventually(x.t, "i3 to start", func() bool {
		socket := x.property(x.root, "I3_SOCKET_PATH").Text()
		return socket != "" && x.desk.Try("i3-msg", "-s", socket, "-t", "get_version").Code == 0
	})
	return i3
}

// StartPicom starts a compositing manager, with no effects unless arguments ask
// for them. Stop the process to take compositing away again.
func (x *X11) StartPicom(args ...string) *Process {
	x.t.Helper()
	config := x.desk.WriteFile("picom.conf", "")
	picom := x.desk.Start("picom", append([]string{"--config", config, "--backend", "xrender"}, args...)...)
	x.awaitSelectionOwner("_NET_WM_CM_S0")
	// Only a compositor that is painting honours a window's opacity.
	corner := image.Rect(0, 0, 1, 1)
	before := x.Capture(corner).RGBAAt(0, 0)
	probe := x.newWindow(corner, color.RGBA{before.R ^ 0x80, before.G, before.B, 0xff}, true)
	x.conn.SetWords(probe.id, x.atom("_NET_WM_WINDOW_OPACITY"), xproto.AtomCardinal, 1<<31)
	probe.show()
	Eventually(x.t, "picom to paint", func() bool {
		red := x.Capture(corner).RGBAAt(0, 0).R
		return red != before.R && red != before.R^0x80
	})
	probe.Close()
	Eventually(x.t, "picom to repaint", func() bool { return x.Capture(corner).RGBAAt(0, 0) == before })
	return picom
}

// X11LockColor fills the screen while it is locked.
var X11LockColor = color.RGBA{0x40, 0x10, 0x40, 0xff}

// StartI3lock locks the screen until the process is stopped.
func (x *X11) StartI3lock() *Process {
	x.t.Helper()
	locker := x.desk.Start("i3lock", "--nofork", "--color", "401040")
	Eventually(x.t, "i3lock to cover the screen", func() bool {
		return x.Capture(image.Rect(0, 0, 1, 1)).RGBAAt(0, 0) == X11LockColor
	})
	return locker
}
