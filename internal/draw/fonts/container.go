package fonts

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/sys/unix"
)

// The paths that stand for the fonts inside the program.
const (
	embeddedRegular = "embedded:regular"
	embeddedBold    = "embedded:bold"
)

const (
	directoryHeaderSize = 12
	tableRecordSize     = 16
	maxFontsInFile      = 256
)

var be = binary.BigEndian

// fontFile is an open font or collection of fonts.
type fontFile struct {
	*io.SectionReader
	// opened is nil for an embedded font.
	opened *os.File
	// version differs for each file, and after each change to one.
	version string
}

func (f fontFile) close() { _ = f.opened.Close() }

func isEmbedded(path string) bool { return path == embeddedRegular || path == embeddedBold }

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func openFile(path string) (fontFile, error) {
	if data, ok := map[string][]byte{embeddedRegular: goregular.TTF, embeddedBold: gobold.TTF}[path]; ok {
		return fontFile{SectionReader: sectionOf(data)}, nil
	}
	// Without O_NONBLOCK, opening a FIFO would wait for a writer.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return fontFile{}, err
	}
	return fontIn(file)
}

// fontIn closes the file if it fails.
func fontIn(file *os.File) (fontFile, error) {
	var info unix.Stat_t
	if err := unix.Fstat(int(file.Fd()), &info); err != nil {
		_ = file.Close()
		return fontFile{}, err
	}
	return fontFile{io.NewSectionReader(file, 0, info.Size), file, fmt.Sprint(info.Ino, info.Size, info.Ctim.Nano())}, nil
}

// readAt reads size bytes, having checked that r holds them: a damaged length
// must not become an allocation.
func readAt(r *io.SectionReader, offset, size int64) ([]byte, error) {
	if size < 0 || offset+size > r.Size() {
		return nil, errors.New("the file is cut short or damaged")
	}
	data := make([]byte, size)
	if size == 0 {
		return data, nil
	}
	_, err := r.ReadAt(data, offset)
	return data, err
}

// fontOffsets returns where each font in the file starts.
func (f fontFile) fontOffsets() ([]uint32, error) {
	header, err := readAt(f.SectionReader, 0, directoryHeaderSize)
	if err != nil || string(header[:4]) != "ttcf" {
		return []uint32{0}, err
	}
	offsets := make([]uint32, min(be.Uint32(header[8:]), maxFontsInFile))
	data, err := readAt(f.SectionReader, directoryHeaderSize, 4*int64(len(offsets)))
	if err != nil {
		return nil, err
	}
	for i := range offsets {
		offsets[i] = be.Uint32(data[4*i:])
	}
	return offsets, nil
}

// directory lists the tables of one font.
type directory struct {
	file    fontFile
	version []byte
	tables  []table
}

type table struct {
	tag          string
	offset, size uint32
}

func (f fontFile) directory(offset uint32) (directory, error) {
	header, err := readAt(f.SectionReader, int64(offset), directoryHeaderSize)
	if err != nil {
		return directory{}, err
	}
	if v := string(header[:4]); v != "\x00\x01\x00\x00" && v != "OTTO" && v != "true" {
		return directory{}, errors.New("not a TrueType or OpenType font")
	}
	records, err := readAt(f.SectionReader, int64(offset)+directoryHeaderSize, tableRecordSize*int64(be.Uint16(header[4:])))
	if err != nil {
		return directory{}, err
	}
	d := directory{file: f, version: header[:4]}
	for record := range slices.Chunk(records, tableRecordSize) {
		t := table{string(record[:4]), be.Uint32(record[8:]), be.Uint32(record[12:])}
		if int64(t.offset)+int64(t.size) > f.Size() {
			return directory{}, fmt.Errorf("table %q runs past the end of the file", t.tag)
		}
		d.tables = append(d.tables, t)
	}
	return d, nil
}

// table returns a reader of one table, which is empty if the font lacks it.
func (d directory) table(tag string) *io.SectionReader {
	for _, t := range d.tables {
		if t.tag == tag {
			return io.NewSectionReader(d.file, int64(t.offset), int64(t.size))
		}
	}
	return io.NewSectionReader(d.file, 0, 0)
}

func (d directory) has(tags ...string) bool {
	return slices.ContainsFunc(d.tables, func(t table) bool { return t.size > 0 && slices.Contains(tags, t.tag) })
}

func (d directory) read(tag string) ([]byte, error) {
	t := d.table(tag)
	return readAt(t, 0, t.Size())
}

// guarded runs code that parses a font, and turns its panic into an error.
func guarded(parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause == ErrTooCostly { //nolint:errorlint // The panic's own value, never wrapped.
			panic(cause) // The text is at fault, and not the font.
		} else if cause != nil {
			err = fmt.Errorf("damaged font data: %v", cause)
		}
	}()
	return parse()
}
