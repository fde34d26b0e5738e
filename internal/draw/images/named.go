package images

import (
	"fmt"
	"io/fs"
)

// maxEnlargement is how far a bitmap can grow before it looks blurry.
const maxEnlargement = 1.25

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
	if faint {
		icon.Pixels = outlined(icon.Pixels, slot.Palette.Foreground)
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
