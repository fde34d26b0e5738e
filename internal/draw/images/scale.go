package images

import (
	"image"
	"image/draw"
	"math"
)

// fit is the largest size in the proportions of own that room holds.
func fit(own, room image.Point) image.Point {
	factor := min(float64(room.X)/float64(own.X), float64(room.Y)/float64(own.Y))
	return image.Pt(
		max(1, int(math.Round(float64(own.X)*factor))),
		max(1, int(math.Round(float64(own.Y)*factor))))
}

// cover is the smallest size in the proportions of own that holds room.
func cover(own, room image.Point) image.Point {
	factor := max(float64(room.X)/float64(own.X), float64(room.Y)/float64(own.Y))
	return image.Pt(int(math.Round(float64(own.X)*factor)), int(math.Round(float64(own.Y)*factor)))
}

// scale resamples with a Catmull-Rom filter. It works a row at a time, where
// x/image/draw holds 32 bytes for every pixel of a half-scaled image.
func scale(src image.Image, size image.Point) *image.RGBA {
	bounds := src.Bounds()
	dst := image.NewRGBA(image.Rectangle{Max: size})
	if bounds.Size() == size {
		draw.Draw(dst, dst.Rect, src, bounds.Min, draw.Src)
		return dst
	}
	across, down := filter(bounds.Dx(), size.X), filter(bounds.Dy(), size.Y)
	window := 0
	for _, t := range down {
		window = max(window, len(t.weights))
	}
	// Source row y, scaled across, is kept at y modulo window.
	rows := make([]float32, window*dst.Stride)
	row := func(y int) []float32 { return rows[y%window*dst.Stride:][:dst.Stride] }
	line := image.NewRGBA(image.Rect(0, 0, bounds.Dx(), 1))
	sum := make([]float32, dst.Stride)
	next := 0
	for y, t := range down {
		for ; next < t.first+len(t.weights); next++ {
			draw.Draw(line, line.Rect, src, bounds.Min.Add(image.Pt(0, next)), draw.Src)
			scaleRow(row(next), line.Pix, across)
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

// taps are the weights of the source pixels, from first on, in one new pixel.
type taps struct {
	first   int
	weights []float32
}

func filter(from, to int) []taps {
	step := float64(from) / float64(to)
	spread := max(step, 1)
	all := make([]taps, to)
	for i := range all {
		centre := (float64(i)+0.5)*step - 0.5
		first := max(0, int(math.Ceil(centre-2*spread)))
		last := min(from-1, int(math.Floor(centre+2*spread)))
		weights := make([]float32, last-first+1)
		var total float32
		for j := range weights {
			weights[j] = catmullRom(math.Abs(float64(first+j)-centre) / spread)
			total += weights[j]
		}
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
