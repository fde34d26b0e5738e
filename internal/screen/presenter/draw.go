package presenter

import (
	"cmp"
	"errors"
	"image"
	"log/slog"
	"time"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/placement"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/screen/position"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/render"
)

// pictureTimeout is how long a toast waits for its pictures before it shows without
// them. That is enough for an icon, and in a message for a photograph.
func pictureTimeout(content *model.Content) time.Duration {
	if content.Lane.Value == model.Status {
		return 50 * time.Millisecond
	}
	return 300 * time.Millisecond
}

// drawing is everything that a picture depends on.
type drawing struct {
	content *model.Content
	look    scene.Look
	screen  display.Screen
	// level is where the bar stands while it moves towards content.Progress.
	level float64
	// minWidth keeps the toast's body from shrinking, and column lines it up with its neighbours.
	minWidth int
	column   render.Column
	// epoch is the Presenter's, and missing counts the pictures that have not come yet.
	epoch   uint64
	missing int
}

// A plan is a drawing with all that was chosen and loaded for it.
type plan struct {
	drawing
	position position.Position
	spec     render.Spec
	target   render.Target
	// artwork has the job for each slot's picture, or nil.
	artwork [layout.MaxPictures]*artJob
	// waitsUntil is when the toast stops waiting for those that are missing.
	waitsUntil time.Time
}

// plan asks for a drawing's images. It returns errLoading while a view is on its way.
func (p *Presenter) plan(d drawing) (plan, error) {
	request := d.content.Placement.Over(d.look.Config.Defaults.Placement)
	if !request.Direction.Set && p.RTL {
		request.Direction.Value = placement.RTL
	}
	next := plan{drawing: d, position: position.Of(request, d.screen.Area)}
	next.position.Gap = d.look.Config.Gap
	next.target = render.Target{
		Scale: d.screen.Scale, Translucent: d.screen.Translucent, MinWidth: d.minWidth, Column: d.column, AlignStart: next.position.AtSide(),
	}
	next.target.Area, next.target.FillX, next.target.FillY = next.position.Room()
	if d.content.View != nil {
		err := p.planView(&next)
		return next, err
	}
	cfg := d.look.Config
	palette, symbol, icon := cfg.Look(&d.content.Options, d.look.Desktop)
	chosen, width := cfg.Layout(d.content)
	next.spec = render.Spec{
		Content: d.content, Layout: chosen, Width: width, Level: d.level, RTL: request.Direction.Value == placement.RTL,
		Metrics: cfg.MetricsOn(d.look.Desktop), Palette: palette, Symbol: symbol,
	}
	if err := next.spec.CheckPictures(next.target); err != nil {
		return next, err
	}
	p.planPictures(&next, images.SourceOf(icon))
	return next, nil
}

func (p *Presenter) planView(next *plan) error {
	view := images.SourceOf(next.content.View)
	size := display.DeviceSize(view.Size(), 1/next.content.ViewScale.Or(1))
	size = image.Pt(max(size.X, 1), max(size.Y, 1))
	shown := image.Pt(min(size.X, next.target.Area.X), min(size.Y, next.target.Area.Y))
	job := p.artwork.ask(view, next.look, images.Slot{Box: display.DeviceSize(shown, next.target.Scale)}, true)
	p.artwork.decode(appLaneOf(next.content), job)
	loaded, ready := p.outcome(job)
	if !ready {
		return errLoading
	}
	next.spec = render.Spec{View: loaded.Pixels, ViewSize: size}
	return job.err
}

// planPictures asks for all of a layout's pictures at once, so that one task
// loads them. One that has failed, or has not come yet, is left out.
func (p *Presenter) planPictures(next *plan, icon *images.Source) {
	spec := &next.spec
	values := spec.Content.Values(icon != nil)
	next.missing = 0
	for _, picture := range spec.Layout.Pictures {
		source := icon
		if !picture.Content.Is(layout.IconName) {
			source = p.themeIcon(picture.Content.Expand(&values))
		}
		if source == nil {
			continue
		}
		next.artwork[picture.Slot] = p.artwork.ask(source, next.look, spec.SlotOf(picture, next.target), false)
	}
	p.artwork.decode(appLaneOf(next.content), next.artwork[:]...)
	for slot, job := range next.artwork {
		if job == nil {
			continue
		}
		loaded, ready := p.outcome(job)
		spec.Pictures[slot] = loaded
		if !ready {
			next.missing++
			if until := job.asked.Add(pictureTimeout(next.content)); until.After(next.waitsUntil) {
				next.waitsUntil = until
			}
			// One that is only being decoded is sure to come, so the text should not have to move for it.
			spec.Reserved[slot] = job.source.HasPixels()
		}
	}
}

func (next plan) paint(renderer *render.Renderer, dst *render.Picture) error {
	spec := next.spec
	err := renderer.Draw(dst, &spec, next.target)
	if !errors.Is(err, render.ErrNothingToDraw) {
		return err
	}
	// The layout had only pictures to show, and they failed. The default layout
	// shows any words that the toast has, and a symbol marks where its icon was.
	spec.Layout = layout.Builtin(layout.Default)
	spec.Pictures = [layout.MaxPictures]images.Icon{}
	spec.Symbol = cmp.Or(spec.Symbol, theme.Info)
	return renderer.Draw(dst, &spec, next.target)
}

// themeIcon returns the icon that a layout or a field names, or nil. A field is
// plain text, so it cannot make the daemon open a file.
func (p *Presenter) themeIcon(name string) *images.Source {
	switch {
	case name == "":
		return nil
	case model.IsPath(name) || len(name) > model.MaxName:
		p.warnOnce("showing toasts without a picture", value.Shorten(name, model.MaxName), slog.String("error", "a field can only name a theme icon"))
		return nil
	}
	return images.Named(name)
}

// DrawAlone draws one toast with no display, and waits for its images. It is
// for a Presenter that does not Run.
func (p *Presenter) DrawAlone(content *model.Content, look scene.Look, screen display.Screen) (*render.Picture, error) {
	for {
		next, err := p.plan(drawing{content: content, look: look, screen: screen, level: float64(content.Progress.Value)})
		if errors.Is(err, errLoading) || next.missing > 0 {
			<-p.wake
			continue
		}
		if err != nil {
			return nil, err
		}
		job := p.renderers.draw(next, &render.Picture{})
		<-job.done
		return job.picture, job.err
	}
}
