package fonts

import (
	"cmp"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/toastd/toastd/internal/draw/shading"
)

type palette []tables.ColorRecord

func (p palette) color(index uint16, alpha tables.Fixed214) shading.Color {
	// An index past the end stands for the text's colour. Glyphs are cached
	// for all themes, so that is a grey which shows on dark and on light.
	c := tables.ColorRecord{Red: 0x80, Green: 0x80, Blue: 0x80, Alpha: 0xff}
	if int(index) < len(p) {
		c = p[index]
	}
	a := float32(c.Alpha) / 255 * float32(max(0, min(fraction(alpha), 1)))
	return shading.Color{float32(c.Red) / 255 * a, float32(c.Green) / 255 * a, float32(c.Blue) / 255 * a, a}
}

// shaderOf returns nil unless node is a solid colour or a gradient.
func shaderOf(node tables.PaintTable, p palette) shading.Shader {
	switch n := node.(type) {
	case tables.PaintSolid:
		c := p.color(n.PaletteIndex, n.Alpha)
		return func(_, _ float64) shading.Color { return c }
	case tables.PaintVarSolid:
		return shaderOf(tables.PaintSolid{PaletteIndex: n.PaletteIndex, Alpha: n.Alpha}, p)
	case tables.PaintLinearGradient:
		return linear(p.gradient(n.ColorLine), n.X0, n.Y0, n.X1, n.Y1, n.X2, n.Y2)
	case tables.PaintVarLinearGradient:
		return linear(p.gradient(fixedLine(n.ColorLine)), n.X0, n.Y0, n.X1, n.Y1, n.X2, n.Y2)
	case tables.PaintRadialGradient:
		return radial(p.gradient(n.ColorLine), n.X0, n.Y0, n.X1, n.Y1, n.Radius0, n.Radius1)
	case tables.PaintVarRadialGradient:
		return radial(p.gradient(fixedLine(n.ColorLine)), n.X0, n.Y0, n.X1, n.Y1, n.Radius0, n.Radius1)
	case tables.PaintSweepGradient:
		return sweep(p.gradient(n.ColorLine), n.CenterX, n.CenterY, n.StartAngle, n.EndAngle)
	case tables.PaintVarSweepGradient:
		return sweep(p.gradient(fixedLine(n.ColorLine)), n.CenterX, n.CenterY, n.StartAngle, n.EndAngle)
	}
	return nil
}

func fixedLine(line tables.VarColorLine) tables.ColorLine {
	fixed := tables.ColorLine{Extend: line.Extend}
	for _, s := range line.ColorStops {
		fixed.ColorStops = append(fixed.ColorStops, tables.ColorStop{StopOffset: s.StopOffset, PaletteIndex: s.PaletteIndex, Alpha: s.Alpha})
	}
	return fixed
}

func (p palette) gradient(line tables.ColorLine) shading.Gradient {
	g := shading.Gradient{Extend: line.Extend}
	for _, s := range line.ColorStops {
		g.Stops = append(g.Stops, shading.Stop{Offset: fraction(s.StopOffset), Color: p.color(s.PaletteIndex, s.Alpha)})
	}
	slices.SortStableFunc(g.Stops, func(a, b shading.Stop) int { return cmp.Compare(a.Offset, b.Offset) })
	return g
}

func linear(g shading.Gradient, x0, y0, x1, y1, x2, y2 int16) shading.Shader {
	return g.Linear(float64(x0), float64(y0), float64(x1), float64(y1), float64(x2)-float64(x0), float64(y2)-float64(y0))
}

func radial(g shading.Gradient, x0, y0, x1, y1 int16, radius0, radius1 uint16) shading.Shader {
	return g.Radial(float64(x0), float64(y0), float64(radius0), float64(x1), float64(y1), float64(radius1))
}

func sweep(g shading.Gradient, x, y int16, start, end tables.Fixed214) shading.Shader {
	// The angles are stored less half a turn, so that a full turn fits.
	return g.Sweep(float64(x), float64(y), fraction(start)+1, fraction(end)+1)
}
