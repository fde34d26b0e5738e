package render

import (
	"cmp"
	"image"
	"image/color"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts"
)

// An axis indexes the measures of a node, so that rows and columns share their code.
type axis uint8

const (
	xAxis axis = iota
	yAxis
)

// A node is an element that has something to show. Its lengths are in device
// pixels, and its positions are from the body's corner, as in left-to-right text.
type node struct {
	*layout.Element
	children []*node
	// text is set for a text, and level for a bar that does not follow Spec.Level.
	text  *text
	level float64
	// color paints the node's content, and background its whole box.
	color, background color.NRGBA

	extents [2]extent
	// hasBar is whether the node holds a horizontal bar that is free to grow.
	hasBar bool
	// leastLines is the number of lines of text in the node if none of them
	// wraps, and lines is that number after wrapping.
	leastLines, lines int
}

// An extent is what is known of a node along one axis.
type extent struct {
	// fixed is the size that the layout gives, or 0. Sizes include the padding.
	fixed, least  int
	before, after int
	align         layout.Align
	// grows is whether the node wants spare room: it is or holds a bar along
	// this axis, or an element with a weight.
	grows bool

	// natural is the size that the content needs, which measuring finds.
	natural int
	// start and size are the place that arranging gives.
	start, size int
}

func (e *extent) padding() int { return e.before + e.after }

// mainAxis returns the axis along which a row or column sets its children.
func (n *node) mainAxis() (a axis, ok bool) {
	if n.Kind == layout.Column {
		return yAxis, true
	}
	return xAxis, n.Kind == layout.Row
}

// A tree is a layout filled with one toast's content. Laying out another toast
// reuses its memory.
type tree struct {
	// spec and target are what the tree was laid out for, with a level of 0.
	spec   Spec
	target Target

	fonts   *fonts.Library
	scale   scale
	values  layout.Values
	palette theme.Palette

	// root is nil if nothing shows.
	root *node
	// size is the body's, in logical pixels.
	size      image.Point
	stretches bool
	widths    Widths
	rtl       bool

	nodes pool[node]
	texts pool[text]
}

// A pool hands out the same values again after each reset, with their memory.
type pool[T any] struct {
	all  []*T
	used int
}

func (p *pool[T]) take() *T {
	if p.used == len(p.all) {
		p.all = append(p.all, new(T))
	}
	p.used++
	return p.all[p.used-1]
}

// holds reports whether the tree is already laid out for this toast, at any level.
func (t *tree) holds(spec *Spec, target Target) bool {
	levelless := *spec
	levelless.Level = 0
	return t.spec == levelless && t.target == target
}

// layOut fills the tree from a toast, and gives every node its place.
func (t *tree) layOut(library *fonts.Library, spec *Spec, target Target) {
	t.spec = *spec
	t.spec.Level = 0
	// The target is set last, so that a tree left half done by a panic is not held.
	t.target = Target{}
	t.fonts = library
	t.scale = scale(target.Scale)
	t.palette = spec.bodyPalette()
	t.values = spec.Content.Values(spec.hasIcon())
	t.nodes.used = 0
	t.texts.used = 0

	t.root = t.build(spec.Layout.Root, inheritance{foreground: t.palette.Foreground, accent: t.palette.Accent}, target)
	if t.root != nil {
		t.rtl = t.direction()
		t.stretches = spec.Width == 0 && t.root.Width == 0 && t.root.Height == 0 && !t.root.isLonePicture()
		t.fitColumn(target)
	}
	t.target = target
}

// trim lets go of the last toast, and of the memory that only a large one needs.
func (t *tree) trim() {
	const usualTexts = 3
	texts := append([]*text(nil), t.texts.all[:min(len(t.texts.all), usualTexts)]...)
	for _, text := range texts {
		text.trim()
	}
	*t = tree{texts: pool[text]{all: texts}}
}

// inheritance is what an element takes from those around it, unless it has its own.
type inheritance struct {
	align [2]layout.Align
	// foreground is for text, and accent for bars and symbolic icons.
	foreground, accent color.NRGBA
}

