package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// A parser applies the entries of a config's files to it.
type parser struct {
	*Config
	// tables has the sections of Config.
	tables   []section
	pictures model.PictureParser
	// rule is the latest of the file that is being read.
	rule *Rule
}

// parse makes a config of the files that have been read.
func (r *reader) parse(pictures model.PictureParser) (*Config, error) {
	if r.faults != nil {
		return nil, errors.Join(r.faults...)
	}
	c := Default()
	var badLayouts []string
	for _, s := range r.sources {
		p := parser{Config: c, tables: c.sections(), pictures: pictures}
		var badTable []string
		for _, e := range s.entries {
			// The keys of a misnamed table would only repeat its fault.
			if badTable != nil && len(e.key) > len(badTable) && slices.Equal(e.key[:len(badTable)], badTable) {
				continue
			}
			err := p.apply(e)
			r.note(s.path, e, err)
			if err != nil && e.kind >= tableEntry {
				badTable = e.key
			}
			if err != nil && len(e.key) > 1 && e.key[0] == "layouts" {
				badLayouts = append(badLayouts, strings.ToLower(e.key[1]))
			}
		}
	}
	// A style or layout may be named above the line that defines it, or in another file.
	for _, s := range r.sources {
		for _, e := range s.entries {
			r.note(s.path, e, c.checkReference(e, badLayouts))
		}
	}
	if r.faults != nil {
		return nil, errors.Join(r.faults...)
	}
	c.Warnings = r.warnings
	return c, nil
}

// checkReference refuses an entry that names an unknown style or layout. The
// layouts in bad have been reported already.
func (c *Config) checkReference(e entry, bad []string) error {
	if len(e.key) != 3 || e.value.Kind != value.String {
		return nil
	}
	table, key, name := e.key[0], strings.ToLower(e.key[2]), strings.ToLower(e.value.Text)
	switch {
	case table == "rules" && key == "style":
		return c.checkStyle(name)
	case (table == "rules" || table == "styles") && key == "layout" && !layout.IsDescription(name) && !slices.Contains(bad, name):
		return c.checkLayout(name)
	}
	return nil
}

func (p *parser) apply(e entry) error {
	name, rest := e.key[0], e.key[1:]
	switch {
	case len(rest) == 1 && rest[0] == includeKey && e.kind < tableEntry && name != "layouts":
		return errors.New(`"include" goes at the top of the file, before any table`)
	case name == "rules":
		return p.applyRule(rest, e)
	case name == "layouts":
		return p.applyLayout(rest, e)
	case name == "styles" && len(rest) > 0:
		style := strings.ToLower(rest[0])
		if p.Styles[style] == nil {
			p.Styles[style] = &Style{}
		}
		return applySetting(p.Styles[style].settings(p.pictures), rest[1:], e, nil)
	case name == "styles":
		return applySetting(nil, nil, e, nil)
	}
	names := []string{"styles", "layouts", "rules"}
	for _, s := range p.tables {
		if s.name == name {
			return applySetting(s.settings, rest, e, p.tables)
		}
		names = append(names, s.name)
	}
	if e.kind >= tableEntry || len(rest) > 0 {
		return cmp.Or(foreignKey(name), value.Unknown("table", name, names))
	}
	return unknownKey(name, nil, p.tables)
}

func (p *parser) applyRule(key []string, e entry) error {
	switch {
	case len(key) == 0 && e.kind == elementEntry:
		p.rule = &Rule{}
		p.Rules = append(p.Rules, p.rule)
		return nil
	case len(key) == 0 && e.kind == arrayEntry && e.elements == nil:
		return nil
	case len(key) == 0 || p.rule == nil:
		return errors.New("each rule starts with [[rules]], in double brackets")
	case e.kind == tableEntry && (slices.Equal(key, []string{"set"}) || slices.Equal(key, []string{"set", "field"})):
		return nil
	}
	return p.rule.set(key, e.described(), p.pictures)
}

func applySetting(settings []setting, key []string, e entry, elsewhere []section) error {
	if len(key) == 0 {
		if e.kind != tableEntry {
			return e.described().Want("a table, in single brackets")
		}
		return nil
	}
	name := strings.Join(key, ".")
	i := slices.IndexFunc(settings, func(s setting) bool { return s.key == name })
	switch {
	case i < 0:
		return unknownKey(name, settings, elsewhere)
	case !settings[i].list:
		return settings[i].read(e.described())
	case e.kind != arrayEntry:
		return e.described().Want("an array, in square brackets")
	}
	for _, element := range e.elements {
		if err := settings[i].read(element); err != nil {
			return err
		}
	}
	return nil
}

func (e entry) described() value.Value {
	switch e.kind {
	case tableEntry:
		return value.Value{Text: "a table"}
	case elementEntry:
		return value.Value{Text: "an array of tables"}
	}
	return e.value
}

// unknownKey points to the key that was meant, in this table or another.
func unknownKey(name string, here []setting, elsewhere []section) error {
	if err := foreignKey(name); err != nil {
		return err
	}
	var all []string
	tableOf := map[string]string{}
	for _, section := range elsewhere {
		for _, s := range section.settings {
			all = append(all, s.key)
			tableOf[s.key] = section.name
		}
	}
	var known []string
	for _, s := range here {
		known = append(known, s.key)
	}
	_, nearHere := value.Nearest(name, known)
	if nearest, ok := value.Nearest(name, all); ok && (nearest == name || !nearHere) {
		return fmt.Errorf("unknown key here; did you mean %q under [%s]?", nearest, tableOf[nearest])
	}
	if known == nil {
		return errors.New(`unknown key; only "include" goes outside a table`)
	}
	return value.Unknown("key", name, known)
}
