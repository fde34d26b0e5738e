package render

import (
	"errors"
	"fmt"
	"image"
	"log/slog"
	"math"
	"os"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/raster"
)

const (
	// maxPixels bounds a picture: 256 MiB, which is more than two 8K screens.
	maxPixels = 1 << 26
	// maxPainted bounds the pixels that a layout's elements cover, and with them the
	// time to paint it. It lets each element cover a screen of 1920 by 1080.
	maxPainted = layout.MaxElements * 1920 * 1080
	// maxPicturePixels is the same for its pictures, which take 64 MiB at that.
	maxPicturePixels = layout.MaxPictures * 1920 * 1080
	// maxTextSize bounds the em, in device pixels, and with it the cost of a glyph.
	maxTextSize = 1024
)

// ErrNothingToDraw means that no element of the layout has anything to show.
var ErrNothingToDraw = errors.New("the layout has nothing to show")

// Options configure a Renderer.
type Options struct {
	// CacheDir holds the font index. Empty means that none is kept.
	CacheDir string
	// Locale, such as "ja_JP.UTF-8", chooses among the forms of Han characters.
	Locale string
	Log    *slog.Logger
	// Getenv finds the font configuration. It defaults to os.Getenv.
	Getenv func(string) string
	// FontFiles, if not nil, are used in place of the system's fonts.
	FontFiles []string
}

// Renderer draws toasts. One goroutine must call all of its methods.
type Renderer struct {
	fonts   *fonts.Library
	tree    tree
	frames  recent[frameKey, *image.RGBA]
	painter painter
}

// New returns a Renderer. It reads no font until one is needed.
func New(options Options) *Renderer {
	if options.Log == nil {
		options.Log = slog.New(slog.DiscardHandler)
	}
	if options.Getenv == nil {
		options.Getenv = os.Getenv
	}
	return &Renderer{fonts: fonts.New(fonts.Options{
		CacheDir: options.CacheDir, Locale: options.Locale, Files: options.FontFiles, Getenv: options.Getenv, Log: options.Log,
	})}
}

// Sibling returns a Renderer with the same text font, for another goroutine.
// Unlike the other methods, any goroutine may call it.
func (r *Renderer) Sibling() *Renderer { return &Renderer{fonts: r.fonts.Sibling()} }

// scale is the number of device pixels to a logical pixel.
type scale float64

func (s scale) device(logical int) int { return int(math.Round(float64(logical) * float64(s))) }

func (s scale) point(p image.Point) image.Point { return image.Pt(s.device(p.X), s.device(p.Y)) }

// logical returns the least logical length that holds a device length.
func (s scale) logical(device int) int { return int(math.Ceil(float64(device)/float64(s) - 1e-9)) }

// fontSize settles what only the installed fonts can: whether a number at the
// end of the font's description is a size, or a part of its name.
func (r *Renderer) fontSize(m theme.Metrics) float64 {
	if m.SizeIfNamed > 0 && r.fonts.NumberIsInName(m.Font) {
		return m.SizeIfNamed
	}
	return m.FontSize
}

