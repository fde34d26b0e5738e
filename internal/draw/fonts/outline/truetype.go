package outline

import (
	"io"

	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// The bounds of a composite glyph, which could contain itself.
const (
	maxParts  = 256
	maxPoints = 1 << 16
)

// trueType is a font with a glyf table.
type trueType struct {
	glyf *io.SectionReader
	loca offsets
	// variations is nil unless the font is used away from its default place.
	variations *gvar

	buffer []byte
	points []point
	parts  int
}

type point struct {
	ot.SegmentPoint
	onCurve, endsContour bool
}

// offsets locates each glyph's data in a table.
type offsets struct {
	table *io.SectionReader
	start int64
	long  bool
}

func (o offsets) locate(buffer []byte, glyph int) (start, size int64, err error) {
	// Short offsets count in pairs of bytes.
	width, unit := int64(2), int64(2)
	if o.long {
		width, unit = 4, 1
	}
	bounds, err := read(buffer, o.table, o.start+int64(glyph)*width, 2*width)
	if err != nil {
		return 0, 0, err
	}
	start = unit * unsigned(bounds[:width])
	return start, unit*unsigned(bounds[width:]) - start, nil
}

func openTrueType(table Tables, coords []float32) (*trueType, error) {
	const locaFormatOffset = 50
	format, err := read(nil, table("head"), locaFormatOffset, 2)
	if err != nil {
		return nil, err
	}
	t := &trueType{glyf: table("glyf"), loca: offsets{table: table("loca"), long: unsigned(format) != 0}}
	t.variations, err = openGvar(table("gvar"), coords)
	return t, err
}

func (t *trueType) Append(path []ot.Segment, glyph int) ([]ot.Segment, error) {
	t.points = t.points[:0]
	t.parts = 0
	origin, err := t.addGlyph(glyph)
	if err != nil {
		return path, err
	}
	start := 0
	for i := range t.points {
		t.points[i].X -= origin
		if t.points[i].endsContour {
			path = appendContour(path, t.points[start:i+1])
			start = i + 1
		}
	}
	return path, nil
}

// addGlyph appends a glyph's points, and returns how far the variations move its origin.
func (t *trueType) addGlyph(id int) (origin float32, err error) {
	t.parts++
	if t.parts > maxParts || len(t.points) > maxPoints {
		return 0, errTooComplex
	}
	start, size, err := t.loca.locate(t.buffer, id)
	if err != nil || size == 0 {
		return 0, err
	}
	t.buffer, err = read(t.buffer, t.glyf, start, size)
	if err != nil {
		return 0, err
	}
	glyph, _, err := tables.ParseGlyph(t.buffer)
	if err != nil {
		return 0, err
	}
	if composite, ok := glyph.Data.(tables.CompositeGlyph); ok {
		return t.addComposite(id, composite.Glyphs)
	}
	simple, _ := glyph.Data.(tables.SimpleGlyph)
	first := len(t.points)
	for _, p := range simple.Points {
		t.points = append(t.points, point{SegmentPoint: ot.SegmentPoint{X: float32(p.X), Y: float32(p.Y)}, onCurve: p.Flag&1 != 0})
	}
	for _, end := range simple.EndPtsOfContours {
		t.points[first+int(end)].endsContour = true
	}
	return t.variations.apply(id, t.points[first:])
}

func (t *trueType) addComposite(id int, parts []tables.CompositeGlyphPart) (origin float32, err error) {
	// Variations treat the place of each part as a contour of one point.
	places := make([]point, len(parts))
	for i := range parts {
		x, y := parts[i].ArgsAsTranslation()
		places[i] = point{SegmentPoint: ot.SegmentPoint{X: float32(x), Y: float32(y)}, endsContour: true}
	}
	origin, err = t.variations.apply(id, places)
	if err != nil {
		return 0, err
	}
	first := len(t.points)
	for i := range parts {
		part, start := &parts[i], len(t.points)
		partOrigin, err := t.addGlyph(int(part.GlyphIndex))
		if err != nil {
			return 0, err
		}
		if part.HasUseMyMetrics() {
			origin = partOrigin
		}
		added := t.points[start:]
		for j := range added {
			added[j].SegmentPoint = scaled(added[j].SegmentPoint, part.Scale)
		}
		place := places[i].SegmentPoint
		switch {
		case part.IsAnchored():
			ours, theirs := part.ArgsAsIndices()
			place = ot.SegmentPoint{X: t.points[first+ours].X - added[theirs].X, Y: t.points[first+ours].Y - added[theirs].Y}
		case part.IsScaledOffsets():
			place = scaled(place, part.Scale)
		}
		for j := range added {
			added[j].Move(place.X, place.Y)
		}
	}
	return origin, nil
}

func scaled(p ot.SegmentPoint, m [4]float32) ot.SegmentPoint {
	return ot.SegmentPoint{X: p.X*m[0] + p.Y*m[2], Y: p.X*m[1] + p.Y*m[3]}
}

// appendContour turns points into segments. Between two points that are off the
// curve, it passes through the middle, in whole font units.
func appendContour(path []ot.Segment, points []point) []ot.Segment {
	if len(points) < 2 {
		return path
	}
	// reach returns where the curve is next known to be after points[i].
	reach := func(i int) ot.SegmentPoint {
		p, next := points[i], points[(i+1)%len(points)]
		if next.onCurve {
			return next.SegmentPoint
		}
		if p.onCurve {
			return p.SegmentPoint
		}
		return ot.SegmentPoint{X: float32(int((p.X + next.X) / 2)), Y: float32(int((p.Y + next.Y) / 2))}
	}
	path = append(path, ot.Segment{Op: ot.SegmentOpMoveTo, Args: [3]ot.SegmentPoint{reach(len(points) - 1)}})
	for i, p := range points {
		switch {
		case !p.onCurve:
			path = append(path, ot.Segment{Op: ot.SegmentOpQuadTo, Args: [3]ot.SegmentPoint{p.SegmentPoint, reach(i)}})
		case points[(i+1)%len(points)].onCurve:
			path = append(path, ot.Segment{Op: ot.SegmentOpLineTo, Args: [3]ot.SegmentPoint{reach(i)}})
		}
	}
	return path
}
