package textlayout

import (
	"slices"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
)

// paragraph is the text between two newlines.
type paragraph struct {
	start, end int
	rtl        bool
}

// run is a stretch of text that is shaped in one go.
type run struct {
	start, end int
	face       *fonts.Face
	script     language.Script
	level      int8
	style      fonts.Style
	// The run's glyphs are Block.shaped[first:last].
	first, last int
	// cascades is whether its letters join at heights of their own, as in Nastaliq.
	cascades bool
}

func (b *Block) emphasisAt(i int) richtext.Emphasis { return b.spans[b.chars[i].span].Emphasis }

func (b *Block) styleAt(i int) fonts.Style {
	emphasis := b.emphasisAt(i)
	style := fonts.Style{
		Font: b.options.Font, Weight: b.options.Weight,
		Bold: emphasis&richtext.Bold != 0, Italic: emphasis&richtext.Italic != 0,
	}
	if emphasis&richtext.Monospace != 0 {
		style.Font = fonts.Monospace
	}
	return style
}

// shape turns the cleaned text into glyphs, and finds where it can be broken.
func (b *Block) shape() {
	b.paragraphs, b.runs, b.shaped = b.paragraphs[:0], b.runs[:0], b.shaped[:0]
	// The character past the end holds the total width.
	b.chars = append(b.chars, char{boundary: true, canBreak: true})
	if len(b.text) == 0 {
		return
	}
	b.language, b.region = b.fonts.Locale()
	if b.region == fonts.NoRegion {
		b.region = regionOf(b.text)
	}
	b.segmenter.Init(b.text)
	for graphemes := b.segmenter.GraphemeIterator(); graphemes.Next(); {
		b.chars[graphemes.Grapheme().Offset].boundary = true
	}
	for lines := b.segmenter.LineIterator(); lines.Next(); {
		// Korean has spaces between its words, and reads best broken only there.
		at := lines.Line().Offset
		b.chars[at].canBreak = at == 0 || !isHangul(b.text[at-1]) || !isHangul(b.text[at])
	}

	// A paragraph without letters follows the one before it.
	rtl := b.RTL()
	for start := 0; start < len(b.text); {
		end := len(b.text)
		if n := slices.Index(b.text[start:], '\n'); n >= 0 {
			end = start + n
		}
		if own, found := directionOf(b.text[start:end]); found {
			rtl = own
		}
		p := paragraph{start, end, rtl}
		b.paragraphs = append(b.paragraphs, p)
		b.setLevels(p)
		b.splitRuns(p)
		start = end + 1
	}
	for i := range b.runs {
		b.shapeRun(&b.runs[i], b.text)
	}
	b.measure()
}

func (b *Block) splitRuns(p paragraph) {
	current := run{start: p.start, script: language.Common}
	var textFace *fonts.Face
	for start, end := p.start, 0; start < p.end; start = end {
		for end = start + 1; end < p.end && !b.chars[end].boundary; {
			end++
		}
		next := run{start: start, level: b.chars[start].level, style: b.styleAt(start), script: scriptOf(b.text[start])}
		var previous *fonts.Face
		if next.style == current.style {
			previous = current.face
		}
		if previous == nil {
			textFace = b.fonts.Text(next.style)
		}
		next.face = b.faceFor(b.text[start:end], next.style, textFace, previous)
		sameScript := next.script == current.script || !next.script.Strong() || !current.script.Strong()
		if next.face != previous || next.level != current.level || !sameScript {
			if current.face != nil {
				b.runs = append(b.runs, current)
			}
			current = next
		}
		if next.script.Strong() {
			current.script = next.script
		}
		current.end = end
	}
	if current.face != nil {
		b.runs = append(b.runs, current)
	}
}

func isHangul(r rune) bool { return r >= '가' && r <= '힣' }

func scriptOf(r rune) language.Script {
	switch lower := r | 0x20; {
	case r >= 0x80:
		return language.LookupScript(r)
	case lower >= 'a' && lower <= 'z':
		return language.Latin
	}
	return language.Common
}

func (b *Block) shapeRun(r *run, text []rune) {
	lang := b.language
	if fonts.IsCJK(text[r.start]) {
		lang = b.region.Language()
	}
	r.first = len(b.shaped)
	b.shaped = r.face.Shape(b.shaped, fonts.Run{
		Text: text, Start: r.start, End: r.end, Script: r.script, Language: lang,
		RTL: r.level%2 == 1, Size: b.options.Size, TabularDigits: b.options.TabularDigits,
	})
	r.last = len(b.shaped)
	r.cascades = slices.ContainsFunc(b.shaped[r.first:], func(g fonts.Shaped) bool { return g.Advance > 0 && g.Y != 0 })
	b.fitCells(r, text)
}

// measure sets each character's x, and forbids breaks inside a ligature.
func (b *Block) measure() {
	b.startsCluster = slices.Grow(b.startsCluster[:0], len(b.text))[:len(b.text)]
	clear(b.startsCluster)
	for _, g := range b.shaped {
		b.chars[g.Cluster].x += g.Advance
		b.startsCluster[g.Cluster] = true
	}
	var x, paragraphX float32
	for i := range b.chars {
		c := &b.chars[i]
		advance := c.x
		switch {
		case !c.tab:
		case b.tabbedLines > 1 || b.emphasisAt(i)&richtext.Monospace != 0:
			advance = tabAdvance(x-paragraphX, advance)
		default:
			advance *= loneTabSpaces
		}
		c.x = x
		x += advance
		switch {
		case i == len(b.text):
		case b.text[i] == '\n':
			paragraphX = x
		case !b.startsCluster[i]:
			c.boundary = false
		}
		c.canBreak = c.canBreak && c.boundary
	}
	for i := range b.shaped {
		if g := &b.shaped[i]; b.chars[g.Cluster].tab && g.Advance > 0 {
			g.Advance = b.chars[g.Cluster+1].x - b.chars[g.Cluster].x
		}
	}
}

// shapeSign shapes an ellipsis or a hyphen to follow the character before end.
func (b *Block) shapeSign(sign rune, end int) (r run, width float32) {
	b.sign[0] = sign
	r = run{end: 1, script: language.Common, style: b.styleAt(max(0, end-1))}
	r.face = b.faceFor(b.sign[:], r.style, b.fonts.Text(r.style), nil)
	b.shapeRun(&r, b.sign[:])
	for _, g := range b.shaped[r.first:r.last] {
		width += g.Advance
	}
	return r, width
}
