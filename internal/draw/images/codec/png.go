package codec

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"io"
)

const pngMagic = "\x89PNG\r\n\x1a\n"

// The bits of a PNG's colour type.
const (
	pngHasPalette = 1
	pngHasColor   = 2
	pngHasAlpha   = 4
)

type pngFile struct {
	size                       image.Point
	depth, colorType, channels int
	interlaced                 bool
	// colors is set where a pixel has at most 256 values.
	colors *palette
	// clearColor is the bytes of the one pixel value that is transparent, if any.
	clearColor []byte
	// pixelChunks is the file from its first IDAT chunk on.
	pixelChunks []byte
}

// nextPNGChunk ignores the chunk's checksum. The pixels have one of their own.
func nextPNGChunk(data []byte) (name string, body, rest []byte) {
	body = span(data, 8, int32At(big, data, 0))
	return string(span(data, 4, 4)), body, tail(data, 12+len(body))
}

func parsePNG(data []byte) (*Image, error) {
	name, header, rest := nextPNGChunk(tail(data, len(pngMagic)))
	if name != "IHDR" || len(header) < 13 {
		return nil, errors.New("it has no header")
	}
	f := &pngFile{
		size:  image.Pt(int32At(big, header, 0), int32At(big, header, 4)),
		depth: int(header[8]), colorType: int(header[9]), channels: 1, interlaced: header[12] != 0,
	}
	if err := f.countChannels(); err != nil {
		return nil, err
	}
	parsed := &Image{Size: f.size, Open: f.open}
	var colors, transparency []byte
	for len(rest) > 0 && f.pixelChunks == nil {
		name, body, after := nextPNGChunk(rest)
		switch name {
		case "PLTE":
			colors = body
		case "tRNS":
			transparency = body
		case "eXIf":
			parsed.Orientation = readOrientation(body)
		case "IDAT":
			f.pixelChunks = rest
		}
		rest = after
	}
	f.setColors(colors, transparency)
	return parsed, nil
}

func (f *pngFile) countChannels() error {
	packed := f.depth == 1 || f.depth == 2 || f.depth == 4
	valid := f.depth == 8 || f.depth == 16
	switch f.colorType {
	case 0:
		valid = valid || packed
	case pngHasColor | pngHasPalette:
		valid = f.depth == 8 || packed
	case pngHasAlpha:
		f.channels = 2
	case pngHasColor:
		f.channels = 3
	case pngHasColor | pngHasAlpha:
		f.channels = 4
	default:
		valid = false
	}
	if !valid {
		return fmt.Errorf("there is no colour type %d of %d bits", f.colorType, f.depth)
	}
	return nil
}

func (f *pngFile) setColors(colors, transparency []byte) {
	hasClearColor := f.colorType&pngHasAlpha == 0 && len(transparency) == 2*f.channels
	switch {
	case f.colorType&pngHasPalette != 0:
		f.colors = readPalette(colors)
		for i, alpha := range span(transparency, 0, len(f.colors)) {
			f.colors[i][3] = alpha
			Premultiply(f.colors[i][:])
		}
	case f.channels == 1 && f.depth <= 8:
		f.colors = &palette{}
		white := 1<<f.depth - 1
		for i := range white + 1 {
			grey := byte(i * 0xff / white)
			f.colors[i] = [4]byte{grey, grey, grey, 0xff}
		}
		if hasClearColor {
			f.colors[transparency[1]] = [4]byte{}
		}
	case hasClearColor && f.depth == 8:
		f.clearColor = []byte{transparency[1], transparency[3], transparency[5]}
	case hasClearColor:
		f.clearColor = transparency
	}
}

// pngPixels reads the bodies of the IDAT chunks as one stream.
type pngPixels struct{ body, rest []byte }

func (p *pngPixels) Read(into []byte) (int, error) {
	for len(p.body) == 0 {
		if len(p.rest) == 0 {
			return 0, io.EOF
		}
		name, body, rest := nextPNGChunk(p.rest)
		p.rest = rest
		if name == "IDAT" {
			p.body = body
		}
	}
	n := copy(into, p.body)
	p.body = p.body[n:]
	return n, nil
}

// pngPass reads the pixels from (x, y) on, every dx across and dy down.
type pngPass struct {
	x, y, dx, dy int
	// stream is nil for a pass that is empty or lost.
	stream io.Reader
	// line and above start with the byte that names their filter.
	line, above []byte
	pixels      []byte
}

