package richtext

import (
	"iter"
	"slices"
	"strings"
)

// maxNesting bounds the work for one tag. Deeper tags are removed without effect.
const maxNesting = 32

// Parse reads the body of a notification. It keeps what carries meaning: emphasis,
// monospace, colours, and raised or lowered text. It drops sizes and typefaces,
// and reduces links and images to their text, with the links' addresses apart.
// Many senders never escape their text, so whatever is not clearly markup stays
// as it is written.
func Parse(markup string) (text string, spans []Span, anchors []Anchor) {
	if !strings.Contains(markup, "<") {
		return unescape(markup), nil, nil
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
	return p.text.String(), p.spans, p.anchors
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

	text    strings.Builder
	spans   []Span
	anchors []Anchor
	// nest holds the open tags, outermost first.
	nest []openTag
	// href is the address of an open link that has no text yet.
	href         string
	pendingBreak bool
}

type openTag struct {
	name string
	// own is what the tag asks for, and within is that over the tags around it.
	own, within style
}

// isMarkup tells a tag from text that looks like one: "Pair<A>", "rm <pre>", "</s>".
func (p *parser) isMarkup(t tag, at int) bool {
	switch {
	case t.element == picture:
		return t.closing || t.attributes != nil
	case t.element == lineBreak:
		return true
	case t.closing:
		return p.open[t.name] > 0 || t.element == basic || t.name == "span" || t.element == link
	case t.empty, t.attributes != nil, p.lastClose[t.name] > at:
		return true
	}
	// The tag is bare and never closed.
	end := at + len(t.source)
	typeArgument := at > 0 && isAlphanumeric(p.markup[at-1]) && (end == len(p.markup) || !isAlphanumeric(p.markup[end]))
	lowerCase := t.source[1:1+len(t.name)] == t.name
	return lowerCase && !typeArgument && (t.element == basic || t.name == "p" || t.name == "li")
}

func (p *parser) apply(t tag) {
	switch t.element {
	case link:
		p.endLink()
		p.href = t.attributes["href"]
		p.anchors = append(p.anchors, Anchor{p.text.Len(), unescape(p.href)})
	case picture:
		p.write(t.attributes["alt"])
	case lineBreak:
		p.write("\n")
	case block:
		p.pendingBreak = true
	}
	switch {
	case t.closing:
		p.closeTag(t.name)
	case !t.empty && t.element != picture && t.element != lineBreak:
		p.openTag(t)
	}
}

func (p *parser) openTag(t tag) {
	p.open[t.name]++
	// Paragraphs and list items are often left open, and would fill the nest.
	if own := t.style(); len(p.nest) < maxNesting && (t.element != block || own != style{}) {
		p.nest = append(p.nest, openTag{t.name, own, own.over(p.style())})
	}
}

// closeTag ends the innermost tag of a name. Those inside it stay open, so
// crossed tags do no harm.
func (p *parser) closeTag(name string) {
	p.open[name] = max(0, p.open[name]-1)
	for i, open := range slices.Backward(p.nest) {
		if open.name != name {
			continue
		}
		inside := p.nest[i+1:]
		p.nest = p.nest[:i]
		for _, kept := range inside {
			kept.within = kept.own.over(p.style())
			p.nest = append(p.nest, kept)
		}
		return
	}
}

// style is that of the text at this point.
func (p *parser) style() style {
	if len(p.nest) == 0 {
		return style{}
	}
	return p.nest[len(p.nest)-1].within
}

// endLink shows the address of a link that has no text.
func (p *parser) endLink() { p.write(p.href) }

func (p *parser) write(escaped string) {
	if escaped == "" {
		return
	}
	if p.pendingBreak && p.text.Len() > 0 && !strings.HasSuffix(p.text.String(), "\n") && escaped[0] != '\n' {
		p.text.WriteByte('\n')
	}
	p.pendingBreak = false
	p.href = ""
	current := p.style()
	start := p.text.Len()
	p.text.WriteString(current.script.rewrite(unescape(escaped)))
	p.spans = appendSpan(p.spans, current.span(start, p.text.Len()))
}
