// Package images holds the pictures that senders supply and turns them into
// pixels. Making a Source is quick enough for the call path; decoding one, with
// a Loader, is not.
package images

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/maphash"
	"image"
	"io"
	"math/rand/v2"

	"github.com/toastd/toastd/internal/draw/images/codec"
	"github.com/toastd/toastd/internal/draw/images/svg"
	"github.com/toastd/toastd/internal/draw/late"
)

// The limits on one image.
const (
	MaxBytes = 32 << 20
	// MaxPixels admits the "50 megapixels" of phones, such as 8192 by 6144.
	MaxPixels = 50 << 20
	// maxSide bounds the row buffers and filter weights of very thin images.
	maxSide = 1 << 16
)

// ErrTooLarge is wrapped by the error for an image past a limit.
var ErrTooLarge = codec.ErrTooLarge

var errUnknownFormat = errors.New("not a PNG, JPEG, GIF, WebP, BMP, TIFF, ICO, PNM, XPM or SVG image")

type kind uint8

const (
	kindNamed kind = iota + 1
	// kindUnread is a file that was late during the call. It is read when it is drawn.
	kindUnread
	kindBitmap
	kindVector
	kindUnusable
)

// Source is an image that has not been decoded. It never changes, and a nil
// *Source stands for no image.
type Source struct {
	key Key
	// name is the icon's name, or the path that data came from.
	name string
	data []byte
	// bitmap is set for kindBitmap, and fault for kindUnusable.
	bitmap *codec.Image
	fault  error
	// next stands in for a named icon that no theme has.
	next *Source
}

// Key identifies a Source's content within this process.
type Key struct {
	kind kind
	size image.Point
	hash uint64
}

// HasPixels reports whether the content is at hand, and need not be sought on the disk.
func (k Key) HasPixels() bool { return k.kind == kindBitmap || k.kind == kindVector }

var seed = maphash.MakeSeed()

// Named is an icon of the icon theme.
func Named(name string) *Source {
	return &Source{name: name, key: Key{kind: kindNamed, hash: maphash.String(seed, name)}}
}

// Or returns the source with another, or nil, to try if it is a name that no theme has.
func (s *Source) Or(next *Source) *Source {
	if next == nil || !s.IsNamed() {
		return s
	}
	key := Key{kind: kindNamed, hash: maphash.Comparable(seed, [...]Key{s.key, next.Key()})}
	return &Source{name: s.name, next: next, key: key}
}

// unread gives each call its own key, as the file may differ by the next.
func unread(path string) *Source {
	return &Source{name: path, key: Key{kind: kindUnread, hash: rand.Uint64()}}
}

// Unusable stands in for an icon that could not be read. Drawing it fails with
// the fault, so the toast shows without it and the reason is logged.
func Unusable(name string, fault error) *Source {
	return &Source{name: name, fault: fault, key: Key{kind: kindUnusable, hash: maphash.String(seed, fault.Error())}}
}

// FromBytes checks the header of an image file. It keeps data, which must not
// change afterwards.
func FromBytes(data []byte) (_ *Source, err error) {
	defer late.Recover(&err)
	if err := checkBytes(int64(len(data))); err != nil {
		return nil, err
	}
	bitmap, err := codec.Parse(data)
	if errors.Is(err, codec.ErrUnknown) {
		return fromSVG(data)
	}
	if err != nil {
		return nil, err
	}
	size := bitmap.Orientation.Size(bitmap.Size)
	if err := checkSize(size); err != nil {
		return nil, err
	}
	return &Source{data: data, bitmap: bitmap, key: Key{kindBitmap, size, maphash.Bytes(seed, data)}}, nil
}

func fromSVG(data []byte) (*Source, error) {
	const gzipMagic = "\x1f\x8b"
	if bytes.HasPrefix(data, []byte(gzipMagic)) {
		data = inflate(data, svg.MaxBytes+1)
	}
	size, err := svg.Size(data)
	if err != nil {
		return nil, errUnknownFormat
	}
	if len(data) > svg.MaxBytes {
		return nil, fmt.Errorf("%w: the limit for SVG is %d MiB, uncompressed", ErrTooLarge, svg.MaxBytes>>20)
	}
	return &Source{data: data, key: Key{kindVector, size, maphash.Bytes(seed, data)}}, nil
}

// inflate returns as much of a gzip file as can be read, up to limit bytes.
func inflate(compressed []byte, limit int64) []byte {
	stream, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil
	}
	data, _ := io.ReadAll(io.LimitReader(stream, limit)) // Drawing finds out whether enough is there.
	return data
}

// Key is equal for sources with equal content, and zero for nil.
func (s *Source) Key() Key {
	if s == nil {
		return Key{}
	}
	return s.key
}

// Hash implements model.Picture.
func (s *Source) Hash() uint64 { return maphash.Comparable(seed, s.Key()) }

// Bytes is how much image data the source holds.
func (s *Source) Bytes() int {
	if s == nil {
		return 0
	}
	return len(s.data) + s.next.Bytes()
}

// Size is the image's own size in pixels, upright, or zero for a named icon.
func (s *Source) Size() image.Point { return s.Key().size }

// IsVector reports whether the image is an SVG, and so is sharp at any size.
func (s *Source) IsVector() bool { return s.Key().kind == kindVector }

// IsNamed reports whether the image is yet to be sought in the icon theme.
func (s *Source) IsNamed() bool { return s.Key().kind == kindNamed }

// Fault is the error that an Unusable source was made from, and otherwise nil.
func (s *Source) Fault() error {
	if s == nil {
		return nil
	}
	return s.fault
}

// String describes the source on one line.
func (s *Source) String() string {
	format := "SVG"
	switch s.Key().kind {
	case kindNamed, kindUnread, kindUnusable:
		return fmt.Sprintf("icon %.255q", s.name)
	case kindBitmap:
		format = s.bitmap.Format
	case kindVector:
	default:
		return "no image"
	}
	if s.name != "" {
		return fmt.Sprintf("%s image %q", format, s.name)
	}
	return fmt.Sprintf("%s image of %d by %d pixels", format, s.key.size.X, s.key.size.Y)
}

func checkBytes(length int64) error {
	if length > MaxBytes {
		return fmt.Errorf("%w: %d bytes, and the limit is %d MiB", ErrTooLarge, length, MaxBytes>>20)
	}
	return nil
}

func checkSize(size image.Point) error {
	switch {
	case size.X <= 0 || size.Y <= 0:
		return fmt.Errorf("an image of %d by %d pixels is empty", size.X, size.Y)
	case size.X > maxSide || size.Y > maxSide || size.X > MaxPixels/size.Y:
		return fmt.Errorf("%w: %d by %d pixels, and the limit is %d megapixels and %d a side",
			ErrTooLarge, size.X, size.Y, MaxPixels>>20, maxSide)
	}
	return nil
}
