package testdesk

import (
	"os"
	"regexp"
)

// StartWeston starts a headless Weston, which like GNOME has Xwayland but no
// layer shell, and sets WAYLAND_DISPLAY and DISPLAY. Its output is 1280 by 720.
func (d *Desk) StartWeston() *Process {
	d.t.Helper()
	const socket = "wayland-weston"
	// Weston puts Xwayland's socket here, but leaves it to X to make the folder.
	if x11Sockets := "/tmp/.X11-unix"; os.Mkdir(x11Sockets, 0o777) == nil {
		Must(d.t, os.Chmod(x11Sockets, os.ModeSticky|0o777))
	}
	weston := d.Start("weston", "--backend=headless-backend.so", "--use-pixman", "--xwayland", "--no-config",
		"--idle-time=0", "--width=1280", "--height=720", "--socket="+socket)
	listening := regexp.MustCompile(`xserver listening on display (:\d+)\n`)
	var match []string
	Eventually(d.t, "Weston to listen for X11 clients", func() bool {
		if weston.Exited() {
			d.t.Fatal("Weston exited as it started")
		}
		match = listening.FindStringSubmatch(weston.Output())
		return match != nil
	})
	d.Setenv("WAYLAND_DISPLAY", socket)
	d.Setenv("DISPLAY", match[1])
	return weston
}
