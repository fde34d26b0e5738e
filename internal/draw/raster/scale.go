package raster

import (
	"image"
	"image/draw"

	xdraw "golang.org/x/image/draw"
)

// Scale replaces all of dst with all of src.
func Scale(dst *image.RGBA, src image.Image) {
	from, to := src.Bounds().Size(), dst.Rect.Size()
	switch {
	case from == to:
		draw.Draw(dst, dst.Rect, src, src.Bounds().Min, draw.Src)
	case from.X >= to.X && from.Y >= to.Y:
		shrink(dst, src)
	default:
		xdraw.ApproxBiLinear.Scale(dst, dst.Rect, src, src.Bounds(), draw.Src, nil)
	}
}

// shrink averages the area under each pixel of dst. It holds a row at a time,
// where the kernel scalers of x/image need 32 bytes for every pixel of a
// half-scaled copy: hundreds of megabytes for a photograph.
func shrink(dst *image.RGBA, src image.Image) {
	if dst.Rect.Empty() {
		return
	}
	from, to := src.Bounds().Size(), dst.Rect.Size()
	row := image.NewRGBA(image.Rect(0, 0, from.X, 1))
	narrow := make([]uint64, 4*to.X)
	sum := make([]uint64, 4*to.X)
	area := uint64(from.X) * uint64(from.Y)

	// A source row is to.Y units high, and a row of dst from.Y.
	outY, room := dst.Rect.Min.Y, from.Y
	for y := range from.Y {
		draw.Draw(row, row.Rect, src, src.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
		shrinkRow(narrow, row.Pix)
		share := min(to.Y, room)
		for i, v := range narrow {
			sum[i] += v * uint64(share)
		}
		room -= share
		if room > 0 {
			continue
		}
		out := dst.Pix[dst.PixOffset(dst.Rect.Min.X, outY):]
		rest := to.Y - share
		for i, v := range narrow {
			out[i] = uint8((sum[i] + area/2) / area)
			sum[i] = v * uint64(rest)
		}
		outY++
		room = from.Y - rest
	}
}

// shrinkRow sums pixels into out, with weights that add up to their number.
func shrinkRow(out []uint64, pixels []byte) {
	from, to := uint64(len(pixels)/4), uint64(len(out)/4)
	var r, g, b, a uint64
	for room := from; len(pixels) >= 4; pixels = pixels[4:] {
		pr, pg, pb, pa := uint64(pixels[0]), uint64(pixels[1]), uint64(pixels[2]), uint64(pixels[3])
		share := min(to, room)
		r, g, b, a = r+pr*share, g+pg*share, b+pb*share, a+pa*share
		room -= share
		if room == 0 {
			out[0], out[1], out[2], out[3] = r, g, b, a
			rest := to - share
			r, g, b, a = pr*rest, pg*rest, pb*rest, pa*rest
			out = out[4:]
			room = from - rest
		}
	}
}
