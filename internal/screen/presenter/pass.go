package presenter

import (
	"slices"

	"github.com/toastd/toastd/internal/core/model"
)

// runPass brings the screen up to date with the scene: it draws each card,
// finds each a place, and gives the windows their frames. It reports whether
// anything is still moving.
func (p *Presenter) runPass() (moving bool) {
	p.matchScene()
	p.forEachCard(p.drawCard)
	p.forEachCard(p.matchWidths)
	p.arrange()
	p.forEachCard(p.presentCard)
	p.artwork.sweep()
	return slices.ContainsFunc(p.cards, p.isMoving)
}

func (p *Presenter) forEachCard(step func(*card) error) {
	for _, c := range p.cards {
		if c.reported == reportedAbandoned {
			continue
		}
		if err := step(c); err != nil {
			p.handleFailure(c, err)
		}
	}
}

func (p *Presenter) drawCard(c *card) error {
	if !c.appeared && c.AvoidFullscreen && p.Backend.Fullscreen() {
		p.abandon(c, model.Suppressed)
		return nil
	}
	p.takeLatestContent(c)
	if err := p.matchOutputs(c); err != nil {
		return err
	}
	c.loading = false
	for _, s := range c.surfaces {
		if err := p.drawSurface(c, s); err != nil {
			return err
		}
	}
	if !c.loading && c.content != c.Content {
		p.requestPass()
	}
	return nil
}

func (p *Presenter) presentCard(c *card) error {
	for _, s := range c.surfaces {
		if err := p.presentSurface(c, s); err != nil {
			return err
		}
	}
	// Closing is the only way to hide a window. The next pass opens a hidden one.
	p.closeSurfaces(c, func(s *surface) bool { return s.crowded && s.presented })
	p.reportCard(c)
	return nil
}

func (p *Presenter) isMoving(c *card) bool {
	return slices.ContainsFunc(c.surfaces, func(s *surface) bool { return !s.crowded && p.isSurfaceMoving(c, s) })
}
