package fonts

import (
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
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

// current reports whether nothing has changed since the stamps were taken.
func (s *sources) current(roots []string) bool {
	return s.roots == joinRoots(roots) &&
		!slices.ContainsFunc(s.stamps, func(f stamp) bool { return modTime(f.path) != f.modified })
}

// scanner builds an index.
type scanner struct {
	index
	log     *slog.Logger
	known   map[string][]entry
	visited map[string]bool
}

// scan indexes files and the fonts under roots, reading only those that old
// does not describe.
func scan(roots, files []string, old *index, log *slog.Logger) *index {
	s := scanner{log: log, known: map[string][]entry{}, visited: map[string]bool{}}
	s.roots = joinRoots(roots)
	for _, e := range old.entries {
		s.known[e.path] = append(s.known[e.path], e)
	}
	for _, root := range roots {
		s.addFolder(root)
	}
	for _, path := range slices.Concat(files, []string{embeddedRegular, embeddedBold}) {
		s.addFile(path)
	}
	result := s.index
	return &result
}

func (s *scanner) addFolder(path string) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if s.visited[path] {
		return
	}
	s.visited[path] = true
	s.stamps = append(s.stamps, stamp{path, modTime(path)})
	children, _ := os.ReadDir(path) // Most of the usual font folders do not exist.
	for _, child := range children {
		name := filepath.Join(path, child.Name())
		switch strings.ToLower(filepath.Ext(name)) {
		case ".ttf", ".otf", ".ttc", ".otc":
			s.addFile(name)
		default:
			if info, err := os.Stat(name); err == nil && info.IsDir() {
				s.addFolder(name)
			}
		}
	}
}

func (s *scanner) addFile(path string) {
	modified := modTime(path)
	if known := s.known[path]; len(known) > 0 && known[0].modified == modified {
		s.entries = append(s.entries, known...)
		return
	}
	err := guarded(func() error {
		file, err := openFile(path)
		if err != nil {
			return err
		}
		defer file.close()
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
			s.entries = append(s.entries, e)
		}
		return nil
	})
	if err != nil {
		s.log.Warn("skipping a font that cannot be read", "file", path, "error", err)
	}
}
