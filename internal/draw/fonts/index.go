package fonts

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/draw/late"
)

// stamp records when a file or folder last changed. For a folder that is enough
// to notice that fonts were installed or removed.
type stamp struct {
	path     string
	modified int64
}

// sources are the files and folders that something was worked out from.
type sources struct {
	// roots are the searched folders, joined by NUL.
	roots  string
	stamps []stamp
}

// index lists the fonts that can be used.
type index struct {
	sources
	entries []entry
}

// modTime returns -1 for a missing file, so that its creation is a change too.
func modTime(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return -1
	}
	return info.ModTime().UnixNano()
}

// joinRoots resolves links, which are all that changes when a system such as
// NixOS installs a font.
func joinRoots(roots []string) string {
	var joined strings.Builder
	for _, root := range roots {
		target, _ := filepath.EvalSymlinks(root)
		joined.WriteString(root + "\x00" + target + "\x00")
	}
	return joined.String()
}

func (l *Library) joinRootsInTime(roots []string) string {
	joined, _ := inTime(l, fontFolders, func() (string, error) { return joinRoots(roots), nil })
	return joined
}

// current reports whether nothing has changed since the stamps were taken.
func (s *sources) current(roots []string) bool {
	return s.roots == joinRoots(roots) &&
		!slices.ContainsFunc(s.stamps, func(f stamp) bool { return modTime(f.path) != f.modified })
}

// scanner builds an index.
type scanner struct {
	index
	library *Library
	known   map[string][]entry
	visited map[string]bool
}

// scan indexes the library's fonts, reading only those that old does not describe.
func (l *Library) scan(old *index) *index {
	s := scanner{library: l, known: map[string][]entry{}, visited: map[string]bool{}}
	s.roots = l.joinRootsInTime(l.folders)
	for _, e := range old.entries {
		s.known[e.path] = append(s.known[e.path], e)
	}
	for _, root := range l.folders {
		s.addFolder(root)
	}
	for _, path := range l.options.Files {
		s.addFile(path)
	}
	// These must be there whatever is late.
	for _, path := range []string{embeddedRegular, embeddedBold} {
		entries, _ := describeFile(path, nil)
		s.entries = append(s.entries, entries...)
	}
	result := s.index
	return &result
}

// listing is what a folder holds.
type listing struct {
	stamp
	children []os.DirEntry
	// isLocal means that its files are sure to be read, however long that takes.
	isLocal bool
}

func list(path string) listing {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	folder := listing{stamp: stamp{path, modTime(path)}}
	folder.children, _ = os.ReadDir(path) // Most of the usual font folders do not exist.
	folder.isLocal = !late.IsRemote(path)
	return folder
}

func (s *scanner) addFolder(path string) {
	folder, err := inTime(s.library, path, func() (listing, error) { return list(path), nil })
	if err != nil || s.visited[folder.path] {
		return
	}
	s.visited[folder.path] = true
	s.stamps = append(s.stamps, folder.stamp)
	lateFonts := 0
	for _, child := range folder.children {
		name := filepath.Join(folder.path, child.Name())
		switch isFont := slices.Contains(fontExtensions, strings.ToLower(filepath.Ext(name))); {
		case isFont && folder.isLocal && child.Type().IsRegular():
			s.addFile(name)
		case isFont && lateFonts < maxLateFonts:
			lateFonts += oneIf(!s.addFileInTime(name))
		case !isFont && !child.Type().IsRegular():
			s.addFolder(name)
		}
	}
}

var fontExtensions = []string{".ttf", ".otf", ".ttc", ".otc"}

func (s *scanner) addFile(path string) {
	entries, err := describeFile(path, s.known[path])
	s.add(path, entries, err)
}

func (s *scanner) addFileInTime(path string) (answered bool) {
	known := s.known[path]
	entries, err := inTime(s.library, path, func() ([]entry, error) { return describeFile(path, known) })
	if errors.Is(err, late.ErrLate) {
		return false
	}
	s.add(path, entries, err)
	return true
}

func (s *scanner) add(path string, entries []entry, fault error) {
	s.entries = append(s.entries, entries...)
	if fault != nil {
		s.library.options.Log.Warn("skipping a font that cannot be read", "file", path, "error", fault)
	}
}

// describeFile returns the fonts in a file, which are those known if it has not changed.
func describeFile(path string, known []entry) (entries []entry, err error) {
	modified := int64(-1)
	if !isEmbedded(path) {
		modified = modTime(path)
	}
	if len(known) > 0 && known[0].modified == modified {
		return known, nil
	}
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.close()
	err = guarded(func() error {
		offsets, err := file.fontOffsets()
		if err != nil {
			return err
		}
		for _, offset := range offsets {
			dir, err := file.directory(offset)
			if err != nil {
				return err
			}
			if !dir.has("glyf", "CFF ", "CFF2", "CBDT", "sbix") {
				continue
			}
			e := entry{location: location{path, offset, modified}}
			if err := e.describe(dir); err != nil {
				return err
			}
			entries = append(entries, e)
		}
		return nil
	})
	return entries, err
}
