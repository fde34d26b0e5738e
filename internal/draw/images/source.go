// Package images holds the pictures that senders supply and turns them into
// pixels. Making a Source is quick enough for the call path; decoding one, with
// a Loader, is not.
package images

import (
	"bytes"
	"errors"
	"fmt"
	"hash/maphash"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"syscall"

	"github.com/toastd/toastd/internal/draw/images/svg"
)

// The limits on one image.
const (
	MaxBytes  = 16 << 20
	MaxPixels = 16 << 20
	// maxSide bounds the row buffers and filter weights of very thin images.
	maxSide = 1 << 16
)

// ErrTooLarge is wrapped by the error for an image past MaxBytes or MaxPixels.
var ErrTooLarge = errors.New("image too large")

type format uint8

const (
	formatNamed format = iota + 1
	formatPNG
	formatJPEG
	formatSVG
	formatRaw
)

func (f format) String() string {
	return [...]string{"no", "named", "PNG", "JPEG", "SVG", "raw"}[f]
}

// Source is an image that has not been decoded. It never changes, and a nil
// *Source stands for no image.
type Source struct {
	key Key
	// name is the icon's name, or the path that data came from.
	name   string
	data   []byte
	layout rawLayout
}

// Key identifies a Source's content within this process.
type Key struct {
	format format
	size   image.Point
	hash   uint64
}

var seed = maphash.MakeSeed()

// Named is an icon of the icon theme.
func Named(name string) *Source {
	return &Source{name: name, key: Key{format: formatNamed, hash: maphash.String(seed, name)}}
}

// FromBytes checks the header of a PNG, JPEG or SVG image. It keeps data, which
// must not change afterwards.
func FromBytes(data []byte) (*Source, error) {
	if err := checkBytes(int64(len(data))); err != nil {
		return nil, err
	}
	kind, size, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	if err := checkSize(size); err != nil {
		return nil, err
	}
	return &Source{data: data, key: Key{kind, size, maphash.Bytes(seed, data)}}, nil
}

// FromFile is FromBytes for a regular file. It reads the file at once, because
// senders delete their temporary files as soon as the call returns.
func FromFile(path string) (*Source, error) {
	data, err := readRegular(path)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", path, err)
	}
	source, err := FromBytes(data)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", path, err)
	}
	source.name = path
	return source, nil
}

// Key is equal for sources with equal content, and zero for nil.
func (s *Source) Key() Key {
	if s == nil {
		return Key{}
	}
	return s.key
}

// Bytes is how much image data the source holds.
func (s *Source) Bytes() int {
	if s == nil {
		return 0
	}
	return len(s.data)
}

// Size is the image's own size in pixels, or zero for a named icon.
func (s *Source) Size() image.Point { return s.Key().size }

// IsVector reports whether the image is an SVG, and so is sharp at any size.
func (s *Source) IsVector() bool { return s.Key().format == formatSVG }

// String describes the source on one line.
func (s *Source) String() string {
	switch {
	case s == nil:
		return "no image"
	case s.key.format == formatNamed:
		return fmt.Sprintf("icon %.255q", s.name)
	case s.name != "":
		return fmt.Sprintf("%v image %q", s.key.format, s.name)
	}
	return fmt.Sprintf("%v image of %d by %d pixels", s.key.format, s.key.size.X, s.key.size.Y)
}

func readHeader(data []byte) (format, image.Point, error) {
	kind, decodeConfig := formatPNG, png.DecodeConfig
	switch {
	case bytes.HasPrefix(data, []byte("\x89PNG")):
	case bytes.HasPrefix(data, []byte("\xff\xd8")):
		kind, decodeConfig = formatJPEG, jpeg.DecodeConfig
	default:
		size, err := svg.Size(data)
		if errors.Is(err, svg.ErrNotSVG) {
			err = errors.New("not a PNG, JPEG or SVG image")
		}
		return formatSVG, size, err
	}
	config, err := decodeConfig(bytes.NewReader(data))
	if errors.Is(err, png.UnsupportedError("dimension overflow")) {
		return 0, image.Point{}, fmt.Errorf("%w: the limit is 16 megapixels", ErrTooLarge)
	}
	if err != nil {
		return 0, image.Point{}, fmt.Errorf("damaged %v header: %w", kind, err)
	}
	return kind, image.Pt(config.Width, config.Height), nil
}

func checkBytes(length int64) error {
	if length > MaxBytes {
		return fmt.Errorf("%w: %d bytes, and the limit is 16 MiB", ErrTooLarge, length)
	}
	return nil
}

func checkSize(size image.Point) error {
	switch {
	case size.X <= 0 || size.Y <= 0:
		return fmt.Errorf("an image of %d by %d pixels is empty", size.X, size.Y)
	case size.X > maxSide || size.Y > maxSide || size.X*size.Y > MaxPixels:
		return fmt.Errorf("%w: %d by %d pixels, and the limit is 16 megapixels and %d a side",
			ErrTooLarge, size.X, size.Y, maxSide)
	}
	return nil
}

var errNotRegular = errors.New("not a regular file")

// readRegular returns errors without the path, which the caller quotes.
func readRegular(path string) ([]byte, error) {
	// Merely opening a device can have effects, so look first. The flags and the
	// second look cover a file that is swapped in between.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	if err := checkBytes(info.Size()); err != nil {
		return nil, err
	}
	// Reading no more than the stated size keeps out of endless files in /proc.
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	return data, nil
}
