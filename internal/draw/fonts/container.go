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
	close func()
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func openFile(path string) (fontFile, error) {
	if data, ok := map[string][]byte{embeddedRegular: goregular.TTF, embeddedBold: gobold.TTF}[path]; ok {
		return fontFile{sectionOf(data), func() {}}, nil
	}
	// Without O_NONBLOCK, opening a FIFO would wait for a writer.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return fontFile{}, err
	}
	closeFile := func() { _ = file.Close() }
	info, err := file.Stat()
	if err != nil {
		closeFile()
		return fontFile{}, err
	}
	return fontFile{io.NewSectionReader(file, 0, info.Size()), closeFile}, nil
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

// without returns the font as a file of its own that lacks some tables.
// go-text copies every table that it finds into the heap, 20 MB for a CJK font,
// so it is shown only those that shaping needs.
func (d directory) without(tags ...string) *io.SectionReader {
	kept := slices.DeleteFunc(slices.Clone(d.tables), func(t table) bool { return slices.Contains(tags, t.tag) })
	size := directoryHeaderSize + tableRecordSize*len(kept)
	header := make([]byte, directoryHeaderSize, size)
	copy(header, d.version)
	be.PutUint16(header[4:], uint16(len(kept)))
	for _, t := range kept {
		const checksum = "\x00\x00\x00\x00"
		header = append(header, t.tag+checksum...)
		header = be.AppendUint32(header, t.offset+uint32(size))
		header = be.AppendUint32(header, t.size)
	}
	return io.NewSectionReader(prefixed{header, d.file}, 0, int64(size)+d.file.Size())
}

// withOneCmap hides the character maps that a font's full Unicode map makes
// redundant. go-text would parse each of them, and then use only that one.
func (d directory) withOneCmap() directory {
	const (
		headerSize, recordSize  = 4, 8
		selectors, symbol, full = "\x00\x00\x00\x05", "\x00\x03\x00\x00", "\x00\x03\x00\x0a"
	)
	cmap := d.table("cmap")
	header, err := readAt(cmap, 0, headerSize)
	if err != nil {
		return d
	}
	records, _ := readAt(cmap, headerSize, recordSize*int64(be.Uint16(header[2:])))
	hasFull := false
	for record := range slices.Chunk(records, recordSize) {
		if kind := string(record[:4]); kind == selectors || kind == symbol || kind == full {
			header = append(header, record...)
			hasFull = hasFull || kind == full
		}
	}
	if hasFull {
		be.PutUint16(header[2:], uint16((len(header)-headerSize)/recordSize))
		_, start, _ := cmap.Outer()
		d.file.SectionReader = io.NewSectionReader(patched{d.file, start, header}, 0, d.file.Size())
	}
	return d
}

// patched reads as file, with patch in place of the bytes from start.
type patched struct {
	file  io.ReaderAt
	start int64
	patch []byte
}

func (p patched) ReadAt(to []byte, offset int64) (int, error) {
	n, err := p.file.ReadAt(to, offset)
	if first := max(offset, p.start); first < min(offset+int64(n), p.start+int64(len(p.patch))) {
		copy(to[first-offset:n], p.patch[first-p.start:])
	}
	return n, err
}

// prefixed reads as prefix followed by rest.
type prefixed struct {
	prefix []byte
	rest   io.ReaderAt
}

func (p prefixed) ReadAt(to []byte, offset int64) (int, error) {
	n := copy(to, p.prefix[min(offset, int64(len(p.prefix))):])
	if n == len(to) {
		return n, nil
	}
	m, err := p.rest.ReadAt(to[n:], offset+int64(n-len(p.prefix)))
	return n + m, err
}

// guarded runs code that parses a font, and turns its panic into an error.
func guarded(parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("damaged font data: %v", cause)
		}
	}()
	return parse()
}
