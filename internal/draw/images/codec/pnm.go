package codec

import (
	"bytes"
	"errors"
	"image"
)

// pnmFile is a PBM, PGM or PPM file, in text or in binary.
type pnmFile struct {
	size            image.Point
	channels, white int
	oneBit, binary  bool
	rest            []byte
}

func parsePNM(data []byte) (*Image, error) {
	kind := int(data[1] - '1')
	f := &pnmFile{channels: 1, white: 1, oneBit: kind%3 == 0, binary: kind >= 3, rest: data[2:]}
	if kind%3 == 2 {
		f.channels = 3
	}
	fields := []*int{&f.size.X, &f.size.Y, &f.white}
	if f.oneBit {
		fields = fields[:2]
	}
	for _, field := range fields {
		number, ok := f.readNumber(9)
		if !ok || number == 0 {
			return nil, errors.New("it has no header")
		}
		*field = number
	}
	f.rest = tail(f.rest, 1)
	return &Image{Size: f.size, Open: f.open}, nil
}

// readNumber skips spaces and comments.
func (f *pnmFile) readNumber(maxDigits int) (number int, ok bool) {
	for len(f.rest) > 0 && (f.rest[0] <= ' ' || f.rest[0] == '#') {
		if f.rest[0] == '#' {
			_, f.rest, _ = bytes.Cut(f.rest, []byte("\n"))
		} else {
			f.rest = f.rest[1:]
		}
	}
	digits := 0
	for digits < min(maxDigits, len(f.rest)) && '0' <= f.rest[digits] && f.rest[digits] <= '9' {
		number = 10*number + int(f.rest[digits]-'0')
		digits++
	}
	f.rest = f.rest[digits:]
	return number, digits > 0
}

func (f pnmFile) open(image.Point) (*Rows, error) {
	return NewRows(f.size, func(row []byte) error {
		for x := range f.size.X {
			var pixel [3]byte
			for channel := range f.channels {
				sample, ok := f.readSample(x)
				if !ok {
					return errShort
				}
				pixel[channel] = byte(min(int64(sample)*0xff/int64(f.white), 0xff))
			}
			if f.channels == 1 {
				pixel = [3]byte{pixel[0], pixel[0], pixel[0]}
			}
			*(*[4]byte)(row[4*x:]) = [4]byte{pixel[0], pixel[1], pixel[2], 0xff}
		}
		return nil
	}), nil
}

// readSample reads the next sample, which is in column x. In a PBM file, 1 is black.
func (f *pnmFile) readSample(x int) (sample int, ok bool) {
	length := 1
	switch {
	case !f.binary && f.oneBit:
		sample, ok = f.readNumber(1)
		return 1 - min(sample, 1), ok
	case !f.binary:
		return f.readNumber(9)
	case f.oneBit:
		sample = 1 - byteAt(f.rest, 0)>>(7-x%8)&1
		if x%8 < 7 && x < f.size.X-1 {
			length = 0
		}
	case f.white > 0xff:
		sample = uint16At(big, f.rest, 0)
		length = 2
	default:
		sample = byteAt(f.rest, 0)
	}
	ok = len(f.rest) >= max(length, 1)
	f.rest = tail(f.rest, length)
	return sample, ok
}
