package presenter

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
)

// runPass brings the screen up to date with the scene: it draws each toast,
// finds each a place, and gives the windows their frames. It reports whether
// anything is still moving.
func (p *Presenter) runPass() (moving bool) {
	p.due = time.Time{}
	p.matchScene()
	p.forEachToast(p.drawToast)
	p.forEachToast(p.matchWidths)
	p.arrange()
	p.forEachToast(p.presentToast)
	p.artwork.sweep()
	return slices.ContainsFunc(p.toasts, p.isMoving)
}

func (p *Presenter) forEachToast(step func(*toast) error) {
	for _, t := range p.toasts {
		if t.reported == reportedAbandoned {
			continue
		}
		if err := step(t); err != nil {
			p.handleFailure(t, err)
		}
	}
}

func (p *Presenter) drawToast(t *toast) error {
	if !t.appeared && t.AvoidFullscreen && p.Backend.Fullscreen() {
		p.abandon(t, model.Suppressed)
		return nil
	}
	p.takeLatestContent(t)
	if err := p.matchOutputs(t); err != nil {
		return err
	}
	t.loading = false
	for _, s := range t.surfaces {
		if err := p.drawSurface(t, s); err != nil {
			return err
		}
	}
	if !t.loading && t.content != t.Content {
		p.requestPass()
	}
	return nil
}

func (p *Presenter) presentToast(t *toast) error {
	for _, s := range t.surfaces {
		if err := p.presentSurface(t, s); err != nil {
			return err
		}
	}
	// Closing is the only way to hide a window. The next pass opens a hidden one.
	p.closeSurfaces(t, func(s *surface) bool { return s.crowded && s.presented })
	p.reportToast(t)
	return nil
}

func (p *Presenter) isMoving(t *toast) bool {
	return slices.ContainsFunc(t.surfaces, func(s *surface) bool { return !s.crowded && p.isSurfaceMoving(t, s) })
}
