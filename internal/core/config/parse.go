package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// maxFaults keeps the report on a file that is not a config at all readable.
const maxFaults = 10

func (f File) parse(data []byte) (*Config, error) {
	if line, err := checkSyntax(data); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", f.Path, line, err)
	}
	c := Default()
	sections := c.sections()
	entries := flatten(data)
	var faults []error
	report := func(e entry, err error) {
		if err != nil && len(faults) < maxFaults {
			key := strings.Trim(value.Quote(strings.Join(e.key, ".")), `"`)
			faults = append(faults, fmt.Errorf("%s:%d: %s: %w", f.Path, e.line, key, err))
		}
	}
	var badTable, badLayouts []string
	for _, e := range entries {
		// The keys of a misnamed table would only repeat its fault.
		if badTable != nil && len(e.key) > len(badTable) && slices.Equal(e.key[:len(badTable)], badTable) {
			continue
		}
		err := c.apply(sections, e, f.Pictures)
		report(e, err)
		if err != nil && e.kind >= tableEntry {
			badTable = e.key
		}
		if err != nil && len(e.key) > 1 && e.key[0] == "layouts" {
			badLayouts = append(badLayouts, strings.ToLower(e.key[1]))
		}
	}
	// A style or layout may be named above the line that defines it.
	for _, e := range entries {
		report(e, c.checkReference(e, badLayouts))
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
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

func (c *Config) apply(sections []section, e entry, pictures model.PictureParser) error {
	name, rest := e.key[0], e.key[1:]
	switch {
	case name == "rules":
		return c.applyRule(rest, e, pictures)
	case name == "layouts":
		return c.applyLayout(rest, e)
	case name == "styles" && len(rest) > 0:
		style := strings.ToLower(rest[0])
		if c.Styles[style] == nil {
			c.Styles[style] = &Style{}
		}
		return applySetting(c.Styles[style].settings(pictures), rest[1:], e, nil)
	case name == "styles":
		return applySetting(nil, nil, e, nil)
	}
	names := []string{"styles", "layouts", "rules"}
	for _, s := range sections {
		if s.name == name {
			return applySetting(s.settings, rest, e, sections)
		}
		names = append(names, s.name)
	}
	if e.kind >= tableEntry || len(rest) > 0 {
		return value.Unknown("table", name, names)
	}
	return unknownKey(name, nil, sections)
}

func (c *Config) applyRule(key []string, e entry, pictures model.PictureParser) error {
	switch {
	case len(key) == 0 && e.kind == elementEntry:
		c.Rules = append(c.Rules, &Rule{})
		return nil
	case len(key) == 0 && e.kind == arrayEntry && e.elements == nil:
		return nil
	case len(key) == 0 || c.Rules == nil:
		return errors.New("each rule starts with [[rules]], in double brackets")
	case e.kind == tableEntry && (slices.Equal(key, []string{"set"}) || slices.Equal(key, []string{"set", "field"})):
		return nil
	}
	return c.Rules[len(c.Rules)-1].set(key, e.described(), pictures)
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
		return errors.New("unknown key, outside any table")
	}
	return value.Unknown("key", name, known)
}
