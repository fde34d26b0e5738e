// Package icontheme finds icon files as the freedesktop Icon Theme
// Specification describes, and the name and icon of an installed application.
package icontheme

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

const (
	symbolicSuffix = "-symbolic"
	// maxShortenings bounds the search for a name with many dashes.
	maxShortenings = 6
	// maxThemes bounds a chain of inheritance, and the indexes held.
	maxThemes = 32
)

// Finder looks icons up. It keeps each theme's list of folders, but no list of
// icons, and is safe for concurrent use.
type Finder struct {
	getenv func(string) string

	mu     sync.Mutex
	chains map[string][]*index
}

// NewFinder makes a Finder that reads nothing until it is first used.
func NewFinder(getenv func(string) string) *Finder { return &Finder{getenv: getenv} }

// Find returns the PNG or SVG file that best shows an icon at px pixels. An
// empty theme means the one in the user's GTK or KDE settings.
//
// A name that no theme has is tried with "-symbolic" added or removed, and then
// without its last dashed part, and so on. Each is sought in every theme before
// the next, so that an application's own icon beats a theme's generic one.
func (f *Finder) Find(theme, name string, px int) (path string, ok bool) {
	if !isFileName(name) {
		return "", false
	}
	var folders []string
	for _, index := range f.chain(theme) {
		folders = append(folders, index.foldersFor(px)...)
	}
	folders = append(folders, f.iconDirs()...)
	folders = append(folders, below(dataDirs(f.getenv), "pixmaps")...)
	for _, candidate := range candidates(name) {
		files := []string{candidate + ".png", candidate + ".svg"}
		if strings.HasSuffix(candidate, symbolicSuffix) {
			files = append(files, candidate+".symbolic.png")
		}
		for _, folder := range folders {
			for _, file := range files {
				if path := folder + "/" + file; isRegular(path) {
					return path, true
				}
			}
		}
	}
	return "", false
}

// Release forgets what has been read, so that changed themes and settings are seen.
func (f *Finder) Release() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.chains = nil
}

// IsSymbolic reports whether an icon file is named as one that is to be tinted.
func IsSymbolic(path string) bool {
	name := strings.TrimSuffix(path, filepath.Ext(path))
	return strings.HasSuffix(name, ".symbolic") ||
		strings.HasSuffix(strings.TrimSuffix(name, "-rtl"), symbolicSuffix)
}

// candidates lists the names to try for an icon, best first.
func candidates(name string) []string {
	// Desktop entries often give an extension, though they should not.
	if extension := filepath.Ext(name); slices.Contains([]string{".png", ".svg", ".xpm"}, extension) {
		name = strings.TrimSuffix(name, extension)
	}
	stem, symbolic := strings.CutSuffix(name, symbolicSuffix)
	var names []string
	add := func(stem string) {
		if symbolic {
			names = append(names, stem+symbolicSuffix, stem)
		} else {
			names = append(names, stem, stem+symbolicSuffix)
		}
	}
	add(stem)
	if lower := strings.ToLower(stem); lower != stem {
		add(lower)
	}
	for range maxShortenings {
		dash := strings.LastIndexByte(stem, '-')
		if dash <= 0 {
			break
		}
		stem = stem[:dash]
		add(stem)
	}
	return names
}

// chain lists a theme and those that stand behind it, in the order of search.
func (f *Finder) chain(theme string) []*index {
	f.mu.Lock()
	defer f.mu.Unlock()
	if chain, ok := f.chains[theme]; ok {
		return chain
	}
	bases := f.iconDirs()
	var chain []*index
	seen := map[string]bool{}
	var add func(name string)
	add = func(name string) {
		if seen[name] || len(seen) >= maxThemes || !isFileName(name) {
			return
		}
		seen[name] = true
		index := readIndex(bases, name)
		if len(index.folders) > 0 {
			chain = append(chain, index)
		}
		for _, parent := range index.parents {
			// However early a theme names it, hicolor comes after the others.
			if parent != "hicolor" {
				add(parent)
			}
		}
	}
	if theme != "" {
		add(theme)
	} else {
		add(configuredTheme(f.getenv))
	}
	// hicolor has no standard icons, so a full theme stands in for a missing
	// one, and behind an incomplete one.
	stock := stockTheme(bases)
	if len(chain) == 0 {
		add(stock)
	}
	add("hicolor")
	add(stock)
	if f.chains == nil || len(f.chains) >= maxThemes {
		f.chains = map[string][]*index{}
	}
	f.chains[theme] = chain
	return chain
}

func (f *Finder) iconDirs() []string {
	return append(below(absolute(f.getenv("HOME")), ".icons"), below(dataDirs(f.getenv), "icons")...)
}

func isFileName(name string) bool {
	return name != "" && name != "." && name != ".." && len(name) <= 255 && !strings.ContainsAny(name, "/\x00")
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
