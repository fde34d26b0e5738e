// Package icontheme finds icon files as the freedesktop Icon Theme
// Specification describes, and the icon of an installed application.
package icontheme

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/toastd/toastd/internal/xdg"
)

const (
	symbolicSuffix = "-symbolic"
	// maxThemes bounds a chain of inheritance, and the indexes held.
	maxThemes = 32
)

// Finder looks icons up. It keeps each theme's list of folders, but no list of
// icons, and is safe for concurrent use.
type Finder struct {
	env xdg.Env

	mu     sync.Mutex
	chains map[string][]*index
}

// NewFinder makes a Finder that reads nothing until it is first used.
func NewFinder(env xdg.Env) *Finder { return &Finder{env: env} }

// Icon is a file that a search has found.
type Icon struct {
	Path string
	// Legacy means that the theme keeps this bitmap only for old programs.
	Legacy bool
	// name is the one that matched, which may be shorter than the one sought.
	name string
}

// Find returns the file that best shows an icon at px pixels. An empty theme
// means one of those that are installed.
//
// A name that no theme has is tried with "-symbolic" added or removed, then as
// the standard name if it is an old one, and then without its last dashed part,
// and so on. Each is sought in every theme before the next, so that an
// application's own icon beats a theme's generic one.
func (f *Finder) Find(theme, name string, px int) (Icon, bool) {
	if !isFileName(name) {
		return Icon{}, false
	}
	return f.findFirst(theme, candidates(name), px)
}

// Searched names the installed themes that Find looks in.
func (f *Finder) Searched(theme string) []string {
	var names []string
	for _, index := range f.chain(theme) {
		names = append(names, index.name)
	}
	return names
}

// FindSymbolic returns the file for the symbolic form of an icon that Find returned.
func (f *Finder) FindSymbolic(theme string, of Icon, px int) (path string, ok bool) {
	if IsSymbolic(of.Path) {
		return "", false
	}
	found, ok := f.findFirst(theme, []string{of.name + symbolicSuffix}, px)
	return found.Path, ok
}

func (f *Finder) findFirst(theme string, names []string, px int) (Icon, bool) {
	var themes [][]folder
	for _, index := range f.chain(theme) {
		themes = append(themes, index.foldersFor(px))
	}
	var unthemed []folder
	for _, path := range append(f.iconDirs(), below(f.env.DataDirs(), "pixmaps")...) {
		unthemed = append(unthemed, folder{path: path, largest: px})
	}
	for _, name := range names {
		extensions := []string{".png", ".svg"}
		if strings.HasSuffix(name, symbolicSuffix) {
			extensions = append(extensions, ".symbolic.png")
		}
		for _, folders := range themes {
			if found, ok := findIn(folders, name, extensions, px); ok {
				return found, true
			}
		}
		if found, ok := findIn(unthemed, name, append(extensions, rareExtensions()...), px); ok {
			return found, true
		}
	}
	// These come last so that they add nothing to the usual search.
	for _, folders := range themes {
		if found, ok := findIn(folders, names[0], rareExtensions(), px); ok {
			return found, true
		}
	}
	return Icon{}, false
}

func rareExtensions() []string { return []string{".svgz", ".xpm"} }

// findIn searches one theme. Rather than enlarge a bitmap, it takes a vector
// that was drawn for a smaller size.
func findIn(folders []folder, name string, extensions []string, px int) (best Icon, ok bool) {
	for _, folder := range folders {
		for _, extension := range extensions {
			path, isVector := folder.path+"/"+name+extension, strings.HasPrefix(extension, ".svg")
			if ok && !isVector || !isRegular(path) {
				continue
			}
			best = Icon{Path: path, Legacy: folder.legacy && !isVector, name: name}
			ok = true
			if isVector || folder.largest >= px {
				return best, true
			}
		}
	}
	return best, ok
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

// chain lists a theme and those that stand behind it, in the order of search.
// It holds no lock while it reads, as a folder may never answer.
func (f *Finder) chain(theme string) []*index {
	f.mu.Lock()
	chain, known := f.chains[theme]
	f.mu.Unlock()
	if known {
		return chain
	}
	bases := f.iconDirs()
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
	add(theme)
	// hicolor has no standard icons, so a full theme stands in for a missing
	// one, and behind an incomplete one.
	fallback := fallbackTheme(bases)
	if len(chain) == 0 {
		add(fallback)
	}
	add("hicolor")
	add(fallback)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.chains == nil || len(f.chains) >= maxThemes {
		f.chains = map[string][]*index{}
	}
	f.chains[theme] = chain
	return chain
}

func (f *Finder) iconDirs() []string {
	return append([]string{filepath.Join(f.env.Home(), ".icons")}, below(f.env.DataDirs(), "icons")...)
}

func isFileName(name string) bool {
	return name != "" && name != "." && name != ".." && len(name) <= 255 && !strings.ContainsAny(name, "/\x00")
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
