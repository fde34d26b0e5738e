package presenter

import (
	"errors"
	"log/slog"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/screen/display"
)

// A card is a toast as the presenter has it: a surface on each of its outputs.
type card struct {
	Toast
	// content lags behind Toast.Content while its images load. Otherwise a
	// stream of updates could keep every one of them from being drawn.
	content  *model.Content
	loading  bool
	surfaces []*surface
	fade     fade
	leaving  bool
	// appeared is whether it has had a frame.
	appeared bool
	reported report
}

type report uint8

const (
	unreported report = iota
	reportedDrawn
	reportedCrowded
	reportedAbandoned
)

// pass brings the screen up to date with the scene.
func (p *Presenter) pass() (animating bool) {
	p.matchScene()
	var stacks stacks
	for _, c := range p.cards {
		if c.reported == reportedAbandoned {
			continue
		}
		switch err := p.showCard(c, &stacks); {
		case err != nil && c.content != c.Content:
			// What failed has been replaced by an update, which gets its own try.
			c.loading = false
			p.nudge()
		case err != nil:
			p.fail(c, err)
		}
		animating = animating || c.appeared && !c.fade.over(p.now)
	}
	p.artwork.sweep()
	return animating
}

// matchScene gives each toast of the scene a card, and sees the others off.
func (p *Presenter) matchScene() {
	for _, c := range p.cards {
		if !c.leaving && !slices.ContainsFunc(p.scene.Toasts, func(t Toast) bool { return t.ID == c.ID }) {
			c.leaving = true
			c.fade.turn(p.now, 0, p.scene.Look.Config.Animation)
		}
	}
	arriving := false
	for _, toast := range p.scene.Toasts {
		c := p.cardFor(toast)
		if c.Turn != toast.Turn {
			c.reported = unreported
		}
		c.Toast = toast
		arriving = arriving || !c.appeared
	}
	// A newcomer does not wait for a fade, nor show through one.
	p.cards = slices.DeleteFunc(p.cards, func(c *card) bool {
		gone := c.leaving && (arriving || p.scene.Locked || !c.canFade() || c.fade.over(p.now))
		if gone {
			p.closeSurfaces(c, func(*surface) bool { return true })
		}
		return gone
	})
}

func (p *Presenter) cardFor(toast Toast) *card {
	var c *card
	switch i := slices.IndexFunc(p.cards, func(c *card) bool { return c.ID == toast.ID && !c.leaving }); {
	case i < 0:
		c = &card{Toast: toast}
	case p.cards[i].reported == reportedCrowded && toast.urgent() && !p.cards[i].urgent():
		// An update has made it urgent while it waits for room.
		c = p.cards[i]
		p.cards = slices.Delete(p.cards, i, i+1)
	default:
		return p.cards[i]
	}
	// Earlier cards get their room first, so an urgent one goes before the rest.
	at := len(p.cards)
	for toast.urgent() && at > 0 && !p.cards[at-1].urgent() {
		at--
	}
	p.cards = slices.Insert(p.cards, at, c)
	return c
}

func (t Toast) urgent() bool { return t.Content.Priority.Or(model.Normal) == model.High }

func (c *card) canFade() bool {
	return slices.ContainsFunc(c.surfaces, func(s *surface) bool { return s.presented && s.drawn.screen.Translucent })
}

func (p *Presenter) showCard(c *card, stacks *stacks) error {
	if !c.appeared && c.AvoidFullscreen && p.Backend.Fullscreen() {
		p.abandon(c, model.Suppressed)
		return nil
	}
	if !c.loading {
		c.content = c.Content
	}
	if err := p.matchOutputs(c); err != nil {
		return err
	}
	c.loading = false
	hasRoom, onScreen := false, false
	for _, s := range c.surfaces {
		if err := p.showSurface(c, s, stacks); err != nil {
			return err
		}
		hasRoom, onScreen = hasRoom || !s.crowded, onScreen || s.presented && !s.crowded
	}
	// Closing is the only way to hide a window. The next pass opens a hidden one.
	p.closeSurfaces(c, func(s *surface) bool { return s.crowded && s.presented })
	if !c.loading && c.content != c.Content {
		p.nudge()
	}
	switch {
	case c.leaving:
	case onScreen && c.reported != reportedDrawn:
		c.reported = reportedDrawn
		p.reporter.Drawn(c.ID)
	case !hasRoom && c.reported != reportedCrowded:
		c.reported = reportedCrowded
		p.reporter.Crowded(c.ID)
	}
	return nil
}

// matchOutputs gives a card a window on each output that it should be on now.
func (p *Presenter) matchOutputs(c *card) error {
	wanted := p.outputsFor(c.content.Output.Or(p.scene.Look.Config.Defaults.Output.Value))
	p.closeSurfaces(c, func(s *surface) bool {
		_, present := s.window.Screen()
		return !present || !slices.Contains(wanted, s.output)
	})
	for _, output := range wanted {
		if c.leaving || slices.ContainsFunc(c.surfaces, func(s *surface) bool { return s.output == output }) {
			continue
		}
		window, err := p.Backend.Open(output)
		if errors.Is(err, display.ErrNoOutput) {
			continue
		}
		if err != nil {
			return err
		}
		c.surfaces = append(c.surfaces, p.newSurface(window, output))
	}
	return nil
}

func (p *Presenter) outputsFor(choice string) []string {
	if choice == model.Focused {
		return []string{display.Focused}
	}
	outputs := p.Backend.Outputs()
	switch {
	case choice == model.All || len(outputs) == 0:
		return outputs
	case choice == model.Primary:
		return outputs[:1]
	case slices.Contains(outputs, choice):
		return []string{choice}
	}
	p.warnOnce("no such output; using the default", choice, slog.String("outputs", strings.Join(outputs, " ")))
	if fallback := p.scene.Look.Config.Defaults.Output.Value; fallback != choice {
		return p.outputsFor(fallback)
	}
	return []string{display.Focused}
}

func (p *Presenter) fail(c *card, err error) {
	select {
	case <-p.Backend.Done(): // The toast is not at fault, and ends with the daemon.
	default:
		p.Log.Error("cannot show a toast", "id", c.ID, "error", err)
		p.abandon(c, model.Failed)
	}
}

func (p *Presenter) abandon(c *card, reason model.Reason) {
	p.closeSurfaces(c, func(*surface) bool { return true })
	c.reported = reportedAbandoned
	p.reporter.Abandoned(c.ID, reason)
}
