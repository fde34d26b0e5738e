package fonts

import (
	"math"
	"slices"
	"strings"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/core/fontname"
)

// Style asks for a font. The zero Style is the selected font as it is described.
type Style struct {
	// Font is a description, as package fontname reads it. Empty means the selected one.
	Font string
	// Weight, from 1 to 1000, replaces that of the description.
	Weight       int
	Bold, Italic bool
}

// aspect is what tells the fonts of one family apart.
type aspect struct {
	weight, width int
	italic        bool
}

// distance weighs slant over width over weight. fontconfig puts weight before
// width, but then one bold word could be condensed in a line that is not.
func (a aspect) distance(e *entry) int {
	const widthCost, slantCost = 1 << 12, 1 << 22
	weight := fontname.FontconfigWeight(e.weight.nearest(a.weight)) - fontname.FontconfigWeight(a.weight)
	width := e.width.nearest(a.width) - a.width
	return slantCost*oneIf(e.italic != a.italic && !e.leans) + widthCost*max(width, -width) + int(10*math.Abs(weight))
}

// Region is a tradition of writing Han characters.
type Region uint8

// The regions. Without one, Han characters take their Simplified Chinese forms.
const (
	NoRegion Region = iota
	China
	Taiwan
	HongKong
	Japan
	Korea
)

var regions = [...]struct {
	language language.Language
	// suffixes end the names of the region's fonts, as in Noto Sans CJK JP.
	suffixes []string
}{
	NoRegion: {"zh-cn", []string{" SC", " CN"}},
	China:    {"zh-cn", []string{" SC", " CN"}},
	Taiwan:   {"zh-tw", []string{" TC", " TW"}},
	HongKong: {"zh-hk", []string{" HK", " HC"}},
	Japan:    {"ja", []string{" JP", "Gothic"}},
	Korea:    {"ko", []string{" KR", " K"}},
}

// Language is the language that the region's text is shaped as.
func (r Region) Language() language.Language { return regions[r].language }

func (r Region) owns(family string) bool {
	return slices.ContainsFunc(regions[r].suffixes, func(s string) bool { return strings.HasSuffix(family, s) })
}

// parseLocale reads a POSIX locale such as zh_TW.UTF-8.
func parseLocale(locale string) (language.Language, Region) {
	if end := strings.IndexAny(locale, ".@"); end >= 0 {
		locale = locale[:end]
	}
	tag := language.NewLanguage(locale)
	switch primary, rest, _ := strings.Cut(string(tag), "-"); {
	case primary == "" || primary == "c" || primary == "posix":
		return "en", NoRegion
	case primary == "ja":
		return tag, Japan
	case primary == "ko":
		return tag, Korea
	case primary == "yue" || primary == "zh" && (strings.HasSuffix(rest, "hk") || strings.HasSuffix(rest, "mo")):
		return tag, HongKong
	case primary == "zh" && (strings.HasSuffix(rest, "tw") || strings.HasPrefix(rest, "hant")):
		return tag, Taiwan
	case primary == "zh":
		return tag, China
	}
	return tag, NoRegion
}

// IsCJK reports whether r is in a block that Chinese, Japanese and Korean fonts serve.
func IsCJK(r rune) bool {
	return r >= 0x1100 && r <= 0x11ff || r >= 0x2e80 && r <= 0x9fff || r >= 0xac00 && r <= 0xd7ff ||
		r >= 0xf900 && r <= 0xfaff || r >= 0xfe30 && r <= 0xfe4f || r >= 0xff00 && r <= 0xffef ||
		r >= 0x20000 && r <= 0x3ffff
}

// request asks for a font that has a character.
type request struct {
	char   rune
	style  Style
	region Region
	emoji  bool
}

// preferences order font families. Both lists hold normalized names.
type preferences struct {
	// named are the families that the user asked for, and those that stand in for them.
	named []string
	// configured are these and all that the desktop's configuration adds.
	configured []string
}

var (
	// Most desktops list these early, but they draw few scripts as well as a font made for one.
	catchAlls = []string{"dejavusans", "freesans", "freeserif", "unifont"}
	// Without this list an arrow or a tick would come from a CJK font, wide and slow to load.
	symbolFonts = []string{"dejavusans", "notosanssymbols", "notosanssymbols2", "notosansmath", "symbola"}
	// These stand in for sans-serif and monospace where the configuration names no installed font.
	usualMonospace = []string{"notosansmono", "dejavusansmono", "liberationmono"}
	usualFonts     = []string{"notosans", "dejavusans", "liberationsans", "cantarell", "roboto", "opensans", "ubuntu"}
)

// position is the index in list of the first of names that it has, or its length.
func position(list []string, names ...string) int {
	for i, listed := range list {
		if slices.Contains(names, listed) {
			return i
		}
	}
	return len(list)
}

func oneIf(applies bool) int {
	if applies {
		return 1
	}
	return 0
}

// rank orders fonts: the first difference decides, and lower is better.
type rank [9]int

// textRank ranks e as the text font. style is the name of the wanted style, if it was given.
func (t *typeface) textRank(e *entry, style string) (rank, bool) {
	named := position(t.named, e.names...)
	usable := named < len(t.named) && !e.color || e.coverage.has('a') && e.coverage.has('1')
	var mono int
	if slices.Contains(t.configured, Monospace) {
		mono = position(usualMonospace, e.key()) + oneIf(!strings.Contains(e.key(), "mono"))
	}
	return rank{
		named, oneIf(e.embedded()), position(t.configured, e.names...), mono, position(usualFonts, e.key()), plainness(e),
		oneIf(!slices.Contains(e.styles, style)), t.aspect.distance(e),
	}, usable
}

// fallbackRank ranks e for a character that the text font lacks.
func (t *typeface) fallbackRank(e *entry, want request) (rank, bool) {
	if !e.coverage.has(want.char) {
		return rank{}, false
	}
	var fit int
	switch script := language.LookupScript(want.char); {
	case want.emoji:
	case IsCJK(want.char):
		fit = 2*oneIf(plainness(e) > sansFamily) + oneIf(!want.region.owns(e.family))
	case script == language.Common || script == language.Inherited:
		fit = position(symbolFonts, e.key())
	default:
		fit = oneIf(plainness(e) > sansFamily && !slices.Contains(t.configured, e.key()) || slices.Contains(catchAlls, e.key()))
	}
	return rank{
		oneIf(e.color != want.emoji), position(t.named, e.names...), oneIf(e.embedded()), fit,
		position(t.configured, e.names...), plainness(e), position(usualFonts, e.key()), t.aspectOf(want.style).distance(e), len(e.key()),
	}, true
}

// How well a family suits an interface, as far as its name tells.
const (
	notoSansFamily = iota
	sansFamily
	otherFamily
)

func plainness(e *entry) int {
	switch {
	case strings.Contains(e.key(), "sansmono"):
		return otherFamily
	case strings.HasPrefix(e.key(), "notosans"):
		return notoSansFamily
	case strings.Contains(e.key(), "sans") || strings.Contains(e.key(), "gothic") || strings.Contains(e.key(), "hei"):
		return sansFamily
	}
	return otherFamily
}
