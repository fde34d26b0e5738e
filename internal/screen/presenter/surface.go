package presenter

import (
	"errors"
	"image"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/screen/placement"
	"github.com/toastd/toastd/render"
)

// A surface is a card on one output.
type surface struct {
	// output is as it was asked for, which may be display.Focused.
	output  string
	window  display.Window
	picture *render.Picture
	// drawn is what picture shows, and placement where it goes.
	drawn     drawing
	placement placement.Placement
	// fresh is set while the window has not been given the picture.
	fresh bool

	presented bool
	frame     display.Frame
	frameTime time.Time
	crowded   bool
}

func (p *Presenter) newSurface(window display.Window, output string) *surface {
	s := &surface{output: output, window: window, picture: p.spare}
	if p.spare = nil; s.picture == nil {
		s.picture = &render.Picture{}
	}
	return s
}

func (p *Presenter) closeSurfaces(c *card, doomed func(*surface) bool) {
	c.surfaces = slices.DeleteFunc(c.surfaces, func(s *surface) bool {
		if !doomed(s) {
			return false
		}
		s.window.Close()
		p.spare = s.picture
		return true
	})
}

func (p *Presenter) showSurface(c *card, s *surface, stacks *stacks) error {
	screen, present := s.window.Screen()
	if !present {
		return nil // The output has only just gone, and Changes brings another pass.
	}
	if wanted := (drawing{content: c.content, look: p.scene.Look, screen: screen, level: float64(c.content.Progress.Value)}); s.drawn != wanted {
		switch err := p.draw(s, wanted); {
		case errors.Is(err, errLoading):
			c.loading = true
		case err != nil:
			return err
		}
	}
	if s.drawn.content == nil {
		return nil
	}
	body, fits := stacks.add(screen.Output, s.placement, s.picture.Body.Size())
	// A picture for another scale is the wrong size for the window.
	if s.crowded = !fits; s.crowded || s.drawn.screen != screen {
		return nil
	}
	if !c.appeared {
		c.appeared = true
		span := p.scene.Look.Config.Animation
		if !screen.Translucent {
			span = 0
		}
		c.fade.turn(p.now, 1, span)
	}
	frame := display.Frame{
		Pixels:       s.picture.Pixels,
		Bounds:       image.Rectangle{Max: s.picture.Size}.Add(body.Min.Sub(s.picture.Body.Min)),
		Opacity:      c.fade.opacity(p.now),
		KeepScreenOn: s.drawn.content.KeepScreenOn.Or(p.scene.Look.Config.KeepScreenOn),
	}
	return p.present(s, frame, c.fade.over(p.now))
}

func (p *Presenter) present(s *surface, frame display.Frame, fadeIsOver bool) error {
	if s.presented && !s.fresh && frame.Bounds == s.frame.Bounds {
		// Only the steps of a fade wait for the display: it may never ask again.
		stepIsDue := s.window.Ready() && p.now.Sub(s.frameTime) >= fadeInterval*3/4
		if frame.Opacity == s.frame.Opacity || !fadeIsOver && !stepIsDue {
			return nil
		}
	}
	err := s.window.Present(frame)
	if errors.Is(err, display.ErrBusy) || errors.Is(err, display.ErrNoOutput) {
		return nil // Changes brings another pass.
	}
	s.presented, s.fresh, s.frame, s.frameTime, p.lastFrame = true, false, frame, p.now, p.now
	return err
}
