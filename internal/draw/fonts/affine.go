package fonts

import (
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"
)

// affine maps (x, y) to (xx·x + xy·y + dx, yx·x + yy·y + dy).
type affine struct{ xx, yx, xy, yy, dx, dy float64 }

func (m affine) apply(x, y float64) (float64, float64) {
	return m.xx*x + m.xy*y + m.dx, m.yx*x + m.yy*y + m.dy
}

// after returns the map that applies n and then m.
func (m affine) after(n affine) affine {
	dx, dy := m.apply(n.dx, n.dy)
	return affine{m.xx*n.xx + m.xy*n.yx, m.yx*n.xx + m.yy*n.yx, m.xx*n.xy + m.xy*n.yy, m.yx*n.xy + m.yy*n.yy, dx, dy}
}

func (m affine) inverse() affine {
	det := m.xx*m.yy - m.xy*m.yx
	if det == 0 {
		return affine{}
	}
	return affine{xx: m.yy / det, yx: -m.yx / det, xy: -m.xy / det, yy: m.xx / det}.after(affine{1, 0, 0, 1, -m.dx, -m.dy})
}

func (m affine) around(x, y int16) affine { return moving(x, y).after(m).after(moving(x, y).inverse()) }

// fixedOne is 1 in the table's 2.14 numbers. As an angle it is half a turn.
const fixedOne = 1 << 14

func fraction(v tables.Fixed214) float64 { return float64(v) / fixedOne }

func moving(x, y int16) affine { return affine{1, 0, 0, 1, float64(x), float64(y)} }

func scaling(x, y tables.Fixed214) affine { return affine{xx: fraction(x), yy: fraction(y)} }

func turning(angle tables.Fixed214) affine {
	sin, cos := math.Sincos(math.Pi * fraction(angle))
	return affine{xx: cos, yx: sin, xy: -sin, yy: cos}
}

func skewing(x, y tables.Fixed214) affine {
	return affine{xx: 1, yx: math.Tan(math.Pi * fraction(y)), xy: -math.Tan(math.Pi * fraction(x)), yy: 1}
}

func matrix(xx, yx, xy, yy, dx, dy float32) affine {
	return affine{float64(xx), float64(yx), float64(xy), float64(yy), float64(dx), float64(dy)}
}

// transformOf returns the child and the map of a paint that only moves its child.
func transformOf(node tables.PaintTable) (tables.PaintTable, affine, bool) {
	switch n := node.(type) {
	case tables.PaintTransform:
		t := n.Transform
		return n.Paint, matrix(t.Xx, t.Yx, t.Xy, t.Yy, t.Dx, t.Dy), true
	case tables.PaintVarTransform:
		t := n.Transform
		return n.Paint, matrix(t.Xx, t.Yx, t.Xy, t.Yy, t.Dx, t.Dy), true
	case tables.PaintTranslate:
		return n.Paint, moving(n.Dx, n.Dy), true
	case tables.PaintVarTranslate:
		return n.Paint, moving(n.Dx, n.Dy), true
	case tables.PaintScale:
		return n.Paint, scaling(n.ScaleX, n.ScaleY), true
	case tables.PaintVarScale:
		return n.Paint, scaling(n.ScaleX, n.ScaleY), true
	case tables.PaintScaleAroundCenter:
		return n.Paint, scaling(n.ScaleX, n.ScaleY).around(n.CenterX, n.CenterY), true
	case tables.PaintVarScaleAroundCenter:
		return n.Paint, scaling(n.ScaleX, n.ScaleY).around(n.CenterX, n.CenterY), true
	case tables.PaintScaleUniform:
		return n.Paint, scaling(n.Scale, n.Scale), true
	case tables.PaintVarScaleUniform:
		return n.Paint, scaling(n.Scale, n.Scale), true
	case tables.PaintScaleUniformAroundCenter:
		return n.Paint, scaling(n.Scale, n.Scale).around(n.CenterX, n.CenterY), true
	case tables.PaintVarScaleUniformAroundCenter:
		return n.Paint, scaling(n.Scale, n.Scale).around(n.CenterX, n.CenterY), true
	case tables.PaintRotate:
		return n.Paint, turning(n.Angle), true
	case tables.PaintVarRotate:
		return n.Paint, turning(n.Angle), true
	case tables.PaintRotateAroundCenter:
		return n.Paint, turning(n.Angle).around(n.CenterX, n.CenterY), true
	case tables.PaintVarRotateAroundCenter:
		return n.Paint, turning(n.Angle).around(n.CenterX, n.CenterY), true
	case tables.PaintSkew:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle), true
	case tables.PaintVarSkew:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle), true
	case tables.PaintSkewAroundCenter:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle).around(n.CenterX, n.CenterY), true
	case tables.PaintVarSkewAroundCenter:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle).around(n.CenterX, n.CenterY), true
	}
	return nil, affine{}, false
}
