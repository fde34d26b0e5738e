package images

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/late"
)

// maxEnlargement is how far a bitmap can grow before it looks blurry.
const maxEnlargement = 1.25

type unknownNameError struct {
	*Source
	searched []string
}

func (e unknownNameError) Error() string {
	if len(e.searched) == 0 {
		return fmt.Sprintf("%v was not found, and no icon theme is installed", e.Source)
	}
	return fmt.Sprintf("%v is not in the icon themes %s", e.Source, strings.Join(e.searched, ", "))
}

func (unknownNameError) Unwrap() error { return fs.ErrNotExist }

// search looks in the icon folders, whose mount may have stopped answering.
func search[T any](src *Source, find func() (T, error)) (T, error) {
	found, err := late.Do("the icon folders", find)
	if errors.Is(err, late.ErrLate) {
		err = fmt.Errorf("seeking %v in the icon folders: %w", src, err)
	}
	return found, err
}

// drawNamed draws a theme's icon, or its symbolic form where that looks better.
func (l *Loader) drawNamed(src *Source, slot Slot) (Icon, error) {
	side := min(slot.Box.X, slot.Box.Y)
	found, err := search(src, func() (icontheme.Icon, error) {
		found, ok := l.icons.Find(slot.IconTheme, src.name, side)
		if !ok {
			return found, unknownNameError{src, l.icons.Searched(slot.IconTheme)}
		}
		return found, nil
	})
	if err != nil {
		return Icon{}, err
	}
	icon, blurry, err := l.drawFile(found.Path, slot)
	faint := err == nil && !icon.Symbolic && isFaint(icon.Pixels, slot.Palette)
	if faint && isOneColor(icon.Pixels) {
		// Recolouring it loses nothing, and keeps the theme's own shape.
		icon.Symbolic = true
		return icon, nil
	}
	if err != nil || faint || blurry || found.Legacy {
		symbolic, _ := search(src, func() (string, error) {
			path, _ := l.icons.FindSymbolic(slot.IconTheme, found, side)
			return path, nil
		})
		if symbolic != "" {
			if symbol, _, err := l.drawFile(symbolic, slot); err == nil {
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
