package presenter

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"log/slog"
	"math"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/screen/placement"
	"github.com/toastd/toastd/render"
)

// drawing is everything that a picture depends on.
type drawing struct {
	content *model.Content
	look    Look
	screen  display.Screen
	// level is where the bar stands while it moves towards content.Progress.
	level float64
	// minWidth widens the toast's body to match its neighbours.
	minWidth int
}

func (p *Presenter) draw(s *surface, d drawing) (err error) {
	defer func() {
		// Fonts and images come from outside. One toast is not worth the daemon.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("drawing failed: %v", cause)
		}
	}()
	cfg, toast := d.look.Config, d.content
	metrics := cfg.MetricsOn(d.look.Desktop)
	request := toast.Placement.Over(cfg.Defaults.Placement)
	if !request.Direction.Set && p.RTL {
		request.Direction.Value = placement.RTL
	}
	place := request.In(d.screen.Area)
	target := render.Target{Scale: d.screen.Scale, Translucent: d.screen.Translucent, MinWidth: d.minWidth}
	target.Area, target.FillX, target.FillY = place.Room()
	palette, symbol, icon := cfg.Look(&toast.Options, d.look.Desktop)
	content := render.Content{
		Title: toast.Title, Text: toast.Text, Spans: toast.Spans, Style: symbol,
		Progress: min(int(math.Round(d.level)), 100), HasProgress: toast.Progress.Set, RTL: request.Direction.Value == placement.RTL,
	}
	if toast.View != nil {
		size := display.DeviceSize(toast.View.Size(), 1/toast.ViewScale.Or(1))
		content.ViewSize = image.Pt(max(size.X, 1), max(size.Y, 1))
		shown := image.Pt(min(content.ViewSize.X, target.Area.X), min(content.ViewSize.Y, target.Area.Y))
		if content.View, err = p.artwork.view(toast.View, display.DeviceSize(shown, target.Scale)); err != nil {
			return err
		}
	} else if icon != nil {
		side := int(math.Round(float64(metrics.IconSize) * target.Scale))
		loaded, err := p.artwork.icon(icon, cmp.Or(cfg.IconTheme, d.look.Desktop.IconTheme), side)
		if errors.Is(err, errLoading) || err != nil && model.IsBlank(toast.Text) && model.IsBlank(toast.Title) && !toast.Progress.Set {
			return err
		}
		if err != nil {
			p.warnOnce("showing toasts without their icon", icon.String(), slog.String("error", err.Error()))
		}
		content.Icon, content.TintIcon = loaded.Pixels, loaded.Symbolic
	}
	if err = p.Renderer.Draw(s.picture, content, metrics, palette, target); err == nil {
		s.drawn, s.placement, s.fresh = d, place, true
	}
	return err
}
