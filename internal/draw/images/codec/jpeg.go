package codec

import (
	"bytes"
	"errors"
	"fmt"
	"image"
)

// The markers of a JPEG file, as in ITU-T T.81.
const (
	markBaseline        = 0xc0
	markProgressive     = 0xc2
	markHuffmanTables   = 0xc4
	markLastFrameKind   = 0xcf
	markFirstRestart    = 0xd0
	markStartOfImage    = 0xd8
	markEndOfImage      = 0xd9
	markScan            = 0xda
	markQuantTables     = 0xdb
	markRestartInterval = 0xdd
	markEXIF            = 0xe1
	markAdobe           = 0xee
)

const (
	// maxScans is many times what a progressive encoder writes. Each scan costs
	// a pass over the whole image, however few bytes it has.
	maxScans = 64
	// maxCoefficientBytes makes the very largest pictures decode at half size.
	maxCoefficientBytes = 128 << 20
)

// jpegFile is what the header of a JPEG says.
type jpegFile struct {
	data        []byte
	size        image.Point
	progressive bool
	components  []jpegComponent
	// maxSampling is the most blocks, across and down, that a component has in an MCU.
	// An MCU (minimum coded unit) is the smallest area that has whole blocks of every component.
	maxSampling image.Point
	// isYCbCr is whether the first three components are luma and chroma.
	isYCbCr bool
}

// jpegComponent is one channel. Its fields after quantIndex are set by decoding.
type jpegComponent struct {
	id int
	// sampling is how many blocks it has in an MCU.
	sampling   image.Point
	quantIndex int

	blocks image.Point
	// side is how many frequencies of a block's 8 are kept each way, and so how
	// many pixels the block becomes. That is how a picture is decoded small.
	side int
	// slots gives each coefficient, in the file's order, its place in a block, or -1.
	slots        [64]int8
	coefficients []int16
	// nonZero has a bit for each coefficient of each block, whether kept or not.
	// Only a progressive file needs it.
	nonZero []uint64
	quant   [64]float32
}

// nextJPEGSegment skips anything that is not a marker with a body. At the end
// of the data it returns markEndOfImage.
func nextJPEGSegment(data []byte) (marker int, body, rest []byte) {
	for {
		at := bytes.IndexByte(data, 0xff)
		if at < 0 || at+1 == len(data) || data[at+1] == markEndOfImage {
			return markEndOfImage, nil, nil
		}
		marker = int(data[at+1])
		data = data[at+1:]
		if marker >= markBaseline && marker != 0xff && (marker < markFirstRestart || marker > markStartOfImage) {
			body = span(data, 3, uint16At(big, data, 1)-2)
			return marker, body, tail(data, 3+len(body))
		}
	}
}

func parseJPEG(data []byte) (*Image, error) {
	f := &jpegFile{data: data}
	parsed := &Image{Open: f.open}
	adobeTransform := -1
	for marker, body, rest := nextJPEGSegment(data); marker != markScan && marker != markEndOfImage; marker, body, rest = nextJPEGSegment(rest) {
		switch {
		case marker == markEXIF && bytes.HasPrefix(body, []byte(exifPrefix)):
			parsed.Orientation = readOrientation(body)
		case marker == markAdobe && bytes.HasPrefix(body, []byte("Adobe")):
			adobeTransform = byteAt(body, 11)
		case marker <= markLastFrameKind && marker != markHuffmanTables && f.components == nil:
			if err := f.readFrame(marker, body); err != nil {
				return nil, err
			}
		}
	}
	switch c := f.components; len(c) {
	case 0:
		return nil, errors.New("it has no header")
	case 3:
		f.isYCbCr = adobeTransform != 0 && (c[0].id != 'R' || c[1].id != 'G' || c[2].id != 'B')
	case 4:
		f.isYCbCr = adobeTransform > 0
	}
	parsed.Size = f.size
	return parsed, nil
}

func (f *jpegFile) readFrame(marker int, body []byte) error {
	const hierarchicalBit, arithmeticBit = 4, 8
	count := byteAt(body, 5)
	switch {
	case len(body) < 6+3*count:
		return errShort
	case marker&arithmeticBit != 0:
		return unsupportedError("arithmetic coding")
	case marker&hierarchicalBit != 0:
		return unsupportedError("hierarchical coding")
	case marker > markProgressive:
		return unsupportedError("lossless coding")
	case body[0] != 8:
		return unsupportedError(fmt.Sprintf("a depth of %d bits", body[0]))
	case count != 1 && count != 3 && count != 4:
		return unsupportedError(fmt.Sprintf("colour in %d channels", count))
	}
	f.progressive = marker == markProgressive
	f.size = image.Pt(uint16At(big, body, 3), uint16At(big, body, 1))
	for i := range count {
		fields := body[6+3*i:]
		c := jpegComponent{id: int(fields[0]), sampling: image.Pt(int(fields[1]>>4), int(fields[1]&0xf)), quantIndex: int(fields[2] & 3)}
		if !c.sampling.In(image.Rect(1, 1, 5, 5)) {
			return fmt.Errorf("there is no sampling of %d by %d", c.sampling.X, c.sampling.Y)
		}
		if count == 1 {
			c.sampling = image.Pt(1, 1)
		}
		f.maxSampling = image.Pt(max(f.maxSampling.X, c.sampling.X), max(f.maxSampling.Y, c.sampling.Y))
		f.components = append(f.components, c)
	}
	return nil
}

