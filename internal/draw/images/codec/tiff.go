package codec

import (
	"bytes"
	"fmt"
	"image"
	"image/color"

	"golang.org/x/image/tiff"
)

// maxTIFFBytes is the most memory that decoding a TIFF may take.
const maxTIFFBytes = 320 << 20

// The tags of a TIFF directory.
const (
	tagBitsPerSample, tagCompression, tagPhotometric, tagFillOrder = 258, 259, 262, 266
	tagSamplesPerPixel, tagRowsPerStrip, tagPlanar, tagT4Options   = 277, 278, 284, 292
	tagTileWidth, tagTileLength, tagExtraSamples, tagSampleFormat  = 322, 323, 338, 339
)

const (
	tiffGroup3, tiffGroup4   = 3, 4
	tiffBlackIsZero, tiffRGB = 1, 2
)

func isFax(data []byte) bool {
	compression := tiffField(data, tagCompression)
	return compression == tiffGroup3 || compression == tiffGroup4
}

// unsupportedTIFF names a variant that the library would refuse vaguely, call
// damaged or draw wrongly. For any other it returns "".
func unsupportedTIFF(data []byte) string {
	field := func(tag int) int { return tiffField(data, tag) }
	compression := map[int]string{
		2: "CCITT RLE", 6: "JPEG", 7: "JPEG", 34661: "JBIG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
	}[field(tagCompression)]
	colours := map[int]string{5: "CMYK", 6: "YCbCr", 8: "Lab", 9: "Lab", 10: "Lab"}[field(tagPhotometric)]
	switch bits, samples := field(tagBitsPerSample), field(tagSamplesPerPixel); {
	case compression != "":
		return compression + " compression"
	case colours != "":
		return colours + " colour"
	case field(tagSampleFormat) > 1:
		return "a signed or floating-point sample"
	case bits > 1 && bits != 8 && bits != 16:
		return fmt.Sprintf("a depth of %d bits", bits)
	case samples > 1 && field(tagPhotometric) != tiffRGB:
		return "alpha with grey or a palette"
	case samples > 4 || samples == 4 && field(tagExtraSamples) == 0:
		return "an extra channel that is not alpha"
	case samples > 1 && field(tagPlanar) == 2:
		return "a separate plane for each colour"
	case field(tagFillOrder) == 2 && !isFax(data):
		return "reversed bit order"
	case field(tagCompression) == tiffGroup3 && field(tagT4Options) != 0:
		return "two-dimensional or padded Group 3 compression"
	}
	return ""
}

func parseTIFF(data []byte) (*Image, error) {
	if variant := unsupportedTIFF(data); variant != "" {
		return nil, unsupportedError(variant)
	}
	config, err := tiff.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if needed := tiffMemory(data, config); needed > maxTIFFBytes {
		return nil, fmt.Errorf("%w: %d by %d pixels could take %.0f MiB to decode, and the limit is %d MiB",
			ErrTooLarge, config.Width, config.Height, needed/(1<<20), maxTIFFBytes>>20)
	}
	open := func(image.Point) (*Rows, error) {
		decoded, err := tiff.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		// The library takes a fax's "white" runs for white, but they are zeros, whatever zero means.
		if grey, ok := decoded.(*image.Gray); ok && isFax(data) && tiffField(data, tagPhotometric) == tiffBlackIsZero {
			for i := range grey.Pix {
				grey.Pix[i] ^= 0xff
			}
		}
		return RowsOf(decoded), nil
	}
	return &Image{Size: image.Pt(config.Width, config.Height), Orientation: readOrientation(data), Open: open}, nil
}

// tiffMemory is the most that the library takes: the picture, and for each pixel
// of a strip or tile up to 8 bytes, in a buffer that doubles as it grows.
func tiffMemory(data []byte, config image.Config) float64 {
	const bufferBytesPerPixel = 3 * 8
	block := image.Pt(config.Width, config.Height)
	if tile := image.Pt(tiffField(data, tagTileWidth), tiffField(data, tagTileLength)); tile.X > 0 && tile.Y > 0 {
		block = tile
	} else if rows := tiffField(data, tagRowsPerStrip); rows > 0 {
		block.Y = min(block.Y, rows)
	}
	pixelBytes := 4.0
	if config.ColorModel == color.RGBA64Model || config.ColorModel == color.NRGBA64Model {
		pixelBytes = 8
	}
	return pixelBytes*float64(config.Width)*float64(config.Height) + bufferBytesPerPixel*float64(block.X)*float64(block.Y)
}
