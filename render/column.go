package render

import (
	"cmp"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/placement"
)

// maxSqueeze is how many times wider than its column a toast may be and still
// be wrapped to fit. It gets as many times more lines, so that it loses no words.
const maxSqueeze = 1.5

// fitColumn sizes the body, to the target's column if it has one and can.
func (t *tree) fitColumn(target Target) {
	column, lines := target.Column, t.spec.Metrics.MaxLines
	if !t.stretches || target.FillX {
		t.fitBody(target, cmp.Or(t.spec.Width, t.root.Width), lines)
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
	if column.Leans {
		t.root.visit(func(n *node) { n.extents[xAxis].align = cmp.Or(n.extents[xAxis].align, anchored) })
	}

	target.MinWidth = max(target.MinWidth, column.Width)
	t.fitBody(target, 0, lines)
	squeeze := float64(t.size.X) / float64(max(1, column.Width))
	if squeeze > 1 && squeeze <= maxSqueeze && column.Width >= t.root.MinWidth && !isPreformatted(t.spec.Content.Text, t.spec.Content.Spans) {
		t.fitBody(target, column.Width, int(float64(lines)*maxSqueeze+0.5))
	}

	if spare := min(column.Widened, target.Area.X) - t.size.X; spare > 0 {
		t.size.X += spare
		shift := t.scale.device(offset(anchored, xAxis, spare))
		t.root.visit(func(n *node) { n.extents[xAxis].start += shift })
	}
}

// visit calls a function for a node and for all within it.
func (n *node) visit(each func(*node)) {
	each(n)
	for _, child := range n.children {
		child.visit(each)
	}
}
