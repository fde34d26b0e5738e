package images

import (
	"fmt"
	"hash/maphash"
	"image"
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
	return &Source{data: raw.Data, layout: layout, key: Key{formatRaw, size, hash}}, nil
}

func (r Raw) layout() rawLayout {
	l := rawLayout{sampleBytes: 1, channels: r.Channels}
	// Other values of Bits are slips, such as bits for a whole pixel.
	if r.Bits == 16 && len(r.Data)/r.Height/r.Width/2 >= max(r.Channels, 1) {
		l.sampleBytes = 2
	}
	// packed reports whether the data is exactly the image with no padding.
	packed := func(channels int) bool { return len(r.Data) == r.Width*r.Height*channels*l.sampleBytes }
	switch {
	case r.Channels == 3 && r.HasAlpha && packed(4):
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

func (l rawLayout) decode(data []byte, size image.Point) *image.NRGBA {
	picture := image.NewNRGBA(image.Rectangle{Max: size})
	pixelBytes := l.channels * l.sampleBytes
	each := func(visit func(from, to []byte)) {
		for y := range size.Y {
			row := data[min(y*l.stride, len(data)):]
			for x := range min(size.X, len(row)/pixelBytes) {
				visit(row[x*pixelBytes:], picture.Pix[picture.PixOffset(x, y):])
			}
		}
	}
	// Wide samples are little-endian, so their last byte is the one that counts.
	sample := func(pixel []byte, channel int) byte { return pixel[(channel+1)*l.sampleBytes-1] }
	hasAlpha := l.channels%2 == 0
	if l.maybePadding {
		hasAlpha = false
		each(func(from, _ []byte) { hasAlpha = hasAlpha || sample(from, l.channels-1) != 0 })
	}
	green, blue := 1, 2
	if l.channels < 3 {
		green, blue = 0, 0
	}
	each(func(from, to []byte) {
		to[0], to[1], to[2], to[3] = sample(from, 0), sample(from, green), sample(from, blue), 0xff
		if hasAlpha {
			to[3] = sample(from, l.channels-1)
		}
	})
	return picture
}
