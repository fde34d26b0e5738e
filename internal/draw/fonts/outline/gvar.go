package outline

import (
	"io"
	"slices"

	ot "github.com/go-text/typesetting/font/opentype"
)

// gvar moves the points of a variable TrueType font's glyphs.
type gvar struct {
	table  *io.SectionReader
	glyphs offsets
	data   int64
	coords []float32
	// peaks are those that the glyphs share.
	peaks []byte

	buffer []byte
	// total is how far each point moves, and moves how far one variation moves it.
	total []ot.SegmentPoint
	moves []move
}

type move struct {
	ot.SegmentPoint
	// given is false if the move is to be inferred from those of its neighbours.
	given bool
}

// phantomPoints follow a glyph's own. The first is its origin.
const phantomPoints = 4

// openGvar returns nil if there is nothing to move.
func openGvar(table *io.SectionReader, coords []float32) (*gvar, error) {
	const headerSize = 20
	if table.Size() == 0 || !slices.ContainsFunc(coords, func(c float32) bool { return c != 0 }) {
		return nil, nil
	}
	header, err := read(nil, table, 0, headerSize)
	if err != nil {
		return nil, err
	}
	if int(be.Uint16(header[4:])) != len(coords) {
		return nil, errCutShort
	}
	g := &gvar{table: table, coords: coords, glyphs: offsets{table, headerSize, header[15]&1 != 0}, data: unsigned(header[16:20])}
	g.peaks, err = read(nil, table, unsigned(header[8:12]), 2*int64(len(coords))*unsigned(header[6:8]))
	return g, err
}

// The flags of a glyph's count of variations, and of each variation.
const (
	sharesPoints = 0x8000
	hasOwnPeak   = 0x8000
	hasOwnLimits = 0x4000
	hasOwnPoints = 0x2000
	numberMask   = 0x0fff
)

// apply moves a glyph's points, and returns how far its origin moves to the right.
func (g *gvar) apply(glyph int, points []point) (origin float32, err error) {
	if g == nil {
		return 0, nil
	}
	start, size, err := g.glyphs.locate(g.buffer, glyph)
	if err != nil || size == 0 {
		return 0, err
	}
	g.buffer, err = read(g.buffer, g.table, g.data+start, size)
	if err != nil {
		return 0, err
	}
	count, headers, data := be.Uint16(g.buffer), g.buffer[4:], g.buffer[be.Uint16(g.buffer[2:]):]
	var shared []int
	if count&sharesPoints != 0 {
		shared, data = readPointNumbers(data)
	}
	g.total = zeroed(g.total, len(points)+phantomPoints)
	for range count & numberMask {
		deltas, flags := data[:be.Uint16(headers)], be.Uint16(headers[2:])
		data = data[len(deltas):]
		var share float32
		share, headers = g.readInfluence(flags, headers[4:])
		if share == 0 {
			continue
		}
		numbers := shared
		if flags&hasOwnPoints != 0 {
			numbers, deltas = readPointNumbers(deltas)
		}
		g.readMoves(numbers, deltas)
		g.inferMoves(points)
		for i, m := range g.moves {
			g.total[i].Move(share*m.X, share*m.Y)
		}
	}
	for i := range points {
		points[i].Move(g.total[i].X, g.total[i].Y)
	}
	return g.total[len(points)].X, nil
}

func zeroed[T any](list []T, length int) []T {
	list = slices.Grow(list[:0], length)[:length]
	clear(list)
	return list
}

// readInfluence reads the rest of a variation's header, and returns how much it counts.
func (g *gvar) readInfluence(flags uint16, header []byte) (share float32, rest []byte) {
	size := 2 * len(g.coords)
	var peaks []byte
	if flags&hasOwnPeak != 0 {
		peaks = header[:size]
		header = header[size:]
	} else {
		peaks = g.peaks[size*int(flags&numberMask):]
	}
	share = 1
	for axis, coord := range g.coords {
		peak := fraction(peaks[2*axis:])
		start, end := min(peak, 0), max(peak, 0)
		if flags&hasOwnLimits != 0 {
			start, end = fraction(header[2*axis:]), fraction(header[size+2*axis:])
		}
		share *= influence(coord, start, peak, end)
	}
	if flags&hasOwnLimits != 0 {
		header = header[2*size:]
	}
	return share, header
}

// readPointNumbers returns nil for a list that stands for all the points.
func readPointNumbers(data []byte) (numbers []int, rest []byte) {
	const wide, lengthMask = 0x80, 0x7f
	count, size := int(data[0]), 1
	if count&wide != 0 {
		count, size = (count&lengthMask)<<8|int(data[1]), 2
	}
	data = data[size:]
	for number := 0; len(numbers) < count; {
		control, width := data[0], 1
		if control&wide != 0 {
			width = 2
		}
		data = data[1:]
		for range control&lengthMask + 1 {
			number += int(unsigned(data[:width]))
			numbers = append(numbers, number)
			data = data[width:]
		}
	}
	return numbers, data
}

// readMoves reads all the moves along x, and then all those along y.
func (g *gvar) readMoves(numbers []int, data []byte) {
	const zeros, wide, lengthMask = 0x80, 0x40, 0x3f
	g.moves = zeroed(g.moves, len(g.total))
	count := len(numbers)
	if numbers == nil {
		count = len(g.moves)
	}
	var control byte
	for i, left := 0, 0; i < 2*count; i++ {
		if left == 0 {
			control = data[0]
			left = int(control&lengthMask) + 1
			data = data[1:]
		}
		left--
		var delta float32
		switch {
		case control&zeros != 0:
		case control&wide != 0:
			delta = float32(int16(be.Uint16(data)))
			data = data[2:]
		default:
			delta = float32(int8(data[0]))
			data = data[1:]
		}
		number := i % count
		if numbers != nil {
			number = numbers[number]
		}
		switch {
		case number >= len(g.moves):
		case i < count:
			g.moves[number].X += delta
			g.moves[number].given = true
		default:
			g.moves[number].Y += delta
		}
	}
}

// inferMoves moves each point that a variation leaves out with the nearest two on its contour that it gives.
func (g *gvar) inferMoves(points []point) {
	start := 0
	for end, p := range points {
		if p.endsContour {
			inferContour(points[start:end+1], g.moves[start:end+1])
			start = end + 1
		}
	}
}

func inferContour(points []point, moves []move) {
	next := func(i int) int { return (i + 1) % len(points) }
	for before := range moves {
		if !moves[before].given {
			continue
		}
		after := next(before)
		for !moves[after].given {
			after = next(after)
		}
		for i := next(before); i != after; i = next(i) {
			moves[i].X = infer(points[i].X, points[before].X, points[after].X, moves[before].X, moves[after].X)
			moves[i].Y = infer(points[i].Y, points[before].Y, points[after].Y, moves[before].Y, moves[after].Y)
		}
	}
}

// infer returns the move of a coordinate, given that a moves by moveA and b by moveB.
func infer(coordinate, a, b, moveA, moveB float32) float32 {
	switch {
	case a == b && moveA != moveB:
		return 0
	case a == b:
		return moveA
	}
	return moveA + (moveB-moveA)*max(0, min((coordinate-a)/(b-a), 1))
}
