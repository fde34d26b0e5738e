package richtext

import (
	"iter"
	"strings"
)

// Parse reads the body of a notification. It keeps bold, italic and underline,
// and reduces links and images to their text. Many senders never escape their
// text, so whatever is not clearly markup stays as it is written.
func Parse(markup string) (text string, spans []Span) {
	if !strings.Contains(markup, "<") {
		return unescape(markup), nil
	}
	p := parser{markup: markup, lastClose: map[string]int{}, open: map[string]int{}}
	for at, t := range tags(markup) {
		if t.closing {
			p.lastClose[t.name] = at
		}
	}
	done := 0
	for at, t := range tags(markup) {
		if p.isMarkup(t, at) {
			p.write(markup[done:at])
			p.apply(t)
			done = at + len(t.source)
		}
	}
	p.write(markup[done:])
	p.endLink()
	return p.text.String(), p.spans
}

// tags yields everything that has the form of a known tag, and its offset.
func tags(markup string) iter.Seq2[int, tag] {
	return func(yield func(int, tag) bool) {
		for at := range len(markup) {
			if markup[at] != '<' {
				continue
			}
			if t, ok := readTag(markup[at:]); ok && !yield(at, t) {
				return
			}
		}
	}
}

type parser struct {
	markup string
	// lastClose is where each name is last closed, and open how often it is open.
	lastClose, open map[string]int

	text  strings.Builder
	spans []Span
	// depth counts the open tags of each emphasis, so crossed tags do no harm.
	depth [underline + 1]int
	// openSpans holds the emphasis within each open span element.
	openSpans []Emphasis
	// href is the address of an open link that has no text yet.
	href         string
	pendingBreak bool
}

// isMarkup tells a tag from text that looks like one: "Pair<A>", "rm <pre>", "</s>".
func (p *parser) isMarkup(t tag, at int) bool {
	emphasis := t.element <= underline
	switch {
	case t.element == picture:
		return t.closing || t.attributes != nil
	case t.element == lineBreak:
		return true
	case t.closing:
		return p.open[t.name] > 0 || emphasis || t.element == span || t.element == link
	case t.empty, t.attributes != nil, p.lastClose[t.name] > at:
		return true
	}
	// The tag is bare and never closed.
	end := at + len(t.source)
	typeArgument := at > 0 && isAlphanumeric(p.markup[at-1]) && (end == len(p.markup) || !isAlphanumeric(p.markup[end]))
	lowerCase := t.source[1:1+len(t.name)] == t.name
	return lowerCase && !typeArgument && (emphasis || t.name == "p" || t.name == "li")
}

func (p *parser) apply(t tag) {
	step := 1
	switch {
	case t.empty:
		step = 0
	case t.closing:
		step = -1
	}
	p.open[t.name] = max(0, p.open[t.name]+step)
	switch t.element {
	case bold, italic, underline:
		p.depth[t.element] = max(0, p.depth[t.element]+step)
	case span:
		if step > 0 {
			p.openSpans = append(p.openSpans, p.spanEmphasis()|t.spanEmphasis())
		} else if step < 0 {
			p.openSpans = p.openSpans[:max(0, len(p.openSpans)-1)]
		}
	case link:
		p.endLink()
		p.href = t.attributes["href"]
	case picture:
		p.write(t.attributes["alt"])
	case lineBreak:
		p.write("\n")
	case block:
		p.pendingBreak = true
	}
}

// endLink shows the address of a link that has no text.
func (p *parser) endLink() { p.write(p.href) }

func (p *parser) spanEmphasis() Emphasis {
	if len(p.openSpans) == 0 {
		return 0
	}
	return p.openSpans[len(p.openSpans)-1]
}

func (p *parser) write(escaped string) {
	if escaped == "" {
		return
	}
	if p.pendingBreak && p.text.Len() > 0 && !strings.HasSuffix(p.text.String(), "\n") && escaped[0] != '\n' {
		p.text.WriteByte('\n')
	}
	p.pendingBreak, p.href = false, ""
	start := p.text.Len()
	p.text.WriteString(unescape(escaped))

	emphasis := p.spanEmphasis()
	for element, style := range [...]Emphasis{bold: Bold, italic: Italic, underline: Underline} {
		if p.depth[element] > 0 {
			emphasis |= style
		}
	}
	if last := len(p.spans) - 1; last >= 0 && p.spans[last].End == start && p.spans[last].Emphasis == emphasis {
		p.spans[last].End = p.text.Len()
	} else if emphasis != 0 {
		p.spans = append(p.spans, Span{Start: start, End: p.text.Len(), Emphasis: emphasis})
	}
}