// Draw draws a toast into dst. After an error dst is as it was. Drawing the same
// toast at another level only paints it again, as nothing has to be measured.
func (r *Renderer) Draw(dst *Picture, spec *Spec, t Target) error {
	spec.Metrics.FontSize = r.fontSize(spec.Metrics)
	m := spec.Metrics
	switch size := m.FontSize * t.Scale; {
	case !(t.Scale > 0) || t.Area.X <= 0 || t.Area.Y <= 0:
		return fmt.Errorf("no room for a toast in %d by %d pixels at scale %g", t.Area.X, t.Area.Y, t.Scale)
	case spec.View != nil:
		return drawView(dst, spec, t)
	case !(size >= 1 && size <= maxTextSize):
		return fmt.Errorf("font size %g at scale %g is not from 1 to %d pixels", m.FontSize, t.Scale, maxTextSize)
	}
	if !r.tree.holds(spec, t) {
		// A font may turn out damaged half way. Each is given up once, so this ends.
		for faults := -1; faults != r.fonts.Faults(); {
			faults = r.fonts.Faults()
			r.fonts.Select(m.Font)
			r.tree.layOut(r.fonts, spec, t)
		}
	}
	if r.tree.root == nil {
		return ErrNothingToDraw
	}
	if painted := r.tree.paintedPixels(); painted > maxPainted {
		return fmt.Errorf("its layout is too costly to draw: the elements cover %d pixels in all, and the limit is %d", painted, maxPainted)
	}

	s := scale(t.Scale)
	shadow := m.Shadow && t.Translucent
	body := image.Rectangle{Max: r.tree.size}
	size := body.Max
	if shadow {
		body = body.Add(shadowBefore)
		size = body.Max.Add(shadowAfter)
	}
	if err := dst.resize(size, body, s); err != nil {
		return err
	}
	dst.Stretches, dst.Widths = r.tree.stretches, r.tree.widths
	inner := image.Rectangle{Min: s.point(body.Min), Max: s.point(body.Max)}
	radius := s.device(spec.Layout.Root.Radius.Or(layout.Radius{Size: m.Radius}).Pixels(m.Radius))
	r.drawFrame(dst.Pixels, inner, frameStyle{
		scale: s, radius: radius, background: r.tree.palette.Background, border: r.tree.palette.Border, shadow: shadow, hard: !t.Translucent,
	})
	// Content is clipped to the body, in coordinates that start at its corner.
	canvas := image.RGBA{Pix: dst.Pixels.Pix[dst.Pixels.PixOffset(inner.Min.X, inner.Min.Y):], Stride: dst.Pixels.Stride, Rect: inner.Sub(inner.Min)}
	r.painter.paintTree(canvas, &r.tree, radius, spec.Level)
	// Content that strays into a corner must not soften a hard edge.
	if !t.Translucent {
		raster.Harden(dst.Pixels)
	}
	return nil
}

func (p *Picture) resize(size image.Point, body image.Rectangle, s scale) error {
	if float64(size.X)*float64(size.Y)*float64(s*s) > maxPixels {
		return fmt.Errorf("a toast of %d by %d pixels at scale %g is too large to draw", size.X, size.Y, s)
	}
	device := s.point(size)
	if device.X <= 0 || device.Y <= 0 {
		return fmt.Errorf("a toast of %d by %d pixels at scale %g is too small to draw", size.X, size.Y, s)
	}
	if p.Pixels == nil {
		p.Pixels = &image.RGBA{}
	}
	pix := p.Pixels.Pix
	length := 4 * device.X * device.Y
	// One screen-filling toast must not pin its memory for all the small ones after it.
	if cap(pix) < length || cap(pix) > max(8*length, 1<<20) {
		pix = make([]byte, length, length+length/4)
	}
	*p.Pixels = image.RGBA{Pix: pix[:length], Stride: 4 * device.X, Rect: image.Rectangle{Max: device}}
	p.Size = size
	p.Body = body
	p.Stretches, p.Widths = false, Widths{}
	return nil
}

// Warm loads what the first toast will need: the text font, its common glyphs
// and the frame of a one-line toast.
func (r *Renderer) Warm(m theme.Metrics, scale float64) {
	const common = "The quick brown fox jumps over the lazy dog: 0123456789%, ABCDEFGHIJKLMNOPQRSTUVWXYZ."
	target := Target{Scale: scale, Area: image.Pt(1024, 768), Translucent: true}
	var picture Picture
	for _, c := range []*model.Content{{Text: common, Options: model.Options{Title: "Notice"}}, {Text: "Backup finished"}} {
		spec := Spec{Content: c, Layout: layout.Builtin(layout.Default), Metrics: m, Palette: theme.Builtin(theme.Dark, theme.Plain)}
		// Whatever fails here fails again, and is reported, for a real toast.
		_ = r.Draw(&picture, &spec, target)
	}
}

// Trim drops what is big and cheap to rebuild. What a short toast needs stays,
// as faulting it back in would take longer than drawing does.
func (r *Renderer) Trim() {
	r.tree.trim()
	r.painter.trim()
	r.fonts.Trim()
}

// HoldsFallbacks reports whether ReleaseFallbacks would free anything.
func (r *Renderer) HoldsFallbacks() bool { return r.fonts.HoldsFallbacks() }

// ReleaseFallbacks closes every font but the text font.
func (r *Renderer) ReleaseFallbacks() {
	r.fonts.ReleaseFallbacks()
	// The tree's texts refer to the fonts of the last toast.
	r.tree = tree{}
}
