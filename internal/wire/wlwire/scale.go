package wlwire

import (
	"image"
	"math"
)

// ScaleBetween works out an output's scale from its size in device pixels and
// in a client's units. Sizes are whole numbers, so their ratio is a little off,
// and it is rounded to a scale that Wayland can express.
func ScaleBetween(device, client image.Point) float64 {
	// Comparing the longer sides makes rotation irrelevant.
	ratio := float64(max(device.X, device.Y)) / float64(max(client.X, client.Y))
	return math.Round(ratio*ScaleDenominator) / ScaleDenominator
}
