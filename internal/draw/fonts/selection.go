package fonts

import (
	"slices"
	"strings"
)

// selection is the outcome of choosing the text font. Saving it spares each
// start the configuration and the index, whose garbage would stay resident.
type selection struct {
	// question holds all the settings that the choice was made under.
	question          string
	folders, families []string
	// The index has the text font in each style, and the stamps of every file and
	// folder that could change the choice.
	index
}

func (s *selection) encode(e *encoder) {
	e.text(s.question)
	e.texts(s.folders)
	e.texts(s.families)
	s.index.encode(e)
}

func (s *selection) decode(d *decoder) {
	s.question, s.folders, s.families = d.text(), d.texts(), d.texts()
	s.index.decode(d)
}

// paths lists everything whose links decide which files are read.
func (s *selection) paths() []string {
	paths := slices.Clone(s.folders)
	for _, source := range s.stamps {
		paths = append(paths, source.path)
	}
	return paths
}

// selectFromSystem chooses the text font as the desktop's configuration says.
func (l *Library) selectFromSystem(wanted []string) {
	settings := []string{strings.Join(wanted, ","), string(l.language)}
	for _, name := range fontconfigVariables {
		settings = append(settings, l.options.Getenv(name))
	}
	question := strings.Join(settings, "\x00")
	l.index = nil

	var s selection
	if l.readCache(selectionFile, s.decode) && s.question == question && len(s.entries) == styleCount && s.current(s.paths()) && len(l.broken) == 0 {
		l.folders, l.preferences.configured = s.folders, s.families
		copy(l.textFonts[:], s.entries)
		return
	}
	config := readFontconfig(wanted, string(l.language), l.options.Getenv, l.options.Log)
	l.folders, l.preferences.configured = config.folders, config.families
	l.chooseTextFont()
	// A choice made around a damaged font must not outlast the damage.
	if l.indexSaved && len(l.broken) == 0 {
		s = selection{question, config.folders, config.families, index{stamps: slices.Concat(config.sources, l.index.stamps), entries: l.textFonts[:]}}
		s.roots = joinRoots(s.paths())
		l.writeCache(selectionFile, s.encode)
	}
}
