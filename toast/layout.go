package toast

import (
	"image/color"
	"strings"
)

// Layout is how a toast is arranged, like the layout that Android inflates for
// one: a built-in name, a name from the user's config, or a description in JSON.
// Package [github.com/toastd/toastd/toast/layout] builds descriptions.
type Layout string

// The built-in layouts.
const (
	// DefaultLayout is an icon beside the text, with a bar beneath.
	DefaultLayout Layout = "default"
	// MediaLayout shows the icon as a large, rounded cover.
	MediaLayout Layout = "media"
	// HUDLayout is a square with a big symbol over a bar.
	HUDLayout Layout = "hud"
	// VerticalLayout is an upright bar over a symbol.
	VerticalLayout Layout = "vertical"
)

// WithLayout sets the layout. The daemon checks it, so Show reports any fault.
func WithLayout(layout Layout) Option { return setString("layout", string(layout)) }

// WithField gives the layout plain text to show in place of {name}.
func WithField(name, text string) Option {
	return setString("field."+strings.ToLower(name), mend(text))
}

// WithWidth fixes the toast's width, in logical pixels.
func WithWidth(width int) Option { return set("width", int64(width), nil) }

// WithBarColor sets the colour of the bar. Nil is the style's.
func WithBarColor(c color.Color) Option { return setColor("bar-color", c) }

// WithFrameColor draws a line round the toast. Nil is the style's.
func WithFrameColor(c color.Color) Option { return setColor("frame-color", c) }

// WithPercentage says whether to write the level beside the bar.
func WithPercentage(shown bool) Option { return set("percentage", shown, nil) }

// SetLayout is [WithLayout].
func (t *Toast) SetLayout(layout Layout) { t.Set(WithLayout(layout)) }

// SetField is [WithField].
func (t *Toast) SetField(name, text string) { t.Set(WithField(name, text)) }
