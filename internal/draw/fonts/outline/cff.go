package outline

import (
	"errors"
	"io"
	"sort"
)

// cff is a font in either version of the Compact Font Format.
type cff struct {
	table *io.SectionReader
	// countSize is the length of an index's count, which differs between the versions.
	countSize int64

	charstrings, globalSubrs index
	// A font is made of subfonts, each with subroutines of its own. fontDicts
	// describes them, and is empty if the top dictionary describes the only one.
	top       dict
	fontDicts index
	selector  []byte
	subfonts  map[int]*subfont
	// influences has, for each set of variations, how much each of them counts.
	influences [][]float32

	machine machine
}

type subfont struct {
	subrs index
	// variations is the set that its glyphs use unless they choose another.
	variations int
}

// The operators of a dictionary.
const (
	dictEscape         = 12
	dictCharstrings    = 17
	dictPrivate        = 18
	dictSubrs          = 19
	dictVariationSet   = 22
	dictVariationStore = 24
	dictFontDicts      = dictEscape<<8 | 36
	dictSelector       = dictEscape<<8 | 37
)

func openCFF(table *io.SectionReader) (*cff, error) {
	c := &cff{table: table, countSize: 2}
	header, err := read(nil, table, 0, 4)
	if err != nil {
		return nil, err
	}
	// The header is followed by the names, the top dictionaries, the strings and the subroutines.
	var indexes [4]index
	at := int64(header[2])
	for i := range indexes {
		indexes[i], err = c.indexAt(at)
		if err != nil {
			return nil, err
		}
		at = indexes[i].end
	}
	c.globalSubrs = indexes[3]
	top, err := indexes[1].item(nil, 0)
	if err != nil {
		return nil, err
	}
	return c, c.readTop(top)
}

func openCFF2(table *io.SectionReader, coords []float32) (*cff, error) {
	c := &cff{table: table, countSize: 4}
	header, err := read(nil, table, 0, 5)
	if err != nil {
		return nil, err
	}
	start, size := int64(header[2]), unsigned(header[3:])
	top, err := read(nil, table, start, size)
	if err != nil {
		return nil, err
	}
	c.globalSubrs, err = c.indexAt(start + size)
	if err != nil {
		return nil, err
	}
	if err := c.readTop(top); err != nil {
		return nil, err
	}
	return c, c.readVariations(coords)
}

func (c *cff) readTop(data []byte) (err error) {
	c.top = parseDict(data)
	c.subfonts = map[int]*subfont{}
	c.charstrings, err = c.indexAt(c.top.last(dictCharstrings))
	if err != nil {
		return err
	}
	if at := c.top.last(dictFontDicts); at > 0 {
		c.fontDicts, err = c.indexAt(at)
		if err != nil {
			return err
		}
	}
	if at := c.top.last(dictSelector); at > 0 {
		return c.readSelector(at)
	}
	return nil
}

// readSelector reads the table that gives each glyph's subfont.
func (c *cff) readSelector(at int64) error {
	header, err := read(nil, c.table, at, 5)
	if err != nil {
		return err
	}
	var size int64
	switch header[0] {
	case 0:
		size = 1 + int64(c.charstrings.count)
	case 3:
		size = 3 + 3*unsigned(header[1:3])
	case 4:
		size = 5 + 6*unsigned(header[1:5])
	default:
		return errors.New("the subfonts are listed in an unknown format")
	}
	c.selector, err = read(nil, c.table, at, size)
	return err
}

func (c *cff) subfontNumber(glyph int) int {
	if c.selector == nil {
		return 0
	}
	if c.selector[0] == 0 {
		return int(c.selector[1+glyph])
	}
	// The other formats list ranges: the first glyph of each, and its subfont.
	glyphSize, rangeSize := 2, 3
	if c.selector[0] == 4 {
		glyphSize, rangeSize = 4, 6
	}
	ranges := c.selector[1+glyphSize:]
	after := sort.Search(len(ranges)/rangeSize, func(i int) bool { return unsigned(ranges[i*rangeSize:][:glyphSize]) > int64(glyph) })
	return int(unsigned(ranges[(after-1)*rangeSize:][glyphSize:rangeSize]))
}

func (c *cff) subfontOf(glyph int) (*subfont, error) {
	number := c.subfontNumber(glyph)
	if s := c.subfonts[number]; s != nil {
		return s, nil
	}
	description := c.top
	if c.fontDicts.count > 0 {
		data, err := c.fontDicts.item(nil, number)
		if err != nil {
			return nil, err
		}
		description = parseDict(data)
	}
	s := &subfont{}
	if place := description[dictPrivate]; len(place) == 2 {
		size, start := place[0], place[1]
		data, err := read(nil, c.table, start, size)
		if err != nil {
			return nil, err
		}
		private := parseDict(data)
		s.variations = int(private.last(dictVariationSet))
		if offset := private.last(dictSubrs); offset > 0 {
			s.subrs, err = c.indexAt(start + offset)
			if err != nil {
				return nil, err
			}
		}
	}
	c.subfonts[number] = s
	return s, nil
}

