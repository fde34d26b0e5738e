package fonts

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
)

// cacheName changes with the format, so that two versions can share a folder.
const cacheName = "fonts-1.index"

var errDamagedCache = errors.New("its content is damaged")

const (
	italicFlag = 1 << iota
	colorFlag
)

// save writes the index so that a reader sees all of it or none.
func (ix *index) save(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), cacheName+".*")
	if err != nil {
		return err
	}
	_, err = file.Write(ix.encode())
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

func (ix *index) encode() []byte {
	var data []byte
	number := func(v int64) { data = binary.AppendVarint(data, v) }
	text := func(s string) {
		number(int64(len(s)))
		data = append(data, s...)
	}
	text(ix.roots)
	number(int64(len(ix.folders)))
	for _, f := range ix.folders {
		text(f.path)
		number(f.modified)
	}
	number(int64(len(ix.entries)))
	for _, e := range ix.entries {
		flags := 0
		if e.italic {
			flags |= italicFlag
		}
		if e.color {
			flags |= colorFlag
		}
		for _, s := range []string{e.path, e.family, e.key, string(e.coverage)} {
			text(s)
		}
		number(e.modified)
		for _, v := range []int{int(e.offset), e.minWeight, e.maxWeight, e.width, flags} {
			number(int64(v))
		}
	}
	return be.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// decoder reads what encode wrote. After a fault it returns zeros.
type decoder struct {
	data   *bytes.Buffer
	failed bool
}

func (d *decoder) number() int64 {
	v, err := binary.ReadVarint(d.data)
	d.failed = d.failed || err != nil
	return v
}

// count reads a number of things that each take at least a byte.
func (d *decoder) count() int {
	n := d.number()
	if d.failed = d.failed || n < 0 || n > int64(d.data.Len()); d.failed {
		return 0
	}
	return int(n)
}

func (d *decoder) bytes() []byte { return d.data.Next(d.count()) }

func decodeIndex(data []byte) (*index, error) {
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != be.Uint32(data[end:]) {
		return nil, errDamagedCache
	}
	d := decoder{data: bytes.NewBuffer(data[:end])}
	ix := &index{roots: string(d.bytes())}
	ix.folders = make([]folder, d.count())
	for i := range ix.folders {
		ix.folders[i] = folder{string(d.bytes()), d.number()}
	}
	ix.entries = make([]entry, d.count())
	for i := range ix.entries {
		e := &ix.entries[i]
		e.path, e.family, e.key, e.coverage = string(d.bytes()), string(d.bytes()), string(d.bytes()), d.bytes()
		e.modified, e.offset = d.number(), uint32(d.number())
		e.minWeight, e.maxWeight, e.width = int(d.number()), int(d.number()), int(d.number())
		flags := d.number()
		e.italic, e.color = flags&italicFlag != 0, flags&colorFlag != 0
	}
	if d.failed {
		return nil, errDamagedCache
	}
	return ix, nil
}
