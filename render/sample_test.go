package render

import (
	"bytes"
	"cmp"
	"image"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/value"
)

// sample is a short way to write a Spec.
type sample struct {
	Title, Text string
	Spans       []richtext.Span
	// Icon is given to every picture of the layout.
	Icon        *image.RGBA
	TintIcon    bool
	Style       theme.Style
	Progress    int
	HasProgress bool
	View        image.Image
	ViewSize    image.Point
	RTL         bool
	// Layout is a name or a description.
	Layout  string
	Options model.Options
}

func (c sample) spec(t testing.TB, m theme.Metrics, p theme.Palette) *Spec {
	t.Helper()
	content := &model.Content{Text: c.Text, Spans: c.Spans, Options: c.Options}
	content.Title = c.Title
	content.Progress = value.Optional[int]{Value: c.Progress, Set: c.HasProgress}
	choice, err := model.ParseLayout(value.Of(cmp.Or(c.Layout, layout.Default)))
	if err != nil {
		t.Fatal(err)
	}
	spec := &Spec{
		Content: content, Layout: cmp.Or(choice.Described, layout.Builtin(choice.Name)), Width: content.Width, Metrics: m, Palette: p,
		Symbol: c.Style, Level: float64(c.Progress), RTL: c.RTL, View: c.View, ViewSize: c.ViewSize,
	}
	for slot := range spec.Layout.Pictures {
		spec.Pictures[slot] = images.Icon{Pixels: c.Icon, Symbolic: c.TintIcon}
	}
	return spec
}

func screen(scale float64) Target {
	return Target{Scale: scale, Area: image.Pt(1280, 720), Translucent: true}
}

func newRenderer(t testing.TB) *Renderer { return New(Options{FontFiles: fonttest.All(t)}) }

func mustDraw(t testing.TB, r *Renderer, dst *Picture, c sample, m theme.Metrics, target Target) {
	t.Helper()
	if err := r.Draw(dst, c.spec(t, m, theme.Builtin(theme.Dark, c.Style)), target); err != nil {
		t.Fatal(err)
	}
}

func drawn(t testing.TB, r *Renderer, c sample, target Target) Picture {
	t.Helper()
	var picture Picture
	mustDraw(t, r, &picture, c, theme.DefaultMetrics(), target)
	return picture
}

func same(a, b Picture) bool {
	return a.Size == b.Size && a.Body == b.Body && bytes.Equal(a.Pixels.Pix, b.Pixels.Pix)
}
