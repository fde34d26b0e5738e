package render

import (
	"cmp"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// Measures of the body that the theme does not set, in logical pixels.
const (
	// widthWithBar is the least width of a toast whose bar has none of its own.
	widthWithBar = 280
	// pictureInset pulls a leading picture into the frame's curve, where it looks centred.
	pictureInset = 4
	// tallPadding is added around several lines, which crowd the corners.
	tallPadding = 2
)

// fitBody sizes the body to the root node, and arranges the nodes in it. Text
// gives up lines until the body fits the target. A width of 0 is left to the content.
func (t *tree) fitBody(target Target, width, lines int) {
	root := t.root
	padding := t.padding()
	tallest := min(cmp.Or(root.Height, target.Area.Y), target.Area.Y)
	// A table that is cut short is of little use.
	if isPreformatted(t.spec.Content.Text, t.spec.Content.Spans) {
		lines *= 2
	}
	// No more lines are shaped than could show.
	lines = min(lines, t.scale.device(tallest-padding.Top-padding.Bottom)/t.shortestLine())
	for {
		t.fitWidth(target, width, padding, max(1, lines))
		t.measureHeight(root)
		t.size.Y = t.naturalHeight(padding)
		lines = min(lines, root.lines) - 1
		if t.size.Y <= tallest || lines < root.leastLines || lines < 1 {
			break
		}
	}
	t.size.Y = min(max(t.size.Y, root.Height, root.MinHeight), tallest)
	if target.FillY {
		t.size.Y = target.Area.Y
	}
	top, bottom := t.scale.device(padding.Top), t.scale.device(padding.Bottom)
	room := t.scale.device(t.size.Y) - top - bottom
	// Content that is too tall sticks out at both ends.
	excess := (max(0, root.extents[yAxis].natural-room) + 1) / 2
	t.arrange(root, yAxis, top-excess, room+2*excess)
}

// fitWidth sets the body's width, and arranges the nodes across it.
func (t *tree) fitWidth(target Target, given int, padding layout.Insets, lines int) {
	s, root := t.scale, t.root
	x := &root.extents[xAxis]
	if target.FillX {
		given = target.Area.X
	}
	widest := min(cmp.Or(given, max(t.maxWidth(), root.MinWidth)), target.Area.X)
	before, after := s.device(padding.Start), s.device(padding.End)
	t.measureWidth(root, limits{
		width: max(0, s.device(widest)-before-after), lines: lines,
		balanced: given == 0 && !t.values.Progress.Set,
	})

	width := max(s.logical(before+x.natural+after), root.MinWidth)
	if root.hasBar {
		width = max(width, min(widthWithBar, widest))
	}
	if !root.Padding.Set {
		// Whatever a toast holds, it is no narrower than a circle.
		width = max(width, t.oneLineHeight(padding))
	}
	if t.stretches {
		t.widths.Own = min(max(width, target.MinWidth), target.Area.X)
		width = max(t.widths.Own, target.Column.Width)
	}
	t.size.X = min(cmp.Or(given, width), target.Area.X)

	room := max(0, s.device(t.size.X)-before-after)
	if x.grows || x.align == layout.Fill || root.Width > 0 {
		t.arrange(root, xAxis, before, room)
		return
	}
	// Alone in a wide body, content looks best in the middle. In a column it lines up at the start.
	align := layout.Center
	if target.AlignStart || t.stretches && target.Column.Width > 0 {
		align = layout.Start
	}
	t.arrange(root, xAxis, before+offset(cmp.Or(x.align, align), xAxis, room-x.natural), x.natural)
}

// maxWidth returns the logical width at which text wraps. A table is of little
// use once it is wrapped, so it may be as wide as a terminal.
func (t *tree) maxWidth() int {
	m := t.spec.Metrics
	if !isPreformatted(t.spec.Content.Text, t.spec.Content.Spans) {
		return m.MaxWidth
	}
	const columns, emsToAColumn = 80, 0.62
	return max(m.MaxWidth, int(columns*emsToAColumn*m.FontSize)+2*m.PaddingX+m.IconSize+m.IconGap)
}

// padding is the distance from the body's edge to its content.
func (t *tree) padding() layout.Insets {
	p, inset := t.root.Padding.Or(t.themePadding()), t.palette.Border.Inset
	return layout.Insets{Top: p.Top + inset, End: p.End + inset, Bottom: p.Bottom + inset, Start: p.Start + inset}
}

// themePadding fits the theme's padding to the curve of the frame.
func (t *tree) themePadding() layout.Insets {
	m := t.spec.Metrics
	padding := layout.Insets{Top: m.PaddingY, End: m.PaddingX, Bottom: m.PaddingY, Start: m.PaddingX}
	switch {
	case t.root.isLonePicture():
		padding.Start = m.PaddingY
		padding.End = m.PaddingY
	case t.root.leadingPicture() != nil:
		padding.Start = max(m.PaddingX-pictureInset, min(m.PaddingX, m.PaddingY))
	}
	return padding
}

// leadingPicture returns the picture that a row starts with, or nil.
func (n *node) leadingPicture() *node {
	if n.Kind == layout.Row && n.children[0].Kind == layout.Picture {
		return n.children[0]
	}
	return nil
}

func (n *node) isLonePicture() bool {
	return len(n.children) == 1 && n.children[0].Kind == layout.Picture
}

// naturalHeight returns the logical height of a body that holds the measured root.
func (t *tree) naturalHeight(padding layout.Insets) int {
	height := t.scale.logical(t.root.extents[yAxis].natural) + padding.Top + padding.Bottom
	if t.root.Padding.Set {
		return height
	}
	height = max(height, t.oneLineHeight(padding))
	if t.root.lines > 2 {
		height += 2 * min(tallPadding, t.spec.Metrics.PaddingY)
	}
	return height
}

// oneLineHeight returns the logical height of the body around one line of text.
func (t *tree) oneLineHeight(padding layout.Insets) int {
	content := textlayout.LineHeight(float32(t.spec.Metrics.FontSize * float64(t.scale)))
	if picture := t.root.leadingPicture(); picture != nil {
		content = max(content, min(picture.extents[xAxis].fixed, picture.extents[yAxis].fixed))
	}
	return t.scale.logical(content) + padding.Top + padding.Bottom
}

// shortestLine returns the height of a line of the smallest text, in device pixels.
func (t *tree) shortestLine() int {
	smallest := t.spec.Metrics.FontSize
	for _, n := range t.nodes.all[:t.nodes.used] {
		smallest = min(smallest, n.TextSize.Pixels(t.spec.Metrics.FontSize))
	}
	return textlayout.LineHeight(float32(smallest * float64(t.scale)))
}
