package presenter

import (
	"errors"
	"image"
	"log/slog"
	"maps"
	"sync/atomic"

	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
)

const (
	// maxDecoding bounds the goroutines that decode, for small and for large
	// images apart: a volume icon must not wait behind photographs.
	maxDecoding = 2
	// maxIcons and maxIconBytes bound what is kept for toasts that may come again.
	maxIcons, maxIconBytes = 64, 512 << 10
)

// errLoading means that an image is on its way. The presenter is woken for it.
var errLoading = errors.New("the image is loading")

// artwork decodes images off the presenter's goroutine, and keeps the results.
type artwork struct {
	loader *images.Loader
	loaded func()
	jobs   map[artKey]*artJob
	// used is whether release has anything to do.
	used                         bool
	decodingSmall, decodingLarge atomic.Int32
}

type artKey struct {
	source images.Key
	slot   images.Slot
	isView bool
}

type artJob struct {
	done   atomic.Bool
	result images.Icon
	err    error
	// wanted is whether the current pass has asked for it.
	wanted bool
}

// CheckIcon says why an icon cannot be drawn or is damaged, or returns nil. Any
// goroutine may call it, and it takes as long as reading the icon does.
func (p *Presenter) CheckIcon(source *images.Source) error {
	return p.Loader.Check(source, p.latest.Load().Look.IconTheme())
}

// loadIcon returns an icon or picture for a slot, whose icon theme and font it
// takes from the look. It logs any error but errLoading, so the caller only has
// to draw the toast without the icon.
func (p *Presenter) loadIcon(source *images.Source, look scene.Look, slot images.Slot) (images.Icon, error) {
	slot.IconTheme = look.IconTheme()
	slot.Font = look.Config.MetricsOn(look.Desktop).Font
	icon, err := p.artwork.load(source, slot, false)
	if err != nil && !errors.Is(err, errLoading) {
		p.warnOfImage("showing toasts without their icon", source, err)
	}
	p.warnOfImage("showing what can be read of an icon", source, icon.Damage)
	return icon, err
}

// loadView returns a view at no more than size device pixels.
func (p *Presenter) loadView(source *images.Source, look scene.Look, size image.Point) (*image.RGBA, error) {
	view, err := p.artwork.load(source, images.Slot{Box: size, Font: look.Config.MetricsOn(look.Desktop).Font}, true)
	p.warnOfImage("showing what can be read of a view", source, view.Damage)
	return view.Pixels, err
}

// warnOfImage logs a fault, unless it is nil.
func (p *Presenter) warnOfImage(message string, source *images.Source, fault error) {
	if fault != nil {
		p.warnOnce(message, source.String(), slog.String("error", fault.Error()))
	}
}

func (a *artwork) load(source *images.Source, slot images.Slot, isView bool) (images.Icon, error) {
	key := artKey{source.Key(), slot, isView}
	job := a.jobs[key]
	if job == nil {
		job = a.startJob(source, key)
		if job == nil {
			return images.Icon{}, errLoading
		}
		a.jobs[key] = job
		a.used = true
	}
	job.wanted = true
	if !job.done.Load() {
		return images.Icon{}, errLoading
	}
	return job.result, job.err
}

// startJob returns nil while too many are running. It finishes a quick job
// itself, which spares the toast a second pass.
func (a *artwork) startJob(source *images.Source, key artKey) *artJob {
	job := &artJob{}
	draw := a.loader.Icon
	if key.isView {
		draw = a.loader.View
	}
	run := func() {
		job.result, job.err = draw(source, key.slot)
		job.done.Store(true)
	}
	if source.IsQuick(key.slot.Box) {
		run()
		return job
	}
	decoding := &a.decodingSmall
	if source.IsLarge(key.slot.Box) {
		decoding = &a.decodingLarge
	}
	if decoding.Load() >= maxDecoding {
		return nil
	}
	decoding.Add(1)
	go func() {
		run()
		decoding.Add(-1)
		a.loaded()
	}()
	return job
}

// sweep ends a pass. Views and large pictures live on in their toasts' pixels,
// so they go at once. Icons are small and come again.
func (a *artwork) sweep() {
	crowded := len(a.jobs) > maxIcons
	maps.DeleteFunc(a.jobs, func(key artKey, job *artJob) bool {
		wanted := job.wanted
		job.wanted = false
		return !wanted && (key.isView || crowded || 4*key.slot.Box.X*key.slot.Box.Y > maxIconBytes)
	})
}

func (a *artwork) release() {
	clear(a.jobs)
	a.loader.Release()
	a.used = false
}
