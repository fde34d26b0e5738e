package theme

import "image/color"

// Desktop is the look that the desktop asks programs to follow. The config wins
// over it. A zero field means that the desktop does not say.
type Desktop struct {
	Scheme    Scheme
	IconTheme string
	// Font is in Pango's spelling, with its size: "Cantarell 11".
	Font string
	// TextScale enlarges text for accessibility.
	TextScale    float64
	Accent       color.NRGBA
	AnimationOff bool
}
