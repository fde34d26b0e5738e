package presenter

import (
	"slices"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/scene"
)

// A card is a toast as the presenter has it: a surface on each of its outputs.
type card struct {
	scene.Toast
	// content lags behind Toast.Content while its images load. Otherwise a
	// stream of updates could keep every one of them from being drawn.
	content  *model.Content
	loading  bool
	surfaces []*surface

	// presence goes from 0 to 1 as the card fades in, and back as it leaves.
	presence tween
	// level is where its bar stands.
	level tween

	// appeared is whether it has been given a place on screen.
	appeared bool
	leaving  bool
	reported report
}

// report is what the Reporter was last told of a card.
type report uint8

const (
	unreported report = iota
	reportedDrawn
	reportedCrowded
	reportedAbandoned
)

func (c *card) isUrgent() bool { return c.Content.Priority.Or(model.Normal) == model.High }

func (c *card) canFade() bool {
	return slices.ContainsFunc(c.surfaces, func(s *surface) bool { return s.presented && s.drawn.screen.Translucent })
}

// isWaiting reports whether the card is new, or has found no room so far.
func (c *card) isWaiting() bool { return !c.appeared || c.reported == reportedCrowded }

// matchScene gives each toast of the scene a card, and sees the other cards off.
func (p *Presenter) matchScene() {
	for _, c := range p.cards {
		inScene := slices.ContainsFunc(p.scene.Toasts, func(t scene.Toast) bool { return t.ID == c.ID })
		if !inScene && !c.leaving {
			c.leaving = true
			c.presence.moveTo(p.now, 0, p.animation())
		}
	}
	for _, latest := range p.scene.Toasts {
		c := p.cardFor(latest.ID)
		if c.Offer != latest.Offer || c.reported == reportedAbandoned && c.Content != latest.Content {
			c.reported = unreported
		}
		c.Toast = latest
	}
	for _, c := range p.cards {
		if c.leaving && !p.keepsFading(c) {
			p.closeSurfaces(c, everySurface)
		}
	}
	p.cards = slices.DeleteFunc(p.cards, func(c *card) bool { return c.leaving && len(c.surfaces) == 0 })
	// Earlier cards get their room first, so none that is on screen makes way for a newcomer.
	slices.SortStableFunc(p.cards, func(a, b *card) int { return a.claimToRoom() - b.claimToRoom() })
}

func (p *Presenter) cardFor(id model.ID) *card {
	for _, c := range p.cards {
		if c.ID == id && !c.leaving {
			return c
		}
	}
	c := &card{}
	c.ID = id
	p.cards = append(p.cards, c)
	return c
}

// keepsFading reports whether a card that is leaving stays for another frame.
// The next toast of its lane does not wait for a fade, nor show through one.
func (p *Presenter) keepsFading(c *card) bool {
	hasSuccessor := slices.ContainsFunc(p.cards, func(other *card) bool {
		return other.Content.Lane == c.Content.Lane && !other.leaving && !other.appeared
	})
	return !hasSuccessor && !p.scene.Obscured && c.canFade() && c.presence.isMoving(p.now)
}

// claimToRoom is lower for a card that gets its room sooner.
func (c *card) claimToRoom() int {
	switch {
	case !c.isWaiting():
		return 0
	case c.isUrgent():
		return 1
	}
	return 2
}

// takeLatestContent catches up with the scene, and sends the bar towards its new level.
func (p *Presenter) takeLatestContent(c *card) {
	if c.loading || c.content == c.Content {
		return
	}
	level := float64(c.Content.Progress.Value)
	switch hasBarOnScreen := c.appeared && c.content.Progress.Set; {
	case !hasBarOnScreen || !c.Content.Progress.Set:
		c.level = restingAt(level)
	case level != c.level.to:
		c.level.moveTo(p.now, level, p.animation())
	}
	c.content = c.Content
}

// reportCard tells the Reporter when a card comes on screen, or finds no room there.
func (p *Presenter) reportCard(c *card) {
	hasRoom := slices.ContainsFunc(c.surfaces, func(s *surface) bool { return !s.crowded })
	onScreen := slices.ContainsFunc(c.surfaces, func(s *surface) bool { return s.presented && !s.crowded })
	switch {
	case c.leaving:
	case onScreen && c.reported != reportedDrawn:
		c.reported = reportedDrawn
		p.reporter.Drawn(c.Toast)
	case !hasRoom && c.reported != reportedCrowded:
		c.reported = reportedCrowded
		p.reporter.Crowded(c.Toast)
	}
}

// handleFailure ends a toast that could not be drawn or shown.
func (p *Presenter) handleFailure(c *card, err error) {
	if c.content != c.Content {
		// What failed has been replaced by an update, which gets its own try.
		c.loading = false
		p.requestPass()
		return
	}
	select {
	case <-p.Backend.Done(): // The toast is not at fault, and ends with the daemon.
	default:
		p.Log.Error("cannot show a toast", "id", c.ID, "error", err)
		p.abandon(c, model.Failed)
	}
}

func (p *Presenter) abandon(c *card, reason model.Reason) {
	p.closeSurfaces(c, everySurface)
	c.reported = reportedAbandoned
	c.loading = false
	p.reporter.Abandoned(c.Toast, reason)
}
