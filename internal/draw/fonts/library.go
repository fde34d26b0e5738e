// Package fonts finds the desktop's fonts, chooses one for each character, and
// shapes and draws their glyphs.
//
// It keeps an index of its own, not that of go-text's fontscan, which stays in
// memory for the life of the process and loads every font whole.
package fonts

import (
	"log/slog"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
)

// The bounds of the caches, which Select enforces between toasts.
const (
	maxChoices    = 4096
	maxOpenFonts  = 32
	maxGlyphBytes = 1 << 20
)

// Options configure a Library.
type Options struct {
	// CacheDir holds the index. Empty means that none is kept.
	CacheDir string
	// Locale is a POSIX locale such as ja_JP.UTF-8.
	Locale string
	// Files, if not nil, are used in place of the system's fonts and configuration.
	Files  []string
	Getenv func(string) string
	Log    *slog.Logger
}

// Library holds the fonts in use. It is not safe for concurrent use.
type Library struct {
	options  Options
	language language.Language
	region   Region

	selected    string
	preferences preferences
	folders     []string
	// index is nil until it is needed, and again after Trim.
	index *index
	// indexSaved is whether the index could be had again without a scan.
	indexSaved bool

	// textFonts is the text font in each style, and textFaces those that are open.
	textFonts [styleCount]entry
	textFaces [styleCount]*Face
	faces     map[faceKey]*Face
	// choices holds nil for a character that no font has.
	choices map[request]*Face
	broken  map[location]bool
	painter painter
}

type faceKey struct {
	location
	style Style
}

// New returns a Library, which reads nothing until Select.
func New(options Options) *Library {
	l := &Library{options: options, faces: map[faceKey]*Face{}, choices: map[request]*Face{}, broken: map[location]bool{}}
	l.language, l.region = parseLocale(options.Locale)
	return l
}

// Locale returns the user's language and Han region.
func (l *Library) Locale() (language.Language, Region) { return l.language, l.region }

// Faults counts the fonts found damaged. Work during which it rose should be
// done again, and will then use other fonts.
func (l *Library) Faults() int { return len(l.broken) }

// Select chooses the text font from families joined by commas. It must precede
// each piece of work, and ends the life of every Face returned before.
func (l *Library) Select(families string) {
	if l.preferences.configured == nil || families != l.selected {
		l.configure(families)
	}
	if len(l.faces) > maxOpenFonts {
		l.ReleaseFallbacks()
	}
	if len(l.choices) > maxChoices {
		clear(l.choices)
	}
	if l.glyphBytes() > maxGlyphBytes {
		for _, face := range l.faces {
			face.forgetGlyphs()
		}
	}
}

func (l *Library) glyphBytes() (total int) {
	for _, face := range l.faces {
		total += face.glyphBytes
	}
	return total
}

var genericFamilies = []string{"sans-serif", "sans", "sansserif", "serif", "monospace", "mono", "system-ui", "cursive", "fantasy"}

func (l *Library) configure(families string) {
	var wanted []string
	for name := range strings.SplitSeq(families, ",") {
		if name = font.NormalizeFamily(strings.Trim(name, " \t\"'")); name != "" {
			wanted = append(wanted, name)
		}
	}
	isGeneric := func(name string) bool { return slices.Contains(genericFamilies, name) }
	generic := slices.IndexFunc(wanted, isGeneric)
	if generic < 0 {
		generic, wanted = len(wanted), append(wanted, "sans-serif")
	}
	l.selected, l.preferences = families, preferences{named: wanted[:generic], configured: wanted}
	l.closeFaces(func(*Face) bool { return true })
	if l.options.Files == nil {
		l.selectFromSystem(wanted)
	} else {
		l.chooseTextFont()
	}
	if chosen := &l.textFonts[0]; generic > 0 && !slices.Contains(l.preferences.named, chosen.key) {
		l.options.Log.Warn("the configured font is not installed", "font", families, "using", chosen.family)
	}
}

func (l *Library) chooseTextFont() {
	family := l.best(l.preferences.textRank)
	for style := range Style(styleCount) {
		e := *l.best(func(e *entry) (rank, bool) {
			return rank{styleDistance(e, style)}, e.key == family.key && e.embedded() == family.embedded()
		})
		e.coverage = nil // It would keep the whole index alive.
		l.textFonts[style], l.textFaces[style] = e, nil
	}
}

