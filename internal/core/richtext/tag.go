package richtext

import "strings"

const spaces = " \t\r\n"

// element is what a tag does to the text.
type element uint8

const (
	unknown element = iota
	// basic is the specification's bold, italic and underline, which senders
	// often leave open.
	basic
	link
	picture
	lineBreak
	// block stands on lines of its own.
	block
	// inline is any other markup within a line.
	inline
)

// elementNamed knows the specification's tags, and those of Pango and HTML that
// senders use all the same.
func elementNamed(name string) element {
	switch name {
	case "b", "strong", "i", "em", "u":
		return basic
	case "a":
		return link
	case "img":
		return picture
	case "br", "hr":
		return lineBreak
	case "p", "div", "li", "ul", "ol", "pre", "blockquote", "center", "table", "tr", "h1", "h2", "h3", "h4", "h5", "h6":
		return block
	case "span", "s", "tt", "big", "small", "sub", "sup", "markup", "font", "code", "kbd", "del", "strike", "html", "body", "qt":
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
	t.element = elementNamed(t.name)
	if t.element == unknown {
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
		name, value, rest, ok = cutAttribute(rest)
		if !ok || t.closing || t.empty {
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
	rest = strings.TrimLeft(rest, spaces)
	if !ok || name == "" || rest == "" {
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
