package main

import (
	"context"
	"log/slog"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/a11y"
	"github.com/toastd/toastd/internal/desktop/appearance"
	"github.com/toastd/toastd/internal/desktop/attention"
	"github.com/toastd/toastd/internal/desktop/backend"
	"github.com/toastd/toastd/internal/desktop/inhibit"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

// desktopPatience bounds how long a service that hangs can delay the start.
const desktopPatience = 500 * time.Millisecond

// desktop connects the manager to the desktop's look, its lock and overview, and
// screen readers. Those services have a bus connection of their own, so nothing
// that they do can delay a caller.
type desktop struct {
	screen backend.Connection
	log    *slog.Logger
	// services is nil until follow has connected.
	services atomic.Pointer[services]

	// lastDemand belongs to sceneChanged. demands holds at most the latest one.
	lastDemand demand
	demands    chan demand
}

type services struct {
	attention *attention.Watcher
	inhibitor *inhibit.Inhibitor
}

// demand is what the toasts on screen and the config ask of the services.
type demand struct {
	showing, keepScreenOn bool
	idleAfter             time.Duration
}

func newDesktop(screen backend.Connection, log *slog.Logger) *desktop {
	return &desktop{screen: screen, log: log, demands: make(chan demand, 1)}
}

// follow waits for the services' present state: the toast that has the bus start
// the daemon must not flash up on a locked screen, or in the wrong colours.
func (d *desktop) follow(ctx context.Context, toasts *manager.Manager) {
	session, err := connectSession(ctx)
	if err != nil {
		d.log.Warn("not following the desktop's look, screen lock or screen readers", "error", err)
		return
	}
	lookKnown := watchLook(ctx, session, d.screen, d.log, func(look theme.Desktop) {
		toasts.Do(func(s *manager.State) { s.SetDesktop(look) })
	})
	idleAfter := toasts.Config().IdleAfter
	watcher := attention.Watch(ctx, attention.Options{
		Session: session, Display: d.screen, IdleAfter: idleAfter, Getenv: os.Getenv, Log: d.log,
		Changed: func(a display.Attention) {
			toasts.Do(func(s *manager.State) {
				s.SetLocked(a.Locked)
				s.SetCovered(a.Covered)
				s.SetIdle(a.Idle)
			})
		},
	})
	inhibitor, inhibitorKnown := inhibit.Start(ctx, session, d.log)
	d.services.Store(&services{watcher, inhibitor})
	go d.passOnDemands(ctx, demand{idleAfter: idleAfter})

	textsOf := func(content *model.Content) string { return toasts.Config().Spoken(content) }
	toasts.Observe(speaker{a11y.Start(ctx, session, textsOf, os.Getenv, d.log)})
	awaitBriefly(ctx, append(watcher.Known(), lookKnown, inhibitorKnown)...)
}

// sceneChanged does not block, as the manager calls it with its lock held.
func (d *desktop) sceneChanged(next scene.Scene) {
	cfg := next.Look.Config
	now := demand{showing: len(next.Toasts) > 0, idleAfter: cfg.IdleAfter}
	for _, t := range next.Toasts {
		now.keepScreenOn = now.keepScreenOn || t.Content.KeepScreenOn.Or(cfg.KeepScreenOn)
	}
	if now == d.lastDemand {
		return
	}
	d.lastDemand = now
	select {
	case <-d.demands: // It is out of date.
	default:
	}
	d.demands <- now
}

func (d *desktop) passOnDemands(ctx context.Context, before demand) {
	services := d.services.Load()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-d.demands:
			services.attention.SetShowing(now.showing)
			if now.idleAfter != before.idleAfter {
				services.attention.SetIdleAfter(now.idleAfter)
			}
			services.inhibitor.KeepScreenOn(now.keepScreenOn && d.screen.Lacks(display.FeatureKeepScreenOn))
			before = now
		}
	}
}

// limitations lists what neither the window system nor a service can do.
func (d *desktop) limitations() []display.Limitation {
	return slices.DeleteFunc(slices.Clone(d.screen.Limitations()), func(l display.Limitation) bool {
		switch services := d.services.Load(); {
		case services == nil:
			return false
		case l.Feature == display.FeatureKeepScreenOn:
			return services.inhibitor.Available()
		default:
			return services.attention.Provides(l.Feature)
		}
	})
}

// watchLook is appearance.Watch for a window system.
func watchLook(ctx context.Context, session *dbus.Conn, screen backend.Connection, log *slog.Logger, changed func(theme.Desktop)) <-chan struct{} {
	toolkit, _ := screen.Backend.(display.ToolkitWatcher)
	return appearance.Watch(ctx, session, toolkit, os.Getenv, log, func(look theme.Desktop) {
		// GNOME multiplies Xft.dpi by the text scale, so an X11 screen's scale has it.
		if screen.Kind == backend.X11 {
			look.TextScale = 0
		}
		changed(look)
	})
}

// awaitBriefly waits for the channels to close, for desktopPatience in all.
func awaitBriefly(ctx context.Context, channels ...<-chan struct{}) {
	patience, cancel := context.WithTimeout(ctx, desktopPatience)
	defer cancel()
	for _, closed := range channels {
		select {
		case <-closed:
		case <-patience.Done():
		}
	}
}

func connectSession(ctx context.Context) (*dbus.Conn, error) {
	socket, err := buswire.DialSession(os.Getenv)
	if err != nil {
		return nil, err
	}
	conn, err := dbus.NewConn(socket, dbus.WithContext(ctx), dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	if err == nil {
		err = conn.Auth(nil)
	}
	if err == nil {
		err = conn.Hello()
	}
	return conn, err
}

// speaker passes toasts to screen readers, as Android's trySendAccessibilityEvent does.
type speaker struct{ announcer *a11y.Announcer }

func (s speaker) ToastChanged(e manager.Event) {
	switch t := e.Toast; {
	case e.Change != queue.Hidden:
		s.announcer.Show(t.ID, t.App, &t.Content)
	case t.Shown:
		s.announcer.Hide(t.ID)
	}
}
