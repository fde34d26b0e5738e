package svg

import (
	"image"
	"math"

	"github.com/toastd/toastd/internal/draw/shading"
)

// radii reads one length, or one for each axis, and returns them in pixels.
func (f *filterRun) radii(text string) point {
	given, zoom := numbers(text, 2), stretch(f.toPixels)
	if len(given) == 0 {
		return point{}
	}
	return point{clamp(given[0]*zoom.x, 0, farPixels), clamp(given[len(given)-1]*zoom.y, 0, farPixels)}
}

// blur comes close to a Gaussian with three box blurs, whose cost does not grow with the radius.
func (f *filterRun) blur(in field, deviation point) field {
	f.work.spend(blurWork * area(f.bounds))
	return f.alongEachAxis(in, deviation, func(line, spare []shading.Color, deviation float64) {
		variance := deviation * deviation / 3
		boxBlur(spare, line, variance)
		boxBlur(line, spare, variance)
		boxBlur(spare, line, variance)
		copy(line, spare)
	})
}

// boxBlur averages whole pixels out to a radius, and a share of the next on each
// side that makes up the variance.
func boxBlur(to, from []shading.Color, variance float64) {
	r := math.Floor(math.Sqrt(3*variance+0.25) - 0.5)
	share := (2*r + 1) * (variance - r*(r+1)/3) / (2 * ((r+1)*(r+1) - variance))
	radius, inner, outer := int(r), float32(1/(2*r+1+2*share)), float32(share/(2*r+1+2*share))
	var sum, none shading.Color
	for i := range min(radius+1, len(from)) {
		sum = shading.Mix(sum, 1, from[i], 1)
	}
	at := func(i int) *shading.Color {
		if i < 0 || i >= len(from) {
			return &none
		}
		return &from[i]
	}
	for i := range to {
		before, first, after := at(i-radius-1), at(i-radius), at(i+radius+1)
		for c := range sum {
			to[i][c] = inner*sum[c] + outer*(before[c]+after[c])
			sum[c] += after[c] - first[c]
		}
	}
}

// morph gives each channel the least value within a radius, or the greatest to dilate.
func (f *filterRun) morph(in field, radius point, dilate bool) field {
	f.work.spend(int(min((blurWork+4*(radius.x+radius.y))*float64(area(f.bounds)), math.MaxInt32)))
	return f.alongEachAxis(in, radius, func(line, before []shading.Color, radius float64) {
		copy(before, line)
		reach := int(math.Round(radius))
		for i := range line {
			for _, near := range before[max(0, i-reach):min(i+reach+1, len(line))] {
				for c, value := range near {
					if value > line[i][c] == dilate {
						line[i][c] = value
					}
				}
			}
		}
	})
}

// alongEachAxis changes each row of a field in place, and then each column.
func (f *filterRun) alongEachAxis(in field, radius point, change func(line, spare []shading.Color, radius float64)) field {
	const colorBytes = 16
	f.hold(colorBytes * area(f.bounds))
	corner, width, height := f.bounds.Min, f.bounds.Dx(), f.bounds.Dy()
	pixels, column, spare := make([]shading.Color, width*height), make([]shading.Color, height), make([]shading.Color, max(width, height))
	for y := range height {
		row := pixels[y*width:][:width]
		for x := range row {
			row[x] = in(corner.X+x, corner.Y+y)
		}
		change(row, spare[:width], radius.x)
	}
	for x := range width {
		for y := range column {
			column[y] = pixels[y*width+x]
		}
		change(column, spare[:height], radius.y)
		for y, c := range column {
			pixels[y*width+x] = c
		}
	}
	return func(x, y int) shading.Color {
		if !image.Pt(x, y).In(f.bounds) {
			return shading.Color{}
		}
		return pixels[(y-corner.Y)*width+x-corner.X]
	}
}
