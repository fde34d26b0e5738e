package presenter

import (
	"slices"

	"github.com/toastd/toastd/internal/draw/late"
	"github.com/toastd/toastd/render"
)

// renderers gives each drawing that is under way a Renderer of its own. There is
// only one until a drawing is slow.
type renderers struct {
	tasks
	all []*renderer
}

type renderer struct {
	*render.Renderer
	// epoch is that of the fonts that it has open.
	epoch uint64
	// task is the latest that it was given, or nil.
	task *task
}

func (r *renderer) isBusy() bool { return r.task.isRunning() }

func (r *renderer) useFontsOf(epoch uint64) {
	if r.epoch != epoch {
		r.epoch = epoch
		r.ReloadFonts()
	}
}

type drawJob struct {
	plan
	*task
	// picture and err belong to the task while it runs.
	picture *render.Picture
	err     error
}

// draw starts to draw a plan into a picture.
func (rs *renderers) draw(p plan, into *render.Picture) *drawJob {
	r := rs.free(p.epoch)
	job := &drawJob{plan: p, picture: into}
	r.task = rs.start(appLaneOf(p.content), func() {
		// Fonts come from outside, and one toast is not worth the daemon.
		defer late.Recover(&job.err)
		r.useFontsOf(p.epoch)
		job.err = p.paint(r.Renderer, into)
	})
	job.task = r.task
	return job
}

func (rs *renderers) free(epoch uint64) *renderer {
	for _, r := range rs.all {
		if !r.isBusy() {
			return r
		}
	}
	added := &renderer{Renderer: rs.all[0].Sibling(), epoch: epoch}
	rs.all = append(rs.all, added)
	return added
}

// idle closes all renderers but the first, and returns that. It returns nil while a drawing is under way.
func (rs *renderers) idle() *renderer {
	if slices.ContainsFunc(rs.all, (*renderer).isBusy) {
		return nil
	}
	for _, r := range rs.all[1:] {
		r.ReloadFonts()
	}
	rs.all = slices.Delete(rs.all, 1, len(rs.all))
	return rs.all[0]
}
