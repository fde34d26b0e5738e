package render

import (
	"cmp"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/placement"
)

// maxSqueeze is how many times wider than its column a toast may be and still
// be wrapped to fit. It gets as many times more lines, so that it loses no words.
const maxSqueeze = 1.5

// Column lines a toast up with the others of its stack.
type Column struct {
	// Width is the body's, unless it is less than the least of Widths.
	Width int
	// Widened, if it is more, is the width of the frame alone. The frame grows
	// away from Anchor, and the content stays where it was on the screen.
	Widened int
	Anchor  placement.Anchor
	// Leans moves the content towards Anchor in one piece, where a widened toast has its own.
	Leans bool
}

// Widths are what a toast asks of a column. They are 0 if its shape is fixed.
type Widths struct {
	// Own is its width when it is alone, and Least that of the narrowest column that it fits.
	Own, Least int
}

// fitColumn sizes the body, to the target's column if it has one and can.
func (t *tree) fitColumn(target Target) {
	column, lines := target.Column, t.spec.Metrics.MaxLines
	if !t.stretches || target.FillX {
		t.fitBody(target, cmp.Or(t.spec.Width, t.root.Width), lines)
		t.widths = Widths{}
		return
	}
	// anchored is the alignment towards the anchor, in a toast that may be mirrored.
	anchored := layout.End
	switch {
	case column.Anchor == placement.Center:
		anchored = layout.Center
	case (column.Anchor == placement.Near) != t.rtl:
		anchored = layout.Start
	}
	x := &t.root.extents[xAxis]
	own := x.align
	if column.Leans {
		x.align = cmp.Or(own, anchored)
	}

	t.fitBody(target, 0, lines)
	widths := Widths{Own: t.widths.Own, Least: t.leastWidth(t.widths.Own)}
	if widths.Least <= column.Width && column.Width < widths.Own {
		// Wrapped to fit, it fills the column, and starts where a bar does.
		x.align = own
		t.fitBody(target, column.Width, int(float64(lines)*maxSqueeze+0.5))
	}
	t.widths = widths

	if width := min(column.Widened, target.Area.X); width > t.size.X {
		shift := offset(anchored, xAxis, target.Area.X-t.size.X) - offset(anchored, xAxis, target.Area.X-width)
		t.root.visit(func(n *node) { n.extents[xAxis].start += t.scale.device(shift) })
		t.size.X = width
	}
}

func (t *tree) leastWidth(own int) int {
	if isPreformatted(t.spec.Content.Text, t.spec.Content.Spans) {
		return own
	}
	// Much narrower than a bar, a toast has a word or two to a line.
	return min(own, max(int(float64(own)/maxSqueeze), widthWithBar, t.root.MinWidth))
}

// visit calls a function for a node and for all within it.
func (n *node) visit(each func(*node)) {
	each(n)
	for _, child := range n.children {
		child.visit(each)
	}
}
