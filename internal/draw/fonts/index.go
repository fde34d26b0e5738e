package fonts

import (
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// location names one font. offset tells the fonts of a collection apart, and
// modified a repaired file from the damaged one that it replaced.
type location struct {
	path     string
	offset   uint32
	modified int64
}

// entry is what must be known of a font to choose it without opening it.
type entry struct {
	location
	family string
	// key is family in the form that names are compared in.
	key string
	// A variable font has a range of weights.
	minWeight, maxWeight int
	// width is a percentage of the normal width.
	width         int
	italic, color bool
	coverage      coverage
}

func (e *entry) embedded() bool { return e.path == embeddedRegular || e.path == embeddedBold }

// stamp records when a file or folder last changed. For a folder that is enough
// to notice that fonts were installed or removed.
type stamp struct {
	path     string
	modified int64
}

// index lists the fonts that can be used.
type index struct {
	// roots are the searched folders, joined by NUL.
	roots   string
	stamps  []stamp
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

func (ix *index) current(roots []string) bool {
	return ix.roots == joinRoots(roots) &&
		!slices.ContainsFunc(ix.stamps, func(f stamp) bool { return modTime(f.path) != f.modified })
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
			// Apple's bitmap fonts have outlines, but empty ones.
			if !dir.has("glyf", "CFF ", "CFF2", "CBDT") || dir.has("sbix") {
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

func (e *entry) describe(dir directory) error {
	loader, err := ot.NewLoader(dir.without())
	if err != nil {
		return err
	}
	about, _ := font.Describe(loader, nil)
	e.family, e.key = about.Family, font.NormalizeFamily(about.Family)
	e.minWeight, e.maxWeight = int(about.Aspect.Weight), int(about.Aspect.Weight)
	if axis, ok := weightAxis(dir); ok {
		e.minWeight, e.maxWeight = int(axis.Minimum), int(axis.Maximum)
	}
	e.width = int(100 * about.Aspect.Stretch)
	e.italic = about.Aspect.Style == font.StyleItalic
	e.color = dir.has("CBDT", "COLR")

	data, err := dir.read("cmap")
	if err != nil {
		return err
	}
	subtables, _, err := tables.ParseCmap(data)
	if err != nil {
		return err
	}
	cmap, _, err := font.ProcessCmap(subtables, tables.FPNone)
	if err != nil {
		return err
	}
	e.coverage = newCoverage(cmap)
	return nil
}

func weightAxis(dir directory) (tables.VariationAxisRecord, bool) {
	// A font without a readable fvar table is used as one that does not vary.
	data, _ := dir.read("fvar")
	fvar, _, _ := tables.ParseFvar(data)
	for _, axis := range fvar.Axis {
		if axis.Tag == ot.MustNewTag("wght") {
			return axis, true
		}
	}
	return tables.VariationAxisRecord{}, false
}
