// Package screenlock follows whether the screen is locked, as logind and the
// desktops' screen savers report it.
package screenlock

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
)

// patience bounds how long a service that hangs can delay news from the others.
const patience = 3 * time.Second

// screenSavers use their bus name for their interface and, with slashes, their path.
var screenSavers = [...]string{
	"org.freedesktop.ScreenSaver", "org.gnome.ScreenSaver",
	"org.mate.ScreenSaver", "org.cinnamon.ScreenSaver", "org.xfce.ScreenSaver",
}

// Watch returns at once, and then calls changed, never concurrently, each time
// the screen is locked or unlocked, starting from unlocked. It is locked while
// any service says so. A service that exits says nothing, so that a locker that
// crashes cannot hold toasts for ever. No service is started.
//
// The channels are closed as the state at the start is reported.
func Watch(ctx context.Context, session *dbus.Conn, getenv func(string) string, log *slog.Logger, changed func(locked bool)) []<-chan struct{} {
	votes := newTally(ctx, log, changed)
	var services []buswatch.Service
	for _, name := range screenSavers {
		services = append(services, screenSaver(name, votes))
	}
	saversKnown, setSaversKnown := context.WithCancel(ctx)
	logindKnown, setLogindKnown := context.WithCancel(ctx)
	services[len(services)-1].OnKnown = setSaversKnown
	go func() {
		defer setSaversKnown()
		if err := buswatch.Follow(ctx, session, services...); err != nil {
			log.Warn("cannot follow screen savers", "error", err)
		}
	}()
	go func() {
		defer setLogindKnown()
		if err := followLogind(ctx, getenv, votes, setLogindKnown); err != nil {
			log.Debug("cannot follow logind's lock state", "error", err)
		}
	}()
	return []<-chan struct{}{saversKnown.Done(), logindKnown.Done()}
}

// tally combines what the services say.
type tally struct {
	ctx     context.Context
	log     *slog.Logger
	changed func(bool)

	mu     sync.Mutex
	locked map[string]bool
}

func newTally(ctx context.Context, log *slog.Logger, changed func(bool)) *tally {
	return &tally{ctx: ctx, log: log, changed: changed, locked: map[string]bool{}}
}

func (t *tally) set(service string, locked bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	before := len(t.locked) > 0
	if locked {
		t.locked[service] = true
	} else {
		delete(t.locked, service)
	}
	// Calls fail at shutdown, which must not read as an unlock.
	if now := len(t.locked) > 0; now != before && t.ctx.Err() == nil {
		t.log.Debug("the screen lock changed", "locked", now, "service", service)
		t.changed(now)
	}
}

func screenSaver(name string, votes *tally) buswatch.Service {
	return buswatch.Service{
		Name:    name,
		Signals: []buswatch.Signal{{Interface: name, Member: "ActiveChanged"}},
		OnOwner: func(saver buswatch.Owner) { votes.set(name, saver.Exists() && isActive(saver, name)) },
		OnSignal: func(_ buswatch.Owner, signal *dbus.Signal) {
			votes.set(name, buswatch.Arg[bool](signal.Body, 0))
		},
	}
}

// isActive is false for the many services that hold the name only to offer Inhibit.
func isActive(saver buswatch.Owner, name string) (active bool) {
	path := dbus.ObjectPath("/" + strings.ReplaceAll(name, ".", "/"))
	return saver.Call(patience, path, name+".GetActive").Store(&active) == nil && active
}
