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

func parseTIFF(data []byte) (*Image, error) {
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
		return RowsOf(decoded), nil
	}
	return &Image{Size: image.Pt(config.Width, config.Height), Orientation: readOrientation(data), Open: open}, nil
}

// tiffMemory is the most that the library takes: the picture, and for each pixel
// of a strip or tile up to 8 bytes, in a buffer that doubles as it grows.
func tiffMemory(data []byte, config image.Config) float64 {
	const rowsPerStripTag, tileWidthTag, tileLengthTag, bufferBytesPerPixel = 278, 322, 323, 3 * 8
	block := image.Pt(config.Width, config.Height)
	if tile := image.Pt(tiffField(data, tileWidthTag), tiffField(data, tileLengthTag)); tile.X > 0 && tile.Y > 0 {
		block = tile
	} else if rows := tiffField(data, rowsPerStripTag); rows > 0 {
		block.Y = min(block.Y, rows)
	}
	pixelBytes := 4.0
	if config.ColorModel == color.RGBA64Model || config.ColorModel == color.NRGBA64Model {
		pixelBytes = 8
	}
	return pixelBytes*float64(config.Width)*float64(config.Height) + bufferBytesPerPixel*float64(block.X)*float64(block.Y)
}
