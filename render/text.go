package render

import (
	"slices"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// text is the words of a text element, and the memory for setting them.
type text struct {
	words  string
	spans  []richtext.Span
	block  textlayout.Block
	steady steadyWidth
	// height is that of the placed lines.
	height int
}

func (x *text) trim() {
	x.block.Trim()
	*x = text{block: x.block}
}

func (t *tree) buildText(n *node) (shows bool) {
	words := n.Content.Expand(&t.values)
	// The toast's own text has been found worth showing, if only for its colours.
	if !n.Content.Is(layout.TextName) && layout.IsBlank(words) {
		return false
	}
	n.text = t.texts.take()
	n.text.words = words
	n.text.spans = nil
	if n.Content.Is(layout.TextName) {
		n.text.spans = richtext.OnSurface(t.spec.Content.Spans, n.color, t.palette.Background)
	}
	n.leastLines = 1
	return true
}

// direction reports whether the toast runs from the right, as its first letter does.
func (t *tree) direction() (rtl bool) {
	for _, text := range t.texts.all[:t.texts.used] {
		if rtl, found := textlayout.Direction(text.words); found {
			return rtl
		}
	}
	return t.spec.RTL
}

// isPreformatted reports whether a text is a table or a listing, whose lines
// must stay under each other. A monospaced word in a sentence does not make one.
func isPreformatted(text string, spans []richtext.Span) bool {
	monospaced := 0
	for _, span := range spans {
		if span.Emphasis&richtext.Monospace != 0 {
			monospaced += span.End - span.Start
		}
	}
	return monospaced > len(text)/2
}

// measureText shapes and wraps a text, and returns its width.
func (t *tree) measureText(n *node, within limits) int {
	x, options := n.text, t.textOptions(n, within)
	x.block.Set(t.fonts, x.words, x.spans, options)
	width := 0
	switch {
	case t.values.Progress.Set && n.followsProgress():
		width = x.steady.of(t.fonts, t.spec.Metrics.Font, x.words, x.spans, options)
	case within.balanced || options.Align == textlayout.Center:
		x.block.Balance(within.widestAbove)
	}
	n.lines = x.block.Lines()
	return min(max(width, x.block.Width()), options.Width)
}

// followsProgress reports whether a text is likely to count along with the bar.
func (n *node) followsProgress() bool {
	return slices.ContainsFunc([]string{layout.TitleName, layout.TextName, layout.ProgressName, layout.PercentageName}, n.Content.Uses)
}

func (t *tree) textOptions(n *node, within limits) textlayout.Options {
	size := n.TextSize.Pixels(t.spec.Metrics.FontSize) * float64(t.scale)
	options := textlayout.Options{
		Size: float32(max(1, min(size, maxTextSize))), Width: max(1, within.width), MaxLines: within.lines,
		RTL: t.rtl, TabularDigits: t.values.Progress.Set,
	}
	// Bold is relative to the user's font, which may be heavier than 700 already.
	const bold = 700
	if n.TextWeight == bold {
		options.Emphasis = richtext.Bold
	} else {
		options.Weight = n.TextWeight
	}
	if n.Lines > 0 {
		options.MaxLines = min(options.MaxLines, n.Lines)
	}
	if height := &n.extents[yAxis]; height.fixed > 0 {
		options.MaxLines = min(options.MaxLines, (height.fixed-height.padding())/textlayout.LineHeight(options.Size))
	}
	options.MaxLines = max(1, options.MaxLines)
	switch align := n.extents[xAxis].align; {
	case isPreformatted(n.text.words, n.text.spans):
	case align == layout.Center:
		options.Align = textlayout.Center
	case align == layout.End:
		options.Align = textlayout.End
	}
	return options
}
