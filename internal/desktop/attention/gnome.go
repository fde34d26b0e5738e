package attention

import (
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
)

const (
	shellName       = "org.gnome.Shell"
	shellPath       = "/org/gnome/Shell"
	idleMonitorName = "org.gnome.Mutter.IdleMonitor"
	idleMonitorPath = "/org/gnome/Mutter/IdleMonitor/Core"
)

// gnomeOverview follows GNOME Shell's overview, which hides every toast.
func gnomeOverview(reports *reports) buswatch.Service {
	const property = "OverviewActive"
	return buswatch.Service{
		Name:    shellName,
		Signals: []buswatch.Signal{buswatch.PropertiesChanged(shellName, dbus.WithMatchObjectPath(shellPath))},
		OnOwner: func(shell buswatch.Owner) {
			open := buswatch.Property[bool](shell, callTimeout, shellPath, shellName, property)
			reports.set(shellName, display.Attention{Covered: open})
		},
		OnSignal: func(_ buswatch.Owner, signal *dbus.Signal) {
			open, given := buswatch.Arg[map[string]dbus.Variant](signal.Body, 1)[property].Value().(bool)
			if given && signal.Path == shellPath {
				reports.set(shellName, display.Attention{Covered: open})
			}
		},
	}
}

// mutterIdle asks Mutter when the user is idle. Xwayland cannot tell, as it sees
// only the input that goes to X11 windows.
type mutterIdle struct {
	reports *reports

	mu        sync.Mutex
	monitor   buswatch.Owner
	idleAfter time.Duration
	// idleWatch fires each time the user becomes idle, even if that was before it
	// was added. activeWatch fires once, at the next input. Both are 0 while unset.
	idleWatch, activeWatch uint32
}

func (m *mutterIdle) service() buswatch.Service {
	return buswatch.Service{
		Name:     idleMonitorName,
		Signals:  []buswatch.Signal{{Interface: idleMonitorName, Member: "WatchFired"}},
		OnOwner:  m.setMonitor,
		OnSignal: m.handleWatchFired,
	}
}

func (m *mutterIdle) setMonitor(monitor buswatch.Owner) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.monitor = monitor
	m.reports.setProvider(idleMonitorName, display.FeatureIdle, monitor.Exists())
	m.startWatching()
}

func (m *mutterIdle) setIdleAfter(idleAfter time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.removeWatch(m.idleWatch)
	m.removeWatch(m.activeWatch)
	m.idleAfter = idleAfter
	m.startWatching()
}

// startWatching takes the user to be active until a new idle watch fires.
func (m *mutterIdle) startWatching() {
	m.idleWatch = 0
	m.activeWatch = 0
	m.reports.set(idleMonitorName, display.Attention{})
	if m.monitor.Exists() && m.idleAfter > 0 {
		m.idleWatch = m.addWatch("AddIdleWatch", m.idleMilliseconds())
	}
}

func (m *mutterIdle) handleWatchFired(_ buswatch.Owner, signal *dbus.Signal) {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch watch := buswatch.Arg[uint32](signal.Body, 0); watch {
	case 0:
	case m.idleWatch:
		if m.activeWatch == 0 {
			m.activeWatch = m.addWatch("AddUserActiveWatch")
		}
		// The user may have come back before that watch was added.
		m.reports.set(idleMonitorName, display.Attention{Idle: m.activeWatch != 0 && m.isIdleNow()})
	case m.activeWatch:
		m.activeWatch = 0
		m.reports.set(idleMonitorName, display.Attention{})
	}
}

func (m *mutterIdle) isIdleNow() bool {
	var idleFor uint64
	return m.call("GetIdletime").Store(&idleFor) == nil && idleFor >= m.idleMilliseconds()
}

// idleMilliseconds is never 0, which Mutter refuses.
func (m *mutterIdle) idleMilliseconds() uint64 { return uint64(max(1, m.idleAfter.Milliseconds())) }

// addWatch returns 0 if Mutter refuses.
func (m *mutterIdle) addWatch(method string, args ...any) (watch uint32) {
	if err := m.call(method, args...).Store(&watch); err != nil {
		m.reports.log.Warn("cannot ask Mutter whether the user is idle", "error", err)
	}
	return watch
}

// removeWatch ignores a failure, since a watch that is no longer known is harmless.
func (m *mutterIdle) removeWatch(watch uint32) {
	if watch != 0 {
		m.call("RemoveWatch", watch)
	}
}

func (m *mutterIdle) call(method string, args ...any) *dbus.Call {
	return m.monitor.Call(callTimeout, idleMonitorPath, idleMonitorName+"."+method, args...)
}
