package testdesk

import (
	"maps"
	"slices"
	"sync"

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

// Service is a stand-in for a desktop's service, on a connection of its own.
type Service struct {
	desk *Desk
	conn *dbus.Conn
	mu   sync.Mutex
}

// Stop ends the service as a crash would.
func (s *Service) Stop() { _ = s.conn.Close() }

func (s *Service) export(path dbus.ObjectPath, iface string, methods map[string]any) {
	s.desk.t.Helper()
	Must(s.desk.t, s.conn.ExportMethodTable(methods, path, iface))
}

func (s *Service) own(name string) {
	s.desk.t.Helper()
	// An earlier stand-in may still be on its way out.
	Eventually(s.desk.t, name+" to be free", func() bool {
		reply, err := s.conn.RequestName(name, dbus.NameFlagDoNotQueue)
		Must(s.desk.t, err)
		return reply == dbus.RequestNameReplyPrimaryOwner
	})
}

// emit returns once the bus has passed the signal on.
func (s *Service) emit(path dbus.ObjectPath, name string, args ...any) {
	s.desk.t.Helper()
	Must(s.desk.t, s.conn.Emit(path, name, args...))
	Must(s.desk.t, s.conn.BusObject().Call("org.freedesktop.DBus.GetId", 0).Err)
}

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
