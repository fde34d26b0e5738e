package render

import (
	"math"

	"github.com/toastd/toastd/internal/core/layout"
)

// Widths are measured and arranged first, and heights after them, because the
// height of a text depends on the width that it gets.

// limits is the room that a node is measured in.
type limits struct {
	width, lines int
	// balanced asks for lines of even length, though none shorter than widestAbove,
	// the width that the texts above in a column need anyway.
	balanced    bool
	widestAbove int
}

// measureWidth finds the natural width of a node and of all within it.
func (t *tree) measureWidth(n *node, within limits) {
	x := &n.extents[xAxis]
	if x.fixed > 0 {
		within.width = min(within.width, x.fixed)
		within.balanced = false
	}
	most := within.width
	within.width = max(0, within.width-x.padding())
	n.lines = 0
	content := 0
	switch n.Kind {
	case layout.Text:
		content = t.measureText(n, within)
	case layout.Row:
		t.measureRowChildren(n, within)
	case layout.Column, layout.Overlay:
		t.measureStackedChildren(n, within)
	}
	x.setNatural(content + t.contentSize(n, xAxis))
	x.natural = min(x.natural, most)
}

// measureHeight finds the natural height of a node whose width is arranged.
func (t *tree) measureHeight(n *node) {
	for _, child := range n.children {
		t.measureHeight(child)
	}
	content := t.contentSize(n, yAxis)
	if n.Kind == layout.Text {
		x := &n.extents[xAxis]
		n.text.height = n.text.block.Place(max(0, x.size-x.padding()))
		content = n.text.height
	}
	n.extents[yAxis].setNatural(content)
}

func (e *extent) setNatural(content int) {
	e.natural = max(content+e.padding(), e.least)
	if e.fixed > 0 {
		e.natural = e.fixed
	}
}

// measureStackedChildren gives each child of a column or overlay its whole
// width. Those of a column share its lines, and each text keeps at least one.
func (t *tree) measureStackedChildren(n *node, within limits) {
	reserved := n.leastLines
	for _, child := range n.children {
		share := within
		if n.Kind == layout.Column {
			reserved -= child.leastLines
			share.lines = max(1, within.lines-n.lines-reserved)
		}
		t.measureWidth(child, share)
		n.lines = n.joinLines(n.lines, child.lines)
		within.widestAbove = max(within.widestAbove, child.extents[xAxis].natural)
	}
}

// measureRowChildren shares a row's width. Children that cannot wrap take theirs
// first, then the other texts, and those with a weight divide what is left.
func (t *tree) measureRowChildren(n *node, within limits) {
	left := within.width - t.gaps(n)
	measure := func(child *node, width int) {
		t.measureWidth(child, limits{width: max(0, width), lines: within.lines, balanced: within.balanced})
		n.lines = n.joinLines(n.lines, child.lines)
	}
	isRigid := func(child *node) bool {
		return child.weight(xAxis) == 0 && (child.leastLines == 0 || child.extents[xAxis].fixed > 0)
	}
	waiting := len(n.children)
	for _, child := range n.children {
		if isRigid(child) {
			measure(child, left)
			left -= child.extents[xAxis].natural
			waiting--
		}
	}
	// A long text leaves a few ems to each child after it.
	const spareEms = 4
	spare := int(spareEms * t.spec.Metrics.FontSize * float64(t.scale))
	for _, child := range n.children {
		if child.weight(xAxis) == 0 && !isRigid(child) {
			measure(child, left-(waiting-1)*min(spare, left/waiting))
			left -= child.extents[xAxis].natural
			waiting--
		}
	}
	_, weights := n.sumChildren(xAxis)
	for _, child := range n.children {
		if weight := child.weight(xAxis); weight > 0 {
			measure(child, int(float64(left)*weight/weights))
		}
	}
}

// weight returns a node's share of the spare room in a row or column along the axis.
func (n *node) weight(a axis) float64 {
	switch e := &n.extents[a]; {
	case e.fixed > 0:
		return 0
	case n.Weight == 0 && e.grows:
		return 1
	}
	return n.Weight
}

// sumChildren adds up the natural sizes of the children that have no weight,
// and the weights of the others.
func (n *node) sumChildren(a axis) (unweighted int, weights float64) {
	for _, child := range n.children {
		if weight := child.weight(a); weight > 0 {
			weights += weight
		} else {
			unweighted += child.extents[a].natural
		}
	}
	return unweighted, weights
}

// contentSize returns the size of a bar, or that which measured children need.
func (t *tree) contentSize(n *node, a axis) int {
	if n.Kind == layout.Bar {
		return t.barSize(n, a)
	}
	main, hasMain := n.mainAxis()
	if !hasMain || main != a {
		largest := 0
		for _, child := range n.children {
			largest = max(largest, child.extents[a].natural)
		}
		return largest
	}
	// The room for a unit of weight must be enough for each child that has one.
	unweighted, weights := n.sumChildren(a)
	var unit float64
	for _, child := range n.children {
		if weight := child.weight(a); weight > 0 {
			unit = max(unit, float64(child.extents[a].natural)/weight)
		}
	}
	return unweighted + int(math.Ceil(unit*weights-1e-6)) + t.gaps(n)
}

// gap returns the distance between the children of a row or column.
func (t *tree) gap(n *node) int {
	if n.Kind == layout.Row {
		return t.scale.device(n.Gap.Or(t.spec.Metrics.IconGap))
	}
	return t.scale.device(n.Gap.Value)
}

func (t *tree) gaps(n *node) int { return t.gap(n) * (len(n.children) - 1) }
