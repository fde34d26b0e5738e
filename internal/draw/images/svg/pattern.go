package svg

import (
	"image"
	"math"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
)

// maxTileSide bounds the pixels of a pattern's tile, which may be far larger than the picture.
const maxTileSide = 2048

// pattern draws one tile, and repeats it. It returns nil for a pattern that paints nothing.
func (p *painter) pattern(n *node, shape *path, m matrix) shading.Shader {
	n = p.inheritTemplates(n)
	bounds := p.shapeBox(shape)
	tile := n.frame(p.viewport, box{})
	if n.attrs["patternUnits"] != userUnits {
		tile = n.frame(point{1, 1}, box{}).through(bounds.fromUnit())
	}
	if !(tile.size.x > 0 && tile.size.y > 0) || len(n.children) == 0 {
		return nil
	}
	content := n.fitViewBox(tile.size)
	if _, hasViewBox := n.viewBox(); !hasViewBox && n.attrs["patternContentUnits"] == boxUnits {
		content = box{size: bounds.size}.fromUnit()
	}
	m = m.Mult(parseTransform(n.attrs["patternTransform"])).Translate(tile.origin.x, tile.origin.y)
	side := func(pixels float64) float64 { return math.Round(clamp(pixels, 1, maxTileSide)) }
	width, height := side(tile.size.x*stretch(m).x), side(tile.size.y*stretch(m).y)
	toTile := rasterx.Identity.Scale(width/tile.size.x, height/tile.size.y)

	pixels, canvas := p.newLayer(image.Rect(0, 0, int(width), int(height))), p.canvas
	p.canvas = pixels.Rect
	p.drawChildren(pixels, n, toTile.Mult(content), p.styleAt(n.children[0].parent))
	p.canvas = canvas
	fromPixels := toTile.Mult(m.Invert())
	return func(x, y float64) shading.Color {
		x, y = fromPixels.Transform(x, y)
		return sample(pixels, point{x - width*math.Floor(x/width), y - height*math.Floor(y/height)})
	}
}
