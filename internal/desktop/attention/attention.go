// Package attention follows whether a toast would be seen: whether the screen
// is locked, an overview covers it, or the user is away. No one service knows
// all of that, so it combines the window system with the desktop's services.
package attention

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
)

// callTimeout bounds how long a service that hangs can delay news from the others.
const callTimeout = 3 * time.Second

// Options are the sources of a Watcher, and who hears from it.
type Options struct {
	Session *dbus.Conn
	// Display is nil if the window system reports nothing.
	Display display.AttentionWatcher
	// IdleAfter is how long without input makes the user idle, or 0 for never.
	IdleAfter time.Duration
	// Changed is called with each change, starting from the zero Attention. Calls
	// never overlap.
	Changed func(display.Attention)
	Getenv  func(string) string
	Log     *slog.Logger
}

// Watcher combines the sources: the screen is locked while any of them says so,
// and likewise covered or idle. A service that exits says nothing, so a locker
// that crashes cannot hold toasts for ever. No service is started.
type Watcher struct {
	display display.AttentionWatcher
	reports *reports
	mutter  *mutterIdle
	kwin    *kwinOverview
	known   []<-chan struct{}
}

// Watch returns at once, and follows the sources until ctx ends.
func Watch(ctx context.Context, o Options) *Watcher {
	reports := newReports(ctx, o.Log, o.Changed)
	w := &Watcher{display: o.Display, reports: reports, mutter: &mutterIdle{reports: reports}, kwin: newKWinOverview(reports)}
	w.SetIdleAfter(o.IdleAfter)

	logindKnown, setLogindKnown := context.WithCancel(ctx)
	go func() {
		defer setLogindKnown()
		if err := followLogind(ctx, o.Getenv, reports, setLogindKnown); err != nil {
			o.Log.Debug("cannot follow logind's lock state", "error", err)
		}
	}()
	services := append(screenSavers(reports), gnomeOverview(reports), w.mutter.service(), w.kwin.service(ctx))
	w.known = []<-chan struct{}{logindKnown.Done(), buswatch.Start(ctx, o.Session, o.Log, "screen savers and overviews", services...)}
	return w
}

// Known has channels that are closed as the services' first state is reported.
func (w *Watcher) Known() []<-chan struct{} { return w.known }

// SetIdleAfter changes Options.IdleAfter. It may wait for a service.
func (w *Watcher) SetIdleAfter(idleAfter time.Duration) {
	if w.display != nil {
		w.display.WatchAttention(idleAfter, func(a display.Attention) { w.reports.set("the display", a) })
	}
	w.mutter.setIdleAfter(idleAfter)
}

// SetShowing says whether any toast is on screen. A source that has to be polled
// is left alone while none is.
func (w *Watcher) SetShowing(showing bool) { w.kwin.setShowing(showing) }

// Provides reports whether a service tells of a feature, which is
// display.FeatureLock or display.FeatureIdle, even if the window system cannot.
func (w *Watcher) Provides(feature display.Feature) bool { return w.reports.provides(feature) }

// reports holds what each source last said.
type reports struct {
	ctx     context.Context
	log     *slog.Logger
	changed func(display.Attention)

	mu       sync.Mutex
	bySource map[string]display.Attention
	combined display.Attention
	// providers has the feature of each source that is known to work.
	providers map[string]display.Feature
}

func newReports(ctx context.Context, log *slog.Logger, changed func(display.Attention)) *reports {
	return &reports{
		ctx: ctx, log: log, changed: changed,
		bySource: map[string]display.Attention{}, providers: map[string]display.Feature{},
	}
}

func (r *reports) set(source string, report display.Attention) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.bySource[source] = report
	var combined display.Attention
	for _, a := range r.bySource {
		combined.Locked = combined.Locked || a.Locked
		combined.Covered = combined.Covered || a.Covered
		combined.Idle = combined.Idle || a.Idle
	}
	// Calls fail at shutdown, which must not read as an unlock.
	if combined == r.combined || r.ctx.Err() != nil {
		return
	}
	r.combined = combined
	r.log.Debug("attention changed", "locked", combined.Locked, "covered", combined.Covered, "idle", combined.Idle, "source", source)
	r.changed(combined)
}

func (r *reports) setProvider(source string, feature display.Feature, works bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if works {
		r.providers[source] = feature
	} else {
		delete(r.providers, source)
	}
}

func (r *reports) provides(feature display.Feature) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, provided := range r.providers {
		if provided == feature {
			return true
		}
	}
	return false
}
