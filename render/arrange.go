package render

import (
	"math"

	"github.com/toastd/toastd/internal/core/layout"
)

// arrange gives a measured node its place along an axis, and its children theirs.
func (t *tree) arrange(n *node, a axis, start, size int) {
	e := &n.extents[a]
	e.start = start
	e.size = size
	start += e.before
	size = max(0, size-e.padding())
	if main, ok := n.mainAxis(); ok && main == a {
		t.arrangeInLine(n, a, start, size)
		return
	}
	for _, child := range n.children {
		if c := &child.extents[a]; child.fills(a) {
			t.arrange(child, a, start, size)
		} else {
			t.arrange(child, a, start+offset(c.align, a, size-c.natural), c.natural)
		}
	}
}

// arrangeInLine sets the children of a row or column one after another.
func (t *tree) arrangeInLine(n *node, a axis, start, size int) {
	unweighted, weights := n.sumChildren(a)
	spare := size - unweighted - t.gaps(n)
	if weights == 0 {
		start += offset(n.extents[a].align, a, spare)
	}
	for _, child := range n.children {
		share := child.extents[a].natural
		if weight := child.weight(a); weight > 0 {
			// Each share is of what is left, so rounding never loses a pixel.
			share = max(0, int(math.Round(float64(spare)*weight/weights)))
			spare -= share
			weights -= weight
		}
		t.arrange(child, a, start, share)
		start += share + t.gap(n)
	}
}

// fills reports whether a node takes all the room across a row or column, or in an overlay.
func (n *node) fills(a axis) bool {
	e := &n.extents[a]
	if e.fixed > 0 {
		return false
	}
	return e.grows || e.align == layout.Fill || n.Kind == layout.Space || a == xAxis && e.align == layout.Unaligned
}

// offset returns how much of the spare room goes before something that is aligned.
// Unless it says otherwise, that is at the start and halfway down.
func offset(align layout.Align, a axis, spare int) int {
	switch {
	case align == layout.End:
		return spare
	case align == layout.Center, a == yAxis && align != layout.Start:
		return spare >> 1
	}
	return 0
}
