package render

import (
	"image"
	"image/color"
	"math"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// The room for the shadow at the top left and the bottom right, in logical pixels.
var shadowBefore, shadowAfter = image.Pt(16, 12), image.Pt(16, 20)

// shadows are a wide one that lifts the toast and a tight one that defines its
// edge. Each fades out over twice its blur, in logical pixels.
var shadows = [...]struct{ drop, blur, opacity float64 }{{4, 15, 0.24}, {1, 3, 0.16}}

const maxShadowDrop = 4

// The opacity of the hairline that parts a toast from a window of its own colour.
const lightRim, darkRim = 0.11, 0.13

type frameStyle struct {
	scale      scale
	radius     int
	background color.NRGBA
	border     theme.Border
	shadow     bool
	// hard makes each pixel opaque or fully clear.
	hard bool
}

// frameKey describes a patch: a frame with its straight stretches cut to one pixel.
type frameKey struct {
	frameStyle
	size image.Point
	body image.Rectangle
}

// drawFrame replaces all of dst with the body and its shadow.
func (r *Renderer) drawFrame(dst *image.RGBA, body image.Rectangle, style frameStyle) {
	style.radius = max(0, min(style.radius, (min(body.Dx(), body.Dy())+1)/2))
	_, _, rimWidth := style.rim()
	corner := max(style.radius, int(rimWidth)) + style.scale.device(maxShadowDrop) + 1
	cut := image.Pt(max(0, body.Dx()-2*corner-1), max(0, body.Dy()-2*corner-1))
	patch := r.frames.get(frameKey{style, dst.Rect.Size().Sub(cut), image.Rectangle{Min: body.Min, Max: body.Max.Sub(cut)}}, drawPatch)

	// The patch's pixel at seam is repeated across what was cut.
	seam := image.Pt(min(body.Min.X+corner, patch.Rect.Max.X-1), body.Min.Y+corner)
	for y := range dst.Rect.Dy() {
		row := dst.Pix[y*dst.Stride:][:dst.Stride]
		if y > seam.Y && y <= seam.Y+cut.Y {
			copy(row, dst.Pix[(y-1)*dst.Stride:])
			continue
		}
		patchY := y
		if y > seam.Y {
			patchY -= cut.Y
		}
		from := patch.Pix[patchY*patch.Stride:][:patch.Stride]
		copy(row, from[:4*seam.X+4])
		stretch := row[4*seam.X:][:4*cut.X+4]
		for filled := 4; filled < len(stretch); filled *= 2 {
			copy(stretch[filled:], stretch[:filled])
		}
		copy(row[4*(seam.X+cut.X):], from[4*seam.X:])
	}
}

func (f frameStyle) hasHairline() bool { return f.border.Color.A == 0 && !f.border.Width.Set }

// rim returns the colour, the opacity and the width in device pixels of the line round the body.
func (f frameStyle) rim() (rgb [3]uint8, opacity, width float64) {
	hairline := max(1, math.Floor(float64(f.scale)))
	switch {
	case f.border.Width == value.Some(0):
		return [3]uint8{}, 0, 0
	case !f.hasHairline():
		c := f.border.Color
		return [3]uint8{c.R, c.G, c.B}, float64(c.A) / 255, float64(max(1, f.scale.device(f.border.Width.Or(theme.DefaultBorderWidth))))
	case theme.IsDark(f.background):
		return [3]uint8{255, 255, 255}, lightRim, hairline
	}
	return [3]uint8{}, darkRim, hairline
}

func drawPatch(k frameKey) *image.RGBA {
	patch := image.NewRGBA(image.Rectangle{Max: k.size})
	s := float64(k.scale)
	shape := newRoundRect(k.body, float64(k.radius))
	rimColor, rimOpacity, rimWidth := k.rim()
	opacity := float64(k.background.A) / 255
	if k.hard {
		opacity = 1
	}
	for y := range k.size.Y {
		for x := range k.size.X {
			px, py := float64(x)+0.5, float64(y)+0.5
			distance := shape.distance(px, py)
			inside := coverage(distance)
			rim := rimOpacity * (1 - coverage(distance+rimWidth))
			if k.hard {
				inside = math.Round(inside)
			}
			// The shadow stays outside, where it cannot dim a translucent body.
			var shade float64
			if k.shadow && inside < 1 {
				for _, layer := range shadows {
					shade += (1 - shade) * layer.opacity * fadeOut(shape.distance(px, py-layer.drop*s)/(layer.blur*s))
				}
			}
			// A border has its own opacity. The hairline is as translucent as the body.
			ofBody, ofRim := opacity*(1-rim), rim
			if k.hasHairline() {
				ofRim *= opacity
			}
			pixel := patch.Pix[patch.PixOffset(x, y):]
			for c, v := range [...]uint8{k.background.R, k.background.G, k.background.B} {
				pixel[c] = uint8((float64(v)*ofBody+float64(rimColor[c])*ofRim)*inside + 0.5)
			}
			pixel[3] = uint8(255*((ofBody+ofRim)*inside+opacity*(1-inside)*shade) + 0.5)
		}
	}
	return patch
}

// fadeOut falls from 1 to 0 between -1 and 1, much as a blurred edge does.
func fadeOut(v float64) float64 {
	t := max(0, min((1-v)/2, 1))
	return t * t * t * (t*(6*t-15) + 10)
}
