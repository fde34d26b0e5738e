package codec

import (
	"bytes"
	"image"
	"image/jpeg"
)

// lookaheadBits is the length of the codes that are found by one look-up.
const lookaheadBits = 9

type huffmanTable struct {
	// lookahead is indexed by the next bits. A length of 0 means a longer code.
	lookahead [1 << lookaheadBits]struct{ symbol, length uint8 }
	// The codes of each length are below end, and symbols[code+offset] is theirs.
	end, offset [17]int
	symbols     []byte
}

func (d *jpegDecoder) readHuffmanTables(body []byte) {
	const headerBytes = 17
	for len(body) >= headerBytes {
		table := &huffmanTable{symbols: body[headerBytes:]}
		code, count := 0, 0
		for length := 1; length <= 16; length++ {
			table.offset[length] = count - code
			for range body[length] {
				if length <= lookaheadBits && code < 1<<length {
					spare := lookaheadBits - length
					for i := code << spare; i < (code+1)<<spare; i++ {
						table.lookahead[i].symbol = uint8(byteAt(table.symbols, count))
						table.lookahead[i].length = uint8(length)
					}
				}
				code++
				count++
			}
			table.end[length] = code
			code *= 2
		}
		if body[0]>>4 == 0 {
			d.dcTables[body[0]&3] = table
		} else {
			d.acTables[body[0]&3] = table
		}
		body = tail(body, headerBytes+count)
	}
}

// readStandardHuffmanTables is for a webcam's frames, which leave the standard's
// example tables out. Go's encoder writes exactly those.
func (d *jpegDecoder) readStandardHuffmanTables() {
	var sample bytes.Buffer
	_ = jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // Writing to memory cannot fail.
	for marker, body, rest := nextJPEGSegment(sample.Bytes()); marker != markEndOfImage; marker, body, rest = nextJPEGSegment(rest) {
		if marker == markHuffmanTables {
			d.readHuffmanTables(body)
		}
	}
}

// bitReader reads a scan's data up to the next marker, and zeros after that.
type bitReader struct {
	data []byte
	// The next count bits are at the top of bits. The last padding of them are made up.
	bits           uint64
	count, padding int
	badCode        bool
}

// exhausted reports whether more has been read than there was.
func (r *bitReader) exhausted() bool { return r.count < r.padding }

func (r *bitReader) fill() {
	for ; r.count <= 56; r.count += 8 {
		switch {
		case len(r.data) > 0 && r.data[0] != 0xff:
			r.bits |= uint64(r.data[0]) << (56 - r.count)
			r.data = r.data[1:]
		case len(r.data) > 1 && r.data[1] == 0:
			r.bits |= 0xff << (56 - r.count)
			r.data = r.data[2:]
		default:
			r.padding += 8
		}
	}
}

// read takes up to 16 bits.
func (r *bitReader) read(length int) int {
	if r.count < length {
		r.fill()
	}
	value := int(r.bits >> (64 - uint(length)))
	r.bits <<= uint(length)
	r.count -= length
	return value
}

// readSigned reads a number whose first bit is 0 if it is negative.
func (r *bitReader) readSigned(length int) int {
	value := r.read(length)
	if 2*value < 1<<length {
		return value - 1<<length + 1
	}
	return value
}

func (r *bitReader) readSymbol(table *huffmanTable) int {
	if r.count < 16 {
		r.fill()
	}
	if entry := table.lookahead[r.bits>>(64-lookaheadBits)]; entry.length > 0 {
		r.bits <<= entry.length
		r.count -= int(entry.length)
		return int(entry.symbol)
	}
	for length := lookaheadBits + 1; length <= 16; length++ {
		if int(r.bits>>(64-length)) < table.end[length] {
			return byteAt(table.symbols, r.read(length)+table.offset[length])
		}
	}
	r.badCode = true
	r.read(16)
	return 0
}

// restart moves past the restart marker of a number from 0 to 7. If damage has
// destroyed that marker, the reader stays exhausted until the next one is due.
func (r *bitReader) restart(number int) {
	data := r.data
	for len(data) > 1 && (data[0] != 0xff || data[1] < markBaseline || data[1] == 0xff) {
		data = data[1:]
	}
	*r = bitReader{data: data, badCode: r.badCode}
	found := byteAt(data, 1) - markFirstRestart
	if ahead := (found - number) & 7; found < 0 || found > 7 || ahead == 1 || ahead == 2 {
		r.padding = 1
		return
	}
	r.data = data[2:]
}
