package desktops

import (
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// lookDesk has a desktop's real settings services, and toastd on a plain screen.
type lookDesk struct {
	*testdesk.Desk
	t      *testing.T
	screen *testdesk.X11
}

// newLookDesk starts a bus that can start these installed services, and no others.
func newLookDesk(t *testing.T, currentDesktop string, services ...string) *lookDesk {
	t.Helper()
	desk := testdesk.New(t)
	desk.Setenv("XDG_CURRENT_DESKTOP", currentDesktop)
	desk.Setenv("NO_AT_BRIDGE", "1")
	// Without this, a KDE program that crashes starts a reporter, which goes online.
	desk.Setenv("KDE_DEBUG", "1")
	screen := desk.StartX11(testdesk.X11Options{})
	screen.StartPicom()
	dir := filepath.Dir(desk.WriteFile("services/.keep", ""))
	for _, name := range services {
		desk.Run("cp", "/usr/share/dbus-1/services/"+name+".service", dir)
	}
	desk.StartBus(dir)
	return &lookDesk{desk, t, screen}
}

func (d *lookDesk) startService(name string) {
	d.t.Helper()
	testdesk.Must(d.t, d.Connect().BusObject().Call("org.freedesktop.DBus.StartServiceByName", 0, name, uint32(0)).Err)
}

// showLevel starts toastd with a toast that stays for the whole test.
func (d *lookDesk) showLevel() {
	d.t.Helper()
	testdaemon.Start(d.t, d.Desk)
	d.Run("toastctl", "show", "--duration", "5m", "--progress", "60", "Copying the holiday photos to the backup disk")
}

func (d *lookDesk) boundsOf(c color.NRGBA) image.Rectangle {
	return testdesk.ColorBounds(d.screen.Screenshot(), color.RGBA(c))
}

// awaitScheme returns the bounds of the toast's background.
func (d *lookDesk) awaitScheme(scheme theme.Scheme) (bounds image.Rectangle) {
	d.t.Helper()
	background := color.RGBA(theme.Builtin(scheme, theme.Plain).Background)
	testdesk.Eventually(d.t, "the toast to have the desktop's colour scheme", func() bool {
		picture := d.screen.Screenshot()
		bounds = testdesk.ColorBounds(picture, background)
		// The edges of letters have this colour too, but the padding has none of them.
		return !bounds.Empty() && testdesk.Near(picture.RGBAAt((bounds.Min.X+bounds.Max.X)/2, bounds.Min.Y+3), background) &&
			testdesk.Near(picture.RGBAAt((bounds.Min.X+bounds.Max.X)/2, bounds.Max.Y-3), background)
	})
	return bounds
}

func (d *lookDesk) awaitAccent(scheme theme.Scheme, accent color.NRGBA) {
	d.t.Helper()
	bar := theme.Legible(accent, theme.Builtin(scheme, theme.Plain).Background)
	testdesk.Eventually(d.t, "the bar to have the desktop's accent", func() bool { return d.boundsOf(bar).Dx() > 100 })
}

// expectFontFollowed has setFont choose a family at 30 points.
func (d *lookDesk) expectFontFollowed(scheme theme.Scheme, setFont func(family string)) {
	d.t.Helper()
	before := d.awaitScheme(scheme)
	setFont("Noto Serif")
	testdesk.Eventually(d.t, "the toast to grow with the font", func() bool { return d.awaitScheme(scheme).Dy() > before.Dy()+30 })
	if report := d.Run("toastctl", "doctor"); strings.Count(report, "Noto Serif") != 2 {
		d.t.Errorf("doctor does not give the font as both the desktop's and the one in use:\n%s", report)
	}
}

// expectNoFade checks that a new toast is whole when it is first seen.
func (d *lookDesk) expectNoFade() {
	d.t.Helper()
	d.Run("toastctl", "dismiss", "--all")
	d.screen.AwaitToasts(0)
	d.Start("toastctl", "show", "--duration", "5m", "--background", "#c01010", "--foreground", "#c01010", "At once")
	window := d.screen.AwaitToasts(1)[0]
	var pixel color.RGBA
	testdesk.Eventually(d.t, "the toast to be painted", func() bool {
		pixel = d.screen.Capture(window).RGBAAt((window.Min.X+window.Max.X)/2, (window.Min.Y+window.Max.Y)/2)
		return !testdesk.Near(pixel, d.screen.Background)
	})
	if !testdesk.Near(pixel, color.RGBA{0xc0, 0x10, 0x10, 0xff}) {
		d.t.Errorf("the toast was first seen as %v, so it fades in", pixel)
	}
}

// Each test turns animation off before another change, whose effect then shows
// that toastd has heard of both.

func TestLookOfGNOMEThroughTheRealPortal(t *testing.T) {
	// The portal is not started here, as toastd does that on GNOME.
	d := newLookDesk(t, "GNOME", "org.freedesktop.portal.Desktop", "org.freedesktop.impl.portal.desktop.gtk", "ca.desrt.dconf")
	set := func(key, value string) { d.Run("gsettings", "set", "org.gnome.desktop.interface", key, value) }
	set("color-scheme", "prefer-light")
	d.showLevel()
	d.awaitScheme(theme.Light)
	set("color-scheme", "default")
	d.awaitScheme(theme.Dark)
	d.awaitAccent(theme.Dark, color.NRGBA{0x35, 0x84, 0xe4, 0xff})
	set("gtk-theme", "Yaru-magenta")
	d.awaitAccent(theme.Dark, color.NRGBA{0xb3, 0x4c, 0xb3, 0xff})
	set("enable-animations", "false")
	d.expectFontFollowed(theme.Dark, func(family string) { set("font-name", family+" 30") })
	d.expectNoFade()
}

func TestLookOfPlasmaThroughTheRealPortal(t *testing.T) {
	d := newLookDesk(t, "KDE", "org.freedesktop.portal.Desktop", "org.freedesktop.impl.portal.desktop.kde")
	// System Settings writes the file, and then signals that it has.
	set := func(group, key, value string) {
		d.Run("kwriteconfig5", "--file", "kdeglobals", "--group", group, "--key", key, value)
		testdesk.Must(t, d.Connect().Emit("/KGlobalSettings", "org.kde.KGlobalSettings.notifyChange", int32(0), int32(0)))
	}
	d.startService("org.freedesktop.portal.Desktop")
	d.showLevel()
	d.awaitScheme(theme.Light)
	d.awaitAccent(theme.Light, color.NRGBA{0x3d, 0xae, 0xe9, 0xff})
	d.Run("plasma-apply-colorscheme", "BreezeDark")
	d.awaitScheme(theme.Dark)
	set("General", "AccentColor", "233,58,154")
	d.awaitAccent(theme.Dark, color.NRGBA{233, 58, 154, 0xff})
	set("KDE", "AnimationDurationFactor", "0")
	d.expectFontFollowed(theme.Dark, func(family string) { set("General", "font", family+",30,-1,5,50,0,0,0,0,0") })
	d.expectNoFade()
}

func TestLookOfXfceThroughItsSettingsDaemon(t *testing.T) {
	d := newLookDesk(t, "XFCE")
	d.screen.StartXfceSettings()
	set := func(key, kind, value string) {
		d.Run("xfconf-query", "--channel", "xsettings", "--property", key, "--create", "--type", kind, "--set", value)
	}
	d.showLevel()
	set("/Gtk/EnableAnimations", "bool", "false")
	d.expectFontFollowed(theme.Dark, func(family string) { set("/Gtk/FontName", "string", family+" 30") })
	d.expectNoFade()
}
