package theme

import (
	"image/color"
	"math"
	"sort"
)

// minContrast is the WCAG ratio for body text.
const minContrast = 4.5

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// accents holds each style's colour, on a dark background and on a light one.
var accents = [...][2]uint32{
	Plain:    {0xa8c7fa, 0x0b57d0},
	Info:     {0xa8c7fa, 0x0b57d0},
	Success:  {0x6dd58c, 0x177d37},
	Warning:  {0xffc857, 0xab5c00},
	Error:    {0xff8f87, 0xc5221f},
	Critical: {0xff8f87, 0xc5221f},
}

// Builtin returns the colours of a built-in style.
func Builtin(scheme Scheme, style Style) Palette {
	p := Palette{Background: rgb(0x2b2d31), Foreground: rgb(0xf2f2f5), Accent: rgb(accents[style][scheme])}
	if scheme == Light {
		p.Background = rgb(0xfafafc)
		p.Foreground = rgb(0x1b1b1f)
	}
	if style == Critical {
		p.Background = rgb([...]uint32{Dark: 0x43201f, Light: 0xfff0ee}[scheme])
		p.Border.Color = rgb([...]uint32{Dark: 0xf2554b, Light: 0xd93025}[scheme])
	}
	return p
}

// StyleColor returns the colour of a style's symbol, as it can be read on this background.
func (p Palette) StyleColor(style Style) color.NRGBA {
	scheme := Light
	if IsDark(p.Background) {
		scheme = Dark
	}
	return Legible(rgb(accents[style][scheme]), p.Background)
}

// Muted returns the colour of secondary text.
func (p Palette) Muted() color.NRGBA {
	const shareOfBackground = 0.28
	return Legible(mix(p.Foreground, p.Background, shareOfBackground), p.Background)
}

// Track returns the colour of the empty part of a bar.
func (p Palette) Track() color.NRGBA {
	const opacity = 0.2
	track := p.Foreground
	track.A = uint8(float64(track.A) * opacity)
	return track
}

// Legible lightens or darkens c just enough to be read on background.
func Legible(c, background color.NRGBA) color.NRGBA {
	if Contrast(c, background) >= minContrast {
		return c
	}
	extreme := rgb(0)
	if IsDark(background) {
		extreme = rgb(0xffffff)
	}
	const steps = 32
	step := sort.Search(steps, func(step int) bool {
		return Contrast(mix(c, extreme, float64(step)/steps), background) >= minContrast
	})
	return mix(c, extreme, float64(step)/steps)
}

// mix moves c a share of the way to other, and keeps its alpha.
func mix(c, other color.NRGBA, share float64) color.NRGBA {
	channel := func(from, to uint8) uint8 { return uint8(float64(from)*(1-share) + float64(to)*share + 0.5) }
	return color.NRGBA{channel(c.R, other.R), channel(c.G, other.G), channel(c.B, other.B), c.A}
}

// WithBackground changes the background, and with it any colour that could no
// longer be read.
func (p Palette) WithBackground(background color.NRGBA) Palette {
	p.Background = background
	if Contrast(p.Foreground, background) < minContrast {
		p.Foreground = rgb(0xffffff)
		if !IsDark(background) {
			p.Foreground = rgb(0)
		}
	}
	if Contrast(p.Accent, background) < minContrast {
		p.Accent = p.Foreground
	}
	return p
}

// Difference says how far apart two colours are, from 0 to 765.
func Difference(a, b color.NRGBA) int {
	channel := func(x, y uint8) int { return int(max(x, y) - min(x, y)) }
	return channel(a.R, b.R) + channel(a.G, b.G) + channel(a.B, b.B)
}

// ClearDifference is the Difference of colours that nobody would confuse.
const ClearDifference = 120

// IsDark reports whether white stands out from c more than black does.
func IsDark(c color.NRGBA) bool { return Contrast(rgb(0xffffff), c) >= Contrast(rgb(0), c) }

// Contrast is the WCAG contrast ratio of two colours, ignoring their alpha.
func Contrast(a, b color.NRGBA) float64 {
	x, y := luminance(a), luminance(b)
	return (max(x, y) + 0.05) / (min(x, y) + 0.05)
}

func luminance(c color.NRGBA) float64 {
	linear := func(channel uint8) float64 {
		v := float64(channel) / 255
		if v <= 0.04045 {
			return v / 12.92
		}
		return math.Pow((v+0.055)/1.055, 2.4)
	}
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}
