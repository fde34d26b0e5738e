package screenlock

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
)

const (
	logindName       = "org.freedesktop.login1"
	logindPath       = "/org/freedesktop/login1"
	sessionInterface = logindName + ".Session"
	userInterface    = logindName + ".User"
)

// logind follows the LockedHint of the user's graphical session.
type logind struct {
	votes     *tally
	sessionID string
	user      dbus.ObjectPath
	// session is empty while the user has none.
	session dbus.ObjectPath
}

func followLogind(ctx context.Context, getenv func(string) string, votes *tally, known func()) error {
	address := cmp.Or(getenv("DBUS_SYSTEM_BUS_ADDRESS"), "unix:path=/var/run/dbus/system_bus_socket")
	system, err := dbus.Connect(address, dbus.WithContext(ctx), dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	if err != nil {
		return err
	}
	defer func() { _ = system.Close() }()
	defer votes.set(logindName, false)
	l := &logind{
		votes: votes, sessionID: getenv("XDG_SESSION_ID"),
		user: dbus.ObjectPath(logindPath + "/user/_" + strconv.Itoa(os.Getuid())),
	}
	return buswatch.Follow(ctx, system, buswatch.Service{
		Name: logindName,
		Signals: []buswatch.Signal{
			buswatch.PropertiesChanged(sessionInterface, dbus.WithMatchPathNamespace(logindPath+"/session")),
			buswatch.PropertiesChanged(userInterface, dbus.WithMatchObjectPath(l.user)),
		},
		OnOwner:  l.read,
		OnKnown:  known,
		OnSignal: l.propertiesChanged,
	})
}

func (l *logind) read(owner buswatch.Owner) {
	var locked bool
	l.session = ""
	if owner.Exists() {
		l.session = l.findSession(owner)
	}
	if l.session != "" {
		locked, _ = property(owner, l.session, sessionInterface, "LockedHint").(bool)
	}
	l.votes.set(logindName, locked)
}

func (l *logind) findSession(owner buswatch.Owner) (path dbus.ObjectPath) {
	const manager, caller = logindName + ".Manager", uint32(0)
	if l.sessionID != "" && owner.Call(patience, logindPath, manager+".GetSession", l.sessionID).Store(&path) == nil {
		return path
	}
	if owner.Call(patience, logindPath, manager+".GetSessionByPID", caller).Store(&path) == nil {
		return path
	}
	// A systemd user service is in no session, so take the user's main one.
	if display, _ := property(owner, l.user, userInterface, "Display").([]any); len(display) == 2 && display[0] != "" {
		path, _ = display[1].(dbus.ObjectPath)
	}
	return path
}

func (l *logind) propertiesChanged(owner buswatch.Owner, signal *dbus.Signal) {
	values := buswatch.Arg[map[string]dbus.Variant](signal.Body, 1)
	touches := func(path dbus.ObjectPath, name string) bool {
		_, given := values[name]
		return signal.Path == path && (given || slices.Contains(buswatch.Arg[[]string](signal.Body, 2), name))
	}
	if locked, given := values["LockedHint"].Value().(bool); given && signal.Path == l.session {
		l.votes.set(logindName, locked)
	} else if touches(l.session, "LockedHint") || touches(l.user, "Display") {
		l.read(owner)
	}
}

// property is nil if it cannot be read.
func property(owner buswatch.Owner, path dbus.ObjectPath, iface, name string) any {
	var value dbus.Variant
	if owner.Call(patience, path, buswatch.Properties+".Get", iface, name).Store(&value) != nil {
		return nil
	}
	return value.Value()
}
