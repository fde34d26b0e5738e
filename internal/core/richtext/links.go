package richtext

import (
	"slices"
	"strings"
	"unicode"
)

// maxLinks and maxLinkBytes bound what is kept of a notification's links. A
// longer one is left out, as its start would lead somewhere else.
const (
	maxLinks     = 16
	maxLinkBytes = 2048
)

// linkStarts are how a link begins in plain text.
var linkStarts = [...]string{"https://", "http://", "ftp://", "sftp://", "file://", "mailto:", "www."}

// An Anchor is a tag that Parse took out of a text, at a byte offset: <a href>,
// or </a>, which has no Href.
type Anchor struct {
	At   int
	Href string
}

// Links lists the addresses in a title, a text and the text's anchors, in the
// order of reading and without repeats.
func Links(title, text string, anchors []Anchor) []string {
	var found links
	found.scan(title)
	done := 0
	for _, anchor := range anchors {
		found.scan(text[done:anchor.At])
		found.add(strings.ReplaceAll(strings.TrimSpace(anchor.Href), " ", "%20"))
		done = anchor.At
	}
	found.scan(text[done:])
	return found
}

type links []string

func (l *links) add(address string) {
	if hasPrefixFold(address, "www.") {
		address = "https://" + address // An opener would take it for a file.
	}
	// A script passes a link to a command, which must not take it for an option.
	usable := address != "" && address[0] != '-' && len(address) <= maxLinkBytes && !strings.ContainsFunc(address, isInvisible)
	if usable && len(*l) < maxLinks && !slices.Contains(*l, address) {
		// A copy, so that keeping a link does not keep the whole text.
		*l = append(*l, strings.Clone(address))
	}
}

// scan adds the links that are written out in plain text.
func (l *links) scan(text string) {
	for at := 0; at < len(text); at++ {
		if at > 0 && (isAlphanumeric(text[at-1]) || text[at-1] == '@') {
			continue
		}
		for _, start := range linkStarts {
			if !hasPrefixFold(text[at:], start) {
				continue
			}
			written := text[at : at+linkLength(text[at:])]
			// Punctuation at the end belongs to the sentence.
			if address := strings.TrimRight(written, ".,:;!?'*"); len(address) > len(start) {
				l.add(address)
			}
			at += len(written)
			break
		}
	}
}

// linkLength measures the link that a text starts with. A bracket that the
// link has not opened ends it: "(see https://example.org/Go_(game))".
func linkLength(text string) int {
	depth := 0
	for i, r := range text {
		switch r {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		if depth < 0 || isInvisible(r) || strings.ContainsRune("<>\"`“”‘«»…，。、；！？（）「」【】", r) {
			return i
		}
	}
	return len(text)
}

// isInvisible covers spaces, control characters and the marks that reorder text.
func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Cf, r)
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}
