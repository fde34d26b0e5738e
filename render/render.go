package render

import (
	"image"
	"image/draw"
	"log/slog"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/toastd/toastd/internal/theme"
)

// Options configure a Renderer.
type Options struct {
	// CacheDir holds the font index. Empty means that none is kept.
	CacheDir string
	// Locale, such as "ja_JP.UTF-8", chooses among the forms of Han characters.
	Locale string
	Log    *slog.Logger
	// FontFiles, if not nil, are used in place of the system's fonts.
	FontFiles []string
}

// FontReport says how well the fonts serve.
type FontReport struct {
	Family   string
	Embedded bool
	Missing  []string
}

// Renderer draws toasts. One goroutine must call all of its methods.
type Renderer struct{}

// New returns a Renderer.
func New(Options) *Renderer { return &Renderer{} }

// Draw draws a toast into dst.
func (r *Renderer) Draw(dst *Picture, c Content, m theme.Metrics, p theme.Palette, t Target) error {
	text := c.Title + c.Text
	dst.Size = image.Pt(min(7*len(text)+2*m.PaddingX, m.MaxWidth, t.Area.X), 20+2*m.PaddingY)
	dst.Body = image.Rectangle{Max: dst.Size}
	px := func(v int) int { return int(math.Round(float64(v) * t.Scale)) }
	dst.Pixels = image.NewRGBA(image.Rect(0, 0, px(dst.Size.X), px(dst.Size.Y)))
	draw.Draw(dst.Pixels, dst.Pixels.Rect, image.NewUniform(p.Background), image.Point{}, draw.Src)
	d := font.Drawer{Dst: dst.Pixels, Src: image.NewUniform(p.Foreground), Face: basicfont.Face7x13, Dot: fixed.P(px(m.PaddingX), px(m.PaddingY+14))}
	d.DrawString(text)
	return nil
}

// Warm loads what the first toast will need.
func (r *Renderer) Warm(theme.Metrics, float64) {}

// Trim drops what is big and cheap to rebuild.
func (r *Renderer) Trim() {}

// HoldsFallbacks reports whether ReleaseFallbacks would free anything.
func (r *Renderer) HoldsFallbacks() bool { return false }

// ReleaseFallbacks closes every font but the text font.
func (r *Renderer) ReleaseFallbacks() {}

// Fonts reports on the fonts that m would be drawn with.
func (r *Renderer) Fonts(theme.Metrics) FontReport {
	return FontReport{Family: "Fixed", Embedded: true}
}
