// Package inhibit keeps the screen on through the desktop's services, for window
// systems that cannot.
package inhibit

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
)

const (
	app    = "toastd"
	reason = "A toast keeps the screen on"
	// gnomeInhibitIdle is the flag that stops the session from being marked as idle.
	gnomeInhibitIdle = uint32(8)
	noWindow         = uint32(0)
	// callTimeout is long, as an inhibitor whose reply was missed could not be released.
	callTimeout = time.Minute
)

// service gives a cookie for each Inhibit, which it forgets if the caller leaves
// the bus. Its interface has its bus name.
type service struct {
	name        string
	path        dbus.ObjectPath
	inhibitArgs []any
	uninhibit   string
}

// services has the preferred one first.
var services = [...]service{
	{"org.gnome.SessionManager", "/org/gnome/SessionManager", []any{app, noWindow, reason, gnomeInhibitIdle}, "Uninhibit"},
	{"org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver", []any{app, reason}, "UnInhibit"},
}

// Inhibitor holds off the screen saver on request.
type Inhibitor struct {
	log       *slog.Logger
	available atomic.Bool

	mu     sync.Mutex
	wanted bool
	owners [len(services)]buswatch.Owner
	// held is nil while no service holds off the screen saver.
	held *inhibition
}

type inhibition struct {
	service service
	owner   buswatch.Owner
	cookie  uint32
}

// Start returns at once, and follows the services until ctx ends. It starts none.
// The channel is closed once it is known which are running.
func Start(ctx context.Context, session *dbus.Conn, log *slog.Logger) (*Inhibitor, <-chan struct{}) {
	inhibitor := &Inhibitor{log: log}
	var followed []buswatch.Service
	for i, s := range services {
		followed = append(followed, buswatch.Service{Name: s.name, OnOwner: func(owner buswatch.Owner) { inhibitor.setOwner(i, owner) }})
	}
	return inhibitor, buswatch.Start(ctx, session, log, "the services that keep the screen on", followed...)
}

// Available reports whether a service that can keep the screen on is running.
// It does not block.
func (i *Inhibitor) Available() bool { return i.available.Load() }

// KeepScreenOn takes or releases the inhibitor. It waits for the service.
func (i *Inhibitor) KeepScreenOn(on bool) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.wanted = on
	i.takeOrRelease()
}

func (i *Inhibitor) setOwner(index int, owner buswatch.Owner) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if i.held != nil && i.held.service.name == services[index].name {
		i.held = nil // It went with the old owner.
	}
	i.owners[index] = owner
	i.available.Store(slices.ContainsFunc(i.owners[:], buswatch.Owner.Exists))
	i.takeOrRelease()
}

func (i *Inhibitor) takeOrRelease() {
	switch {
	case i.wanted && i.held == nil:
		i.held = i.take()
	case !i.wanted && i.held != nil:
		i.release(*i.held)
		i.held = nil
	}
}

// take returns nil if no service agrees.
func (i *Inhibitor) take() *inhibition {
	for index, s := range services {
		held := inhibition{service: s, owner: i.owners[index]}
		if !held.owner.Exists() {
			continue
		}
		err := held.owner.Call(callTimeout, s.path, s.name+".Inhibit", s.inhibitArgs...).Store(&held.cookie)
		if err == nil {
			return &held
		}
		i.log.Warn("cannot keep the screen on", "service", s.name, "error", err)
	}
	return nil
}

func (i *Inhibitor) release(held inhibition) {
	s := held.service
	if err := held.owner.Call(callTimeout, s.path, s.name+"."+s.uninhibit, held.cookie).Err; err != nil {
		i.log.Warn("cannot let the screen turn off again", "service", s.name, "error", err)
	}
}
