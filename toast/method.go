package toast

import (
	"cmp"

	"github.com/godbus/dbus/v5"
)

const (
	daemonName = "org.toastd.Toast1"
	daemonPath = "/org/toastd/Toast1"
	busName    = "org.freedesktop.DBus"
	busPath    = "/org/freedesktop/DBus"
)

// method is a call to make. Each service names its interface after itself.
type method struct {
	service, member string
	path            dbus.ObjectPath
	args            []arg
	// destination, if there is one, is the unique name of one run of the service.
	destination string
	// onlyIfRunning keeps the bus from starting the daemon for this call.
	onlyIfRunning bool
	// onReply sees a successful reply before any signal that follows it.
	onReply func(*dbus.Message)
}

// arg has a name so that an error can give it.
type arg struct {
	name  string
	value any
}

func daemonMethod(member string, args ...arg) method {
	return method{service: daemonName, path: daemonPath, member: member, args: args}
}

func busMethod(member string, args ...arg) method {
	return method{service: busName, path: busPath, member: member, args: args}
}

func (m method) message() (*dbus.Message, error) {
	message := &dbus.Message{Type: dbus.TypeMethodCall, Headers: map[dbus.HeaderField]dbus.Variant{
		dbus.FieldDestination: dbus.MakeVariant(cmp.Or(m.destination, m.service)),
		dbus.FieldInterface:   dbus.MakeVariant(m.service),
		dbus.FieldPath:        dbus.MakeVariant(m.path),
		dbus.FieldMember:      dbus.MakeVariant(m.member),
	}}
	if m.onlyIfRunning {
		message.Flags = dbus.FlagNoAutoStart
	}
	for _, a := range m.args {
		if text, ok := a.value.(string); ok {
			if err := checkString(a.name, text); err != nil {
				return nil, err
			}
		}
		message.Body = append(message.Body, a.value)
	}
	if len(m.args) > 0 {
		message.Headers[dbus.FieldSignature] = dbus.MakeVariant(dbus.SignatureOf(message.Body...))
	}
	return message, nil
}

func header[T any](m *dbus.Message, field dbus.HeaderField) T {
	value, _ := m.Headers[field].Value().(T)
	return value
}
