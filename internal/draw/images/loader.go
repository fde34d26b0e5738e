package images

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io/fs"
	"sync"

	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/images/svg"
	"github.com/toastd/toastd/internal/draw/theme"
)

const (
	// largePixels is the size from which images take turns to be decoded: one
	// at the limit needs up to a few hundred megabytes while it is.
	largePixels = 1 << 20
	// maxScans is many times what a progressive JPEG encoder writes. Each scan
	// costs a pass over the whole image, however few bytes it has.
	maxScans = 64
)

// Loader decodes sources. It is safe for concurrent use and keeps no pixels.
type Loader struct {
	icons *icontheme.Finder
	large sync.Mutex
}

// Icon is a decoded icon.
type Icon struct {
	Pixels *image.RGBA
	// Symbolic icons are shapes that take the colour of the text around them.
	Symbolic bool
}

// NewLoader makes a Loader that finds icon themes through the XDG variables.
func NewLoader(getenv func(string) string) *Loader {
	return &Loader{icons: icontheme.NewFinder(getenv)}
}

// Slot is the place in a toast that an icon or picture is drawn for.
type Slot struct {
	// Box is the room in device pixels.
	Box image.Point
	// Cover crops a picture to fill Box. A theme's icon is always fitted whole.
	Cover bool
	// IconTheme is where names are looked up. Empty means the user's own.
	IconTheme string
	// Palette is the toast's colours, which a theme's icon adapts to.
	Palette theme.Palette
}

// Icon draws a source for a slot. The error for an unknown name wraps fs.ErrNotExist.
func (l *Loader) Icon(src *Source, slot Slot) (Icon, error) {
	file, err := l.resolve(src, slot.IconTheme, slot.Box)
	if err != nil {
		return Icon{}, err
	}
	covers := slot.Cover && file == src
	size := fit(file.Size(), slot.Box)
	if covers {
		size = cover(file.Size(), slot.Box)
	}
	icon, err := l.draw(file, size)
	if err == nil && covers {
		middle := image.NewRGBA(image.Rectangle{Max: slot.Box})
		draw.Draw(middle, middle.Rect, icon.Pixels, size.Sub(slot.Box).Div(2), draw.Src)
		icon.Pixels = middle
	}
	icon.Symbolic = icon.Symbolic || icontheme.IsSymbolic(file.name)
	return icon, err
}

// View draws a source to be shown at no more than size pixels. A larger image is
// shrunk in proportion; a smaller one is enlarged only if it is a vector.
func (l *Loader) View(src *Source, size image.Point) (*image.RGBA, error) {
	src, err := l.resolve(src, "", size)
	if err != nil {
		return nil, err
	}
	own := src.Size()
	if src.IsVector() || own.X > size.X || own.Y > size.Y {
		own = fit(own, size)
	}
	view, err := l.draw(src, own)
	return view.Pixels, err
}

// Release forgets the icon themes' indexes, to be read again on next use.
func (l *Loader) Release() { l.icons.Release() }

// resolve returns a source that holds data.
func (l *Loader) resolve(src *Source, iconTheme string, room image.Point) (*Source, error) {
	switch {
	case src == nil:
		return nil, errors.New("no image to draw")
	case room.X <= 0 || room.Y <= 0:
		return nil, fmt.Errorf("%v: cannot be drawn in %d by %d pixels", src, room.X, room.Y)
	case src.key.format != formatNamed:
		return src, nil
	}
	path, ok := l.icons.Find(iconTheme, src.name, min(room.X, room.Y))
	if !ok {
		return nil, fmt.Errorf("%v is in no icon theme: %w", src, fs.ErrNotExist)
	}
	return FromFile(path)
}

func (l *Loader) draw(src *Source, size image.Point) (icon Icon, err error) {
	defer func() {
		// A decoder's bug on a stranger's bytes should cost that image alone.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the decoder failed: %v", fault)
		}
		if err != nil {
			icon, err = Icon{}, fmt.Errorf("%v: %w", src, err)
		}
	}()
	if err := checkSize(size); err != nil {
		return Icon{}, err
	}
	if max(size.X*size.Y, src.Size().X*src.Size().Y) >= largePixels {
		l.large.Lock()
		defer l.large.Unlock()
	}
	if src.IsVector() {
		icon.Pixels, icon.Symbolic, err = svg.Draw(src.data, size)
		return icon, err
	}
	decoded, err := src.decode()
	if err != nil {
		return Icon{}, err
	}
	return Icon{Pixels: scale(decoded, size)}, nil
}

func (s *Source) decode() (image.Image, error) {
	switch s.key.format {
	case formatPNG:
		return png.Decode(bytes.NewReader(s.data))
	case formatJPEG:
		if scans := countScans(s.data); scans > maxScans {
			return nil, fmt.Errorf("it has %d scans, and the limit is %d", scans, maxScans)
		}
		return jpeg.Decode(bytes.NewReader(s.data))
	}
	return s.layout.decode(s.data, s.Size()), nil
}

// countScans walks the markers of a JPEG image.
func countScans(data []byte) (scans int) {
	const startOfScan, endOfImage, firstRestart, startOfImage = 0xda, 0xd9, 0xd0, 0xd8
	for {
		at := bytes.IndexByte(data, 0xff)
		if at < 0 || at+4 > len(data) || data[at+1] == endOfImage {
			return scans
		}
		marker, skip := data[at+1], 1
		if marker == startOfScan {
			scans++
		}
		if marker != 0 && marker != 0xff && (marker < firstRestart || marker > startOfImage) {
			skip = 2 + int(data[at+2])<<8 + int(data[at+3])
		}
		data = data[min(at+skip, len(data)):]
	}
}
