package richtext

import (
	"image/color"
	"math"
	"slices"

	"github.com/toastd/toastd/internal/value"
)

// The least contrast with the surface, as WCAG measures it. A grey may be faint,
// because that is how a script draws the empty half of a bar.
const (
	greyContrast   = 1.5
	colourContrast = 3
)

// OnSurface returns the spans as they are to be drawn on a toast whose text and
// surface have these colours. The argument is not changed.
//
// Scripts choose their colours for the dark notifications of dunst and mako. On
// a light surface a grey is therefore mirrored, so that dim stays dim, and any
// colour that would be lost on the surface is moved until it can be seen.
func OnSurface(spans []Span, text, surface color.NRGBA) []Span {
	if !slices.ContainsFunc(spans, Span.hasColour) {
		return spans
	}
	adapted := slices.Clone(spans)
	for i, span := range adapted {
		if span.hasColour() {
			ink := span.inkOn(text, surface)
			ink.A = uint8(int(ink.A) * int(255-span.Transparency) / 255)
			adapted[i].Foreground = value.Some(ink)
			adapted[i].Transparency = 0
		}
	}
	return adapted
}

func (s Span) hasColour() bool { return s.Foreground.Set || s.Background.Set || s.Transparency > 0 }

func (s Span) inkOn(text, surface color.NRGBA) color.NRGBA {
	ink := s.Foreground.Or(text)
	if background := s.Background.Value; background.A >= 0x80 {
		if s.Foreground.Set {
			return ink // The sender chose both.
		}
		return withContrast(ink, background, colourContrast)
	}
	switch {
	case !s.Foreground.Set:
		return ink
	case !isGrey(ink):
		return withContrast(ink, surface, colourContrast)
	case isLight(surface) && !isBlack(ink):
		ink = color.NRGBA{R: 255 - ink.R, G: 255 - ink.G, B: 255 - ink.B, A: ink.A}
	}
	return withContrast(ink, surface, greyContrast)
}

// isGrey allows the slight tint that the greys of colour schemes have.
func isGrey(c color.NRGBA) bool { return max(c.R, c.G, c.B)-min(c.R, c.G, c.B) <= 0x28 }

// isBlack finds text that was written for a light surface after all.
func isBlack(c color.NRGBA) bool { return max(c.R, c.G, c.B) < 0x18 }

// isLight reports whether black stands out on a colour more than white does.
func isLight(c color.NRGBA) bool { return luminance(c) > 0.18 }

// withContrast darkens or lightens ink until it stands out from the surface.
func withContrast(ink, surface color.NRGBA, least float64) color.NRGBA {
	const steps = 32
	extreme := 255
	if isLight(surface) {
		extreme = 0
	}
	moved := ink
	for step := 1; step <= steps && contrast(moved, surface) < least; step++ {
		move := func(channel uint8) uint8 { return uint8(int(channel) + (extreme-int(channel))*step/steps) }
		moved = color.NRGBA{R: move(ink.R), G: move(ink.G), B: move(ink.B), A: ink.A}
	}
	return moved
}

func contrast(a, b color.NRGBA) float64 {
	ratio := (luminance(a) + 0.05) / (luminance(b) + 0.05)
	return max(ratio, 1/ratio)
}

func luminance(c color.NRGBA) float64 {
	linear := func(channel uint8) float64 { return math.Pow(float64(channel)/255, 2.2) }
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}