// readVariations works out how much each variation counts at coords.
func (c *cff) readVariations(coords []float32) error {
	at := c.top.last(dictVariationStore)
	if at == 0 {
		return nil
	}
	size, err := read(nil, c.table, at, 2)
	if err != nil {
		return err
	}
	store, err := read(nil, c.table, at+2, unsigned(size))
	if err != nil {
		return err
	}
	regionList := store[be.Uint32(store[2:]):]
	axes := int(be.Uint16(regionList))
	regions := make([]float32, be.Uint16(regionList[2:]))
	for i := range regions {
		regions[i] = 1
		for axis := range axes {
			var coord float32
			if axis < len(coords) {
				coord = coords[axis]
			}
			limits := regionList[4+6*(i*axes+axis):]
			regions[i] *= influence(coord, fraction(limits), fraction(limits[2:]), fraction(limits[4:]))
		}
	}
	c.influences = make([][]float32, be.Uint16(store[6:]))
	for i := range c.influences {
		set := store[be.Uint32(store[8+4*i:]):]
		for j := range min(int(be.Uint16(set[4:])), maxOperands) {
			c.influences[i] = append(c.influences[i], regions[be.Uint16(set[6+2*j:])])
		}
	}
	return nil
}

// index is a list of byte strings in the table.
type index struct {
	table *io.SectionReader
	count int
	// The offsets, which count from one, are followed by the items.
	offsetSize, offsets, items, end int64
}

func (c *cff) indexAt(at int64) (index, error) {
	header, err := read(nil, c.table, at, min(c.countSize+1, c.table.Size()-at))
	if err != nil {
		return index{}, err
	}
	count := unsigned(header[:c.countSize])
	if count == 0 {
		return index{end: at + c.countSize}, nil
	}
	ix := index{table: c.table, count: int(count), offsetSize: int64(header[c.countSize]), offsets: at + c.countSize + 1}
	ix.items = ix.offsets + (count+1)*ix.offsetSize
	last, err := read(header, c.table, ix.items-ix.offsetSize, ix.offsetSize)
	ix.end = ix.items + unsigned(last) - 1
	return ix, err
}

func (ix *index) item(buffer []byte, i int) ([]byte, error) {
	if i < 0 || i >= ix.count {
		return nil, errNoGlyph
	}
	bounds, err := read(buffer, ix.table, ix.offsets+int64(i)*ix.offsetSize, 2*ix.offsetSize)
	if err != nil {
		return nil, err
	}
	start, end := unsigned(bounds[:ix.offsetSize]), unsigned(bounds[ix.offsetSize:])
	return read(bounds, ix.table, ix.items+start-1, end-start)
}

// dict holds the operands of each operator. Real numbers read as zero, since nothing here needs one.
type dict map[int][]int64

// last returns an operator's last operand, or 0.
func (d dict) last(operator int) int64 {
	if operands := d[operator]; len(operands) > 0 {
		return operands[len(operands)-1]
	}
	return 0
}

func parseDict(data []byte) dict {
	const longInteger, realNumber, endOfReal = 29, 30, 0xf
	d := dict{}
	var operands []int64
	for len(data) > 0 {
		size := 1
		switch first := data[0]; {
		case first == dictEscape:
			d[int(be.Uint16(data))] = operands
			operands = nil
			size = 2
		case first < shortInteger:
			d[int(first)] = operands
			operands = nil
		case first == longInteger:
			operands = append(operands, int64(int32(be.Uint32(data[1:]))))
			size = 5
		case first == realNumber:
			for data[size]&endOfReal != endOfReal {
				size++
			}
			operands = append(operands, 0)
			size++
		default:
			var number float32
			number, size = parseNumber(data)
			operands = append(operands, int64(number))
		}
		data = data[size:]
	}
	return d
}

// shortInteger is the one first byte of a number that is below 32.
const shortInteger = 28

// parseNumber reads a number in the encoding that dictionaries and charstrings share.
func parseNumber(data []byte) (number float32, size int) {
	switch first := int(data[0]); {
	case first == shortInteger:
		return float32(int16(be.Uint16(data[1:]))), 3
	case first <= 246:
		return float32(first - 139), 1
	case first <= 250:
		return float32((first-247)<<8 + int(data[1]) + 108), 2
	case first <= 254:
		return -float32((first-251)<<8 + int(data[1]) + 108), 2
	}
	return float32(int32(be.Uint32(data[1:]))) / (1 << 16), 5
}
