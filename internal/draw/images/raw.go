package images

import (
	"fmt"
	"hash/maphash"
	"image"
	"slices"

	"github.com/toastd/toastd/internal/draw/images/codec"
)

// Raw is the image-data hint of the Desktop Notifications Specification: rows
// of RGB or RGBA samples, not premultiplied.
type Raw struct {
	Width, Height, Stride int
	HasAlpha              bool
	Bits, Channels        int
	Data                  []byte
}

// rawLayout is how a Raw's data is really arranged.
type rawLayout struct {
	stride, channels, sampleBytes int
	// maybePadding marks a last channel that the sender says is not alpha.
	maybePadding bool
}

// FromRaw accepts raw pixels. Where the fields disagree with each other or with
// the length of the data, it takes the reading that fits the data, and leaves
// clear any pixels that are missing. It keeps raw.Data, which must not change.
func FromRaw(raw Raw) (*Source, error) {
	size := image.Pt(raw.Width, raw.Height)
	if err := checkSize(size); err != nil {
		return nil, err
	}
	if err := checkBytes(int64(len(raw.Data))); err != nil {
		return nil, err
	}
	layout := raw.layout()
	if 2*len(raw.Data) < raw.Width*raw.Height*layout.channels*layout.sampleBytes {
		return nil, fmt.Errorf("%d bytes are too few for an image of %d by %d pixels", len(raw.Data), raw.Width, raw.Height)
	}
	hash := maphash.Bytes(seed, raw.Data) ^ maphash.Comparable(seed, layout)
	bitmap := &codec.Image{Format: "raw", Size: size, Open: func(image.Point) (*codec.Rows, error) { return layout.rows(raw.Data, size), nil }}
	return &Source{data: raw.Data, bitmap: bitmap, key: Key{kindBitmap, size, hash}}, nil
}

func (r Raw) layout() rawLayout {
	l := rawLayout{sampleBytes: 1, channels: r.Channels}
	// Other values of Bits are slips, such as bits for a whole pixel.
	if r.Bits == 16 && len(r.Data)/r.Height/r.Width/2 >= max(r.Channels, 1) {
		l.sampleBytes = 2
	}
	// packed reports whether the data is exactly the image with no padding.
	packed := func(channels int) bool { return len(r.Data) == r.Width*r.Height*channels*l.sampleBytes }
	// Qt programs count one channel if the colours happen to be grey, and three if they
	// are opaque, whatever is stored. They share a pixel's bits among those.
	pixelBytes := (r.Bits*r.Channels + 7) / 8
	switch {
	case r.Bits > 8 && l.sampleBytes == 1 && (pixelBytes == 3 || pixelBytes == 4) && len(r.Data) >= r.Width*r.Height*pixelBytes:
		l.channels = pixelBytes
	case (r.Channels == 1 || r.Channels == 3) && r.HasAlpha && packed(4):
		l.channels = 4
	case r.Channels == 4 && packed(3) && r.Stride != r.Width*4*l.sampleBytes:
		l.channels = 3
	case r.Channels < 1 || r.Channels > 4:
		l.channels = 3
		if packed(4) || r.HasAlpha && !packed(3) {
			l.channels = 4
		}
	}
	l.maybePadding = l.channels%2 == 0 && !r.HasAlpha

	row := r.Width * l.channels * l.sampleBytes
	aligned := (row + 3) &^ 3
	switch {
	case packed(l.channels):
		l.stride = row
	case r.Stride >= row && r.Stride <= len(r.Data) && r.Stride*(r.Height-1) <= len(r.Data):
		l.stride = r.Stride
	case len(r.Data)%r.Height == 0 && len(r.Data)/r.Height >= row:
		l.stride = len(r.Data) / r.Height
	case len(r.Data) >= aligned*(r.Height-1)+row:
		l.stride = aligned
	default:
		l.stride = row
	}
	return l
}

// line returns the whole pixels that there are of a row.
func (l rawLayout) line(data []byte, width, y int) []byte {
	pixelBytes := l.channels * l.sampleBytes
	rest := data[min(y*l.stride, len(data)):]
	return rest[:min(width, len(rest)/pixelBytes)*pixelBytes]
}

// sample reads one channel. Wide samples are little-endian, so their last byte counts.
func (l rawLayout) sample(pixel []byte, channel int) byte { return pixel[(channel+1)*l.sampleBytes-1] }

// hasAlpha takes a last channel that may be padding for alpha, unless it is all zero.
func (l rawLayout) hasAlpha(data []byte, size image.Point) bool {
	if !l.maybePadding {
		return l.channels%2 == 0
	}
	for y := range size.Y {
		for pixel := range slices.Chunk(l.line(data, size.X, y), l.channels*l.sampleBytes) {
			if l.sample(pixel, l.channels-1) != 0 {
				return true
			}
		}
	}
	return false
}

func (l rawLayout) rows(data []byte, size image.Point) *codec.Rows {
	hasAlpha := l.hasAlpha(data, size)
	green, blue := 1, 2
	if l.channels < 3 {
		green, blue = 0, 0
	}
	y := -1
	return codec.NewRows(size, func(row []byte) error {
		y++
		clear(row)
		to := row
		for from := range slices.Chunk(l.line(data, size.X, y), l.channels*l.sampleBytes) {
			*(*[4]byte)(to) = [4]byte{l.sample(from, 0), l.sample(from, green), l.sample(from, blue), 0xff}
			if hasAlpha {
				to[3] = l.sample(from, l.channels-1)
			}
			to = to[4:]
		}
		codec.Premultiply(row)
		return nil
	})
}
