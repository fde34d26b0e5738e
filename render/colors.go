package render

import (
	"image/color"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/theme"
)

// bodyPalette gives the palette the background of the layout's outermost
// element, unless the toast brings its own.
func (s *Spec) bodyPalette() theme.Palette {
	background := s.Layout.Root.Background
	if background.Role == layout.NoColor || s.Content.Background.Set {
		return s.Palette
	}
	return s.Palette.WithBackground(resolve(background, s.Palette))
}

func resolve(c layout.Color, p theme.Palette) color.NRGBA {
	switch c.Role {
	case layout.Foreground:
		return p.Foreground
	case layout.Background:
		return p.Background
	case layout.Accent:
		return p.Accent
	case layout.Muted:
		return p.Muted()
	case layout.Track:
		return p.Track()
	case layout.Success:
		return p.StyleColor(theme.Success)
	case layout.Warning:
		return p.StyleColor(theme.Warning)
	case layout.Error:
		return p.StyleColor(theme.Error)
	}
	return c.Value
}

// setColors colours a node, and changes what its children inherit.
func (t *tree) setColors(n *node, inherited *inheritance) {
	if n.Element != t.spec.Layout.Root {
		n.background = resolve(n.Background, t.palette)
	}
	// What is drawn on a background that hides the toast's must be legible on that.
	if n.background.A >= 0x80 {
		adapted := theme.Palette{Foreground: inherited.foreground, Accent: inherited.accent}.WithBackground(n.background)
		inherited.foreground = adapted.Foreground
		inherited.accent = adapted.Accent
	}
	// A style's symbol keeps the style's colour, which is part of what it says.
	isSymbol := n.Kind == layout.Picture && t.spec.Pictures[n.Slot].Pixels == nil
	if n.Color.Role != layout.NoColor && !isSymbol {
		inherited.foreground = resolve(n.Color, t.palette)
		inherited.accent = inherited.foreground
	}
	switch {
	case n.Kind == layout.Text:
		n.color = inherited.foreground
	case n.Kind == layout.Bar && n.Content.Is(layout.ProgressName):
		n.color = t.spec.Content.BarColor.Or(inherited.accent)
	default:
		n.color = inherited.accent
	}
}

// excessColor returns the colour of a bar past 100, which must differ from the
// colour of the rest.
func excessColor(fill color.NRGBA, p theme.Palette) color.NRGBA {
	preferred, other := p.StyleColor(theme.Warning), p.StyleColor(theme.Error)
	// On a light toast the colour of a warning is brown, which alerts nobody.
	if !theme.IsDark(p.Background) {
		preferred, other = other, preferred
	}
	if theme.Difference(fill, preferred) >= min(theme.ClearDifference, theme.Difference(fill, other)) {
		return preferred
	}
	return other
}
