package fonts

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/toastd/toastd/internal/draw/late"
)

// The names change with the format, so that two versions can share a folder.
const (
	indexFile     = "fonts-3.index"
	selectionFile = "fonts-3.selection"
	monospaceFile = "fonts-3.monospace"
	passedFile    = "fonts-3.passed"
)

var errDamagedCache = errors.New("its content is damaged")

func (l *Library) keepsCache() bool { return l.options.CacheDir != "" && l.options.Files == nil }

// readCache reports whether a cache file was there and intact.
func (l *Library) readCache(name string, decode func(*decoder)) bool {
	if !l.keepsCache() {
		return false
	}
	path := filepath.Join(l.options.CacheDir, name)
	data, err := inTime(l, l.options.CacheDir, func() ([]byte, error) { return os.ReadFile(path) })
	if err == nil {
		err = decodeChecked(data, decode)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, late.ErrLate) {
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
	_, err := inTime(l, l.options.CacheDir, func() (struct{}, error) {
		return struct{}{}, replaceFile(path, be.AppendUint32(e.data, crc32.ChecksumIEEE(e.data)))
	})
	if err != nil {
		l.options.Log.Warn("cannot save the font cache, so each start will be slower", "file", path, "error", err)
	}
	return err == nil
}

func decodeChecked(data []byte, decode func(*decoder)) error {
	end := len(data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(data[:end]) != be.Uint32(data[end:]) {
		return errDamagedCache
	}
	d := decoder{data: bytes.NewBuffer(data[:end])}
	decode(&d)
	if d.failed {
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
	err = errors.Join(err, file.Close())
	if err == nil {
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

func (d *decoder) int() int { return int(d.number()) }

func (d *decoder) bool() bool { return d.number() != 0 }

// count reads a number of things that each take at least a byte.
func (d *decoder) count() int {
	n := d.number()
	d.failed = d.failed || n < 0 || n > int64(d.data.Len())
	if d.failed {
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

func (s *sources) encode(e *encoder) {
	e.text(s.roots)
	e.numbers(len(s.stamps))
	for _, source := range s.stamps {
		e.text(source.path)
		e.number(source.modified)
	}
}

func (s *sources) decode(d *decoder) {
	s.roots = d.text()
	s.stamps = make([]stamp, d.count())
	for i := range s.stamps {
		s.stamps[i] = stamp{d.text(), d.number()}
	}
}

func (e *encoder) entries(list []entry) {
	e.numbers(len(list))
	// The weights and regions of a CJK family share one coverage, which is most of the index.
	firstWith := map[string]int{}
	for i, f := range list {
		e.text(f.path)
		e.number(int64(f.offset))
		e.number(f.modified)
		e.text(f.family)
		e.texts(f.names)
		e.texts(f.styles)
		e.numbers(f.weight.least, f.weight.most, f.width.least, f.width.most, oneIf(f.italic), oneIf(f.leans), oneIf(f.color))
		if first, repeated := firstWith[string(f.coverage)]; repeated {
			e.numbers(first)
			continue
		}
		firstWith[string(f.coverage)] = i
		e.numbers(i)
		e.text(string(f.coverage))
	}
}

func (d *decoder) entries() []entry {
	list := make([]entry, d.count())
	for i := range list {
		list[i] = entry{
			location: location{d.text(), uint32(d.number()), d.number()},
			family:   d.text(), names: d.texts(), styles: d.texts(),
			weight: span{d.int(), d.int()}, width: span{d.int(), d.int()},
			italic: d.bool(), leans: d.bool(), color: d.bool(),
		}
		if first := d.int(); first >= 0 && first < i {
			list[i].coverage = list[first].coverage
		} else {
			list[i].coverage = d.bytes()
		}
		d.failed = d.failed || len(list[i].names) == 0
	}
	return list
}

func (ix *index) encode(e *encoder) {
	ix.sources.encode(e)
	e.entries(ix.entries)
}

func (ix *index) decode(d *decoder) {
	ix.sources.decode(d)
	ix.entries = d.entries()
	if d.failed {
		*ix = index{}
	}
}
