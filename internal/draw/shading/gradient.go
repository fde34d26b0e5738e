// Package shading has the gradients and the ways to combine colours that SVG
// images and colour fonts share.
package shading

import (
	"math"
	"sort"

	"github.com/go-text/typesetting/font/opentype/tables"
)

// Shader gives the colour at a point.
type Shader func(x, y float64) Color

// Stop is a gradient's colour at an offset.
type Stop struct {
	Offset float64
	Color  Color
}

// Gradient is a line of colours, which its methods lay out in the plane.
type Gradient struct {
	// Stops are in order of offset.
	Stops  []Stop
	Extend tables.Extend
	// StraightAlpha means that the stops are not premultiplied until they have
	// been mixed, as in SVG. Fonts premultiply first.
	StraightAlpha bool
}

func (g Gradient) at(t float64) Color {
	if len(g.Stops) == 0 || math.IsNaN(t) {
		return Color{}
	}
	first, last := g.Stops[0].Offset, g.Stops[len(g.Stops)-1].Offset
	if span := last - first; span > 0 {
		switch turns := (t - first) / span; g.Extend {
		case tables.ExtendRepeat:
			t = first + span*(turns-math.Floor(turns))
		case tables.ExtendReflect:
			t = first + span*math.Abs(turns-2*math.Round(turns/2))
		}
	}
	next := sort.Search(len(g.Stops), func(i int) bool { return g.Stops[i].Offset > t })
	from := g.Stops[max(next-1, 0)]
	c := from.Color
	if next > 0 && next < len(g.Stops) {
		share := float32((t - from.Offset) / (g.Stops[next].Offset - from.Offset))
		c = Mix(c, 1-share, g.Stops[next].Color, share)
	}
	if g.StraightAlpha {
		return c.Premultiplied()
	}
	return c
}

// Linear runs from (x0, y0) to (x1, y1), with lines of one colour in the direction (dx, dy).
func (g Gradient) Linear(x0, y0, x1, y1, dx, dy float64) Shader {
	length := (x1-x0)*dy - (y1-y0)*dx
	return func(x, y float64) Color { return g.at(((x-x0)*dy - (y-y0)*dx) / length) }
}

// Radial colours a point by the last circle, of those between and beyond the
// two given, that passes through it.
func (g Gradient) Radial(x0, y0, radius0, x1, y1, radius1 float64) Shader {
	dx, dy, grow := x1-x0, y1-y0, radius1-radius0
	a := dx*dx + dy*dy - grow*grow
	return func(x, y float64) Color {
		x, y = x-x0, y-y0
		b, c := x*dx+y*dy+radius0*grow, x*x+y*y-radius0*radius0
		t0, t1 := c/(2*b), c/(2*b)
		if a != 0 {
			root := math.Sqrt(b*b - a*c)
			t0, t1 = (b+root)/a, (b-root)/a
		}
		for _, t := range [...]float64{max(t0, t1), min(t0, t1)} {
			if radius0+t*grow >= 0 {
				return g.at(t)
			}
		}
		return Color{}
	}
}

// Sweep goes round a centre between two angles, which are in half turns.
func (g Gradient) Sweep(centreX, centreY, from, to float64) Shader {
	return func(x, y float64) Color {
		halfTurns := math.Mod(math.Atan2(y-centreY, x-centreX)/math.Pi+2, 2)
		return g.at((halfTurns - from) / (to - from))
	}
}
