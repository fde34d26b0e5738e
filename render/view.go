package render

import (
	"errors"
	"image"

	"github.com/toastd/toastd/internal/draw/raster"
)

// drawView draws a custom view. It is never distorted: a body that fills the
// area has the image in its centre, as large as fits.
func drawView(dst *Picture, spec *Spec, t Target) error {
	if spec.View.Bounds().Empty() {
		return errors.New("the view has no pixels")
	}
	shown := spec.ViewSize
	if shown.X <= 0 || shown.Y <= 0 {
		shown = spec.View.Bounds().Size()
	}
	if fit := min(float64(t.Area.X)/float64(shown.X), float64(t.Area.Y)/float64(shown.Y)); fit < 1 || t.FillX && t.FillY {
		shown = image.Pt(max(1, scale(fit).device(shown.X)), max(1, scale(fit).device(shown.Y)))
	}
	size := shown
	s := scale(t.Scale)
	if t.FillX {
		size.X = t.Area.X
	}
	if t.FillY {
		size.Y = t.Area.Y
	}
	if err := dst.resize(size, image.Rectangle{Max: size}, s); err != nil {
		return err
	}
	if shown != size {
		clear(dst.Pixels.Pix)
	}
	corner := s.point(size).Sub(s.point(shown)).Div(2)
	raster.Scale(dst.Pixels.SubImage(image.Rectangle{Max: s.point(shown)}.Add(corner)).(*image.RGBA), spec.View)
	if !t.Translucent {
		raster.Harden(dst.Pixels)
	}
	return nil
}
