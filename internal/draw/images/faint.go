package images

import (
	"image"
	"image/color"
	"iter"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/raster"
)

// standsOut counts hue as well as brightness: yellow is easy to see on white.
func standsOut(ink, background color.NRGBA) bool {
	const minContrast, minChannelGap = 1.5, 0x70
	gap := func(a, b byte) byte { return max(a, b) - min(a, b) }
	return max(gap(ink.R, background.R), gap(ink.G, background.G), gap(ink.B, background.B)) >= minChannelGap ||
		theme.Contrast(ink, background) >= minContrast
}

// inkOf yields the colour of each pixel that is not nearly clear.
func inkOf(pixels *image.RGBA) iter.Seq[color.NRGBA] {
	const nearlyClear = 0x30
	return func(yield func(color.NRGBA) bool) {
		for p := pixels.Pix; len(p) >= 4; p = p[4:] {
			straight := func(channel byte) byte { return byte(int(channel) * 0xff / int(p[3])) }
			if p[3] > nearlyClear && !yield(color.NRGBA{straight(p[0]), straight(p[1]), straight(p[2]), p[3]}) {
				return
			}
		}
	}
}

// isFaint reports whether most of an icon is lost in the background.
func isFaint(pixels *image.RGBA, palette theme.Palette) bool {
	if palette == (theme.Palette{}) {
		return false
	}
	var all, visible float64
	for ink := range inkOf(pixels) {
		all += float64(ink.A)
		if standsOut(ink, palette.Background) {
			visible += float64(ink.A)
		}
	}
	return visible < all/2
}

// isOneColor reports whether an icon is a shape in one flat colour.
func isOneColor(pixels *image.RGBA) bool {
	const tolerance = 16
	low, high := [3]byte{0xff, 0xff, 0xff}, [3]byte{}
	inked := 0
	for ink := range inkOf(pixels) {
		inked++
		for i, channel := range [3]byte{ink.R, ink.G, ink.B} {
			low[i] = min(low[i], channel)
			high[i] = max(high[i], channel)
			if high[i]-low[i] > tolerance {
				return false
			}
		}
	}
	return inked < area(pixels.Rect.Size())
}

// outlined puts a thin, soft line around an icon, so that a white sheet of paper
// still has a shape on a white toast.
func outlined(pixels *image.RGBA, line color.NRGBA) *image.RGBA {
	const lineOpacity = 0.35
	spread := image.NewAlpha(pixels.Rect)
	for y := range pixels.Rect.Dy() {
		for x := range pixels.Rect.Dx() {
			around := max(pixels.RGBAAt(x-1, y).A, pixels.RGBAAt(x+1, y).A, pixels.RGBAAt(x, y-1).A, pixels.RGBAAt(x, y+1).A)
			spread.SetAlpha(x, y, color.Alpha{A: around})
		}
	}
	line.A = byte(float64(line.A) * lineOpacity)
	result := image.NewRGBA(pixels.Rect)
	raster.Mask(result, image.Point{}, spread, line)
	raster.Image(result, image.Point{}, pixels)
	return result
}
