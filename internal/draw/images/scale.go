package images

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/draw/images/codec"
)

// smallPixels is the size up to which a picture shows how carefully it was shrunk.
const smallPixels = 256 * 256

// A frame says how a picture is scaled: to whole, of which the middle is kept.
type frame struct{ whole, kept image.Point }

func scaleSize(size image.Point, factor float64) image.Point {
	return image.Pt(max(1, int(math.Round(float64(size.X)*factor))), max(1, int(math.Round(float64(size.Y)*factor))))
}

// fit frames all of a picture, as large as room holds.
func fit(own, room image.Point) frame {
	size := scaleSize(own, min(float64(room.X)/float64(own.X), float64(room.Y)/float64(own.Y)))
	return frame{size, size}
}

// cover frames as much of a picture as fills room.
func cover(own, room image.Point) frame {
	return frame{scaleSize(own, max(float64(room.X)/float64(own.X), float64(room.Y)/float64(own.Y))), room}
}

// corner is where the kept part starts in the whole.
func (f frame) corner() image.Point { return f.whole.Sub(f.kept).Div(2) }

// oversampling is how many pixels each way the filter should get for each that it
// makes. Cruder shrinking before it shows only in a small picture.
func (f frame) oversampling() int {
	if area(f.kept) <= smallPixels {
		return 3
	}
	return 1
}

// scale resamples with a Catmull-Rom filter, and holds only a few rows at a time.
func scale(src *codec.Rows, f frame) *image.RGBA {
	dst := image.NewRGBA(image.Rectangle{Max: f.kept})
	if src.Size == f.whole && f.whole == f.kept {
		for y := range f.kept.Y {
			src.Read(dst.Pix[y*dst.Stride:][:dst.Stride])
		}
		return dst
	}
	// Plain averaging is much quicker than the filter, so it does what it can first.
	leftToFilter := f.oversampling()
	box := image.Pt(max(1, src.Size.X/f.whole.X/leftToFilter), max(1, src.Size.Y/f.whole.Y/leftToFilter))
	across := filter(float64(src.Size.X)/float64(box.X), f.whole.X, f.corner().X, f.kept.X)
	down := filter(float64(src.Size.Y)/float64(box.Y), f.whole.Y, f.corner().Y, f.kept.Y)
	src = averageBoxes(src, box)

	window := 0
	for _, t := range down {
		window = max(window, len(t.weights))
	}
	// Source row y, scaled across, is kept at y modulo window.
	rows := make([]float32, window*dst.Stride)
	row := func(y int) []float32 { return rows[y%window*dst.Stride:][:dst.Stride] }
	line := make([]byte, 4*src.Size.X)
	sum := make([]float32, dst.Stride)
	next := 0
	for y, t := range down {
		for ; next < t.first+len(t.weights); next++ {
			src.Read(line)
			if next >= t.first {
				scaleRow(row(next), line, across)
			}
		}
		clear(sum)
		for i, weight := range t.weights {
			for x, value := range row(t.first + i) {
				sum[x] += weight * value
			}
		}
		store(dst.Pix[y*dst.Stride:], sum)
	}
	return dst
}

// averageBoxes makes one pixel of each box. Those at the far edges may be smaller.
func averageBoxes(src *codec.Rows, box image.Point) *codec.Rows {
	if box == image.Pt(1, 1) {
		return src
	}
	size := image.Pt((src.Size.X+box.X-1)/box.X, (src.Size.Y+box.Y-1)/box.Y)
	line := make([]byte, 4*src.Size.X)
	sums := make([][4]uint32, size.X)
	rowsLeft := src.Size.Y
	return codec.NewRows(size, func(row []byte) error {
		height := min(box.Y, rowsLeft)
		rowsLeft -= height
		clear(sums)
		for range height {
			src.Read(line)
			for x := range sums {
				addPixels(&sums[x], line[4*x*box.X:min(4*(x+1)*box.X, len(line))])
			}
		}
		for x, sum := range sums {
			count := uint32(height * min(box.X, src.Size.X-x*box.X))
			for channel, total := range sum {
				row[4*x+channel] = byte((total + count/2) / count)
			}
		}
		return nil
	})
}

func addPixels(sum *[4]uint32, pixels []byte) {
	r, g, b, a := sum[0], sum[1], sum[2], sum[3]
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		r += uint32(pixels[0])
		g += uint32(pixels[1])
		b += uint32(pixels[2])
		a += uint32(pixels[3])
	}
	*sum = [4]uint32{r, g, b, a}
}

// taps are the weights of the source pixels, from first on, in one new pixel.
type taps struct {
	first   int
	weights []float32
}

// filter scales a length of from pixels to another, and returns the taps for
// count of the new pixels from start on.
func filter(from float64, to, start, count int) []taps {
	step := from / float64(to)
	spread := max(step, 1)
	all := make([]taps, count)
	storage := make([]float32, 0, count*(int(4*spread)+1))
	for i := range all {
		centre := (float64(start+i)+0.5)*step - 0.5
		first := max(0, int(math.Ceil(centre-2*spread)))
		last := min(int(math.Ceil(from))-1, int(math.Floor(centre+2*spread)))
		used := len(storage)
		var total float32
		for at := first; at <= last; at++ {
			weight := catmullRom(math.Abs(float64(at)-centre) / spread)
			storage = append(storage, weight)
			total += weight
		}
		weights := storage[used:]
		for j := range weights {
			weights[j] /= total
		}
		all[i] = taps{first, weights}
	}
	return all
}

func catmullRom(t float64) float32 {
	if t < 1 {
		return float32((1.5*t-2.5)*t*t + 1)
	}
	return float32(((-0.5*t+2.5)*t-4)*t + 2)
}

func scaleRow(dst []float32, src []byte, across []taps) {
	for x, t := range across {
		var r, g, b, a float32
		for i, weight := range t.weights {
			pixel := src[4*(t.first+i):][:4]
			r += weight * float32(pixel[0])
			g += weight * float32(pixel[1])
			b += weight * float32(pixel[2])
			a += weight * float32(pixel[3])
		}
		dst[4*x], dst[4*x+1], dst[4*x+2], dst[4*x+3] = r, g, b, a
	}
}

// store clips the filter's overshoot, so that no colour exceeds its alpha.
func store(dst []byte, src []float32) {
	for x := 0; x < len(src); x += 4 {
		alpha := min(max(int(src[x+3]+0.5), 0), 0xff)
		for c := x; c < x+3; c++ {
			dst[c] = byte(min(max(int(src[c]+0.5), 0), alpha))
		}
		dst[x+3] = byte(alpha)
	}
}
