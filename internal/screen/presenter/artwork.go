package presenter

import (
	"errors"
	"log/slog"
	"maps"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/late"
)

// maxIcons and maxIconBytes bound what is kept for toasts that may come again.
const maxIcons, maxIconBytes = 64, 512 << 10

// errLoading means that a view is on its way. The presenter is woken for it.
var errLoading = errors.New("the image is loading")

// artwork decodes images off the presenter's goroutine, and keeps the results.
type artwork struct {
	tasks
	loader *images.Loader
	jobs   map[artKey]*artJob
	// used is whether release has anything to do.
	used bool
}

type artKey struct {
	source images.Key
	slot   images.Slot
	isView bool
}

type artJob struct {
	artKey
	// image is nil once the job has started, so that the cache keeps no file.
	image *images.Source
	name  string
	// asked is when it was first asked for. It may then wait for its turn to start.
	asked  time.Time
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

// outcome returns a job's image if it is ready, and logs what is wrong with it.
func (p *Presenter) outcome(job *artJob) (icon images.Icon, ready bool) {
	if !job.done.Load() {
		return images.Icon{}, false
	}
	switch {
	case job.err != nil && !job.isView:
		p.warnOnce("showing toasts without their icon", job.name, slog.String("error", job.err.Error()))
	case job.result.Damage != nil:
		p.warnOnce("showing what can be read of an image", job.name, slog.String("error", job.result.Damage.Error()))
	}
	return job.result, true
}

// ask returns the job for an image in a slot, whose icon theme and font it takes from the look.
func (a *artwork) ask(source *images.Source, look scene.Look, slot images.Slot, isView bool) *artJob {
	slot.IconTheme = look.IconTheme()
	slot.Font = look.Config.MetricsOn(look.Desktop).Font
	key := artKey{source.Key(), slot, isView}
	job := a.jobs[key]
	if job == nil {
		job = &artJob{artKey: key, image: source, name: source.String(), asked: time.Now()}
		a.jobs[key] = job
		a.used = true
	}
	job.wanted = true
	return job
}

// decode starts those of a toast's jobs that have not started, if there is room for a task.
func (a *artwork) decode(from appLane, jobs ...*artJob) {
	if !a.hasRoom(from) {
		return
	}
	var steps []func()
	for _, job := range jobs {
		if job == nil || job.image == nil {
			continue
		}
		source, draw := job.image, a.loader.Icon
		if job.isView {
			draw = a.loader.View
		}
		job.image = nil
		steps = append(steps, func() {
			job.result, job.err = draw(source, job.slot)
			job.done.Store(true)
		})
	}
	if len(steps) > 0 {
		a.start(from, func() {
			for _, step := range steps {
				step()
			}
		})
	}
}

// forgetLate has the images whose files were late asked for again.
func (a *artwork) forgetLate() {
	maps.DeleteFunc(a.jobs, func(_ artKey, job *artJob) bool { return job.done.Load() && errors.Is(job.err, late.ErrLate) })
}

// sweep ends a pass. A view lives on in its toast's pixels, so it goes at once,
// and a large picture goes with its toast. Icons are small and come again.
func (a *artwork) sweep() {
	crowded := len(a.jobs) > maxIcons
	maps.DeleteFunc(a.jobs, func(key artKey, job *artJob) bool {
		wanted := job.wanted
		job.wanted = false
		return !wanted && (job.image != nil || key.isView || crowded || 4*key.slot.Box.X*key.slot.Box.Y > maxIconBytes)
	})
}

func (a *artwork) release() {
	clear(a.jobs)
	a.loader.Release()
	a.used = false
}
