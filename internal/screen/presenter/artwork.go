package presenter

import (
	"cmp"
	"errors"
	"image"
	"log/slog"
	"maps"
	"sync/atomic"

	"github.com/toastd/toastd/internal/draw/images"
)

const (
	// maxDecoding bounds the memory of decoding, for icons and for views apart:
	// a volume icon must not wait behind photographs.
	maxDecoding = 2
	maxIcons    = 64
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
	decodingIcons, decodingViews atomic.Int32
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

// loadIcon returns an icon or picture for a slot, whose icon theme it takes
// from the look. It logs any error but errLoading, so the caller only has to
// draw the toast without the icon.
func (p *Presenter) loadIcon(source *images.Source, look Look, slot images.Slot) (images.Icon, error) {
	slot.IconTheme = cmp.Or(look.Config.IconTheme, look.Desktop.IconTheme)
	icon, err := p.artwork.get(artKey{source.Key(), slot, false}, &p.artwork.decodingIcons, func() (images.Icon, error) {
		return p.Loader.Icon(source, slot)
	})
	if err != nil && !errors.Is(err, errLoading) {
		p.warnOnce("showing toasts without their icon", source.String(), slog.String("error", err.Error()))
	}
	return icon, err
}

// loadView returns a view at no more than size device pixels.
func (p *Presenter) loadView(source *images.Source, _ Look, size image.Point) (*image.RGBA, error) {
	return p.artwork.view(source, size)
}

func (a *artwork) icon(source *images.Source, theme string, side int) (images.Icon, error) {
	slot := images.Slot{Box: image.Pt(side, side), IconTheme: theme}
	return a.get(artKey{source.Key(), slot, false}, &a.decodingIcons, func() (images.Icon, error) {
		return a.loader.Icon(source, slot)
	})
}

func (a *artwork) view(source *images.Source, size image.Point) (*image.RGBA, error) {
	result, err := a.get(artKey{source.Key(), images.Slot{Box: size}, true}, &a.decodingViews, func() (images.Icon, error) {
		pixels, err := a.loader.View(source, size)
		return images.Icon{Pixels: pixels}, err
	})
	return result.Pixels, err
}

func (a *artwork) get(key artKey, decoding *atomic.Int32, decode func() (images.Icon, error)) (images.Icon, error) {
	job := a.jobs[key]
	if job == nil {
		if decoding.Load() >= maxDecoding {
			return images.Icon{}, errLoading
		}
		job = &artJob{}
		a.jobs[key], a.used = job, true
		decoding.Add(1)
		go func() {
			job.result, job.err = decode()
			job.done.Store(true)
			decoding.Add(-1)
			a.loaded()
		}()
	}
	if job.wanted = true; !job.done.Load() {
		return images.Icon{}, errLoading
	}
	return job.result, job.err
}

// sweep ends a pass. Views are large and live on in their pictures, so they go
// at once; icons are small and come again.
func (a *artwork) sweep() {
	crowded := len(a.jobs) > maxIcons
	maps.DeleteFunc(a.jobs, func(key artKey, job *artJob) bool {
		wanted := job.wanted
		job.wanted = false
		return !wanted && (key.isView || crowded)
	})
}

func (a *artwork) release() {
	clear(a.jobs)
	a.loader.Release()
	a.used = false
}
