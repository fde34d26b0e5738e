package images

import (
	"fmt"
	"image"
	"image/color"
	"io/fs"

	"github.com/toastd/toastd/internal/draw/theme"
)

const (
	// maxEnlargement is how far a bitmap can grow before it looks blurry.
	maxEnlargement = 1.25
	// minContrast is the WCAG ratio below which ink is lost in the background.
	minContrast = 1.5
	// An icon is faint if less than this share of its ink stands out.
	minVisibleShare = 0.5
)

type unknownNameError struct{ *Source }

func (e unknownNameError) Error() string { return fmt.Sprintf("%v is in no icon theme", e.Source) }
func (unknownNameError) Unwrap() error   { return fs.ErrNotExist }

// drawNamed draws a theme's icon, or its symbolic form where that looks better.
func (l *Loader) drawNamed(src *Source, slot Slot) (Icon, error) {
	side := min(slot.Box.X, slot.Box.Y)
	found, ok := l.icons.Find(slot.IconTheme, src.name, side)
	if !ok {
		return Icon{}, unknownNameError{src}
	}
	icon, blurry, err := l.drawFile(found.Path, slot)
	faint := err == nil && !icon.Symbolic && isFaint(icon.Pixels, slot.Palette)
	if faint && isOneColor(icon.Pixels) {
		// Recolouring it loses nothing, and keeps the theme's own shape.
		icon.Symbolic = true
		return icon, nil
	}
	if err != nil || faint || blurry || found.Legacy {
		if path, ok := l.icons.FindSymbolic(slot.IconTheme, found, side); ok {
			if symbol, _, err := l.drawFile(path, slot); err == nil {
				return symbol, nil
			}
		}
	}
	return icon, err
}

func (l *Loader) drawFile(path string, slot Slot) (icon Icon, blurry bool, err error) {
	file, err := FromFile(path)
	if err != nil {
		return Icon{}, false, err
	}
	f := fit(file.Size(), slot.Box)
	icon, err = l.draw(file, f, slot)
	return icon, !file.IsVector() && float64(f.whole.X) > maxEnlargement*float64(file.Size().X), err
}

// inkOf yields the colour of each pixel that is not nearly clear.
func inkOf(pixels *image.RGBA) func(yield func(color.NRGBA) bool) {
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

func isFaint(pixels *image.RGBA, palette theme.Palette) bool {
	if palette == (theme.Palette{}) {
		return false
	}
	var all, visible float64
	for ink := range inkOf(pixels) {
		all += float64(ink.A)
		if theme.Contrast(ink, palette.Background) >= minContrast {
			visible += float64(ink.A)
		}
	}
	return visible < minVisibleShare*all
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
