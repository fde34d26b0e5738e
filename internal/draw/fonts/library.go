// Package fonts finds the desktop's fonts, chooses one for each character, and
// shapes and draws their glyphs.
//
// It keeps an index of its own, not that of go-text's fontscan, which stays in
// memory for the life of the process and loads every font whole.
package fonts

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/late"
)

// The bounds of the caches, which Select enforces between toasts.
const (
	maxChoices    = 4096
	maxTypefaces  = 32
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

	// selected is the description of the text font.
	selected string
	// config and index are nil until they are needed, and again after Trim.
	config  *fontconfig
	folders []string
	index   *index
	// indexSaved is whether the index could be had again without a scan.
	indexSaved bool

	typefaces map[string]*typeface
	faces     map[faceKey]*Face
	textFaces map[Style]*Face
	// choices holds nil for a character that no font has.
	choices map[request]*Face
	// broken has the fault of each font that is damaged or late.
	broken map[location]error
	// problems has the first fault that was found in each file.
	problems map[string]string
	painter  painter

	// work and lateFonts count from the last Select.
	work      budget
	lateFonts int
	// incomplete is whether anything has been late since the last Close.
	incomplete bool
	// passed names the fonts that have passed their trial.
	passed []string
	// heritage is the one field that other goroutines read.
	heritage atomic.Pointer[heritage]
}

// heritage is the choice of the text font, which never changes once it is made.
type heritage struct {
	selected string
	typeface *typeface
	folders  []string
}

// New returns a Library, which reads nothing until Select.
func New(options Options) *Library {
	l := &Library{
		options: options, typefaces: map[string]*typeface{}, faces: map[faceKey]*Face{},
		textFaces: map[Style]*Face{}, choices: map[request]*Face{}, broken: map[location]error{},
		problems: map[string]string{}, work: maxWork,
	}
	l.language, l.region = parseLocale(options.Locale)
	return l
}

// Sibling returns a Library for another goroutine, and any goroutine may call it.
// The text font stays chosen, so a folder that holds up this one does not hold up both.
func (l *Library) Sibling() *Library {
	sibling := New(l.options)
	if h := l.heritage.Load(); h != nil {
		sibling.selected = h.selected
		sibling.typefaces[h.selected] = h.typeface
		sibling.folders = h.folders
	}
	return sibling
}

// Locale returns the user's language and Han region.
func (l *Library) Locale() (language.Language, Region) { return l.language, l.region }

// Faults counts the fonts found damaged or late. Work during which it rose should be
// done again, and will then use other fonts.
func (l *Library) Faults() int { return len(l.broken) }

