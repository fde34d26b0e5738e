package testdesk

import (
	"maps"
	"slices"

	"github.com/godbus/dbus/v5"
)

// The portal's colour schemes.
const (
	NoPreference uint32 = iota
	PreferDark
	PreferLight
)

const (
	portalPath     = "/org/freedesktop/portal/desktop"
	portalSettings = "org.freedesktop.portal.Settings"
)

// Portal stands in for the settings of the XDG desktop portal.
type Portal struct {
	Service
	settings map[string]map[string]dbus.Variant
}

// StartPortal starts a portal with a colour scheme, such as PreferDark.
func (d *Desk) StartPortal(scheme uint32) *Portal {
	d.t.Helper()
	p := &Portal{Service{desk: d, conn: d.Connect()}, map[string]map[string]dbus.Variant{}}
	p.SetScheme(scheme)
	p.export(portalPath, portalSettings, map[string]any{"ReadAll": p.readAll})
	p.own("org.freedesktop.portal.Desktop")
	return p
}

// SetScheme changes the colour scheme.
func (p *Portal) SetScheme(scheme uint32) {
	p.Set("org.freedesktop.appearance", "color-scheme", scheme)
}

// SetIconTheme changes the icon theme, as GNOME's portal reports it.
func (p *Portal) SetIconTheme(name string) { p.Set("org.gnome.desktop.interface", "icon-theme", name) }

// Set changes any setting.
func (p *Portal) Set(namespace, key string, value any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.settings[namespace] == nil {
		p.settings[namespace] = map[string]dbus.Variant{}
	}
	p.settings[namespace][key] = dbus.MakeVariant(value)
	p.emit(portalPath, portalSettings+".SettingChanged", namespace, key, dbus.MakeVariant(value))
}

func (p *Portal) readAll(namespaces []string) (map[string]map[string]dbus.Variant, *dbus.Error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	all := map[string]map[string]dbus.Variant{}
	for namespace, values := range p.settings {
		if slices.Contains(namespaces, namespace) {
			all[namespace] = maps.Clone(values)
		}
	}
	return all, nil
}
