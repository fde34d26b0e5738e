package presenter

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"log/slog"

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
}

// draw replaces a surface's picture. It returns errLoading, and leaves the
// picture as it is, while any of the toast's images is on its way.
func (p *Presenter) draw(s *surface, d drawing) (err error) {
	defer func() {
		// Fonts and images come from outside. One toast is not worth the daemon.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("drawing failed: %v", cause)
		}
	}()
	request := d.content.Placement.Over(d.look.Config.Defaults.Placement)
	if !request.Direction.Set && p.RTL {
		request.Direction.Value = placement.RTL
	}
	place := position.Of(request, d.screen.Area)
	place.Gap = d.look.Config.Gap
	target := render.Target{Scale: d.screen.Scale, Translucent: d.screen.Translucent, MinWidth: d.minWidth, Column: d.column, AlignStart: place.AtSide()}
	target.Area, target.FillX, target.FillY = place.Room()
	if d.content.View != nil {
		err = p.drawView(s.picture, d, target)
	} else {
		err = p.drawLayout(s.picture, d, request.Direction.Value == placement.RTL, target)
	}
	if err != nil {
		return err
	}
	s.drawn = d
	s.position = place
	return nil
}

func (p *Presenter) drawView(dst *render.Picture, d drawing, target render.Target) error {
	view := images.SourceOf(d.content.View)
	size := display.DeviceSize(view.Size(), 1/d.content.ViewScale.Or(1))
	size = image.Pt(max(size.X, 1), max(size.Y, 1))
	shown := image.Pt(min(size.X, target.Area.X), min(size.Y, target.Area.Y))
	pixels, err := p.loadView(view, d.look, display.DeviceSize(shown, target.Scale))
	if err != nil {
		return err
	}
	return p.Renderer.Draw(dst, &render.Spec{View: pixels, ViewSize: size}, target)
}

func (p *Presenter) drawLayout(dst *render.Picture, d drawing, rtl bool, target render.Target) error {
	cfg := d.look.Config
	palette, symbol, icon := cfg.Look(&d.content.Options, d.look.Desktop)
	chosen, width := cfg.Layout(d.content)
	spec := render.Spec{
		Content: d.content, Layout: chosen, Width: width, Level: d.level, RTL: rtl,
		Metrics: cfg.MetricsOn(d.look.Desktop), Palette: palette, Symbol: symbol,
	}
	if p.loadPictures(&spec, images.SourceOf(icon), d.look, target) {
		return errLoading
	}
	err := p.Renderer.Draw(dst, &spec, target)
	if !errors.Is(err, render.ErrNothingToDraw) {
		return err
	}
	// The layout had only pictures to show, and they failed. The default layout
	// shows any words that the toast has, and a symbol marks where its icon was.
	spec.Layout = layout.Builtin(layout.Default)
	spec.Pictures = [layout.MaxPictures]images.Icon{}
	spec.Symbol = cmp.Or(symbol, theme.Info)
	return p.Renderer.Draw(dst, &spec, target)
}

// loadPictures asks for all of a layout's pictures at once, so that they load
// together. One that fails is logged and left out.
func (p *Presenter) loadPictures(spec *render.Spec, icon *images.Source, look scene.Look, target render.Target) (loading bool) {
	values := spec.Content.Values(icon != nil)
	for _, picture := range spec.Layout.Pictures {
		source := icon
		if !picture.Content.Is(layout.IconName) {
			source = p.themeIcon(picture.Content.Expand(&values))
		}
		if source == nil {
			continue
		}
		loaded, err := p.loadIcon(source, look, spec.SlotOf(picture, target))
		spec.Pictures[picture.Slot] = loaded
		loading = loading || errors.Is(err, errLoading)
	}
	return loading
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
	s := surface{picture: &render.Picture{}}
	for {
		err := p.draw(&s, drawing{content: content, look: look, screen: screen, level: float64(content.Progress.Value)})
		if !errors.Is(err, errLoading) {
			return s.picture, err
		}
		<-p.wake
	}
}
