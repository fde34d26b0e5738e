package fonts

import (
	"io"
	"slices"
)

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
		return d.patched(cmap, 0, header)
	}
	return d
}

// idleFeatures are large in CJK fonts, and never apply to horizontal text unless asked for.
var idleFeatures = []string{
	"aalt", "vert", "vrt2", "vkrn", "vpal", "vhal", "palt", "halt", "hwid", "fwid", "pwid", "twid", "qwid",
	"jp78", "jp83", "jp90", "jp04", "nlck", "expt", "trad", "smpl", "ruby",
}

// withoutIdleLookups empties the lookups of GSUB or GPOS that only idleFeatures use.
// It leaves a damaged table as it is, for go-text to judge.
func (d directory) withoutIdleLookups(tag string) directory {
	const subtableCountOffset = 4
	table := d.table(tag)
	header, err := readAt(table, 0, 10)
	if err != nil {
		return d
	}
	// The list of features nearly always ends where the list of lookups starts.
	featuresAt, lookupsAt := int64(be.Uint16(header[6:])), int64(be.Uint16(header[8:]))
	features, err := readAt(table, featuresAt, lookupsAt-featuresAt)
	if err != nil {
		return d
	}
	var idle []int
	_ = guarded(func() error {
		idle = idleLookups(features)
		return nil
	})
	for _, lookup := range idle {
		if offset, err := readAt(table, lookupsAt+2+2*int64(lookup), 2); err == nil {
			d = d.patched(table, lookupsAt+int64(be.Uint16(offset))+subtableCountOffset, []byte{0, 0})
		}
	}
	return d
}

func idleLookups(features []byte) (idle []int) {
	const recordSize = 6
	needed := map[int]bool{}
	for record := range slices.Chunk(features[2:][:recordSize*int(be.Uint16(features))], recordSize) {
		feature, isIdle := features[be.Uint16(record[4:]):], slices.Contains(idleFeatures, string(record[:4]))
		for number := range slices.Chunk(feature[4:][:2*int(be.Uint16(feature[2:]))], 2) {
			lookup := int(be.Uint16(number))
			needed[lookup] = needed[lookup] || !isIdle
		}
	}
	for lookup, isNeeded := range needed {
		if !isNeeded {
			idle = append(idle, lookup)
		}
	}
	return idle
}

// patched returns the font with some bytes of one of its tables replaced.
func (d directory) patched(table *io.SectionReader, offset int64, patch []byte) directory {
	_, start, _ := table.Outer()
	d.file.SectionReader = io.NewSectionReader(patched{d.file, start + offset, patch}, 0, d.file.Size())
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
