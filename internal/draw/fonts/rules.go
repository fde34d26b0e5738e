package fonts

import (
	"cmp"
	"slices"
	"strings"
)

// rule is one of fontconfig's: if all its tests pass, it edits the list of families.
type rule struct {
	tests []familyTest
	edits []familyEdit
}

type familyTest struct {
	names []string
	// absent passes the test if the list has none of the names.
	absent bool
}

type familyEdit struct {
	names []string
	// mode and binding have fontconfig's words.
	mode, binding string
}

// candidate is a family in the list. A strong one was asked for, or stands in
// for one that was, and goes before all the weak ones.
type candidate struct {
	name   string
	strong bool
}

// aliasRule reads an alias element.
func aliasRule(alias *element) rule {
	r := rule{tests: []familyTest{{names: alias.families("family")}}}
	modes := map[string]string{"prefer": "prepend", "accept": "append", "default": "append_last"}
	for _, e := range alias.children {
		if mode, isEdit := modes[e.name]; isEdit {
			r.edits = append(r.edits, familyEdit{e.families("family"), mode, alias.attribute("binding")})
		}
	}
	return r
}

// matchRule reads a match element. It has no edits unless it tests only the
// family and the language, and the language is the user's.
func matchRule(match *element, language string) rule {
	var r rule
	if cmp.Or(match.attribute("target"), "pattern") != "pattern" {
		return rule{}
	}
	for _, e := range match.children {
		property, values := e.attribute("name"), e.families("string")
		negated := strings.HasPrefix(e.attribute("compare"), "not")
		switch {
		case e.name == "edit" && property == "family":
			r.edits = append(r.edits, familyEdit{values, cmp.Or(e.attribute("mode"), "assign"), e.attribute("binding")})
		case e.name != "test":
		case property == "family" && (!negated || e.attribute("qual") == "all"):
			r.tests = append(r.tests, familyTest{values, negated})
		case property != "lang" || len(values) == 0 || strings.HasPrefix(language+"-", values[0]+"-") == negated:
			return rule{}
		}
	}
	return r
}

func (r *rule) apply(list []candidate) []candidate {
	// matched is the family that edits are made around.
	matched := -1
	for _, test := range r.tests {
		at := slices.IndexFunc(list, func(c candidate) bool { return slices.Contains(test.names, c.name) })
		if (at < 0) != test.absent {
			return list
		}
		if matched < 0 {
			matched = at
		}
	}
	for _, edit := range r.edits {
		added := make([]candidate, len(edit.names))
		for i, name := range edit.names {
			added[i] = candidate{name, edit.binding == "strong" || edit.binding == "same" && matched >= 0 && list[matched].strong}
		}
		switch mode := edit.mode; {
		case len(added) == 0:
		case mode == "append_last" || mode == "append" && matched < 0:
			list = append(list, added...)
		case mode == "append":
			list = slices.Insert(list, matched+1, added...)
		case mode == "prepend" && matched >= 0:
			list = slices.Insert(list, matched, added...)
			matched += len(added)
		case mode == "prepend" || mode == "prepend_first":
			list = slices.Insert(list, 0, added...)
			matched += len(added) * oneIf(matched >= 0)
		case mode == "assign" && matched >= 0:
			list = slices.Replace(list, matched, matched+1, added...)
		case mode == "assign" || mode == "assign_replace":
			list = added
			matched = -1
		}
	}
	return list
}

// preferences applies the rules to the wanted families.
func (c *fontconfig) preferences(wanted []string) preferences {
	var list []candidate
	// As in CSS, a generic name such as serif wins over the families after it.
	strong := true
	for _, name := range wanted {
		list = append(list, candidate{name, strong})
		strong = strong && !isGeneric(name)
	}
	for i := range c.rules {
		list = c.rules[i].apply(list)
	}
	var p preferences
	for _, family := range list {
		p.configured = append(p.configured, family.name)
		if family.strong {
			p.named = append(p.named, family.name)
		}
	}
	// The usual configuration has a rule that does this.
	if !slices.ContainsFunc(wanted, isGeneric) && !slices.ContainsFunc(p.configured, isGeneric) {
		return c.preferences(append(slices.Clip(wanted), sansSerif))
	}
	return p
}
