package attention

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/xdg"
)

const (
	logindName       = "org.freedesktop.login1"
	logindPath       = "/org/freedesktop/login1"
	sessionInterface = logindName + ".Session"
	userInterface    = logindName + ".User"
)

// logind follows the LockedHint of the user's graphical session.
type logind struct {
	reports   *reports
	sessionID string
	// desktopSetsHint is whether the hint can be relied on before it has been seen
	// to change. Every session has one, but on most nothing sets it.
	desktopSetsHint bool
	user            dbus.ObjectPath
	// session is empty while the user has none.
	session dbus.ObjectPath
}

func followLogind(ctx context.Context, getenv func(string) string, reports *reports, known func()) error {
	address := cmp.Or(getenv("DBUS_SYSTEM_BUS_ADDRESS"), "unix:path=/var/run/dbus/system_bus_socket")
	system, err := dbus.Connect(address, dbus.WithContext(ctx), dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	if err != nil {
		return err
	}
	defer func() { _ = system.Close() }()
	defer reports.set(logindName, display.Attention{})
	l := &logind{
		reports: reports, sessionID: getenv("XDG_SESSION_ID"),
		desktopSetsHint: xdg.Env(getenv).IsDesktop("niri"),
		user:            dbus.ObjectPath(logindPath + "/user/_" + strconv.Itoa(os.Getuid())),
	}
	return buswatch.Follow(ctx, system, buswatch.Service{
		Name: logindName,
		Signals: []buswatch.Signal{
			buswatch.PropertiesChanged(sessionInterface, dbus.WithMatchPathNamespace(logindPath+"/session")),
			buswatch.PropertiesChanged(userInterface, dbus.WithMatchObjectPath(l.user)),
		},
		OnOwner:  l.readHint,
		OnKnown:  known,
		OnSignal: l.handlePropertiesChanged,
	})
}

func (l *logind) readHint(owner buswatch.Owner) {
	l.session = ""
	if owner.Exists() {
		l.session = l.findSession(owner)
	}
	l.reports.setProvider(logindName, display.FeatureLock, l.session != "" && l.desktopSetsHint)
	l.reportHint(l.session != "" && buswatch.Property[bool](owner, callTimeout, l.session, sessionInterface, "LockedHint"))
}

func (l *logind) reportHint(locked bool) {
	if locked {
		l.desktopSetsHint = true
		l.reports.setProvider(logindName, display.FeatureLock, true)
	}
	l.reports.set(logindName, display.Attention{Locked: locked})
}

func (l *logind) findSession(owner buswatch.Owner) (path dbus.ObjectPath) {
	const manager, caller = logindName + ".Manager", uint32(0)
	if l.sessionID != "" && owner.Call(callTimeout, logindPath, manager+".GetSession", l.sessionID).Store(&path) == nil {
		return path
	}
	if owner.Call(callTimeout, logindPath, manager+".GetSessionByPID", caller).Store(&path) == nil {
		return path
	}
	// A systemd user service is in no session, so take the user's main one.
	idAndPath := buswatch.Property[[]any](owner, callTimeout, l.user, userInterface, "Display")
	if buswatch.Arg[string](idAndPath, 0) == "" {
		return ""
	}
	return buswatch.Arg[dbus.ObjectPath](idAndPath, 1)
}

func (l *logind) handlePropertiesChanged(owner buswatch.Owner, signal *dbus.Signal) {
	values := buswatch.Arg[map[string]dbus.Variant](signal.Body, 1)
	touches := func(path dbus.ObjectPath, name string) bool {
		_, given := values[name]
		return signal.Path == path && (given || slices.Contains(buswatch.Arg[[]string](signal.Body, 2), name))
	}
	if locked, given := values["LockedHint"].Value().(bool); given && signal.Path == l.session {
		l.reportHint(locked)
	} else if touches(l.session, "LockedHint") || touches(l.user, "Display") {
		l.readHint(owner)
	}
}