// Select chooses the text font from a description, as package fontname reads it.
// It must precede each piece of work, and ends the life of every Face returned before.
func (l *Library) Select(description string) {
	description = cmp.Or(description, sansSerif)
	l.work = maxWork
	l.lateFonts = 0
	if description != l.selected {
		l.Close()
		l.selected = description
		t := l.typeface("")
		l.heritage.Store(&heritage{description, t, l.folders})
		if t.missing && !l.incomplete {
			l.options.Log.Warn("the configured font is not installed", "font", description, "using", t.members[0].family)
		}
	}
	if len(l.typefaces) > maxTypefaces {
		clear(l.typefaces)
	}
	if len(l.textFaces) > maxChoices {
		clear(l.textFaces)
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

// best returns the usable font that ranks first, or nil.
func (l *Library) best(ranking func(*entry) (rank, bool)) *entry {
	var best *entry
	var bestRank rank
	entries := l.loadIndex().entries
	for i := range entries {
		e := &entries[i]
		if r, ok := ranking(e); ok && (best == nil || slices.Compare(r[:], bestRank[:]) < 0) && l.broken[e.location] == nil {
			best, bestRank = e, r
		}
	}
	return best
}

func (l *Library) loadConfig() *fontconfig {
	switch {
	case l.config != nil:
	case l.options.Files != nil:
		l.config = &fontconfig{}
	default:
		config, err := inTime(l, "fontconfig's files", func() (*fontconfig, error) {
			return readFontconfig(string(l.language), l.options.Getenv, l.options.Log), nil
		})
		if err != nil {
			config = &fontconfig{folders: usualFolders(l.options.Getenv)}
		}
		l.config = config
		l.folders = config.folders
	}
	return l.config
}

func (l *Library) loadIndex() *index {
	if l.index != nil {
		return l.index
	}
	var saved index
	if l.readCache(indexFile, saved.decode) && l.isCurrent(&saved.sources, l.folders) {
		l.index = &saved
		l.indexSaved = true
		return l.index
	}
	l.index = l.scan(&saved)
	if l.incomplete {
		// It is then never taken for current, but the next scan reads only what it lacks.
		l.index.roots = "incomplete"
	}
	l.indexSaved = l.writeCache(indexFile, l.index.encode) && !l.incomplete
	return l.index
}

// Text returns the font that a style's text is set in, as far as it has the characters.
func (l *Library) Text(style Style) *Face {
	face := l.textFaces[style]
	// This ends because the embedded font is never counted as damaged.
	for face == nil {
		t := l.typeface(style.Font)
		want := t.aspectOf(style)
		face = l.open(t.member(want), want)
		l.textFaces[style] = face
	}
	return face
}

// Choice describes the text font.
type Choice struct {
	Family string
	// Embedded is whether it is the font inside the program.
	Embedded bool
	// Substitute is whether none of the families that were asked for is installed.
	Substitute bool
}

// Choice returns what Select chose.
func (l *Library) Choice() Choice {
	l.Text(Style{})
	t := l.typeface("")
	return Choice{t.members[0].family, t.members[0].embedded(), t.missing}
}

// Fallback returns the best font for a character, or nil if none has it. With
// emoji set, a colour font is preferred.
func (l *Library) Fallback(char rune, style Style, region Region, emoji bool) *Face {
	want := request{char, style, region, emoji}
	if face, known := l.choices[want]; known {
		return face
	}
	var face *Face
	// These fonts list the character, but draw nothing for it.
	var passed []location
	for face == nil {
		t := l.typeface(style.Font)
		e := l.best(func(e *entry) (rank, bool) {
			if slices.Contains(passed, e.location) {
				return rank{}, false
			}
			return t.fallbackRank(e, want)
		})
		if e == nil {
			break
		}
		face = l.open(e, t.aspectOf(style))
		if face != nil && !face.Has(char) {
			passed = append(passed, e.location)
			face = nil
		}
	}
	l.choices[want] = face
	return face
}

// open returns nil for a font that is damaged, which is never chosen again, or late,
// which is not until Close.
func (l *Library) open(e *entry, want aspect) *Face {
	key := faceKeyOf(e, want)
	if face := l.faces[key]; face != nil {
		return face
	}
	face, err := openFace(l, key, e.color)
	if err != nil {
		l.reject(e.location, err)
		return nil
	}
	l.faces[key] = face
	return face
}

func (l *Library) reject(damaged location, cause error) {
	if l.broken[damaged] != nil || damaged.path == embeddedRegular {
		return
	}
	l.broken[damaged] = cause
	if !errors.Is(cause, late.ErrLate) {
		l.options.Log.Warn("skipping a font that cannot be read", "file", damaged.path, "error", cause)
		l.problems[damaged.path] = fmt.Sprintf("%q cannot be read: %v", damaged.path, cause)
	}
	clear(l.choices)
	clear(l.textFaces)
	clear(l.typefaces)
}

// reportBlank records that a font draws nothing for a character that should show.
func (l *Library) reportBlank(font location, char rune) {
	if l.problems[font.path] == "" {
		l.options.Log.Warn("a font draws nothing for some characters, so others stand in", "file", font.path, "character", fmt.Sprintf("%U", char))
		l.problems[font.path] = fmt.Sprintf("%q draws nothing for %#U", font.path, char)
	}
}

// Problems has a sentence for each font that has failed to draw.
func (l *Library) Problems() []string { return slices.Sorted(maps.Values(l.problems)) }

// isFallback is true of all but the regular and the bold text font.
func (l *Library) isFallback(face *Face) bool {
	return face != l.textFaces[Style{}] && (face != l.textFaces[Style{Bold: true}] || face.inHeap)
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

// Close closes every font and forgets all that is known of them. The next Select
// starts afresh, and so finds the fonts that were late, or installed in between.
func (l *Library) Close() {
	l.closeFaces(func(*Face) bool { return true })
	clear(l.typefaces)
	maps.DeleteFunc(l.broken, func(_ location, fault error) bool { return errors.Is(fault, late.ErrLate) })
	l.incomplete = false
	l.heritage.Store(nil)
	l.selected = ""
	l.config = nil
	if l.options.Files == nil {
		l.index = nil
	}
}

func (l *Library) closeFaces(unwanted func(*Face) bool) {
	for key, face := range l.faces {
		if !unwanted(face) {
			continue
		}
		face.file.close()
		delete(l.faces, key)
		maps.DeleteFunc(l.textFaces, func(_ Style, open *Face) bool { return open == face })
	}
	l.choices = map[request]*Face{}
}

// Trim drops the index, and with it the memory of characters that had no font:
// one may have been installed by the next time.
func (l *Library) Trim() {
	l.painter = painter{}
	l.config = nil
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
