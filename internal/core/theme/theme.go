// Package theme holds the measurements and colours of a toast.
package theme

import (
	"image/color"

	"github.com/toastd/toastd/internal/value"
)

// Metrics are the font and measurements of a toast, in logical pixels.
type Metrics struct {
	// Font is a family name, or several joined by commas.
	Font     string
	FontSize float64
	// SizeIfNamed is set when FontSize comes from a number at the end of Font. It
	// is the size to use if an installed family has that number in its name.
	SizeIfNamed        float64
	Radius             int
	PaddingX, PaddingY int
	IconSize, IconGap  int
	MaxWidth           int
	MaxLines           int
	Shadow             bool
}

// DefaultMetrics follows Android's toast.
func DefaultMetrics() Metrics {
	return Metrics{
		Font: "sans-serif", FontSize: 15, Radius: 24, PaddingX: 18, PaddingY: 12,
		IconSize: 24, IconGap: 10, MaxWidth: 420, MaxLines: 6, Shadow: true,
	}
}

// Palette colours a toast. Accent fills the progress bar and tints symbolic icons.
type Palette struct {
	Background, Foreground, Accent color.NRGBA
	Border                         Border
}

// DefaultBorderWidth is that of a border which has a colour and no width.
const DefaultBorderWidth = 2

// Border is the line round a toast, in logical pixels. With neither a colour
// nor a width it is a faint hairline.
type Border struct {
	Color color.NRGBA
	Width value.Optional[int]
	// Inset is the room that the content leaves for it, besides the padding.
	Inset int
}

// Scheme is dark or light.
type Scheme uint8

// The colour schemes.
const (
	Dark Scheme = iota
	Light
)

// Style is one of the built-in kinds of toast.
type Style uint8

// The built-in styles. All but Plain come with a symbol of their own.
const (
	Plain Style = iota
	Info
	Success
	Warning
	Error
	// Critical also colours the frame, as an icon may replace its symbol.
	Critical
)