// open gives each pass of an interlaced file its own reader of the stream. That
// inflates part of it several times, but rows come out whole and in order.
func (f *pngFile) open(image.Point) (*Rows, error) {
	passes := []pngPass{{dx: 1, dy: 1}}
	if f.interlaced {
		passes = []pngPass{
			{dx: 8, dy: 8}, {x: 4, dx: 8, dy: 8}, {y: 4, dx: 4, dy: 8}, {x: 2, dx: 4, dy: 4},
			{y: 2, dx: 2, dy: 4}, {x: 1, dx: 2, dy: 2}, {y: 1, dx: 1, dy: 2},
		}
	}
	d := &pngDecoder{pngFile: f, passes: passes}
	d.rows = NewRows(f.size, d.nextRow)
	var offset int64
	for i := range passes {
		pass := &passes[i]
		width, height := ceilDiv(f.size.X-pass.x, pass.dx), ceilDiv(f.size.Y-pass.y, pass.dy)
		if width <= 0 || height <= 0 {
			continue
		}
		stream, err := zlib.NewReader(&pngPixels{rest: f.pixelChunks})
		if err != nil {
			return nil, errors.New("it is damaged: it has no pixels")
		}
		lineBytes := 1 + ceilDiv(width*f.channels*f.depth, 8)
		pass.line = make([]byte, lineBytes)
		pass.above = make([]byte, lineBytes)
		pass.pixels = make([]byte, 4*width)
		pass.stream = stream
		d.lastStream = stream
		// If this fails, so does reading the pass, which reports it.
		_, _ = io.CopyN(io.Discard, stream, offset)
		offset += int64(height) * int64(lineBytes)
	}
	if f.interlaced {
		d.woven = make([]byte, 4*f.size.X)
	}
	return d.rows, nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

type pngDecoder struct {
	*pngFile
	rows       *Rows
	passes     []pngPass
	lastStream io.Reader
	y          int
	// woven is the row that an interlaced file's passes have made so far.
	woven []byte
}

func (d *pngDecoder) nextRow(row []byte) (err error) {
	if d.interlaced {
		err = d.weave(row)
	} else {
		err = d.readLine(&d.passes[0], row)
	}
	d.y++
	if d.y == d.size.Y {
		if _, err := d.lastStream.Read(make([]byte, 1)); errors.Is(err, zlib.ErrChecksum) {
			d.rows.flaw = err
		}
	}
	return err
}

// weave lets each pixel stand in for those of later passes, so a file that
// lacks its last passes is only coarser.
func (d *pngDecoder) weave(row []byte) error {
	for i := range d.passes {
		pass := &d.passes[i]
		if pass.stream == nil || d.y%pass.dy != pass.y {
			continue
		}
		if err := d.readLine(pass, pass.pixels); err != nil {
			if i < len(d.passes)/2 {
				return err
			}
			d.rows.flaw = err
			pass.stream = nil
			continue
		}
		for x := pass.x; x < d.size.X; x++ {
			if x%pass.dx >= pass.x {
				copy(d.woven[4*x:4*x+4], pass.pixels[x/pass.dx*4:])
			}
		}
	}
	copy(row, d.woven)
	return nil
}

func (d *pngDecoder) readLine(pass *pngPass, row []byte) error {
	pass.line, pass.above = pass.above, pass.line
	if _, err := io.ReadFull(pass.stream, pass.line); err != nil {
		return err
	}
	samples := pass.line[1:]
	if err := unfilter(pass.line[0], samples, pass.above[1:], ceilDiv(d.channels*d.depth, 8)); err != nil {
		return err
	}
	switch {
	case d.colors != nil:
		d.colors.expand(row, samples, d.depth)
	case d.channels == 4 && d.depth == 8:
		copy(row, samples)
		Premultiply(row)
	default:
		d.expandSamples(row, samples)
	}
	return nil
}

// expandSamples keeps the high byte of a 16-bit sample.
func (d *pngDecoder) expandSamples(row, samples []byte) {
	sampleBytes := d.depth / 8
	pixelBytes := d.channels * sampleBytes
	hasAlpha := d.colorType&pngHasAlpha != 0
	green, blue := 0, 0
	if d.colorType&pngHasColor != 0 {
		green, blue = sampleBytes, 2*sampleBytes
	}
	for x := range len(row) / 4 {
		from := samples[x*pixelBytes:][:pixelBytes]
		alpha := byte(0xff)
		if hasAlpha {
			alpha = from[pixelBytes-sampleBytes]
		} else if d.clearColor != nil && bytes.Equal(from, d.clearColor) {
			alpha = 0
		}
		*(*[4]byte)(row[4*x:]) = [4]byte{from[0], from[green], from[blue], alpha}
	}
	if hasAlpha || d.clearColor != nil {
		Premultiply(row)
	}
}

// unfilter undoes the prediction of each byte from the pixels to its left and above.
func unfilter(filter byte, line, above []byte, pixelBytes int) error {
	const none, sub, up, average, paeth = 0, 1, 2, 3, 4
	above = above[:len(line)]
	switch filter {
	case none:
	case sub:
		for i := pixelBytes; i < len(line); i++ {
			line[i] += line[i-pixelBytes]
		}
	case up:
		for i := range line {
			line[i] += above[i]
		}
	case average:
		for i := range line {
			line[i] += byte((byteAt(line, i-pixelBytes) + int(above[i])) / 2)
		}
	case paeth:
		for channel := range pixelBytes {
			left, corner := 0, 0
			for i := channel; i < len(line); i += pixelBytes {
				line[i] += byte(predictPaeth(left, int(above[i]), corner))
				left, corner = int(line[i]), int(above[i])
			}
		}
	default:
		return fmt.Errorf("a row has the unknown filter %d", filter)
	}
	return nil
}

// predictPaeth returns the neighbour that is nearest to left + above - corner.
func predictPaeth(left, above, corner int) int {
	down, across := above-corner, left-corner
	fromLeft, fromAbove, fromCorner := max(down, -down), max(across, -across), max(down+across, -down-across)
	nearest := corner
	if fromAbove <= fromCorner {
		nearest = above
	}
	if fromLeft <= min(fromAbove, fromCorner) {
		nearest = left
	}
	return nearest
}
