package presenter

import (
	"context"
	"log/slog"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/render"
)

const (
	// updateInterval is the least time between two frames: one refresh at 120 Hz.
	updateInterval = 8 * time.Millisecond
	// fadeInterval paces animation where the display does not.
	fadeInterval = 16 * time.Millisecond
	// trimAfter is how long after the last toast scratch memory goes back to the system.
	trimAfter = 250 * time.Millisecond
	// quietAfter is when fallback fonts and icons go too.
	quietAfter = time.Minute
	// keptPixels is how many bytes of picture stay, to spare the next toast its page faults.
	keptPixels = 256 << 10
)

// Options are the parts that a Presenter works with.
type Options struct {
	Backend  display.Backend
	Renderer *render.Renderer
	Loader   *images.Loader
	// RTL is the direction of the user's locale.
	RTL bool
	Log *slog.Logger
}

// Presenter shows scenes.
type Presenter struct {
	Options
	latest atomic.Pointer[Scene]
	wake   chan struct{}

	// The rest belongs to Run.
	reporter  Reporter
	scene     *Scene
	now       time.Time
	cards     []*card
	spare     *render.Picture
	artwork   artwork
	warned    map[string]bool
	lastFrame time.Time
	// lastBusy is when there last was a toast, or zero once memory is released.
	lastBusy time.Time
	trimmed  bool
}

// New returns a Presenter, which does nothing until Run.
func New(o Options) *Presenter {
	p := &Presenter{Options: o, wake: make(chan struct{}, 1), warned: map[string]bool{}}
	p.artwork = artwork{loader: o.Loader, loaded: p.nudge, jobs: map[artKey]*artJob{}}
	return p
}

// Show replaces the scene. It never blocks.
func (p *Presenter) Show(scene Scene) {
	p.latest.Store(&scene)
	p.nudge()
}

func (p *Presenter) nudge() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// Run presents until ctx or the display ends. Show must have been called.
func (p *Presenter) Run(ctx context.Context, reporter Reporter) {
	p.reporter = reporter
	p.Renderer.Warm(p.latest.Load().Look.Config.Metrics, 1)
	p.lastBusy = time.Now()
	timer := time.NewTimer(time.Hour)
	defer timer.Stop()
	for {
		// Sleeping through a burst of updates turns it into one frame.
		time.Sleep(time.Until(p.lastFrame.Add(updateInterval)))
		p.now, p.scene = time.Now(), p.latest.Load()
		busy := len(p.cards)+len(p.scene.Toasts) > 0
		if busy {
			p.lastBusy, p.trimmed = p.now, false
		}
		timer.Stop()
		if animating := p.pass(); animating {
			timer.Reset(fadeInterval - time.Since(p.now))
		} else if wait := p.releaseMemory(); wait > 0 {
			timer.Reset(wait)
		}
		select {
		case <-p.wake:
		case <-p.Backend.Changes():
		case <-timer.C:
		case <-p.Backend.Done():
			return
		case <-ctx.Done():
			return
		}
	}
}

// releaseMemory gives back what an idle daemon does not need, in two steps. It
// returns the time until the next, or 0 if none is left.
func (p *Presenter) releaseMemory() time.Duration {
	if len(p.cards) > 0 || p.lastBusy.IsZero() {
		return 0
	}
	idle := p.now.Sub(p.lastBusy)
	if idle < trimAfter {
		return trimAfter - idle
	}
	if !p.trimmed {
		p.trimmed = true
		if p.spare != nil && p.spare.Pixels != nil && cap(p.spare.Pixels.Pix) > keptPixels {
			p.spare = nil
		}
		p.Renderer.Trim()
		debug.FreeOSMemory()
	}
	if p.Renderer.HoldsFallbacks() || p.artwork.used {
		if idle < quietAfter {
			return quietAfter - idle
		}
		p.Renderer.ReleaseFallbacks()
		p.artwork.release()
		debug.FreeOSMemory()
	}
	p.lastBusy = time.Time{}
	return 0
}

// warnOnce logs a fault that a script is likely to repeat.
func (p *Presenter) warnOnce(message, subject string, attrs ...slog.Attr) {
	const remembered = 1000
	if p.warned[message+subject] {
		return
	}
	if len(p.warned) >= remembered {
		clear(p.warned)
	}
	p.warned[message+subject] = true
	p.Log.LogAttrs(context.Background(), slog.LevelWarn, message, append(attrs, slog.String("name", subject))...)
}
