// Package presenter puts the latest scene on screen: it draws, places, stacks
// and animates toasts. It runs on a goroutine of its own, so a slow display
// never delays a caller.
package presenter

import (
	"cmp"
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/late"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/render"
)

// The time between frames follows the output's refresh rate, within these bounds.
const (
	quickestRefresh = time.Second / 240
	slowestRefresh  = time.Second / 30
	// defaultRefresh is for an output that does not give its rate.
	defaultRefresh = 16 * time.Millisecond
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
	latest atomic.Pointer[scene.Scene]
	wake   chan struct{}
	// answered is whether a file that was late has answered since the last pass.
	answered atomic.Bool

	// The rest belongs to Run.
	reporter  scene.Reporter
	scene     *scene.Scene
	now       time.Time
	toasts    []*toast
	spares    []*render.Picture
	renderers renderers
	artwork   artwork
	warned    map[string]bool
	lastFrame time.Time
	// epoch counts the times that fonts and files may have come which were not there.
	epoch uint64
	// due is when a toast stops waiting for a picture, or zero.
	due time.Time
	// lastBusy is when there last was a toast, or zero once memory is released.
	lastBusy time.Time
	trimmed  bool
}

// New returns a Presenter, which does nothing until Run.
func New(o Options) *Presenter {
	p := &Presenter{Options: o, wake: make(chan struct{}, 1), warned: map[string]bool{}}
	p.artwork = artwork{tasks: tasks{finished: p.requestPass}, loader: o.Loader, jobs: map[artKey]*artJob{}}
	p.renderers = renderers{tasks: tasks{finished: p.requestPass}, all: []*renderer{{Renderer: o.Renderer}}}
	return p
}

// Show replaces the scene. It never blocks.
func (p *Presenter) Show(next scene.Scene) {
	p.latest.Store(&next)
	p.requestPass()
}

// requestPass wakes Run. It is safe from any goroutine.
func (p *Presenter) requestPass() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// Run presents until ctx or the display ends. Show must have been called.
func (p *Presenter) Run(ctx context.Context, reporter scene.Reporter) {
	p.reporter = reporter
	late.OnAnswer(func() {
		p.answered.Store(true)
		p.requestPass()
	})
	timer := time.NewTimer(time.Hour)
	defer timer.Stop()
	for {
		if len(p.toasts) > 0 {
			// Sleeping through a burst of updates turns it into one frame.
			time.Sleep(time.Until(p.lastFrame.Add(p.refresh())))
		}
		p.now = time.Now()
		p.takeScene(p.latest.Load())
		if p.answered.Swap(false) {
			p.epoch++
			p.artwork.forgetLate()
		}
		if len(p.toasts)+len(p.scene.Toasts) > 0 {
			p.lastBusy = p.now
			p.trimmed = false
		}
		timer.Stop()
		if p.runPass() {
			timer.Reset(p.refresh() - time.Since(p.now))
		} else if !p.due.IsZero() {
			timer.Reset(time.Until(p.due))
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

// takeScene also gets the fonts of a new look ready, to spare its first toast the wait.
func (p *Presenter) takeScene(next *scene.Scene) {
	before := p.scene
	p.scene = next
	if before != nil && before.Look == next.Look {
		return
	}
	if before != nil && before.Look.Config != next.Look.Config {
		p.epoch++ // A reload finds fonts that were installed since the start.
	}
	if r := p.renderers.idle(); r != nil {
		r.useFontsOf(p.epoch)
		r.Warm(next.Look.Config.MetricsOn(next.Look.Desktop), 1)
	}
	p.lastBusy = p.now
	p.trimmed = false
}

// animation is how long a fade takes, or 0 if nothing may move.
func (p *Presenter) animation() time.Duration {
	return p.scene.Look.Config.AnimationOn(p.scene.Look.Desktop)
}

// refresh is the time between frames on the quickest output that has a toast.
func (p *Presenter) refresh() time.Duration {
	quickest := slowestRefresh
	for _, t := range p.toasts {
		for _, s := range t.surfaces {
			quickest = min(quickest, cmp.Or(s.screen.Refresh, defaultRefresh))
		}
	}
	return max(quickest, quickestRefresh)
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
