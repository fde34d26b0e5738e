package wayland

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// fitToPixelGrid returns bounds for a surface at which the compositor copies
// its pixels to the screen as they are.
//
// wlroots, as of sway 1.10, rounds each edge of a surface to a device pixel, and
// stretches the buffer to fit. At a fractional scale the result can be a pixel
// wider or narrower than the buffer, which blurs all of it. So the bounds grow, to
// the right and down, to a whole number of device pixels. Then both edges round
// the same way, except sometimes when they fall exactly halfway between two pixels,
// and in that case the bounds also move by a logical pixel or two.
//
// reserved is how much of the output's width and height the panels take.
func fitToPixelGrid(bounds image.Rectangle, scale float64, reserved image.Point) image.Rectangle {
	left, right := fitSpan(bounds.Min.X, bounds.Dx(), scale, reserved.X)
	top, bottom := fitSpan(bounds.Min.Y, bounds.Dy(), scale, reserved.Y)
	return image.Rect(left, top, right, bottom)
}

func fitSpan(start, length int, scale float64, reserved int) (from, to int) {
	const maxShift = 2
	numerator := int(math.Round(scale * wlwire.ScaleDenominator))
	for length*numerator%wlwire.ScaleDenominator != 0 {
		length++
	}
	deviceLength := length * numerator / wlwire.ScaleDenominator
	isExactAt := func(at int) bool { return roundEdge(at+length, scale)-roundEdge(at, scale) == deviceLength }
	for at := start; at <= start+maxShift; at++ {
		// A client is not told whether the panels come before the work area or after it.
		if isExactAt(at) && isExactAt(at+reserved) {
			return at, at + length
		}
	}
	// No place suits both cases, as when a shadow reaches across a thin panel and off the output.
	return start, start + length
}

// roundEdge converts to device pixels in single precision, as wlroots does.
func roundEdge(logical int, scale float64) int {
	return int(math.Round(float64(float32(logical) * float32(scale))))
}