// jpegDecoder gathers the coefficients from all of a file's scans.
type jpegDecoder struct {
	jpegFile
	mcus image.Point
	// side is how many pixels of the result stand for 8 of the file's.
	side            int
	quant           [4][64]float32
	dcTables        [4]*huffmanTable
	acTables        [4]*huffmanTable
	restartInterval int
	decodedAny      bool
	flaw            error
}

func (f *jpegFile) open(needed image.Point) (*Rows, error) {
	d := &jpegDecoder{jpegFile: *f, side: 1}
	d.components = append([]jpegComponent(nil), f.components...)
	d.mcus = image.Pt(ceilDiv(f.size.X, 8*f.maxSampling.X), ceilDiv(f.size.Y, 8*f.maxSampling.Y))
	for d.side < 8 && (f.size.X*d.side < 8*needed.X || f.size.Y*d.side < 8*needed.Y) && d.bytesAt(2*d.side) <= maxCoefficientBytes {
		d.side *= 2
	}
	for i := range d.components {
		d.allocate(&d.components[i])
	}
	if err := d.readScans(); err != nil {
		return nil, err
	}
	if !d.decodedAny {
		return nil, errors.New("it is damaged: it has no pixels")
	}
	rows := d.rows()
	rows.flaw = d.flaw
	return rows, nil
}

// componentSide keeps more of a subsampled component, whose blocks cover more.
func (d *jpegDecoder) componentSide(c *jpegComponent, side int) int {
	if 2*c.sampling.X <= d.maxSampling.X && 2*c.sampling.Y <= d.maxSampling.Y {
		return min(8, 2*side)
	}
	return side
}

func (d *jpegDecoder) bytesAt(side int) (total int) {
	for i := range d.components {
		c := &d.components[i]
		kept := d.componentSide(c, side)
		total += d.mcus.X * c.sampling.X * d.mcus.Y * c.sampling.Y * (2*kept*kept + 8)
	}
	return total
}

func (d *jpegDecoder) allocate(c *jpegComponent) {
	c.side = d.componentSide(c, d.side)
	c.blocks = image.Pt(d.mcus.X*c.sampling.X, d.mcus.Y*c.sampling.Y)
	c.coefficients = make([]int16, c.blocks.X*c.blocks.Y*c.side*c.side)
	if d.progressive {
		c.nonZero = make([]uint64, c.blocks.X*c.blocks.Y)
	}
	// The file orders a block's coefficients in a zigzag along its diagonals.
	next := 0
	for diagonal := range 15 {
		for i := max(0, diagonal-7); i <= min(diagonal, 7); i++ {
			across, down := i, diagonal-i
			if diagonal%2 == 1 {
				across, down = down, across
			}
			c.slots[next] = -1
			if across < c.side && down < c.side {
				c.slots[next] = int8(down*c.side + across)
			}
			next++
		}
	}
}

func (d *jpegDecoder) readScans() error {
	scans := 0
	for marker, body, rest := nextJPEGSegment(d.data); marker != markEndOfImage; marker, body, rest = nextJPEGSegment(rest) {
		switch marker {
		case markQuantTables:
			d.readQuantTables(body)
		case markHuffmanTables:
			d.readHuffmanTables(body)
		case markRestartInterval:
			d.restartInterval = uint16At(big, body, 0)
		case markScan:
			scans++
			if scans > maxScans {
				return fmt.Errorf("it has more than %d scans", maxScans)
			}
			if d.dcTables[0] == nil && d.dcTables[1] == nil {
				d.readStandardHuffmanTables()
			}
			rest = d.readScan(body, rest)
		}
	}
	return nil
}

func (d *jpegDecoder) readQuantTables(body []byte) {
	for len(body) > 0 {
		table, wide := &d.quant[body[0]&3], body[0]>>4 != 0
		valueBytes := 1
		if wide {
			valueBytes = 2
		}
		for i := range table {
			table[i] = float32(byteAt(body, 1+i))
			if wide {
				table[i] = float32(uint16At(big, body, 1+2*i))
			}
		}
		body = tail(body, 1+len(table)*valueBytes)
	}
}
