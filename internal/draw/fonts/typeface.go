package fonts

import (
	"cmp"
	"slices"

	"github.com/go-text/typesetting/font"

	"github.com/toastd/toastd/internal/core/fontname"
)

// Monospace is the description of the desktop's fixed-width font.
const Monospace = "monospace"

const sansSerif = "sans-serif"

var genericFamilies = []string{sansSerif, "sans", "sansserif", "serif", Monospace, "mono", "system-ui", "cursive", "fantasy"}

func isGeneric(name string) bool { return slices.Contains(genericFamilies, name) }

// typeface is what a font description comes to, among the installed fonts.
type typeface struct {
	preferences
	// aspect is the one that the description asks for.
	aspect aspect
	// members are the fonts of the chosen family, without their coverage.
	members []entry
	// missing is whether the description names families, and none is installed.
	missing bool
}

// typeface resolves a description. The empty one stands for the selected font.
func (l *Library) typeface(description string) *typeface {
	description = cmp.Or(description, l.selected)
	t := l.typefaces[description]
	if t != nil {
		return t
	}
	t = l.loadSelection(description)
	if t == nil {
		t = l.resolve(description)
		l.saveSelection(description, t)
	}
	l.typefaces[description] = t
	return t
}

func (l *Library) resolve(description string) *typeface {
	d := l.chooseReading(fontname.Readings(description))
	wanted := normalized(d.Families)
	t := &typeface{preferences: l.loadConfig().preferences(wanted)}
	t.aspect = aspect{cmp.Or(d.Weight, fontname.Regular), cmp.Or(d.Width, fontname.NormalWidth), d.Italic}
	style := font.NormalizeFamily(d.Style)
	chosen := l.best(func(e *entry) (rank, bool) { return t.textRank(e, style) })
	t.missing = len(wanted) > 0 && !isGeneric(wanted[0]) && position(wanted, chosen.names...) == len(wanted)

	// A name such as "Noto Sans Light" or "Retina" says which member of the family is meant.
	if position(t.configured, chosen.names...) < position(t.configured, chosen.key()) || slices.Contains(chosen.styles, style) {
		t.aspect.weight = cmp.Or(d.Weight, chosen.weight.nearest(fontname.Regular))
		t.aspect.width = cmp.Or(d.Width, chosen.width.nearest(fontname.NormalWidth))
		t.aspect.italic = d.Italic || chosen.italic
	}
	// The chosen font comes first, so that it wins over others with the same aspect.
	t.members = []entry{*chosen}
	for _, e := range l.loadIndex().entries {
		if e.key() == chosen.key() && e.embedded() == chosen.embedded() && e.location != chosen.location && l.broken[e.location] == nil {
			t.members = append(t.members, e)
		}
	}
	for i := range t.members {
		t.members[i].coverage = nil // It would keep the whole index alive.
	}
	return t
}

// NumberIsInName selects a description, and reports whether the number at its end is
// part of the chosen family's name, as in "Libre Barcode 39", and so is no size.
func (l *Library) NumberIsInName(description string) bool {
	l.Select(description)
	whole := fontname.Readings(description)[0]
	if whole.Size > 0 || len(whole.Families) == 0 {
		return false
	}
	lastName := font.NormalizeFamily(whole.Families[len(whole.Families)-1])
	return slices.Contains(l.typeface("").members[0].names, lastName)
}

// chooseReading takes the longest name that is installed or stands for a font that is.
func (l *Library) chooseReading(readings []fontname.Description) fontname.Description {
	for _, d := range readings[:len(readings)-1] {
		names := l.loadConfig().preferences(normalized(d.Families[len(d.Families)-1:])).named
		if l.best(func(e *entry) (rank, bool) { return rank{}, position(names, e.names...) < len(names) }) != nil {
			return d
		}
	}
	return readings[len(readings)-1]
}

func normalized(families []string) []string {
	names := make([]string, len(families))
	for i, family := range families {
		names[i] = font.NormalizeFamily(family)
	}
	return names
}

// aspectOf returns what a style makes of the typeface's own aspect.
func (t *typeface) aspectOf(style Style) aspect {
	want := aspect{cmp.Or(style.Weight, t.aspect.weight), t.aspect.width, style.Italic || t.aspect.italic}
	if style.Bold {
		want.weight = max(want.weight, fontname.Bold)
	}
	return want
}

// member returns the font of the family that is nearest to an aspect.
func (t *typeface) member(want aspect) *entry {
	nearest := &t.members[0]
	for i := range t.members {
		if e := &t.members[i]; want.distance(e) < want.distance(nearest) {
			nearest = e
		}
	}
	return nearest
}
