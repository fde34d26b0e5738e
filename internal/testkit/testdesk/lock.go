package testdesk

import (
	"os"
	"strconv"
	"strings"

	"github.com/godbus/dbus/v5"
)

// ScreenSaver stands in for a screen saver on the session bus.
type ScreenSaver struct {
	Service
	name   string
	active bool
}

// StartScreenSaver starts one under a name such as "org.gnome.ScreenSaver".
func (d *Desk) StartScreenSaver(name string, active bool) *ScreenSaver {
	d.t.Helper()
	s := &ScreenSaver{Service{desk: d, conn: d.Connect()}, name, active}
	s.export(s.path(), name, map[string]any{"GetActive": func() (bool, *dbus.Error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.active, nil
	}})
	s.own(name)
	return s
}

// SetActive locks or unlocks the screen.
func (s *ScreenSaver) SetActive(active bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.active = active
	s.emit(s.path(), s.name+".ActiveChanged", active)
}

func (s *ScreenSaver) path() dbus.ObjectPath {
	return dbus.ObjectPath("/" + strings.ReplaceAll(s.name, ".", "/"))
}

const (
	logindName = "org.freedesktop.login1"
	logindPath = "/org/freedesktop/login1"
)

// Sessions is the state of a Logind. Session ids are letters and digits.
type Sessions struct {
	// Locked has the LockedHint of every session.
	Locked map[string]bool
	// Display is the user's main session, and Caller the one that callers are
	// in. A systemd user service is in none.
	Display, Caller string
}

// Logind stands in for systemd-logind on the desk's system bus.
type Logind struct {
	Service
	sessions Sessions
}

// StartLogind starts one. The system bus must be running.
func (d *Desk) StartLogind(sessions Sessions) *Logind {
	d.t.Helper()
	l := &Logind{Service{desk: d, conn: d.ConnectSystem()}, sessions}
	l.export(logindPath, logindName+".Manager", map[string]any{
		"GetSession":      l.getSession,
		"GetSessionByPID": func(uint32) (dbus.ObjectPath, *dbus.Error) { return l.getSession(sessions.Caller) },
	})
	l.exportProperty(logindUser(), "Display", l.display)
	for id := range sessions.Locked {
		l.exportProperty(logindSession(id), "LockedHint", func() any { return l.sessions.Locked[id] })
	}
	l.own(logindName)
	return l
}

// SetLocked sets a session's LockedHint.
func (l *Logind) SetLocked(id string, locked bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sessions.Locked[id] = locked
	l.emitPropertyChanged(logindSession(id), logindName+".Session", "LockedHint", locked)
}

// SetDisplay changes the user's main session. An empty id means none.
func (l *Logind) SetDisplay(id string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sessions.Display = id
	l.emitPropertyChanged(logindUser(), logindName+".User", "Display", l.display())
}

func (l *Logind) getSession(id string) (dbus.ObjectPath, *dbus.Error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if _, ok := l.sessions.Locked[id]; !ok {
		return "", dbus.NewError(logindName+".NoSuchSession", nil)
	}
	return logindSession(id), nil
}

func (l *Logind) display() any {
	return struct {
		ID   string
		Path dbus.ObjectPath
	}{l.sessions.Display, logindSession(l.sessions.Display)}
}

func logindUser() dbus.ObjectPath {
	return dbus.ObjectPath(logindPath + "/user/_" + strconv.Itoa(os.Getuid()))
}

func logindSession(id string) dbus.ObjectPath {
	if id == "" {
		return "/"
	}
	return dbus.ObjectPath(logindPath + "/session/" + id)
}
