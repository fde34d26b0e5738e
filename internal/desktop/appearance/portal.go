package appearance

import (
	"image/color"
	"math"
	"slices"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/xdg"
)

const (
	// PortalName is the portal's name on the session bus.
	PortalName     = "org.freedesktop.portal.Desktop"
	portalPath     = "/org/freedesktop/portal/desktop"
	portalSettings = "org.freedesktop.portal.Settings"
	// callTimeout outlasts a portal that waits 25 s for a back end that will not start.
	callTimeout = time.Minute

	standardKeys = "org.freedesktop.appearance"
	gnomeKeys    = "org.gnome.desktop.interface"

	adwaitaBlue = 0x3584e4
)

var portalNamespaces = []string{standardKeys, gnomeKeys}

// startPortalOnGNOME does not wait for it. GNOME's settings have no other source.
// Elsewhere the portal is left for others to start: it would run without the
// variables that a window manager's start-up has yet to export.
func startPortalOnGNOME(session *dbus.Conn, env xdg.Env) {
	if env.IsDesktop("GNOME") {
		session.BusObject().Go("org.freedesktop.DBus.StartServiceByName", dbus.FlagNoReplyExpected, nil, PortalName, uint32(0))
	}
}

func (w *watcher) portalService() buswatch.Service {
	service := buswatch.Service{Name: PortalName, OnOwner: w.readPortal, OnSignal: w.handleSettingChanged}
	for _, namespace := range portalNamespaces {
		service.Signals = append(service.Signals, buswatch.Signal{
			Interface: portalSettings, Member: "SettingChanged",
			Filters: []dbus.MatchOption{dbus.WithMatchObjectPath(portalPath), dbus.WithMatchArg(0, namespace)},
		})
	}
	return service
}

func (w *watcher) readPortal(portal buswatch.Owner) {
	if !portal.Exists() {
		return
	}
	var all map[string]map[string]dbus.Variant
	if err := portal.Call(callTimeout, portalPath, portalSettings+".ReadAll", portalNamespaces).Store(&all); err != nil {
		w.log.Debug("the desktop portal gave no settings", "error", err)
		return
	}
	fresh := settings{}
	for _, namespace := range portalNamespaces {
		for key, variant := range all[namespace] {
			fresh[setting{namespace, key}] = variant
		}
	}
	w.update(func() { w.portal = fresh })
}

func (w *watcher) handleSettingChanged(_ buswatch.Owner, signal *dbus.Signal) {
	changed := setting{buswatch.Arg[string](signal.Body, 0), buswatch.Arg[string](signal.Body, 1)}
	if signal.Path == portalPath && slices.Contains(portalNamespaces, changed.namespace) {
		w.update(func() { w.portal[changed] = buswatch.Arg[dbus.Variant](signal.Body, 2) })
	}
}

// standardLook reads the keys that the portal's specification defines.
func standardLook(portal settings) (l look) {
	const preferDark, preferLight, reducedMotion = 1, 2, 1
	switch read[uint32](portal, setting{standardKeys, "color-scheme"}).Value {
	case preferDark:
		l.scheme = value.Some(theme.Dark)
	case preferLight:
		l.scheme = value.Some(theme.Light)
	}
	if read[uint32](portal, setting{standardKeys, "reduced-motion"}).Value == reducedMotion {
		l.animationOff = value.Some(true)
	}
	channels, _ := portal.unwrap(setting{standardKeys, "accent-color"}).([]any)
	l.accent = portalColor(channels)
	return l
}

// portalColor is zero unless all three channels are from 0 to 1, which is how a
// portal says that it has no accent.
func portalColor(channels []any) color.NRGBA {
	var rgb [3]uint8
	if len(channels) != len(rgb) {
		return color.NRGBA{}
	}
	for i, channel := range channels {
		level, isNumber := channel.(float64)
		if !isNumber || math.IsNaN(level) || level < 0 || level > 1 {
			return color.NRGBA{}
		}
		rgb[i] = uint8(math.Round(level * 255))
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 0xff}
}

// gnomeLook reads the GNOME settings that the GNOME and GTK portals pass on.
func gnomeLook(portal settings, env xdg.Env) look {
	l := look{
		iconTheme:    read[string](portal, setting{gnomeKeys, "icon-theme"}).Value,
		font:         read[string](portal, setting{gnomeKeys, "font-name"}).Value,
		accent:       accentOfGTKTheme(read[string](portal, setting{gnomeKeys, "gtk-theme"}).Value),
		animationOff: negate(read[bool](portal, setting{gnomeKeys, "enable-animations"})),
	}
	// This is the range that GNOME's schema allows.
	if scale := read[float64](portal, setting{gnomeKeys, "text-scaling-factor"}).Value; scale >= 0.5 && scale <= 3 {
		l.textScale = scale
	}
	// Before version 47, GNOME had one accent and no setting for it.
	if l.accent.A == 0 && env.IsDesktop("GNOME") {
		l.accent = opaque(adwaitaBlue)
	}
	return l
}
