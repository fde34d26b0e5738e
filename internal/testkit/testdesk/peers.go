package testdesk

const notificationsName = "org.freedesktop.Notifications"

// StartDunst starts dunst on the desk's X server, with markup on as in the config
// that it ships. It prints each notification that it gets.
func (d *Desk) StartDunst() *Process {
	d.t.Helper()
	const config = "[global]\nmarkup = full\nfont = Noto Sans 11\nenable_recursive_icon_lookup = true\nicon_theme = Adwaita\nmax_icon_size = 48\n"
	return d.startNotificationServer("dunst", "-print", "-config", d.WriteFile("dunstrc", config))
}

// StartMako starts mako, with its defaults, on the desk's Wayland compositor.
func (d *Desk) StartMako() *Process {
	d.t.Helper()
	return d.startNotificationServer("mako")
}

// StartNotifications starts the service through which GNOME Shell takes
// notifications, and turns its banners on.
func (g *GNOME) StartNotifications() {
	g.desk.t.Helper()
	g.Set("org.gnome.desktop.notifications", "show-banners", "true")
	g.desk.startNotificationServer("gjs", "/usr/share/gnome-shell/org.gnome.Shell.Notifications")
}

func (d *Desk) startNotificationServer(name string, args ...string) *Process {
	d.t.Helper()
	server := d.Start(name, args...)
	d.awaitBusName(d.Connect(), notificationsName)
	return server
}
