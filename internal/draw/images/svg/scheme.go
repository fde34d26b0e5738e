package svg

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/draw/theme"
)

// applyColorScheme sets the colours of the classes by which Breeze, Papirus and
// other themes for KDE follow the desktop. It returns the colour given to text.
// The classes for good and bad news keep their own green, orange and red.
func (d *document) applyColorScheme(palette theme.Palette) (text color.NRGBA) {
	if palette == (theme.Palette{}) {
		return color.NRGBA{}
	}
	// A symbol takes the accent, so a muted speaker with its red slash must too.
	// Where the accent is in use, text has to differ from it.
	text = palette.Accent
	if slices.ContainsFunc(d.all, func(n *node) bool { return n.schemeRole() == "Highlight" }) {
		text = palette.Foreground
	}
	text.A = 0xff
	for _, n := range d.all {
		switch n.schemeRole() {
		case "Text":
			n.setColor(text)
		case "Background":
			n.setColor(palette.Background)
		case "Highlight":
			n.setColor(palette.Accent)
		}
	}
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

func (n *node) setColor(c color.NRGBA) {
	n.attrs["color"] = fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}
