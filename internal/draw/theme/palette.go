package theme

import (
	"image/color"
	"math"
)

// minContrast is the WCAG ratio for body text.
const minContrast = 4.5

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Builtin returns the colours of a built-in style.
func Builtin(scheme Scheme, style Style) Palette {
	if scheme == Light {
		accents := [...]uint32{0x0b57d0, 0x0b57d0, 0x177d37, 0xab5c00, 0xc5221f}
		return Palette{rgb(0xfafafc), rgb(0x1b1b1f), rgb(accents[style])}
	}
	accents := [...]uint32{0xa8c7fa, 0xa8c7fa, 0x6dd58c, 0xffc857, 0xff8f87}
	return Palette{rgb(0x2b2d31), rgb(0xf2f2f5), rgb(accents[style])}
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