// best returns the usable font that ranks first, or nil.
func (l *Library) best(ranking func(*entry) (rank, bool)) *entry {
	var best *entry
	var bestRank rank
	entries := l.loadIndex().entries
	for i := range entries {
		e := &entries[i]
		if r, ok := ranking(e); ok && (best == nil || slices.Compare(r[:], bestRank[:]) < 0) && !l.broken[e.location] {
			best, bestRank = e, r
		}
	}
	return best
}

func (l *Library) loadIndex() *index {
	if l.index != nil {
		return l.index
	}
	var saved index
	if l.readCache(indexFile, saved.decode) && saved.current(l.folders) {
		l.index, l.indexSaved = &saved, true
		return l.index
	}
	l.index = scan(l.folders, l.options.Files, &saved, l.options.Log)
	l.indexSaved = l.writeCache(indexFile, l.index.encode)
	return l.index
}

// Text returns the text font.
func (l *Library) Text(style Style) *Face {
	// This ends because the embedded font is never counted as damaged.
	for l.textFaces[style] == nil {
		l.textFaces[style] = l.open(&l.textFonts[style], style)
	}
	return l.textFaces[style]
}

// Family returns the text font's name, and whether it is the embedded one.
func (l *Library) Family() (name string, embedded bool) {
	l.Text(0)
	return l.textFonts[0].family, l.textFonts[0].embedded()
}

// Fallback returns the best font for a character, or nil if none has it. With
// emoji set, a colour font is preferred.
func (l *Library) Fallback(char rune, style Style, region Region, emoji bool) *Face {
	want := request{char, style, region, emoji}
	face, known := l.choices[want]
	for !known {
		e := l.best(func(e *entry) (rank, bool) { return l.preferences.fallbackRank(e, want) })
		if e != nil {
			face = l.open(e, style)
		}
		if known = e == nil || face != nil; known {
			l.choices[want] = face
		}
	}
	return face
}

// Covers reports whether any font has a character, in colour if color is set.
func (l *Library) Covers(char rune, color bool) bool {
	return l.best(func(e *entry) (rank, bool) { return rank{}, e.coverage.has(char) && (e.color || !color) }) != nil
}

// open returns nil for a damaged font, which is never chosen again.
func (l *Library) open(e *entry, style Style) *Face {
	if e.color {
		style = 0
	}
	key := faceKey{e.location, style}
	if face := l.faces[key]; face != nil {
		return face
	}
	face, err := openFace(l, e, style)
	if err != nil {
		l.reject(e.location, err)
		return nil
	}
	l.faces[key] = face
	return face
}

func (l *Library) reject(damaged location, cause error) {
	if l.broken[damaged] || damaged.path == embeddedRegular {
		return
	}
	l.options.Log.Warn("skipping a font that cannot be read", "file", damaged.path, "error", cause)
	l.broken[damaged] = true
	clear(l.choices)
	l.chooseTextFont()
}

// isFallback is true of all but the regular and the bold text font.
func (l *Library) isFallback(face *Face) bool {
	return face != l.textFaces[0] && (face != l.textFaces[Bold] || face.outlines == nil)
}

// HoldsFallbacks reports whether ReleaseFallbacks would close a font.
func (l *Library) HoldsFallbacks() bool {
	for _, face := range l.faces {
		if l.isFallback(face) {
			return true
		}
	}
	return false
}

// ReleaseFallbacks closes every font but the text font.
func (l *Library) ReleaseFallbacks() {
	l.closeFaces(l.isFallback)
	l.Trim()
}

func (l *Library) closeFaces(unwanted func(*Face) bool) {
	for key, face := range l.faces {
		if !unwanted(face) {
			continue
		}
		face.file.close()
		delete(l.faces, key)
		for style, open := range l.textFaces {
			if open == face {
				l.textFaces[style] = nil
			}
		}
	}
	l.choices = map[request]*Face{}
}

// Trim drops the index, and with it the memory of characters that had no font:
// one may have been installed by the next time.
func (l *Library) Trim() {
	l.painter = painter{}
	if l.index != nil && !l.indexSaved {
		return
	}
	l.index = nil
	for want, face := range l.choices {
		if face == nil {
			delete(l.choices, want)
		}
	}
}
