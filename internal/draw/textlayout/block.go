// Package textlayout sets a few lines of text in any script: it chooses fonts,
// shapes, breaks lines, orders them for display and draws them. Its cost follows
// what is shown, not the length of the text. All lengths are in device pixels.
package textlayout

import (
	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/segmenter"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/raster"
)

// Align says where a line goes that is shorter than its block is wide.
type Align uint8

// Start and End follow the direction of each paragraph.
const (
	Start Align = iota
	Center
	End
)

// Options say how text is set.
type Options struct {
	// Size is pixels to the em.
	Size float32
	// Width and MaxLines bound the text.
	Width, MaxLines int
	// Font describes a font, such as "Inter, serif". Empty means the library's selected one.
	Font string
	// Weight is from 1 to 1000. Zero means that of the font's description.
	Weight int
	Align  Align
	// Emphasis applies to all of the text, on top of its spans.
	Emphasis richtext.Emphasis
	// RTL is the direction of text that has no letters.
	RTL bool
	// TabularDigits keeps a changing number from moving what follows it.
	TabularDigits bool
}

// Block is a piece of text on its way to the screen: Set it, then Wrap or
// Balance it at will, then Place and Draw it. The zero Block is ready for use,
// and setting another text reuses its memory.
type Block struct {
	fonts    *fonts.Library
	options  Options
	language language.Language
	region   fonts.Region

	text  []rune
	chars []char
	// spans are those in use, after one for the text outside them all.
	spans []richtext.Span
	// more is whether the text goes on after what was read of it.
	more bool
	// tabbedLines counts the paragraphs that have a tab.
	tabbedLines int
	paragraphs  []paragraph
	runs        []run
	shaped      []fonts.Shaped

	lines     []line
	truncated bool

	// baseline is that of the first line, below the block's top.
	baseline int
	glyphs   []placedGlyph
	// backgrounds go under the glyphs, and rules are their underlines and strikes.
	backgrounds, rules []patch
	brush              raster.Brush

	segmenter     segmenter.Segmenter
	bidi          bidi.Paragraph
	startsCluster []bool
	visual        []run
	sign          [1]rune
}

const (
	// usualAdvance is the share of an em that a character is first assumed to take.
	usualAdvance = 0.42
	// maxRereads bounds how often twice as much is read, of text that is narrower than that.
	maxRereads = 3
)

// Set shapes as much of text as can show, and wraps it to the options' limits.
func (b *Block) Set(library *fonts.Library, text string, spans []richtext.Span, options Options) {
	b.fonts = library
	b.options = options
	// Half a line more shows that the last line is full.
	limit := 8 + int((float32(options.MaxLines)+0.5)*float32(options.Width)/(usualAdvance*options.Size))
	for reread := 0; ; reread++ {
		b.more = b.clean(text, spans, limit<<reread)
		b.shape()
		b.openLongWords(float32(options.Width))
		if !b.more || reread == maxRereads {
			break
		}
		if complete, _ := b.breakLines(float32(options.Width), options.MaxLines); !complete {
			break
		}
	}
	b.Wrap(options.Width, options.MaxLines)
}

// Trim empties a block that has grown to hold a long text.
func (b *Block) Trim() {
	const shortText = 512
	if cap(b.text) > shortText {
		*b = Block{}
	}
}

// RTL reports whether the text starts from the right.
func (b *Block) RTL() bool {
	if rtl, found := directionOf(b.text); found {
		return rtl
	}
	return b.options.RTL
}
