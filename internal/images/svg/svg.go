// Package svg draws SVG icons.
package svg

import (
	"bytes"
	"errors"
	"image"

	"github.com/srwiley/oksvg"
	"github.com/srwiley/rasterx"
)

// ErrNotSVG is the error for data that does not start as an SVG document.
var ErrNotSVG = errors.New("not an SVG image")

// Size is the size that a document asks for.
func Size(data []byte) (image.Point, error) {
	icon, err := oksvg.ReadIconStream(bytes.NewReader(data))
	if err != nil || icon.ViewBox.W == 0 {
		return image.Point{}, ErrNotSVG
	}
	return image.Pt(int(icon.ViewBox.W), int(icon.ViewBox.H)), nil
}

// Draw draws a document at a size.
func Draw(data []byte, size image.Point) (pixels *image.RGBA, symbolic bool, err error) {
	icon, err := oksvg.ReadIconStream(bytes.NewReader(data))
	if err != nil {
		return nil, false, err
	}
	pixels = image.NewRGBA(image.Rectangle{Max: size})
	icon.SetTarget(0, 0, float64(size.X), float64(size.Y))
	icon.Draw(rasterx.NewDasher(size.X, size.Y, rasterx.NewScannerGV(size.X, size.Y, pixels, pixels.Rect)), 1)
	return pixels, false, nil
}
