package presenter

import (
	"errors"
	"image"
	"math"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/screen/position"
	"github.com/toastd/toastd/render"
)

// A surface is a toast on one output.
type surface struct {
	// output is as it was asked for, which may be display.Focused.
	output string
	window display.Window
	// screen is the window's as of this pass, and zero if its output has gone.
	screen display.Screen

	// picture is nil until the first drawing has ended.
	picture *render.Picture
	// drawn is what picture shows, and position where it asks to go.
	drawn    drawing
	position position.Position
	// artwork has the jobs for its pictures, which are kept while it shows.
	artwork [layout.MaxPictures]*artJob
	// job is the drawing that is to replace picture, or nil.
	job *drawJob
	// minWidth is the least width of its body from now on.
	minWidth int
	// column is how it lines up with the rest of its stack.
	column render.Column

	// place is the room that it was given, unless it is crowded out.
	place   image.Rectangle
	crowded bool
	// lift is how far it stands from its own place, to make way for others.
	lift tween

	// presented is whether the window has had a frame, and shown the latest.
	presented bool
	shown     shownFrame
}

// shownFrame is what a window was last given.
type shownFrame struct {
	drawing  drawing
	position position.Position
	bounds   image.Rectangle
	opacity  uint8
	at       time.Time
}

// takeSpare returns a picture to draw into.
func (p *Presenter) takeSpare() *render.Picture {
	if len(p.spares) == 0 {
		return &render.Picture{}
	}
	last := len(p.spares) - 1
	picture := p.spares[last]
	p.spares = slices.Delete(p.spares, last, last+1)
	return picture
}

// keepSpare keeps enough pictures for one toast and its update.
func (p *Presenter) keepSpare(picture *render.Picture) {
	if picture != nil && len(p.spares) < 2 {
		p.spares = append(p.spares, picture)
	}
}

func everySurface(*surface) bool { return true }

func (p *Presenter) closeSurfaces(t *toast, shouldClose func(*surface) bool) {
	t.surfaces = slices.DeleteFunc(t.surfaces, func(s *surface) bool {
		if !shouldClose(s) {
			return false
		}
		s.window.Close()
		p.keepSpare(s.picture)
		return true
	})
}

// hasPicture reports whether the surface has something to show on an output that is there.
func (s *surface) hasPicture() bool { return s.drawn.content != nil && s.screen != display.Screen{} }

// fades reports whether the surface's picture may fade. Each step copies all its
// pixels, which for one larger than a full HD screen would hold up the other toasts.
func (s *surface) fades() bool {
	const maxPixels = 1920 * 1080
	size := s.picture.Pixels.Rect.Size()
	return s.drawn.screen.Translucent && size.X*size.Y <= maxPixels
}

// drawSurface brings the picture up to date, unless it has to wait for something.
func (p *Presenter) drawSurface(t *toast, s *surface) error {
	if err := p.collect(t, s); err != nil {
		return err
	}
	for _, job := range s.artwork {
		if job != nil {
			job.wanted = true
		}
	}
	screen, present := s.window.Screen()
	if !present {
		s.screen = display.Screen{} // The output has only just gone, and Changes brings another pass.
		return nil
	}
	s.screen = screen
	wanted := drawing{content: t.content, look: p.scene.Look, screen: screen, level: t.level.at(p.now), epoch: p.epoch}
	if s.drawn.content != nil {
		s.minWidth = s.minWidthFor(wanted)
	}
	if t.content == s.drawn.content && t.level.isMoving(p.now) && !p.isStepDue(s) {
		wanted.level = s.drawn.level
	}
	return p.redraw(t, s, wanted)
}

func (p *Presenter) redraw(t *toast, s *surface, wanted drawing) error {
	wanted.minWidth, wanted.column = s.minWidth, s.column
	if s.drawn == wanted {
		return nil
	}
	next, err := p.plan(wanted)
	if errors.Is(err, errLoading) {
		t.loading = true
		return nil
	}
	if err != nil || s.drawn == next.drawing || s.job != nil {
		return err
	}
	if until := next.waitsUntil; until.After(p.now) {
		t.loading = true
		if p.due.IsZero() || until.Before(p.due) {
			p.due = until
		}
		return nil
	}
	if !p.renderers.hasRoom(appLaneOf(next.content)) {
		t.loading = true
		return nil
	}
	s.job = p.renderers.draw(next, p.takeSpare())
	return p.collect(t, s)
}

// collect takes the picture of a surface's drawing, if that has ended.
func (p *Presenter) collect(t *toast, s *surface) error {
	job := s.job
	if job == nil {
		return nil
	}
	if job.isRunning() {
		t.loading = true
		return nil
	}
	s.job = nil
	if job.err != nil {
		return job.err
	}
	p.keepSpare(s.picture)
	s.picture, s.drawn, s.position, s.artwork = job.picture, job.drawing, job.position, job.artwork
	return nil
}

func (p *Presenter) isSurfaceMoving(t *toast, s *surface) bool {
	return t.presence.isMoving(p.now) || t.level.isMoving(p.now) || s.lift.isMoving(p.now)
}

// isStepDue reports whether the display can use the next frame of an animation.
func (p *Presenter) isStepDue(s *surface) bool {
	return p.now.Sub(s.shown.at) >= p.refresh()*3/4 && s.window.Ready()
}

func (p *Presenter) presentSurface(t *toast, s *surface) error {
	// A picture for another scale is the wrong size for the window.
	if !s.hasPicture() || s.crowded || s.drawn.screen != s.screen {
		return nil
	}
	if !t.appeared {
		t.appeared = true
		t.presence = restingAt(1)
		if s.fades() {
			t.presence = restingAt(0)
			t.presence.moveTo(p.now, 1, p.animation())
		}
	}
	body := p.bodyNow(t, s)
	next := shownFrame{
		drawing: s.drawn, position: s.position, at: p.now,
		bounds:  image.Rectangle{Max: s.picture.Size}.Add(body.Min.Sub(s.picture.Body.Min)),
		opacity: uint8(math.Round(255 * t.presence.at(p.now))),
	}
	samePixels := s.presented && next.drawing == s.shown.drawing
	if samePixels {
		isSame := next.bounds == s.shown.bounds && next.opacity == s.shown.opacity
		// The last frame of an animation does not wait for the display, which may never ask again.
		if isSame || p.isSurfaceMoving(t, s) && !p.isStepDue(s) {
			return nil
		}
	}
	err := s.window.Present(display.Frame{
		Pixels: s.picture.Pixels, SamePixels: samePixels, Bounds: next.bounds, Opacity: next.opacity,
		KeepScreenOn: s.drawn.content.KeepScreenOn.Or(p.scene.Look.Config.KeepScreenOn),
	})
	if errors.Is(err, display.ErrBusy) || errors.Is(err, display.ErrNoOutput) {
		return nil // Changes brings another pass.
	}
	if err != nil {
		return err
	}
	s.presented = true
	s.shown = next
	p.lastFrame = p.now
	return nil
}

// bodyNow is where the body is at this moment, on its way in or to its place.
func (p *Presenter) bodyNow(t *toast, s *surface) image.Rectangle {
	var x, y float64
	if !t.leaving {
		entrance, absence := s.position.Entrance(), 1-t.presence.at(p.now)
		x = absence * float64(entrance.X)
		y = absence * float64(entrance.Y)
	}
	y += s.lift.at(p.now) - s.lift.to
	return s.position.Confine(s.place.Add(image.Pt(int(math.Round(x)), int(math.Round(y)))))
}
