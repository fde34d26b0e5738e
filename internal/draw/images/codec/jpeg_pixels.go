package codec

import (
	"image"
	"image/color"
	"math"
)

// jpegBand holds the samples of one row of a component's blocks.
type jpegBand struct {
	*jpegComponent
	// basis[u][x] is the weight of frequency u at pixel x of a block.
	basis    [8][8]float32
	blockRow int
	samples  []byte
	// columns gives the sample for each pixel of a row.
	columns []int32
}

// rows turns the coefficients into pixels, a row of blocks at a time.
func (d *jpegDecoder) rows() *Rows {
	size := image.Pt(ceilDiv(d.size.X*d.side, 8), ceilDiv(d.size.Y*d.side, 8))
	bands := make([]*jpegBand, len(d.components))
	for i := range bands {
		c := &d.components[i]
		band := &jpegBand{jpegComponent: c, blockRow: -1, samples: make([]byte, c.blocks.X*c.side*c.side), columns: make([]int32, size.X)}
		for x := range band.columns {
			band.columns[x] = int32(x * c.sampling.X * c.side / (d.maxSampling.X * d.side))
		}
		for x := range c.side {
			band.basis[0][x] = 1 / math.Sqrt2 / 2
			for u := 1; u < c.side; u++ {
				band.basis[u][x] = float32(math.Cos(float64((2*x+1)*u)*math.Pi/float64(2*c.side)) / 2)
			}
		}
		bands[i] = band
	}
	y := -1
	return NewRows(size, func(row []byte) error {
		y++
		for channel, band := range bands {
			line := band.line(y * band.sampling.Y * band.side / (d.maxSampling.Y * d.side))
			for x, column := range band.columns {
				row[4*x+channel] = line[column]
			}
		}
		d.convertToRGBA(row)
		return nil
	})
}

func (b *jpegBand) line(y int) []byte {
	stride := b.blocks.X * b.side
	if y/b.side != b.blockRow {
		b.blockRow = y / b.side
		var steps [64]float32
		for i, slot := range b.slots {
			if slot >= 0 {
				steps[slot] = b.quant[i]
			}
		}
		area := b.side * b.side
		for x := range b.blocks.X {
			b.idct(b.samples[x*b.side:], stride, b.coefficients[(b.blockRow*b.blocks.X+x)*area:][:area], &steps)
		}
	}
	return b.samples[y%b.side*stride:][:stride]
}

// idct is the inverse cosine transform of a block. Most coefficients are
// zero, and skipping those does about as well as the fast algorithms.
func (b *jpegBand) idct(samples []byte, stride int, block []int16, steps *[64]float32) {
	var sums [8][8]float32
	side := b.side
	for v := range side {
		var across [8]float32
		used := false
		for u, coefficient := range block[v*side:][:side] {
			if coefficient != 0 {
				used = true
				addScaled(&across, &b.basis[u], float32(coefficient)*steps[v*side+u])
			}
		}
		if used {
			for y, weight := range b.basis[v][:side] {
				addScaled(&sums[y], &across, weight)
			}
		}
	}
	for y := range side {
		line := samples[y*stride:][:side]
		for x := range line {
			line[x] = clampByte(int(sums[y][x] + 128.5))
		}
	}
}

func addScaled(sum, values *[8]float32, factor float32) {
	for i := range sum {
		sum[i] += factor * values[i]
	}
}

// convertToRGBA works on a row that has each component in the byte of its index.
func (d *jpegDecoder) convertToRGBA(row []byte) {
	for ; len(row) >= 4; row = row[4:] {
		r, g, b := row[0], row[1], row[2]
		if d.isYCbCr {
			r, g, b = color.YCbCrToRGB(r, g, b)
		}
		switch len(d.components) {
		case 1:
			g, b = r, r
		case 4:
			// Adobe stores inks inverted, but derives luma and chroma from the true ones.
			if !d.isYCbCr {
				r, g, b = ^r, ^g, ^b
			}
			r, g, b = color.CMYKToRGB(r, g, b, ^row[3])
		}
		*(*[4]byte)(row) = [4]byte{r, g, b, 0xff}
	}
}
