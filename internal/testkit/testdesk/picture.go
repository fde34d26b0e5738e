package testdesk

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"testing"
)

// BoundsWhere is the smallest rectangle that holds every pixel of a picture
// that matches. It is empty if none does.
func BoundsWhere(picture *image.RGBA, matches func(at image.Point, pixel color.RGBA) bool) image.Rectangle {
	var bounds image.Rectangle
	for y := picture.Rect.Min.Y; y < picture.Rect.Max.Y; y++ {
		for x := picture.Rect.Min.X; x < picture.Rect.Max.X; x++ {
			if matches(image.Pt(x, y), picture.RGBAAt(x, y)) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

// boundsOfColors is BoundsWhere for a test of colour alone. It is quick enough
// to poll with, as it tests each run of one colour once and hides from the race
// detector.
//
//go:norace
func boundsOfColors(picture *image.RGBA, matches func(color.RGBA) bool) image.Rectangle {
	var bounds image.Rectangle
	width := picture.Rect.Dx()
	for y := range picture.Rect.Dy() {
		row := picture.Pix[y*picture.Stride:]
		for start, end := 0, 0; start < width; start = end {
			pixel := [4]byte(row[4*start:])
			for end < width && [4]byte(row[4*end:]) == pixel {
				end++
			}
			if matches(color.RGBA{pixel[0], pixel[1], pixel[2], pixel[3]}) {
				bounds = bounds.Union(image.Rect(start, y, end, y+1).Add(picture.Rect.Min))
			}
		}
	}
	return bounds
}

// Foreground is the bounding box of the pixels that differ from a background.
func Foreground(picture *image.RGBA, background color.RGBA) image.Rectangle {
	return boundsOfColors(picture, func(pixel color.RGBA) bool { return pixel != background })
}

// ColorBounds is the bounding box of the pixels that are Near a colour.
func ColorBounds(picture *image.RGBA, want color.RGBA) image.Rectangle {
	return boundsOfColors(picture, func(pixel color.RGBA) bool { return Near(pixel, want) })
}

// Difference is the bounding box of the pixels that changed between two pictures.
func Difference(before, after *image.RGBA) image.Rectangle {
	return BoundsWhere(after, func(at image.Point, pixel color.RGBA) bool { return pixel != before.RGBAAt(at.X, at.Y) })
}

// Near reports whether two colours are the same, apart from rounding in blending.
func Near(a, b color.RGBA) bool {
	near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 2 }
	return near(a.R, b.R) && near(a.G, b.G) && near(a.B, b.B) && near(a.A, b.A)
}

// Solid is a picture of one colour.
func Solid(size image.Point, fill color.RGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(picture, picture.Rect, image.NewUniform(fill), image.Point{}, draw.Src)
	return picture
}

// Crop copies a part of a picture, keeping its coordinates.
func Crop(picture image.Image, part image.Rectangle) *image.RGBA {
	cropped := image.NewRGBA(part.Intersect(picture.Bounds()))
	draw.Draw(cropped, cropped.Rect, picture, cropped.Rect.Min, draw.Src)
	return cropped
}

// SavePNG writes a picture to a file.
func SavePNG(t testing.TB, path string, picture image.Image) {
	t.Helper()
	Must(t, os.WriteFile(path, EncodePNG(picture), 0o644))
}

// EncodePNG is a picture as a PNG file. It panics if the picture is empty.
func EncodePNG(picture image.Image) []byte {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		panic(err)
	}
	return encoded.Bytes()
}

// PNGDeclaring is a PNG of one pixel whose header claims a size.
func PNGDeclaring(width, height uint32) []byte {
	const typeAt, sizeAt, checksumAt = 12, 16, 29
	data := EncodePNG(image.NewRGBA(image.Rect(0, 0, 1, 1)))
	binary.BigEndian.PutUint32(data[sizeAt:], width)
	binary.BigEndian.PutUint32(data[sizeAt+4:], height)
	binary.BigEndian.PutUint32(data[checksumAt:], crc32.ChecksumIEEE(data[typeAt:checksumAt]))
	return data
}
