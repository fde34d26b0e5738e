package fonts

import (
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// specimen is a font in a file of the test's own, and some text for it.
type specimen struct {
	file   *os.File
	tables []table
	text   string
}

func newSpecimen(t testing.TB, data []byte, text string) specimen {
	file, err := os.Create(filepath.Join(t.TempDir(), "specimen.ttf"))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = file.Close() })
	_, err = file.Write(data)
	testdesk.Must(t, err)
	whole := fontFile{SectionReader: sectionOf(data)}
	offsets, err := whole.fontOffsets()
	testdesk.Must(t, err)
	dir, err := whole.directory(offsets[0])
	testdesk.Must(t, err)
	return specimen{file, dir.tables, text}
}

// flip takes four bytes for each change: a table, a place in it, and the bits to
// flip there. Doing it again undoes it. It reports whether go-text loads any of the tables.
func (s specimen) flip(t *testing.T, changes []byte) (forGoText bool) {
	for change := range slices.Chunk(changes[:len(changes)&^3], 4) {
		in := s.tables[int(change[0])%len(s.tables)]
		at, value := int64(in.offset+uint32(be.Uint16(change[1:]))%in.size), []byte{0}
		_, err := s.file.ReadAt(value, at)
		testdesk.Must(t, err)
		_, err = s.file.WriteAt([]byte{value[0] ^ change[3]}, at)
		testdesk.Must(t, err)
		forGoText = forGoText || !slices.Contains(unusedTables, in.tag) && !slices.Contains(outlineTables, in.tag)
	}
	return forGoText
}

// draw takes the font from the index to pixels, and counts the glyphs of its text that have ink.
func (s specimen) draw() (inked int) {
	entries, _ := describeFile(s.file.Name(), nil)
	if len(entries) == 0 {
		return 0
	}
	l := New(Options{Files: []string{}, Log: slog.New(slog.DiscardHandler)})
	defer l.Close()
	face := l.open(&entries[0], aspect{700, 100, true})
	if face == nil {
		return 0
	}
	for _, char := range s.text {
		face.Has(char)
	}
	face.SpaceWidth(15)
	for id := range font.GID(40) {
		face.Glyph(id, Pen{Size: 15, Script: language.Han})
		face.AppendOutline(nil, id, 15, 0, 0)
	}
	return use(face, s.text)
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// FuzzDamagedFont fails on a panic, a hang or a great deal of memory.
func FuzzDamagedFont(f *testing.F) {
	fonttest.All(f)
	specimens := []specimen{
		newSpecimen(f, fonttest.Build(f, "Varied").Variable(f).Bytes(), "Ag8%"),
		newSpecimen(f, layeredFont(f).Bytes(), "A█é"),
	}
	for _, installed := range [][2]string{
		{fonttest.Hebrew, "שָׁלוֹם"}, {fonttest.Devanagari, "क्षत्रिय"}, {fonttest.Variable, "AVé ffi"}, {fonttest.CJK, "直す骨"}, {fonttest.Emoji, "😀🇫🇷"},
	} {
		data, err := os.ReadFile(installed[0])
		testdesk.Must(f, err)
		specimens = append(specimens, newSpecimen(f, data, installed[1]))
	}
	for i := range specimens {
		f.Add(uint8(i), []byte{})
		f.Add(uint8(i), []byte{0, 0, 9, 0x80})
	}
	f.Fuzz(func(t *testing.T, which uint8, changes []byte) {
		s := specimens[int(which)%len(specimens)]
		if s.flip(t, changes) {
			holdTrials(t)
		}
		defer s.flip(t, changes)
		before, inked := allocated(), 0
		if err := attempt(func() { inked = s.draw() }); err != nil && !errors.Is(err, ErrTooCostly) {
			t.Error(err)
		}
		if spent := allocated() - before; spent > 4*maxTrialBytes {
			t.Errorf("it allocated %d MiB", spent>>20)
		}
		if len(changes) == 0 && inked == 0 {
			t.Error("the intact font drew nothing")
		}
	})
}

// The index reads every font's character map, and before any trial.
func TestEndlessCharacterMapIsCutShort(t *testing.T) {
	const windows, symbol, groups, last = 3, 0, 12, 1 << 22
	built := fonttest.Build(t, "Endless")
	built["cmap"] = slices.Concat(fonttest.Words(0, 1, windows, symbol, 0, 12, groups, 0), fonttest.Longs(28, 0, 1, ' ', last, 1))
	before := allocated()
	entries, err := describeFile(saved(t, built.Bytes()), nil)
	testdesk.Must(t, err)
	if spent := allocated() - before; spent > 16<<20 || !entries[0].coverage.has('A') {
		t.Errorf("it allocated %d MiB, or has no A", spent>>20)
	}
}
