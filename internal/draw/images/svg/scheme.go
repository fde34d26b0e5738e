package svg

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/theme"
)

// applyColorScheme sets the colours of the classes by which Breeze, Papirus and
// other themes for KDE follow the desktop. It returns the colour given to text.
// The classes for good and bad news keep their own green, orange and red.
func (d *document) applyColorScheme(palette theme.Palette) (text color.NRGBA) {
	if palette == (theme.Palette{}) {
		return color.NRGBA{}
	}
	uses := func(role string) bool {
		return slices.ContainsFunc(d.all, func(n *node) bool { return n.schemeRole() == role })
	}
	// A symbol takes the accent, so a muted speaker with its red slash does too.
	colors := map[string]color.NRGBA{"Text": palette.Accent, "Highlight": palette.Accent, "Background": palette.Background}
	if uses("Text") && uses("Highlight") {
		// The two must stand apart, as a folder and its emblem. The icon's own
		// highlight is a middle tone, while the accent is close to the foreground.
		colors["Text"] = palette.Foreground
		delete(colors, "Highlight")
	}
	for _, n := range d.all {
		if c, ok := colors[n.schemeRole()]; ok {
			n.attrs["color"] = fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
		}
	}
	text = colors["Text"]
	text.A = 0xff
	return text
}

// schemeRole is "Text", "Background", "Highlight" or something else.
func (n *node) schemeRole() string {
	for class := range strings.FieldsSeq(n.attrs["class"]) {
		role, ok := strings.CutPrefix(class, "ColorScheme-")
		if !ok {
			continue
		}
		role = strings.TrimPrefix(strings.TrimPrefix(role, "View"), "Button")
		switch role {
		case "Accent", "Focus", "Hover":
			return "Highlight"
		case "HighlightedText":
			return "Background"
		}
		return role
	}
	return ""
}
