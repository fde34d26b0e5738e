package fonts

import (
	"slices"
	"strings"
)

// selection is a typeface as it is saved. It spares each start the configuration
// and the index, whose garbage would stay resident.
type selection struct {
	// cacheKey holds all the settings that the choice was made under.
	cacheKey string
	folders  []string
	// sources are all the files and folders that could change the choice.
	sources sources
	typeface
}

func (s *selection) encode(e *encoder) {
	e.text(s.cacheKey)
	e.texts(s.folders)
	s.sources.encode(e)
	e.texts(s.named)
	e.texts(s.configured)
	e.numbers(s.aspect.weight, s.aspect.width, oneIf(s.aspect.italic), oneIf(s.missing))
	e.entries(s.members)
}

func (s *selection) decode(d *decoder) {
	s.cacheKey = d.text()
	s.folders = d.texts()
	s.sources.decode(d)
	s.named = d.texts()
	s.configured = d.texts()
	s.aspect = aspect{d.int(), d.int(), d.bool()}
	s.missing = d.bool()
	s.members = d.entries()
}

// paths lists everything whose links decide which files are read.
func (s *selection) paths() []string {
	paths := slices.Clone(s.folders)
	for _, source := range s.sources.stamps {
		paths = append(paths, source.path)
	}
	return paths
}

// selectionFileOf names the file that a description's typeface is saved in, if any.
// A choice made around a damaged font must not outlast the damage.
func (l *Library) selectionFileOf(description string) (name string, saved bool) {
	switch {
	case !l.keepsCache() || len(l.broken) > 0:
		return "", false
	case description == Monospace:
		return monospaceFile, true
	}
	return selectionFile, description == l.selected
}

func (l *Library) cacheKey(description string) string {
	settings := []string{description, string(l.language)}
	for _, name := range fontconfigVariables {
		settings = append(settings, l.options.Getenv(name))
	}
	return strings.Join(settings, "\x00")
}

// loadSelection returns nil unless the saved typeface is still the right one.
func (l *Library) loadSelection(description string) *typeface {
	name, saved := l.selectionFileOf(description)
	var s selection
	if !saved || !l.readCache(name, s.decode) || s.cacheKey != l.cacheKey(description) || len(s.members) == 0 || !l.isCurrent(&s.sources, s.paths()) {
		return nil
	}
	l.folders = s.folders
	t := s.typeface
	return &t
}

func (l *Library) saveSelection(description string, t *typeface) {
	name, saved := l.selectionFileOf(description)
	if !saved || !l.indexSaved || l.incomplete {
		return
	}
	s := selection{cacheKey: l.cacheKey(description), folders: l.folders, typeface: *t}
	s.sources.stamps = slices.Concat(l.config.stamps, l.index.stamps)
	if s.sources.roots = l.joinRootsInTime(s.paths()); !l.incomplete {
		l.writeCache(name, s.encode)
	}
}
