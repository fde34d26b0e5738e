package fonts

import (
	"bytes"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

const (
	userRules   = ".config/fontconfig/fonts.conf"
	preferSerif = `<alias><family>sans-serif</family><prefer><family>Absent</family><family>Noto Serif</family></prefer></alias>`
)

// home is a user's folder with a font configuration, fonts and a cache of its own.
type home struct {
	t   *testing.T
	dir string
	log bytes.Buffer
	// installs counts changes to the font folder.
	installs int64
}

func newHome(t *testing.T, rules string, fonts ...string) *home {
	fonttest.All(t)
	h := &home{t: t, dir: t.TempDir()}
	h.write("etc/fonts.conf", []byte(`<?xml version="1.0"?><fontconfig><dir>~/fonts</dir><include>conf.d</include></fontconfig>`))
	h.write("etc/conf.d/50-user.conf", []byte(`<fontconfig><include prefix="xdg">fontconfig/fonts.conf</include></fontconfig>`))
	h.write(userRules, []byte("<fontconfig>"+rules+"</fontconfig>"))
	h.must(os.Mkdir(h.path("fonts"), 0o700))
	for _, path := range fonts {
		h.must(os.Symlink(path, h.path("fonts/"+filepath.Base(path))))
	}
	return h
}

func (h *home) must(err error) {
	h.t.Helper()
	if err != nil {
		h.t.Fatal(err)
	}
}

func (h *home) path(name string) string { return filepath.Join(h.dir, name) }

func (h *home) read(path string) []byte {
	data, err := os.ReadFile(path)
	h.must(err)
	return data
}

func (h *home) write(name string, data []byte) {
	h.must(os.MkdirAll(filepath.Dir(h.path(name)), 0o700))
	h.must(os.WriteFile(h.path(name), data, 0o600))
}

// install sets the times itself, since two quick changes can share a clock tick.
func (h *home) install(name string, data []byte) {
	h.write("fonts/"+name, data)
	h.installs++
	for _, path := range []string{"fonts", "fonts/" + name} {
		h.must(os.Chtimes(h.path(path), time.Time{}, time.Unix(h.installs, 0)))
	}
}

func (h *home) library(families, locale string) *Library {
	env := map[string]string{"HOME": h.dir, "FONTCONFIG_PATH": h.path("etc")}
	l := New(Options{
		CacheDir: h.path("cache"), Locale: locale,
		Getenv: func(name string) string { return env[name] }, Log: slog.New(slog.NewTextHandler(&h.log, nil)),
	})
	l.Select(families)
	return l
}

// wantLog checks that exactly one line, with each of parts, was logged since the last call.
func (h *home) wantLog(parts ...string) {
	h.t.Helper()
	got := h.log.String()
	h.log.Reset()
	for _, part := range parts {
		if !strings.Contains(got, part) || strings.Count(got, "\n") != 1 {
			h.t.Errorf("want one line with %q, got %q", part, got)
		}
	}
}

func family(l *Library) string {
	return l.Choice().Family
}

// use shapes and draws text, and returns the number of glyphs that have ink.
func use(f *Face, text string) (inked int) {
	runes := []rune(text)
	for _, g := range f.Shape(nil, Run{Text: runes, End: len(runes), Script: language.LookupScript(runes[0]), Size: 15}) {
		if !f.Glyph(g.ID, Pen{Size: 15, Script: language.LookupScript(runes[0])}).Bounds().Empty() {
			inked++
		}
	}
	return inked
}

func TestTextFontFollowsTheConfiguration(t *testing.T) {
	const (
		match = `<match><test name="lang"><string>de</string></test><test name="family"><string>sans-serif</string></test>
			<edit name="family" mode="prepend"><string>Noto Serif</string></edit></match>`
		emojiFirst = `<alias><family>sans-serif</family><prefer><family>Noto Color Emoji</family></prefer></alias>`
		substitute = `<alias><family>Times</family><accept><family>Noto Serif</family></accept></alias>`
	)
	for _, test := range []struct{ rules, families, locale, want, log string }{
		{"", "sans-serif", "", "Noto Sans", ""},
		{"", "", "", "Noto Sans", ""},
		{"", `Absent, "noto serif"`, "", "Noto Serif", ""},
		{"", "Absent", "", "Noto Sans", "font=Absent"},
		{preferSerif, "sans-serif", "", "Noto Serif", ""},
		{preferSerif, "Noto Sans", "", "Noto Sans", ""},
		{match, "sans-serif", "de_AT.UTF-8", "Noto Serif", ""},
		{match, "sans-serif", "en_US.UTF-8", "Noto Sans", ""},
		{emojiFirst, "sans-serif", "", "Noto Sans", ""},
		{substitute, "Times", "", "Noto Serif", `using="Noto Serif"`},
		{"<alias>", "sans-serif", "", "Noto Sans", "fontconfig/fonts.conf"},
	} {
		h := newHome(t, test.rules, fonttest.Serif, fonttest.Bold, fonttest.Regular, fonttest.Emoji)
		if got := family(h.library(test.families, test.locale)); got != test.want {
			t.Errorf("%q with %s: got %s, want %s", test.families, test.rules, got, test.want)
		}
		if test.log != "" {
			h.wantLog(test.log)
		} else if h.log.Len() > 0 {
			t.Errorf("%q logged %s", test.families, &h.log)
		}
	}
}

func TestFallbackPrefersTheUsersChoiceThenSans(t *testing.T) {
	const naskh = `<alias><family>sans-serif</family><prefer><family>Noto Sans</family><family>Noto Naskh Arabic</family></prefer></alias>`
	for _, test := range []struct{ rules, families, want string }{
		{"", "sans-serif", fonttest.Arabic},
		{naskh, "sans-serif", fonttest.Naskh},
		{"", "Noto Sans, Noto Naskh Arabic", fonttest.Naskh},
	} {
		l := newHome(t, test.rules, fonttest.Regular, fonttest.Naskh, fonttest.Arabic).library(test.families, "")
		if got := l.Fallback('ع', Style{}, NoRegion, false).path; filepath.Base(got) != filepath.Base(test.want) {
			t.Errorf("%q with %q: got %s, want %s", test.families, test.rules, got, test.want)
		}
	}
}

func TestHanFontFollowsTheLocale(t *testing.T) {
	l := newHome(t, "", fonttest.Regular, fonttest.CJK).library("", "")
	for locale, want := range map[string]string{
		"C": "SC", "en_GB.UTF-8": "SC", "zh_CN.UTF-8": "SC", "zh_TW.UTF-8": "TC", "zh_HK": "HK", "ja_JP.eucJP": "JP", "ko_KR@x": "KR",
	} {
		_, region := parseLocale(locale)
		face := l.Fallback('直', Style{}, region, false)
		at := slices.IndexFunc(l.index.entries, func(e entry) bool { return e.location == face.location })
		if got := l.index.entries[at].family; got != "Noto Sans CJK "+want {
			t.Errorf("%s: got %s, want the %s font", locale, got, want)
		}
	}
}

func TestStylesAreImitatedOnlyWhenMissing(t *testing.T) {
	l := newHome(t, "", fonttest.Regular, fonttest.Bold).library("", "")
	if f := l.Text(Style{Bold: true, Italic: true}); filepath.Base(f.path) != filepath.Base(fonttest.Bold) || f.thicken || !f.slant {
		t.Errorf("bold italic is %s, thickened %v and slanted %v", f.path, f.thicken, f.slant)
	}
}

func TestCacheIsUsedUntilFontsChange(t *testing.T) {
	h := newHome(t, "", fonttest.Regular)
	h.install("broken.ttf", []byte("not a font at all"))
	h.library("", "")
	h.wantLog("broken.ttf", "not a TrueType or OpenType font")
	l := h.library("", "")
	if l.Fallback('א', Style{}, NoRegion, false) != nil || h.log.Len() > 0 {
		t.Errorf("the second start found Hebrew, or scanned again: %s", &h.log)
	}
	h.install("new/hebrew.ttf", h.read(fonttest.Hebrew))
	l.Trim()
	if l.index != nil || l.Fallback('א', Style{}, NoRegion, false) == nil {
		t.Error("a font installed while running was not found after Trim")
	}
}

func TestTextFontNeedsNoIndexUntilSomethingChanges(t *testing.T) {
	h := newHome(t, "", fonttest.Serif)
	start := func(families, want string, indexed bool) {
		t.Helper()
		if l := h.library(families, ""); family(l) != want || (l.index != nil) != indexed {
			t.Errorf("got %s with an index %v, want %s and %v", family(l), l.index != nil, want, indexed)
		}
	}
	start("", "Noto Serif", true)
	start("", "Noto Serif", false)
	h.install("sans.ttf", h.read(fonttest.Regular))
	start("", "Noto Sans", true)
	start("Noto Serif", "Noto Serif", true)
	start("", "Noto Sans", true)
	h.write(userRules, []byte("<fontconfig>"+preferSerif+"</fontconfig>"))
	h.must(os.Chtimes(h.path(userRules), time.Time{}, time.Unix(1, 0)))
	start("", "Noto Serif", true)
	start("", "Noto Serif", false)
}

func TestDamagedCacheIsRebuilt(t *testing.T) {
	h := newHome(t, "", fonttest.Regular)
	h.library("", "")
	for _, name := range []string{"cache/" + indexFile, "cache/" + selectionFile} {
		good := h.read(h.path(name))
		for _, damaged := range [][]byte{{}, good[:len(good)/2], bytes.Replace(good, []byte("Noto"), []byte("Nota"), 1)} {
			h.write(name, damaged)
			if l := h.library("", ""); family(l) != "Noto Sans" || l.Fallback('ệ', Style{}, NoRegion, false) == nil || !bytes.Equal(h.read(h.path(name)), good) {
				t.Errorf("the font is %s, or %s was not repaired", family(l), name)
			}
			h.wantLog("font cache", name)
		}
	}
}

func TestCacheThatCannotBeWrittenCostsOnlyTime(t *testing.T) {
	h := newHome(t, "", fonttest.Regular)
	h.must(os.Symlink("absent/folder", h.path("cache")))
	if got := family(h.library("", "")); got != "Noto Sans" {
		t.Errorf("the font is %s", got)
	}
	h.wantLog("cannot save the font cache")
}

func TestFIFOAndLinkLoopAmongFontsDoNotHang(t *testing.T) {
	h := newHome(t, "")
	h.must(syscall.Mkfifo(h.path("fonts/pipe.ttf"), 0o600))
	h.must(os.Symlink(".", h.path("fonts/loop")))
	if !h.library("", "").Choice().Embedded {
		t.Error("the embedded font was not chosen")
	}
	h.wantLog("pipe.ttf")
}

func TestFontDamagedAfterIndexingGivesWayToTheNext(t *testing.T) {
	for name, opened := range map[string]bool{"before it is opened": false, "while it is open": true} {
		t.Run(name, func(t *testing.T) {
			h := newHome(t, "", fonttest.Serif)
			data := h.read(fonttest.Regular)
			h.install("sans.ttf", data)
			l := h.library("", "")
			if opened {
				l.Text(Style{})
			}
			h.write("fonts/sans.ttf", data[:1000])
			use(l.Text(Style{}), "Text")
			if got := family(l); got != "Noto Serif" || l.Faults() != 1 || use(l.Text(Style{}), "Text") != 4 {
				t.Errorf("the font is %s after %d faults", got, l.Faults())
			}
			h.wantLog("sans.ttf", "cannot be read")
		})
	}
}

func TestScrambledFontsNeverPanic(t *testing.T) {
	h, random := newHome(t, ""), rand.New(rand.NewPCG(3, 3))
	good := h.read(fonttest.Hebrew)
	dir, err := fontFile{SectionReader: sectionOf(good)}.directory(0)
	h.must(err)
	damaged := 0
	for range 200 {
		data := bytes.Clone(good)
		target := dir.tables[random.IntN(len(dir.tables))]
		for range 1 + random.IntN(20) {
			data[int(target.offset)+random.IntN(min(int(target.size), 1<<random.IntN(16)))] = uint8(random.Uint32())
		}
		h.write("scrambled.ttf", data)
		l := New(Options{Files: []string{h.path("scrambled.ttf"), fonttest.Hebrew}, Log: slog.New(slog.NewTextHandler(&h.log, nil))})
		l.Select("")
		use(l.Fallback('ש', Style{}, NoRegion, false), "שָׁלוֹם עולם")
		l.ReleaseFallbacks()
		damaged += min(1, h.log.Len())
		h.log.Reset()
	}
	if damaged == 0 {
		t.Error("no damage was reported")
	}
}

func TestBigFontsStayOnDisk(t *testing.T) {
	l := newHome(t, "", fonttest.Regular, fonttest.CJK, fonttest.Emoji).library("", "")
	for _, char := range "a文😀" {
		f := l.Fallback(char, Style{}, NoRegion, char == '😀')
		id, _ := f.font.NominalGlyph(char)
		if use(f, string(char)) != 1 || f.font.GlyphData(id) != nil {
			t.Errorf("%c was not drawn, or its font is in the heap", char)
		}
	}
}

func TestGlyphCacheIsBounded(t *testing.T) {
	l := newHome(t, "", fonttest.Regular).library("", "")
	for id := range font.GID(600) {
		l.Select("")
		if l.glyphBytes() > maxGlyphBytes {
			t.Fatalf("%d bytes of glyphs are kept", l.glyphBytes())
		}
		l.Text(Style{}).Glyph(id, Pen{Size: 100})
	}
	if kept := len(l.Text(Style{}).glyphs); kept == 0 || kept == 600 {
		t.Errorf("%d of 600 glyphs are kept", kept)
	}
}

func TestCoverageAgreesWithTheFont(t *testing.T) {
	l := newHome(t, "", fonttest.Symbols).library("", "")
	covered, f := l.index.entries[0].coverage, l.Fallback('✓', Style{}, NoRegion, false)
	for char := rune(' '); char < 0x20000; char++ {
		if covered.has(char) != f.Has(char) && char != 0xffff {
			t.Fatalf("%U: the index says %v", char, covered.has(char))
		}
	}
}