// build returns the node of an element, or nil if it has nothing to show.
func (t *tree) build(e *layout.Element, inherited inheritance, target Target) *node {
	if !e.Applies(&t.values) {
		return nil
	}
	n := t.nodes.take()
	*n = node{Element: e, children: n.children[:0]}
	inherited.align = [2]layout.Align{cmp.Or(e.Align, inherited.align[xAxis]), cmp.Or(e.VAlign, inherited.align[yAxis])}
	t.setColors(n, &inherited)
	t.setExtents(n, inherited.align)

	shows := true
	switch e.Kind {
	case layout.Row, layout.Column, layout.Overlay:
		shows = t.buildChildren(n, inherited, target)
	case layout.Text:
		shows = t.buildText(n)
	case layout.Picture:
		shows = t.buildPicture(n, target)
	case layout.Bar:
		shows = t.buildBar(n)
	}
	if !shows {
		return nil
	}
	for a := range n.extents {
		n.extents[a].grows = n.extents[a].grows && n.extents[a].fixed == 0
	}
	n.hasBar = n.hasBar && n.extents[xAxis].grows
	return n
}

func (t *tree) setExtents(n *node, align [2]layout.Align) {
	n.extents = [2]extent{{align: align[xAxis]}, {align: align[yAxis]}}
	// The outermost element's size and padding are the body's, which fitBody applies.
	if n.Element == t.spec.Layout.Root {
		return
	}
	s, padding := t.scale, n.Padding.Value
	n.extents = [2]extent{
		{fixed: s.device(n.Width), least: s.device(n.MinWidth), before: s.device(padding.Start), after: s.device(padding.End), align: align[xAxis]},
		{fixed: s.device(n.Height), least: s.device(n.MinHeight), before: s.device(padding.Top), after: s.device(padding.Bottom), align: align[yAxis]},
	}
}

// buildChildren reports whether any child shows. Space alone does not count.
func (t *tree) buildChildren(n *node, inherited inheritance, target Target) (shows bool) {
	weighted := false
	for _, e := range n.Children {
		child := t.build(e, inherited, target)
		if child == nil {
			continue
		}
		n.children = append(n.children, child)
		if e.Kind == layout.Space {
			t.sizeSpace(child, n)
		}
		shows = shows || e.Kind != layout.Space
		weighted = weighted || e.Weight > 0
		n.hasBar = n.hasBar || child.hasBar
		n.leastLines = n.joinLines(n.leastLines, child.leastLines)
		for a := range n.extents {
			n.extents[a].grows = n.extents[a].grows || child.extents[a].grows
		}
	}
	// A weight only matters where there are others to share with.
	if main, ok := n.mainAxis(); ok && weighted && len(n.children) > 1 {
		n.extents[main].grows = true
	}
	return shows
}

// sizeSpace gives a space its length, along the row or column that it is in.
func (t *tree) sizeSpace(space, parent *node) {
	if main, ok := parent.mainAxis(); ok {
		e := &space.extents[main]
		e.least = max(e.least, t.scale.device(space.Thickness))
	}
}

// joinLines adds a child's lines of text to those of the children before it.
func (n *node) joinLines(before, child int) int {
	if n.Kind == layout.Column {
		return before + child
	}
	return max(before, child)
}

func (t *tree) buildPicture(n *node, target Target) (shows bool) {
	box := pictureBox(n.Element, t.spec.Metrics, target)
	n.extents[xAxis].fixed = box.X + n.extents[xAxis].padding()
	n.extents[yAxis].fixed = box.Y + n.extents[yAxis].padding()
	return t.spec.hasPicture(n.Slot) || n.Content.Is(layout.IconName) && t.spec.Symbol != theme.Plain
}

// pictureBox returns the room for a picture within its padding, in device
// pixels. It does not depend on the other elements, so that the picture can be
// loaded before they are measured.
func pictureBox(e *layout.Element, m theme.Metrics, t Target) image.Point {
	box := image.Pt(m.IconSize, m.IconSize)
	if e.Width > 0 || e.Height > 0 {
		padding := e.Padding.Value
		box = image.Pt(cmp.Or(e.Width, e.Height)-padding.Start-padding.End, cmp.Or(e.Height, e.Width)-padding.Top-padding.Bottom)
	}
	s := scale(t.Scale)
	return image.Pt(max(1, s.device(min(box.X, t.Area.X))), max(1, s.device(min(box.Y, t.Area.Y))))
}

func (s *Spec) hasPicture(slot int) bool { return s.Pictures[slot].Pixels != nil || s.Reserved[slot] }

// hasIcon reports whether {icon} has anything to show.
func (s *Spec) hasIcon() bool {
	for _, picture := range s.Layout.Pictures {
		if picture.Content.Is(layout.IconName) && s.hasPicture(picture.Slot) {
			return true
		}
	}
	return s.Symbol != theme.Plain
}
