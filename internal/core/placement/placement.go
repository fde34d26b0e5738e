// Package placement says where a toast asks to go, by Android's gravity, offsets
// and margins. Package position works that out for a screen.
package placement

import "github.com/toastd/toastd/internal/value"

// Direction is the reading direction that resolves Start and End.
type Direction uint8

// The directions.
const (
	LTR Direction = iota
	RTL
)

// Directions names the directions.
var Directions = value.Keywords[Direction]{"ltr", "rtl"}

// Options are a placement as a caller or the config gives it.
type Options struct {
	Gravity                          value.Optional[Gravity]
	X, Y                             value.Optional[int]
	HorizontalMargin, VerticalMargin value.Optional[float64]
	Direction                        value.Optional[Direction]
}

// Over fills what the options leave out from defaults. Default offsets and
// margins belong to the default gravity, so another gravity does not take them.
func (r Options) Over(defaults Options) Options {
	r.Direction = r.Direction.Over(defaults.Direction)
	if r.Gravity.Set && r.Gravity.Value != defaults.Gravity.Or(Bottom) {
		return r
	}
	return Options{
		Gravity: r.Gravity.Over(defaults.Gravity), Direction: r.Direction,
		X: r.X.Over(defaults.X), Y: r.Y.Over(defaults.Y),
		HorizontalMargin: r.HorizontalMargin.Over(defaults.HorizontalMargin),
		VerticalMargin:   r.VerticalMargin.Over(defaults.VerticalMargin),
	}
}
