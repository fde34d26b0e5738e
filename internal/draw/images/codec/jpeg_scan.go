package codec

import (
	"errors"
	"image"
	"math/bits"
)

var errBadScan = errors.New("part of its data is wrong")

// jpegScan is one pass over the blocks of some components.
type jpegScan struct {
	bitReader
	parts []scanComponent
	// It holds the coefficients from first (Ss) to last (Se), without their lowest shift (Al)
	// bits. One that refines adds a bit to those of an earlier scan.
	first, last, shift   int
	progressive, refines bool
	// eobRun is the standard's EOBRUN: how many coming blocks have no new coefficients.
	eobRun int
}

// scanComponent is a component's share of a scan.
type scanComponent struct {
	*jpegComponent
	dcTable, acTable *huffmanTable
	// perMCU is how many blocks it has in each of the scan's MCUs.
	perMCU      image.Point
	dcPredictor int
}

// readScan returns the data that follows. Blocks that it cannot read stay as they were.
func (d *jpegDecoder) readScan(header, data []byte) (rest []byte) {
	s := d.parseScan(header)
	if s == nil {
		d.flaw = errBadScan
		return data
	}
	mcus := d.mcus
	if len(s.parts) == 1 {
		part := &s.parts[0]
		if s.first > 0 && part.side == 1 {
			return data // None of its coefficients are kept.
		}
		part.perMCU = image.Pt(1, 1)
		mcus = image.Pt(ceilDiv(d.size.X*part.sampling.X, 8*d.maxSampling.X), ceilDiv(d.size.Y*part.sampling.Y, 8*d.maxSampling.Y))
	}
	s.data = data
	for mcu := range mcus.X * mcus.Y {
		if d.restartInterval > 0 && mcu > 0 && mcu%d.restartInterval == 0 {
			s.restart((mcu/d.restartInterval - 1) % 8)
			s.eobRun = 0
			for i := range s.parts {
				s.parts[i].dcPredictor = 0
			}
		}
		if !s.exhausted() {
			s.readMCU(mcu%mcus.X, mcu/mcus.X)
		}
		if s.exhausted() {
			d.flaw = errShort
		} else {
			d.decodedAny = true
		}
	}
	if s.badCode {
		d.flaw = errBadScan
	}
	return s.data
}

// parseScan returns nil for a header that makes no sense.
func (d *jpegDecoder) parseScan(header []byte) *jpegScan {
	count := byteAt(header, 0)
	if count == 0 || count > len(d.components) || len(header) < 4+2*count {
		return nil
	}
	s := &jpegScan{last: 63, progressive: d.progressive}
	if band := header[1+2*count:]; d.progressive {
		s.first = int(band[0])
		s.last = int(band[1])
		s.refines = band[2]>>4 != 0
		s.shift = int(band[2] & 0xf)
		if s.last > 63 || s.first > s.last || s.first == 0 && s.last > 0 || s.first > 0 && count > 1 {
			return nil
		}
	}
	for i := range count {
		id, tables := int(header[1+2*i]), header[2+2*i]
		// Some encoders give every component the same id.
		c := &d.components[i]
		for j := range d.components {
			if c.id != id && d.components[j].id == id {
				c = &d.components[j]
			}
		}
		part := scanComponent{jpegComponent: c, dcTable: d.dcTables[tables>>4&3], acTable: d.acTables[tables&3], perMCU: c.sampling}
		if part.dcTable == nil && s.first == 0 && !s.refines || part.acTable == nil && s.last > 0 {
			return nil
		}
		c.quant = d.quant[c.quantIndex]
		s.parts = append(s.parts, part)
	}
	return s
}

func (s *jpegScan) readMCU(mcuX, mcuY int) {
	for i := range s.parts {
		part := &s.parts[i]
		area := part.side * part.side
		for y := range part.perMCU.Y {
			for x := range part.perMCU.X {
				index := (mcuY*part.perMCU.Y+y)*part.blocks.X + mcuX*part.perMCU.X + x
				block := part.coefficients[index*area:][:area]
				switch {
				case !s.progressive:
					s.readDC(part, block)
					s.readAC(part, block)
				case s.first == 0 && s.refines:
					block[0] |= int16(s.read(1) << s.shift)
				case s.first == 0:
					s.readDC(part, block)
				case s.refines:
					s.refineAC(part, block, &part.nonZero[index])
				default:
					part.nonZero[index] |= s.readAC(part, block)
				}
			}
		}
	}
}

// readDC reads a block's mean, which is given as a change from the last block's.
func (s *jpegScan) readDC(part *scanComponent, block []int16) {
	part.dcPredictor += s.readSigned(s.readSymbol(part.dcTable) & 0xf)
	block[0] = int16(part.dcPredictor << s.shift)
}

// readAC reads the other coefficients, and returns a bit for each that is not zero.
// A symbol gives how many zeros come first, and the length of the number after them.
func (s *jpegScan) readAC(part *scanComponent, block []int16) (nonZero uint64) {
	if s.eobRun > 0 {
		s.eobRun--
		return 0
	}
	for at := max(s.first, 1); at <= s.last; at++ {
		symbol := s.readSymbol(part.acTable)
		zeros, length := symbol>>4, symbol&0xf
		if length == 0 && zeros < 15 {
			if s.progressive {
				s.eobRun = 1<<zeros + s.read(zeros) - 1
			}
			break
		}
		at += zeros
		value := s.readSigned(length)
		if length > 0 && at < 64 {
			nonZero |= 1 << at
			if slot := part.slots[at]; slot >= 0 {
				block[slot] = int16(value << s.shift)
			}
		}
	}
	return nonZero
}

// refineAC reads coefficients that are no longer zero at this precision, and a
// further bit for each older one that it passes on the way.
func (s *jpegScan) refineAC(part *scanComponent, block []int16, nonZero *uint64) {
	at := s.first
	for ; at <= s.last && s.eobRun == 0; at++ {
		symbol := s.readSymbol(part.acTable)
		zeros, isNew := symbol>>4, symbol&0xf != 0
		if !isNew && zeros < 15 {
			s.eobRun = 1<<zeros + s.read(zeros)
			break
		}
		value := 0
		if isNew {
			value = s.readSigned(1) << s.shift
		}
		for ; at <= s.last; at++ {
			if *nonZero&(1<<at) != 0 {
				s.refineCoefficient(block, part.slots[at])
				continue
			}
			if zeros == 0 {
				break
			}
			zeros--
		}
		if isNew && at <= s.last {
			*nonZero |= 1 << at
			if slot := part.slots[at]; slot >= 0 {
				block[slot] = int16(value)
			}
		}
	}
	if s.eobRun > 0 {
		s.eobRun--
		for left := *nonZero >> at << at & (1<<(s.last+1) - 1); left != 0; left &= left - 1 {
			s.refineCoefficient(block, part.slots[bits.TrailingZeros64(left)])
		}
	}
}

func (s *jpegScan) refineCoefficient(block []int16, slot int8) {
	switch {
	case s.read(1) == 0 || slot < 0:
	case block[slot] < 0:
		block[slot] -= 1 << s.shift
	default:
		block[slot] += 1 << s.shift
	}
}
