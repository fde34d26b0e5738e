package fonts

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
)

// The names change with the format, so that two versions can share a folder.
const (
	indexFile     = "fonts-1.index"
	selectionFile = "fonts-1.selection"
)

var errDamagedCache = errors.New("its content is damaged")

func (l *Library) keepsCache() bool { return l.options.CacheDir != "" && l.options.Files == nil }

// readCache reports whether a cache file was there and sound.
func (l *Library) readCache(name string, decode func(*decoder)) bool {
	if !l.keepsCache() {
		return false
	}
	path := filepath.Join(l.options.CacheDir, name)
	err := readChecked(path, decode)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		l.options.Log.Warn("rebuilding a font cache that cannot be read", "file", path, "error", err)
	}
	return err == nil
}

// writeCache reports whether a cache file was saved.
func (l *Library) writeCache(name string, encode func(*encoder)) bool {
	if !l.keepsCache() {
		return false
	}
	var e encoder
	encode(&e)
	path := filepath.Join(l.options.CacheDir, name)
	err := replaceFile(path, be.AppendUint32(e.data, crc32.ChecksumIEEE(e.data)))
	if err != nil {
		l.options.Log.Warn("cannot save the font cache, so each start will be slower", "file", path, "error", err)
	}
	return err == nil
}

func readChecked(path string, decode func(*decoder)) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != be.Uint32(data[end:]) {
		return errDamagedCache
	}
	d := decoder{data: bytes.NewBuffer(data[:end])}
	if decode(&d); d.failed {
		return errDamagedCache
	}
	return nil
}

// replaceFile writes data so that a reader sees all of it or none.
func replaceFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

type encoder struct{ data []byte }

func (e *encoder) number(v int64) { e.data = binary.AppendVarint(e.data, v) }

func (e *encoder) numbers(values ...int) {
	for _, v := range values {
		e.number(int64(v))
	}
}

func (e *encoder) text(s string) {
	e.numbers(len(s))
	e.data = append(e.data, s...)
}

func (e *encoder) texts(list []string) {
	e.numbers(len(list))
	for _, s := range list {
		e.text(s)
	}
}

// decoder reads what an encoder wrote. After a fault it returns nothing.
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

func (d *decoder) text() string { return string(d.bytes()) }

func (d *decoder) texts() []string {
	list := make([]string, d.count())
	for i := range list {
		list[i] = d.text()
	}
	return list
}

func (ix *index) encode(e *encoder) {
	e.text(ix.roots)
	e.numbers(len(ix.stamps))
	for _, s := range ix.stamps {
		e.text(s.path)
		e.number(s.modified)
	}
	e.numbers(len(ix.entries))
	for _, f := range ix.entries {
		for _, s := range []string{f.path, f.family, f.key, string(f.coverage)} {
			e.text(s)
		}
		e.number(f.modified)
		e.numbers(int(f.offset), f.minWeight, f.maxWeight, f.width, oneIf(f.italic), oneIf(f.color))
	}
}

func (ix *index) decode(d *decoder) {
	ix.roots = d.text()
	ix.stamps = make([]stamp, d.count())
	for i := range ix.stamps {
		ix.stamps[i] = stamp{d.text(), d.number()}
	}
	ix.entries = make([]entry, d.count())
	for i := range ix.entries {
		f := &ix.entries[i]
		f.path, f.family, f.key, f.coverage = d.text(), d.text(), d.text(), d.bytes()
		f.modified, f.offset = d.number(), uint32(d.number())
		f.minWeight, f.maxWeight, f.width = int(d.number()), int(d.number()), int(d.number())
		f.italic, f.color = d.number() != 0, d.number() != 0
	}
	if d.failed {
		*ix = index{}
	}
}
