package testdesk

import (
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// ShellOverview stands in for the overview of GNOME Shell.
type ShellOverview struct {
	Service
	open bool
}

// StartShellOverview starts one, open or closed.
func (d *Desk) StartShellOverview(open bool) *ShellOverview {
	d.t.Helper()
	s := &ShellOverview{Service{desk: d, conn: d.Connect()}, open}
	s.exportProperty("/org/gnome/Shell", "OverviewActive", func() any { return s.open })
	s.own("org.gnome.Shell")
	return s
}

// SetOpen opens or closes the overview.
func (s *ShellOverview) SetOpen(open bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open = open
	s.emitPropertyChanged("/org/gnome/Shell", "org.gnome.Shell", "OverviewActive", open)
}

// KWinEffects stands in for KWin's list of active effects, which has no signal.
type KWinEffects struct {
	Service
	active []string
	reads  int
}

// StartKWinEffects starts one with no active effect.
func (d *Desk) StartKWinEffects() *KWinEffects {
	d.t.Helper()
	k := &KWinEffects{Service: Service{desk: d, conn: d.Connect()}}
	k.exportProperty("/Effects", "activeEffects", func() any {
		k.reads++
		return k.active
	})
	k.own("org.kde.KWin")
	return k
}

// SetActive changes the list.
func (k *KWinEffects) SetActive(effects ...string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.active = effects
}

// Reads is how often the list has been read.
func (k *KWinEffects) Reads() int {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.reads
}

const (
	idleMonitorName = "org.gnome.Mutter.IdleMonitor"
	idleMonitorPath = "/org/gnome/Mutter/IdleMonitor/Core"
)

// IdleMonitor stands in for Mutter's. Its time passes only through SetIdleFor.
type IdleMonitor struct {
	Service
	idleFor time.Duration
	// watches has how long each waits for, or 0 if it waits for input.
	watches   map[uint32]time.Duration
	lastWatch uint32
}

// StartIdleMonitor starts one whose user has just touched something.
func (d *Desk) StartIdleMonitor() *IdleMonitor {
	d.t.Helper()
	m := &IdleMonitor{Service: Service{desk: d, conn: d.Connect()}, watches: map[uint32]time.Duration{}}
	m.export(idleMonitorPath, idleMonitorName, map[string]any{
		"AddIdleWatch":       m.addWatch,
		"AddUserActiveWatch": func() (uint32, *dbus.Error) { return m.addWatch(0) },
		"RemoveWatch": func(watch uint32) *dbus.Error {
			m.mu.Lock()
			defer m.mu.Unlock()
			delete(m.watches, watch)
			return nil
		},
		"GetIdletime": func() (uint64, *dbus.Error) {
			m.mu.Lock()
			defer m.mu.Unlock()
			return uint64(m.idleFor.Milliseconds()), nil
		},
	})
	m.own(idleMonitorName)
	return m
}

func (m *IdleMonitor) addWatch(milliseconds uint64) (uint32, *dbus.Error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.lastWatch++
	m.watches[m.lastWatch] = time.Duration(milliseconds) * time.Millisecond
	return m.lastWatch, nil
}

// AwaitWatch waits until a client asks to hear of so long without input.
func (m *IdleMonitor) AwaitWatch(idleFor time.Duration) {
	m.desk.t.Helper()
	Eventually(m.desk.t, "an idle watch", func() bool {
		m.mu.Lock()
		defer m.mu.Unlock()
		return m.watches[m.lastWatch] == idleFor
	})
}

// SetIdleFor sets the time since the last input. Setting 0 is input.
func (m *IdleMonitor) SetIdleFor(idleFor time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for watch, wait := range m.watches {
		sawInput := wait == 0 && idleFor == 0
		if sawInput {
			delete(m.watches, watch)
		}
		if sawInput || m.idleFor < wait && wait <= idleFor {
			m.emit(idleMonitorPath, idleMonitorName+".WatchFired", watch)
		}
	}
	m.idleFor = idleFor
}

// The services that keep the screen on.
const (
	GNOMEInhibit       = "org.gnome.SessionManager"
	FreedesktopInhibit = "org.freedesktop.ScreenSaver"
)

// InhibitService stands in for a service that keeps the screen on.
type InhibitService struct {
	Service
	cookies    map[uint32]bool
	lastCookie uint32
}

// StartInhibitService starts GNOMEInhibit or FreedesktopInhibit.
func (d *Desk) StartInhibitService(name string) *InhibitService {
	d.t.Helper()
	s := &InhibitService{Service: Service{desk: d, conn: d.Connect()}, cookies: map[uint32]bool{}}
	methods := map[string]any{"Inhibit": func(_, _ string) (uint32, *dbus.Error) { return s.inhibit() }, "UnInhibit": s.uninhibit}
	if name == GNOMEInhibit {
		methods = map[string]any{
			"Inhibit":   func(_ string, _ uint32, _ string, _ uint32) (uint32, *dbus.Error) { return s.inhibit() },
			"Uninhibit": s.uninhibit,
		}
	}
	s.export(dbus.ObjectPath("/"+strings.ReplaceAll(name, ".", "/")), name, methods)
	s.own(name)
	return s
}

func (s *InhibitService) inhibit() (uint32, *dbus.Error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastCookie++
	s.cookies[s.lastCookie] = true
	return s.lastCookie, nil
}

func (s *InhibitService) uninhibit(cookie uint32) *dbus.Error {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.cookies, cookie)
	return nil
}

// AwaitInhibitors waits until exactly so many are held.
func (s *InhibitService) AwaitInhibitors(count int) {
	s.desk.t.Helper()
	Eventually(s.desk.t, "inhibitors to be taken or released", func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return len(s.cookies) == count
	})
}
