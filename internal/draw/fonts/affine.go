package fonts

import (
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/srwiley/rasterx"
)

type affine = rasterx.Matrix2D

func around(m affine, x, y int16) affine {
	return moving(x, y).Mult(m).Translate(-float64(x), -float64(y))
}

// fixedOne is 1 in the table's 2.14 numbers. As an angle it is half a turn.
const fixedOne = 1 << 14

func fraction(v tables.Fixed214) float64 { return float64(v) / fixedOne }

func moving(x, y int16) affine { return rasterx.Identity.Translate(float64(x), float64(y)) }

func scaling(x, y tables.Fixed214) affine { return affine{A: fraction(x), D: fraction(y)} }

func turning(angle tables.Fixed214) affine { return rasterx.Identity.Rotate(math.Pi * fraction(angle)) }

func skewing(x, y tables.Fixed214) affine {
	return affine{A: 1, B: math.Tan(math.Pi * fraction(y)), C: -math.Tan(math.Pi * fraction(x)), D: 1}
}

func matrix(t tables.Affine2x3) affine {
	return affine{A: float64(t.Xx), B: float64(t.Yx), C: float64(t.Xy), D: float64(t.Yy), E: float64(t.Dx), F: float64(t.Dy)}
}

// transformOf returns the child and the map of a paint that only moves its child.
func transformOf(node tables.PaintTable) (tables.PaintTable, affine, bool) {
	switch n := node.(type) {
	case tables.PaintTransform:
		return n.Paint, matrix(n.Transform), true
	case tables.PaintVarTransform:
		t := n.Transform
		return n.Paint, matrix(tables.Affine2x3{Xx: t.Xx, Yx: t.Yx, Xy: t.Xy, Yy: t.Yy, Dx: t.Dx, Dy: t.Dy}), true
	case tables.PaintTranslate:
		return n.Paint, moving(n.Dx, n.Dy), true
	case tables.PaintVarTranslate:
		return n.Paint, moving(n.Dx, n.Dy), true
	case tables.PaintScale:
		return n.Paint, scaling(n.ScaleX, n.ScaleY), true
	case tables.PaintVarScale:
		return n.Paint, scaling(n.ScaleX, n.ScaleY), true
	case tables.PaintScaleAroundCenter:
		return n.Paint, around(scaling(n.ScaleX, n.ScaleY), n.CenterX, n.CenterY), true
	case tables.PaintVarScaleAroundCenter:
		return n.Paint, around(scaling(n.ScaleX, n.ScaleY), n.CenterX, n.CenterY), true
	case tables.PaintScaleUniform:
		return n.Paint, scaling(n.Scale, n.Scale), true
	case tables.PaintVarScaleUniform:
		return n.Paint, scaling(n.Scale, n.Scale), true
	case tables.PaintScaleUniformAroundCenter:
		return n.Paint, around(scaling(n.Scale, n.Scale), n.CenterX, n.CenterY), true
	case tables.PaintVarScaleUniformAroundCenter:
		return n.Paint, around(scaling(n.Scale, n.Scale), n.CenterX, n.CenterY), true
	case tables.PaintRotate:
		return n.Paint, turning(n.Angle), true
	case tables.PaintVarRotate:
		return n.Paint, turning(n.Angle), true
	case tables.PaintRotateAroundCenter:
		return n.Paint, around(turning(n.Angle), n.CenterX, n.CenterY), true
	case tables.PaintVarRotateAroundCenter:
		return n.Paint, around(turning(n.Angle), n.CenterX, n.CenterY), true
	case tables.PaintSkew:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle), true
	case tables.PaintVarSkew:
		return n.Paint, skewing(n.XSkewAngle, n.YSkewAngle), true
	case tables.PaintSkewAroundCenter:
		return n.Paint, around(skewing(n.XSkewAngle, n.YSkewAngle), n.CenterX, n.CenterY), true
	case tables.PaintVarSkewAroundCenter:
		return n.Paint, around(skewing(n.XSkewAngle, n.YSkewAngle), n.CenterX, n.CenterY), true
	}
	return nil, affine{}, false
}
