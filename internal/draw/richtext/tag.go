package richtext

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const spaces = " \t\r\n"

// element is what a tag does to the text.
type element uint8

const (
	unknown element = iota
	bold
	italic
	underline
	link
	picture
	lineBreak
	span
	// block stands on lines of its own.
	block
	// inline is markup that a toast has no way to show.
	inline
)

// elementNamed knows the specification's tags, and those of Pango and HTML that
// senders use all the same.
func elementNamed(name string) element {
	switch name {
	case "b", "strong":
		return bold
	case "i", "em":
		return italic
	case "u":
		return underline
	case "a":
		return link
	case "img":
		return picture
	case "br", "hr":
		return lineBreak
	case "span":
		return span
	case "p", "div", "li", "ul", "ol", "pre", "blockquote", "center", "table", "tr", "h1", "h2", "h3", "h4", "h5", "h6":
		return block
	case "s", "tt", "big", "small", "sub", "sup", "markup", "font", "code", "del", "strike", "html", "body", "qt":
		return inline
	}
	return unknown
}

type tag struct {
	// source is the whole tag, and name is in lower case.
	source, name   string
	element        element
	attributes     map[string]string
	closing, empty bool
}

// readTag reads a well-formed tag of a known element from the start of text. It
// never looks past the next "<", which keeps parsing linear.
func readTag(text string) (t tag, ok bool) {
	rest := text[1:]
	if next := strings.IndexByte(rest, '<'); next >= 0 {
		rest = rest[:next]
	}
	limit := 1 + len(rest)
	rest, t.closing = strings.CutPrefix(rest, "/")
	t.name, rest = cutName(rest)
	if t.element = elementNamed(t.name); t.element == unknown {
		return tag{}, false
	}
	for {
		rest = strings.TrimLeft(rest, spaces)
		rest, t.empty = strings.CutPrefix(rest, "/")
		if strings.HasPrefix(rest, ">") {
			t.source = text[:limit-len(rest)+1]
			return t, true
		}
		var name, value string
		// An attribute needs a value: "a <b and c> d" is a sentence.
		if name, value, rest, ok = cutAttribute(rest); !ok || t.closing || t.empty {
			return tag{}, false
		}
		if t.attributes == nil {
			t.attributes = map[string]string{}
		}
		t.attributes[name] = value
	}
}

func cutName(text string) (name, rest string) {
	end := 0
	for end < len(text) && (isAlphanumeric(text[end]) || text[end] == '-' || text[end] == '_') {
		end++
	}
	return strings.ToLower(text[:end]), text[end:]
}

func cutAttribute(text string) (name, value, rest string, ok bool) {
	name, rest = cutName(text)
	rest, ok = strings.CutPrefix(strings.TrimLeft(rest, spaces), "=")
	if rest = strings.TrimLeft(rest, spaces); !ok || name == "" || rest == "" {
		return "", "", "", false
	}
	if quote := rest[:1]; quote == `"` || quote == "'" {
		value, rest, ok = strings.Cut(rest[1:], quote)
		return name, value, rest, ok
	}
	end := strings.IndexAny(rest, spaces+">")
	if end < 0 {
		return "", "", "", false
	}
	return name, rest[:end], rest[end:], true
}

func isAlphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}

// spanEmphasis reads the attributes of Pango's span.
func (t tag) spanEmphasis() (emphasis Emphasis) {
	for name, value := range t.attributes {
		value = strings.ToLower(value)
		switch name {
		case "weight", "font_weight", "font-weight", "font", "font_desc", "style", "font_style", "font-style":
			weight, _ := strconv.Atoi(value) // A name leaves it zero.
			if weight >= 600 || strings.Contains(value, "bold") || value == "heavy" {
				emphasis |= Bold
			}
			if strings.Contains(value, "italic") || strings.Contains(value, "oblique") {
				emphasis |= Italic
			}
		case "underline":
			if value != "none" && value != "false" {
				emphasis |= Underline
			}
		}
	}
	return emphasis
}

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
		if digits, ok = strings.CutPrefix(digits, "x"); ok {
			base = 16
		}
		if code, err := strconv.ParseUint(digits, base, 21); err == nil && utf8.ValidRune(rune(code)) {
			return rune(code)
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
