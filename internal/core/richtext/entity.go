package richtext

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// unescape replaces entities. Unlike package html it insists on the semicolon,
// so that an address such as "?a=1&copy=2" survives.
func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	const longest = len("#x0010ffff;")
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		plain.WriteString(before)
		if !found {
			return plain.String()
		}
		name, _, ended := strings.Cut(after[:min(len(after), longest)], ";")
		if r := entity(name); ended && r != 0 {
			plain.WriteRune(r)
			text = after[len(name)+1:]
		} else {
			plain.WriteByte('&')
			text = after
		}
	}
}

// entity returns 0 for a name that it does not know.
func entity(name string) rune {
	if digits, ok := strings.CutPrefix(strings.ToLower(name), "#"); ok {
		base := 10
		if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
			digits = hex
			base = 16
		}
		code, err := strconv.ParseUint(digits, base, 21)
		// An entity must not bring back the escape sequences that were removed.
		if r := rune(code); err == nil && utf8.ValidRune(r) && (unicode.IsSpace(r) || !unicode.IsControl(r)) {
			return r
		}
	}
	for _, known := range entities {
		if known.name == name {
			return known.value
		}
	}
	return 0
}

var entities = [...]struct {
	name  string
	value rune
}{
	{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}, {"nbsp", '\u00a0'},
	{"ndash", '–'}, {"mdash", '—'}, {"hellip", '…'}, {"bull", '•'}, {"middot", '·'},
	{"lsquo", '‘'}, {"rsquo", '’'}, {"ldquo", '“'}, {"rdquo", '”'}, {"laquo", '«'}, {"raquo", '»'},
	{"copy", '©'}, {"reg", '®'}, {"trade", '™'}, {"deg", '°'}, {"euro", '€'}, {"times", '×'},
}
