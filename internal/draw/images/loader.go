package images

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"sync"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/late"
	"github.com/toastd/toastd/internal/xdg"
)

// maxVerified bounds the cache of icons that drew without fault.
const maxVerified = 256

// Loader draws sources. It is safe for concurrent use.
type Loader struct {
	env   xdg.Env
	icons *icontheme.Finder
	large largeImages

	mu sync.Mutex
	// verified has icons that drew without fault, so that checking one again is free.
	verified map[themedKey]bool
}

type themedKey struct {
	source    Key
	iconTheme string
}

// Icon is a drawn icon, picture or view.
type Icon struct {
	Pixels *image.RGBA
	// Symbolic icons are shapes that take the colour of the text around them.
	Symbolic bool
	// Damage says what is wrong with a file that could be drawn all the same.
	Damage error
}

// Slot is the place in a toast that an image is drawn for.
type Slot struct {
	// Box is the room in device pixels.
	Box image.Point
	// Cover crops a picture to fill Box. A theme's icon is always fitted whole.
	Cover bool
	// IconTheme is where names are looked up. Empty means any installed theme.
	IconTheme string
	// Palette is the toast's colours, which a theme's icon adapts to. With the
	// zero Palette an icon stays as its author drew it.
	Palette theme.Palette
	// Font is for text in an SVG that names no font of its own.
	Font string
}

// NewLoader makes a Loader that finds icon themes and fonts through the XDG variables.
func NewLoader(env xdg.Env) *Loader {
	return &Loader{env: env, icons: icontheme.NewFinder(env), verified: map[themedKey]bool{}}
}

// Icon draws a source for a slot. The error for an unknown name wraps fs.ErrNotExist.
func (l *Loader) Icon(src *Source, slot Slot) (icon Icon, err error) {
	if err := checkDrawable(src, slot); err != nil {
		return Icon{}, err
	}
	switch {
	case src.IsNamed():
		icon, err = l.drawNamed(src, slot)
		if errors.Is(err, fs.ErrNotExist) && src.next != nil {
			return l.Icon(src.next, slot)
		}
	case src.key.kind == kindUnread:
		if src, err = FromFile(src.name); err == nil {
			return l.Icon(src, slot)
		}
	case slot.Cover && !icontheme.IsSymbolic(src.name):
		icon, err = l.draw(src, cover(src.Size(), slot.Box), slot)
	default:
		icon, err = l.draw(src, fit(src.Size(), slot.Box), slot)
	}
	if err == nil && icon.Damage == nil {
		l.markVerified(themedKey{src.Key(), slot.IconTheme})
	}
	return icon, err
}

// View draws a source to be shown in no more than the slot's box. A larger image
// is shrunk in proportion; a smaller one is enlarged only if it is a vector.
func (l *Loader) View(src *Source, slot Slot) (Icon, error) {
	if err := checkDrawable(src, slot); err != nil {
		return Icon{}, err
	}
	own := src.Size()
	if src.IsVector() || own.X > slot.Box.X || own.Y > slot.Box.Y {
		return l.draw(src, fit(own, slot.Box), slot)
	}
	return l.draw(src, frame{own, own}, slot)
}

// Check says why an icon cannot be drawn or is damaged, or returns nil.
func (l *Loader) Check(src *Source, iconTheme string) error {
	l.mu.Lock()
	verified := l.verified[themedKey{src.Key(), iconTheme}]
	l.mu.Unlock()
	if verified {
		return nil
	}
	const side = 24
	icon, err := l.Icon(src, Slot{Box: image.Pt(side, side), IconTheme: iconTheme})
	if err != nil {
		return err
	}
	return icon.Damage
}

func (l *Loader) markVerified(key themedKey) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.verified) >= maxVerified {
		clear(l.verified)
	}
	l.verified[key] = true
}

// Release gives back memory, and makes the next use see changes to icon themes.
func (l *Loader) Release() {
	l.icons.Release()
	l.large.thumbnail.Store(nil)
	l.mu.Lock()
	defer l.mu.Unlock()
	clear(l.verified)
}

func checkDrawable(src *Source, slot Slot) error {
	switch {
	case src == nil:
		return errors.New("no image to draw")
	case src.fault != nil:
		return src.fault
	case slot.Box.X <= 0 || slot.Box.Y <= 0:
		return fmt.Errorf("%v: cannot be drawn in %d by %d pixels", src, slot.Box.X, slot.Box.Y)
	}
	return nil
}

// draw draws a source that holds data.
func (l *Loader) draw(src *Source, f frame, slot Slot) (icon Icon, err error) {
	defer func() {
		if err != nil {
			icon = Icon{}
			err = fmt.Errorf("%v: %w", src, err)
		}
		if icon.Damage != nil {
			icon.Damage = fmt.Errorf("%v: %w", src, icon.Damage)
		}
	}()
	defer late.Recover(&err)
	if err := checkSize(f.kept); err != nil {
		return Icon{}, err
	}
	isLarge := src.isLarge(f.kept)
	if isLarge {
		l.large.waitForTurn()
		defer l.large.endTurn()
	}
	switch {
	case src.IsVector():
		icon, err = l.drawVector(src, f, slot)
	case isLarge:
		icon, err = l.large.draw(src, f)
	default:
		icon, err = drawBitmap(src, f)
	}
	icon.Symbolic = icon.Symbolic || icontheme.IsSymbolic(src.name)
	return icon, err
}

func drawBitmap(src *Source, f frame) (Icon, error) {
	orientation := src.bitmap.Orientation
	stored := frame{orientation.Size(f.whole), orientation.Size(f.kept)}
	needed := stored.whole
	if area(stored.kept) <= smallPixels {
		// A decoder's own shrinking is cruder than the filter, which shows in a small picture.
		needed = needed.Mul(3).Div(2)
	}
	rows, err := src.bitmap.Open(needed)
	if err != nil {
		return Icon{}, err
	}
	pixels := scale(rows, stored)
	damage, err := rows.Finish()
	return Icon{Pixels: orientation.Apply(pixels), Damage: damage}, err
}
