package codec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"

	"golang.org/x/image/webp"
)

// webpFrame is a still WebP, or the first frame of an animation on its canvas.
type webpFrame struct {
	canvas image.Point
	bounds image.Rectangle
	// alpha and pixels are whole chunks, with their headers.
	alpha, pixels []byte
}

func uint24At(data []byte, at int) int { return uint16At(little, data, at) | byteAt(data, at+2)<<16 }

func parseWebP(data []byte) (*Image, error) {
	const chunkHeaderBytes, frameHeaderBytes = 8, 16
	f := &webpFrame{}
	parsed := &Image{Open: f.open}
	for rest := tail(data, 12); len(rest) > chunkHeaderBytes; {
		body := span(rest, chunkHeaderBytes, int32At(little, rest, 4))
		chunk := span(rest, 0, chunkHeaderBytes+len(body)+len(body)%2)
		switch name := string(chunk[:4]); {
		case name == "EXIF":
			parsed.Orientation = readOrientation(body)
		case f.pixels != nil:
		case name == "VP8X":
			f.canvas = image.Pt(1+uint24At(body, 4), 1+uint24At(body, 7))
		case name == "ANMF":
			f.bounds.Min = image.Pt(uint24At(body, 0), uint24At(body, 3)).Mul(2)
			// The frame's own chunks come next.
			chunk = span(chunk, 0, chunkHeaderBytes+frameHeaderBytes)
		case name == "ALPH":
			f.alpha = chunk
		case name == "VP8 ", name == "VP8L":
			f.pixels = chunk
		}
		rest = rest[len(chunk):]
	}
	config, err := webp.DecodeConfig(asWebPFile(f.pixels))
	if err != nil {
		return nil, errors.New("it has no frame")
	}
	f.bounds.Max = f.bounds.Min.Add(image.Pt(config.Width, config.Height))
	f.canvas = image.Pt(max(f.canvas.X, f.bounds.Max.X), max(f.canvas.Y, f.bounds.Max.Y))
	parsed.Size = f.canvas
	return parsed, nil
}

// asWebPFile makes a still image of chunks, since the library reads no animation.
func asWebPFile(chunks ...[]byte) io.Reader {
	const anyLength = "\xfe\xff\xff\x7f"
	parts := []io.Reader{bytes.NewReader([]byte("RIFF" + anyLength + "WEBP"))}
	for _, chunk := range chunks {
		parts = append(parts, bytes.NewReader(chunk))
	}
	return io.MultiReader(parts...)
}

func (f *webpFrame) open(image.Point) (*Rows, error) {
	var chunks [][]byte
	if f.alpha != nil && string(f.pixels[:4]) == "VP8 " {
		const hasAlpha = 0x10
		w, h := f.bounds.Dx()-1, f.bounds.Dy()-1
		header := append([]byte("VP8X\x0a\x00\x00\x00"), hasAlpha, 0, 0, 0, byte(w), byte(w>>8), 0, byte(h), byte(h>>8), 0)
		chunks = append(chunks, header, f.alpha)
	}
	// Zeros stand in for the end of a file that lacks up to half of its pixels.
	missing := max(0, int32At(little, f.pixels, 4)-(len(f.pixels)-8))
	if missing > len(f.pixels) {
		return nil, fmt.Errorf("it is damaged: %w", errShort)
	}
	decoded, err := webp.Decode(asWebPFile(append(chunks, f.pixels, make([]byte, missing))...))
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	y := -1
	rows := NewRows(f.canvas, func(row []byte) error {
		y++
		clear(row)
		if y >= f.bounds.Min.Y && y < f.bounds.Max.Y {
			copyWebPRow(row[4*f.bounds.Min.X:4*f.bounds.Max.X], decoded, y-f.bounds.Min.Y)
		}
		return nil
	})
	if missing > 0 {
		rows.flaw = errShort
	}
	return rows, nil
}

func copyWebPRow(row []byte, decoded image.Image, y int) {
	switch decoded := decoded.(type) {
	case *image.YCbCr:
		copyVideoRow(row, decoded, y)
	case *image.NYCbCrA:
		copyVideoRow(row, &decoded.YCbCr, y)
		for x := range len(row) / 4 {
			row[4*x+3] = decoded.A[decoded.AOffset(x, y)]
		}
		Premultiply(row)
	default:
		copyRow(row, decoded, y)
	}
}

// copyVideoRow converts by BT.601, where black is 16 and white 235. Package
// image assumes JPEG's full range, which would wash a lossy WebP out.
func copyVideoRow(row []byte, from *image.YCbCr, y int) {
	luma, chromaStart := from.Y[from.YOffset(0, y):], from.COffset(0, y)
	for x := range len(row) / 4 {
		l := 298*(int(luma[x])-16) + 128
		cb, cr := int(from.Cb[chromaStart+x/2])-128, int(from.Cr[chromaStart+x/2])-128
		*(*[4]byte)(row[4*x:]) = [4]byte{clampByte((l + 409*cr) >> 8), clampByte((l - 100*cb - 208*cr) >> 8), clampByte((l + 516*cb) >> 8), 0xff}
	}
}
