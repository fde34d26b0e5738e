package render

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/core/theme"
)

// Shapes are drawn from their signed distance, negative inside, which gives
// smooth edges at any scale.

// coverage is the share of a pixel inside an edge at some distance from its centre.
func coverage(distance float64) float64 { return max(0, min(0.5-distance, 1)) }

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

type roundRect struct{ centreX, centreY, halfWidth, halfHeight, radius float64 }

func newRoundRect(r image.Rectangle, radius float64) roundRect {
	w, h := float64(r.Dx())/2, float64(r.Dy())/2
	return roundRect{float64(r.Min.X) + w, float64(r.Min.Y) + h, w, h, min(radius, w, h)}
}

func (r roundRect) distance(x, y float64) float64 {
	dx := math.Abs(x-r.centreX) - r.halfWidth + r.radius
	dy := math.Abs(y-r.centreY) - r.halfHeight + r.radius
	if dx > 0 && dy > 0 {
		return length(dx, dy) - r.radius
	}
	return max(dx, dy) - r.radius
}

// stroke is a line with round ends.
type stroke struct{ x0, y0, x1, y1, radius float64 }

func (s stroke) distance(x, y float64) float64 {
	x, y = x-s.x0, y-s.y0
	dx, dy := s.x1-s.x0, s.y1-s.y0
	var along float64
	if dx != 0 || dy != 0 {
		along = max(0, min((x*dx+y*dy)/(dx*dx+dy*dy), 1))
	}
	return length(x-along*dx, y-along*dy) - s.radius
}

// symbolGrid is the side of the square that symbols are designed on.
const symbolGrid = 24

var (
	disc = stroke{12, 12, 12, 12, 11}
	// triangle runs clockwise.
	triangle = [...]stroke{{12, 4, 21.2, 19.6, 2.4}, {21.2, 19.6, 2.8, 19.6, 2.4}, {2.8, 19.6, 12, 4, 2.4}}
	// marks are cut out of the disc, or for a warning out of the triangle.
	marks = map[theme.Style][]stroke{
		theme.Info:     {{12, 7.4, 12, 7.4, 1.4}, {12, 11.6, 12, 17, 1.1}},
		theme.Success:  {{7.2, 12.4, 10.5, 15.7, 1.1}, {10.5, 15.7, 16.9, 8.9, 1.1}},
		theme.Warning:  {{12, 9, 12, 13.9, 1.1}, {12, 17.7, 12, 17.7, 1.35}},
		theme.Error:    {{8.3, 8.3, 15.7, 15.7, 1.1}, {15.7, 8.3, 8.3, 15.7, 1.1}},
		theme.Critical: {{12, 6.8, 12, 12.6, 1.25}, {12, 16.8, 12, 16.8, 1.5}},
	}
)

func triangleDistance(x, y float64) float64 {
	nearest, inside := math.Inf(1), true
	for _, side := range triangle {
		nearest = min(nearest, side.distance(x, y))
		inside = inside && (side.x1-side.x0)*(y-side.y0) >= (side.y1-side.y0)*(x-side.x0)
	}
	if inside {
		return -nearest - 2*triangle[0].radius
	}
	return nearest
}

// maskKey names a style's symbol. That of Plain is a disc that fills the mask.
type maskKey struct {
	style theme.Style
	side  int
}

func drawMask(k maskKey) *image.Alpha {
	mask := image.NewAlpha(image.Rect(0, 0, k.side, k.side))
	unit := float64(k.side) / symbolGrid
	for i := range mask.Pix {
		x, y := (float64(i%k.side)+0.5)/unit, (float64(i/k.side)+0.5)/unit
		distance := disc.distance(x, y)
		switch k.style {
		case theme.Plain:
			distance += disc.radius - symbolGrid/2
		case theme.Warning:
			distance = triangleDistance(x, y)
		}
		for _, mark := range marks[k.style] {
			distance = max(distance, -mark.distance(x, y))
		}
		mask.Pix[i] = uint8(255*coverage(distance*unit) + 0.5)
	}
	return mask
}
