package svg

import (
	"image"
	"math"
	"slices"
	"strings"

	ot "github.com/go-text/typesetting/font/opentype"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// maxGlyphSize is the largest em, in pixels, at which text is shaped and its
// glyphs are drawn by the text engine. Larger text is scaled from its outlines.
const maxGlyphSize = 256

// minFittedSize is the least em, in pixels, of text that is there to be read.
// Smaller text is a detail of an icon, which fitting to the pixels would move.
const minFittedSize = 8

// A chunk is text that is anchored as a whole: a new one starts at each x or y.
type chunk struct {
	// x and y are NaN where the chunk goes on from the one before.
	x, y float64
	runs []textRun
}

// A textRun is text in one style.
type textRun struct {
	text  string
	style style
	// shift moves the pen before the run.
	shift point
}

// textGatherer turns a text element into chunks.
type textGatherer struct {
	*painter
	chunks []chunk
	shift  point
	// afterSpace is whether a space would be a repeat, or the start of the text.
	afterSpace bool
}

func (g *textGatherer) gather(n *node, s style) {
	x, y := s.font.length(n.attrs["x"], g.viewport.x, math.NaN()), s.font.length(n.attrs["y"], g.viewport.y, math.NaN())
	if n.tag == "textPath" || s.font.spaced || s.font.decorated {
		g.leftOut.add("textPath, letter-spacing and text-decoration")
	}
	if slices.ContainsFunc([]string{"x", "y", "dx", "dy"}, func(name string) bool { return len(numbers(n.attrs[name], 2)) > 1 }) {
		g.leftOut.add("lists of positions in text")
	}
	if len(g.chunks) == 0 || !math.IsNaN(x) || !math.IsNaN(y) {
		g.chunks = append(g.chunks, chunk{x: x, y: y})
	}
	g.shift = g.shift.plus(point{s.font.length(n.attrs["dx"], g.viewport.x, 0), s.font.length(n.attrs["dy"], g.viewport.y, 0)})
	for _, child := range n.children {
		g.work.spend(child.cost)
		switch {
		case child.tag == charactersTag:
			g.add(child.characters, s)
		case holdsText(child.tag) && child.attrs["display"] != "none":
			inner := g.restyle(s, child)
			inner.fillOpacity *= fraction(child.attrs["opacity"], 1)
			g.gather(child, inner)
		}
	}
}

// add reduces each stretch of white space to one space.
func (g *textGatherer) add(characters string, s style) {
	g.work.spend(len(characters))
	var text strings.Builder
	for _, r := range characters {
		isSpace := strings.ContainsRune(" \t\r\n", r)
		if !isSpace {
			text.WriteRune(r)
		} else if !g.afterSpace {
			text.WriteByte(' ')
		}
		g.afterSpace = isSpace
	}
	if text.Len() > 0 {
		last := &g.chunks[len(g.chunks)-1]
		last.runs = append(last.runs, textRun{text.String(), s, g.shift})
		g.shift = point{}
	}
}

func (p *painter) drawText(dst *image.RGBA, n *node, m matrix, s style) {
	g := textGatherer{painter: p, afterSpace: true}
	g.gather(n, s)
	var pen point
	for _, c := range g.chunks {
		if !math.IsNaN(c.x) {
			pen.x = c.x
		}
		if !math.IsNaN(c.y) {
			pen.y = c.y
		}
		if len(c.runs) > 0 {
			pen = p.drawChunk(dst, c.runs, pen, m)
		}
	}
}

// drawChunk returns where the pen ends.
func (p *painter) drawChunk(dst *image.RGBA, runs []textRun, pen point, m matrix) point {
	// The indentation before a closing tag, or before the next line, takes no room.
	last := &runs[len(runs)-1]
	last.text = strings.TrimSuffix(last.text, " ")
	first := runs[0].style.font
	anchor := first.anchor
	if first.rtl {
		anchor = 1 - anchor
		slices.Reverse(runs)
	}
	width := 0.0
	for _, run := range runs {
		width += run.shift.x + p.setRun(run, m).width
	}
	pen.x -= anchor * width
	for _, run := range runs {
		pen = pen.plus(run.shift)
		set := p.setRun(run, m)
		if !run.style.hidden && set.zoom > 0 {
			p.drawRun(dst, set, pen.plus(point{set.indent, run.style.font.drop * run.style.font.size}), m, run.style)
		}
		pen.x += set.width
	}
	return pen
}

// A setRun describes the run that the painter's block holds.
type setRun struct {
	outline []fonts.Segment
	// zoom is how many of the block's pixels make a user unit.
	zoom float64
	// width and indent, the room for a space on the left, are in user units.
	width, indent float64
}

// setRun shapes a run in the painter's block, at the size that it has on screen.
func (p *painter) setRun(run textRun, m matrix) setRun {
	f := run.style.font
	size := min(f.size*math.Hypot(m.C, m.D), maxGlyphSize)
	if !(size >= 1) {
		return setRun{}
	}
	options := textlayout.Options{Font: f.families, Weight: f.weight, RTL: f.rtl, Width: 1 << 14, MaxLines: 1}
	if f.italic {
		options.Emphasis = richtext.Italic
	}
	if !p.fontsUsed[options] {
		p.work.spend(fontWork)
		p.fontsUsed[options] = true
	}
	options.Size = float32(size)
	set := setRun{zoom: size / f.size}
	shape := func(text string) float64 {
		p.work.spend(byteWork * (1 + len(text)))
		p.block.Set(p.Fonts(), text, nil, options)
		outline, advance := p.block.Outline()
		set.outline = outline
		return float64(advance) / set.zoom
	}
	// A block drops the spaces at its ends, so they are measured between bars.
	spaceLeft, spaceRight := strings.HasPrefix(run.text, " "), len(run.text) > 1 && strings.HasSuffix(run.text, " ")
	if f.rtl {
		spaceLeft, spaceRight = spaceRight, spaceLeft
	}
	if spaceLeft || spaceRight {
		space := shape("| |") - shape("||")
		if spaceLeft {
			set.indent = space
		}
		if spaceRight {
			set.width = space
		}
	}
	set.width += set.indent + shape(run.text)
	return set
}

// drawRun draws plain, upright text as the rest of a toast's is drawn, fitted to
// the pixels and with colour emoji. Other text is a shape like any other.
func (p *painter) drawRun(dst *image.RGBA, set setRun, origin point, m matrix, s style) {
	const sameEnough = 1e-3
	upright := m.B == 0 && m.C == 0 && math.Abs(m.A/set.zoom-1) < sameEnough && math.Abs(m.D/set.zoom-1) < sameEnough
	if !upright || s.font.size*set.zoom < minFittedSize || p.clipping || p.measuring != nil || s.fill.server != nil || s.stroke != (paint{}) {
		p.drawShape(dst, set.path(origin), m, s)
		return
	}
	c, visible := p.resolve(s.fill, s)
	if !visible {
		return
	}
	c.A = byte(float64(c.A) * s.fillOpacity)
	width := p.block.Width()
	p.work.spend(width * p.block.Place(width))
	at := origin.through(m)
	toPixel := func(value float64) int { return int(math.Round(clamp(value, -1<<20, 1<<20))) }
	p.block.Draw(dst, image.Pt(toPixel(at.x), toPixel(at.y)-p.block.Baseline()), c)
}

// path is the run's outline in user units.
func (set setRun) path(origin point) *path {
	shape := &path{}
	for _, segment := range set.outline {
		var args [3]point
		for i, arg := range segment.Args {
			args[i] = origin.plus(point{float64(arg.X), float64(arg.Y)}.times(1 / set.zoom))
		}
		switch segment.Op {
		case ot.SegmentOpMoveTo:
			if len(shape.segments) > 0 {
				shape.close()
			}
			shape.move(args[0])
		case ot.SegmentOpLineTo:
			shape.line(args[0])
		case ot.SegmentOpQuadTo:
			shape.quadratic(args[0], args[1])
		case ot.SegmentOpCubeTo:
			shape.curve(args[0], args[1], args[2])
		}
	}
	if len(shape.segments) > 0 {
		shape.close()
	}
	return shape
}
