package testdesk

import (
	"sync"

	"github.com/godbus/dbus/v5"
)

const busProperties = "org.freedesktop.DBus.Properties"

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

// exportProperty serves an object's one property. value is called with mu held.
func (s *Service) exportProperty(path dbus.ObjectPath, name string, value func() any) {
	s.export(path, busProperties, map[string]any{"Get": func(_, asked string) (dbus.Variant, *dbus.Error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if asked != name {
			return dbus.Variant{}, dbus.NewError("org.freedesktop.DBus.Error.UnknownProperty", nil)
		}
		return dbus.MakeVariant(value()), nil
	}})
}

func (s *Service) emitPropertyChanged(path dbus.ObjectPath, iface, name string, value any) {
	s.emit(path, busProperties+".PropertiesChanged", iface, map[string]dbus.Variant{name: dbus.MakeVariant(value)}, []string{})
}
