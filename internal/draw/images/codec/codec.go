// Package codec reads bitmap files, one row at a time.
//
// Go's own decoders hold the whole picture, which at 50 megapixels is up to a
// gigabyte for a progressive JPEG, and they refuse a file for damage that other
// programs forgive. So only WebP and TIFF are left to a library.
package codec

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
)

var (
	// ErrUnknown is the error for data that starts as none of the formats does.
	ErrUnknown = errors.New("unknown image format")
	// ErrTooLarge is wrapped by the error for an image that is past a limit.
	ErrTooLarge = errors.New("image too large")

	errShort = errors.New("the file ends early")
)

// Image is a picture whose header has been read. It is safe for concurrent use.
type Image struct {
	// Format is a name such as "PNG".
	Format string
	// Size is in pixels as they are stored, before Orientation is applied.
	Size        image.Point
	Orientation Orientation
	// Open starts decoding. The caller must have checked that Size is within
	// reason. The rows may be fewer and shorter than Size, where that saves
	// work or memory and the caller needs only so many pixels.
	Open func(needed image.Point) (*Rows, error)
}

// Parse reads the header of a file. It keeps data, which must not change.
func Parse(data []byte) (*Image, error) {
	format, parse := identify(data)
	if parse == nil {
		if other := otherFormat(data); other != "" {
			return nil, unsupportedError("the " + other + " format")
		}
		return nil, ErrUnknown
	}
	parsed, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("unreadable %s image: %w", format, err)
	}
	parsed.Format = format
	return parsed, nil
}

func identify(data []byte) (format string, parse func([]byte) (*Image, error)) {
	has := func(at int, magic string) bool { return string(span(data, at, len(magic))) == magic }
	switch {
	case has(0, pngMagic):
		return "PNG", parsePNG
	case has(0, "\xff\xd8"):
		return "JPEG", parseJPEG
	case has(0, "GIF87a"), has(0, "GIF89a"):
		return "GIF", parseGIF
	case has(0, "RIFF") && has(8, "WEBP"):
		return "WebP", parseWebP
	case has(0, "BM"):
		return "BMP", parseBMP
	case has(0, "II*\x00"), has(0, "MM\x00*"):
		return "TIFF", parseTIFF
	case (has(0, "\x00\x00\x01\x00") || has(0, "\x00\x00\x02\x00")) && byteAt(data, 4) > 0:
		return "ICO", parseICO
	case has(0, "P") && '1' <= byteAt(data, 1) && byteAt(data, 1) <= '6':
		return "PNM", parsePNM
	case has(0, "/*") && bytes.Contains(span(data, 0, 16), []byte("XPM")):
		return "XPM", parseXPM
	}
	return "", nil
}

// Rows gives the pixels of a picture from top to bottom, as premultiplied RGBA.
type Rows struct {
	Size image.Point

	next func(row []byte) error
	// intact counts the rows before the error, lost, that ended decoding.
	intact int
	lost   error
	// flaw is damage that decoding went on from.
	flaw error
}

// NewRows makes Rows from a function that fills each row in turn.
func NewRows(size image.Point, next func(row []byte) error) *Rows {
	return &Rows{Size: size, next: next}
}

// Read fills row, which has four bytes a pixel, with the next row. The rows that
// a damaged file has lost are clear.
func (r *Rows) Read(row []byte) {
	if r.lost == nil {
		r.lost = r.next(row)
	}
	if r.lost != nil {
		clear(row)
		return
	}
	r.intact++
}

// Finish reads any rows that are left. It returns damage for a picture that is
// worth showing all the same, and err for one that has lost half of its rows.
func (r *Rows) Finish() (damage, err error) {
	var row []byte
	for r.lost == nil && r.intact < r.Size.Y {
		if row == nil {
			row = make([]byte, 4*r.Size.X)
		}
		r.Read(row)
	}
	cause := cmp.Or(r.lost, r.flaw)
	if cause == nil {
		return nil, nil
	}
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) {
		cause = errShort
	}
	damage = fmt.Errorf("it is damaged: %w", cause)
	if 2*r.intact <= r.Size.Y {
		return nil, damage
	}
	return damage, nil
}

// span is as much of length bytes from at as data has. It and the functions
// below read past the end of a file without panicking.
func span(data []byte, at, length int) []byte {
	if at < 0 || at > len(data) || length < 0 {
		return nil
	}
	return data[at : at+min(length, len(data)-at)]
}

func tail(data []byte, at int) []byte { return span(data, at, len(data)) }

func byteAt(data []byte, at int) int {
	if at < 0 || at >= len(data) {
		return 0
	}
	return int(data[at])
}

func uint16At(order binary.ByteOrder, data []byte, at int) int {
	if field := span(data, at, 2); len(field) == 2 {
		return int(order.Uint16(field))
	}
	return 0
}

// int32At is signed, so that it fits an int on every machine.
func int32At(order binary.ByteOrder, data []byte, at int) int {
	if field := span(data, at, 4); len(field) == 4 {
		return int(int32(order.Uint32(field)))
	}
	return 0
}

var (
	little = binary.LittleEndian
	big    = binary.BigEndian
)
