package fonts

import (
	"slices"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/core/fontname"
	"github.com/toastd/toastd/internal/draw/fonts/gridfit"
	"github.com/toastd/toastd/internal/draw/fonts/outline"
)

var (
	// unusedTables are big, and play no part in horizontal text.
	unusedTables = []string{"post", "vmtx", "vhea", "VORG", "VVAR", "CBDT", "CBLC", "EBDT", "EBLC", "SVG ", "MATH", "sbix", "name", "STAT"}
	// outlineTables are read from disk a glyph at a time, unless the shaper needs them.
	outlineTables = []string{"glyf", "loca", "gvar", "CFF ", "CFF2"}
)

// smallFont is the size up to which a font file costs little to load whole.
const smallFont = 256 << 10

// faceKey says which font is open, and how it is drawn.
type faceKey struct {
	location
	// aspect is the nearest to the wanted one that the font has.
	aspect
	// thicken and slant imitate a style that the family lacks.
	thicken, slant bool
}

func faceKeyOf(e *entry, want aspect) faceKey {
	const semibold = 600
	if e.color {
		want = aspect{weight: fontname.Regular, width: fontname.NormalWidth}
	}
	return faceKey{
		location: e.location,
		aspect:   aspect{e.weight.nearest(want.weight), e.width.nearest(want.width), e.italic || e.leans && want.italic},
		thicken:  want.weight >= semibold && e.weight.most < semibold,
		slant:    want.italic && !e.italic && !e.leans,
	}
}

// variations returns the settings of a variable font's axes. A font ignores those that it lacks.
func (a aspect) variations() []font.Variation {
	const italicAngle = -12
	settings := []font.Variation{{Tag: weightAxis, Value: float32(a.weight)}, {Tag: widthAxis, Value: float32(a.width)}}
	if a.italic {
		settings = append(settings, font.Variation{Tag: italicAxis, Value: 1}, font.Variation{Tag: slantAxis, Value: italicAngle})
	}
	return settings
}

// Face is an open font in one style.
type Face struct {
	library *Library
	faceKey
	file fontFile
	font *font.Face
	// A font has either outlines or a strike.
	outlines outline.Reader
	strike   strike
	shaper   *harfbuzz.Font
	buffer   *harfbuzz.Buffer

	color bool
	// inHeap is whether the shaper holds a copy of all the outlines.
	inHeap bool
	// xHeight and capHeight are in font units, and zero without Latin letters.
	xHeight, capHeight float32
	// lines are those of the other scripts that the font has drawn, also in font units.
	lines map[language.Script]gridfit.Lines

	// These remember the answers of Has. The array is quicker for most text.
	drawableASCII [128]bool
	drawable      map[rune]bool
	glyphs        map[glyphKey]*Glyph
	glyphBytes    int
}

func openFace(l *Library, key faceKey, color bool) (*Face, error) {
	file, err := l.openInTime(key.path)
	if err != nil {
		return nil, err
	}
	if err := l.tryOnce(file, key.offset); err != nil {
		file.close()
		return nil, err
	}
	return loadFace(l, key, file, color)
}

// loadFace closes the file if it fails.
func loadFace(l *Library, key faceKey, file fontFile, color bool) (*Face, error) {
	f := &Face{library: l, faceKey: key, file: file, color: color, lines: map[language.Script]gridfit.Lines{}}
	f.forgetGlyphs()
	if err := guarded(f.load); err != nil {
		file.close()
		return nil, err
	}
	return f, nil
}

func (f *Face) load() error {
	dir, err := f.file.directory(f.offset)
	if err != nil {
		return err
	}
	// Without GPOS the shaper places accents by the outlines' extents, and without
	// HVAR it finds the widths of a variable font's glyphs among their points.
	// It cannot read the outlines of CFF2.
	f.inHeap = !dir.has("GPOS", "CFF2") && f.file.Size() <= smallFont || dir.has("gvar") && !dir.has("HVAR")
	hidden := unusedTables
	if !f.inHeap {
		hidden = slices.Concat(hidden, outlineTables)
	}
	loader, err := ot.NewLoader(dir.withOneCmap().withoutIdleLookups("GSUB").withoutIdleLookups("GPOS").without(hidden...))
	if err != nil {
		return err
	}
	tables, err := font.NewFont(loader)
	if err != nil {
		return err
	}
	// NewFace would set aside room for the extents of every glyph: 1.3 MB in a CJK font.
	f.font = font.NewFace(&font.Font{})
	f.font.Font = tables
	if dir.has("fvar") {
		f.font.SetVariations(f.variations())
	}
	if err := f.openGlyphs(dir); err != nil {
		return err
	}
	if !dir.has("HVAR", "gvar") {
		// The widths of this font do not vary. go-text would vary them all to zero.
		f.font.SetCoords(nil)
	}
	f.shaper = newShaper(f.font)
	f.buffer = harfbuzz.NewBuffer()
	if f.color {
		return nil
	}
	f.xHeight, err = f.heightOf('x')
	if err != nil {
		return err
	}
	f.capHeight, err = f.heightOf('H')
	return err
}

func (f *Face) openGlyphs(dir directory) (err error) {
	if dir.has("CBDT", "sbix") {
		f.strike, err = readStrike(dir)
	} else {
		f.outlines, err = outline.Open(dir.table, f.coords())
	}
	return err
}

// coords returns a variable font's place on each of its axes.
func (f *Face) coords() []float32 {
	var coords []float32
	for _, coord := range f.font.Coords() {
		coords = append(coords, float32(fraction(coord)))
	}
	return coords
}

func (f *Face) heightOf(letter rune) (float32, error) {
	id, ok := f.font.NominalGlyph(letter)
	if !ok {
		return 0, nil
	}
	path, err := f.outline(id)
	return bounds(path).max.Y, err
}

// SpaceWidth is the advance of a space at a size, or 0 if the font has none.
func (f *Face) SpaceWidth(size float32) (width float32) {
	f.try(func() error {
		if id, ok := f.font.NominalGlyph(' '); ok {
			width = f.font.HorizontalAdvance(id) * size / float32(f.font.Upem())
		}
		return nil
	})
	return width
}

// Color reports whether the font's glyphs have colours of their own.
func (f *Face) Color() bool { return f.color }

// try runs code that reads the font, and gives the font up if it fails.
func (f *Face) try(read func() error) {
	if err := guarded(read); err != nil {
		f.library.reject(f.location, err)
	}
}

// Run is a stretch of text with one font, script and direction.
type Run struct {
	// Text is the context, of which the run is Text[Start:End].
	Text       []rune
	Start, End int
	Script     language.Script
	Language   language.Language
	RTL        bool
	// Size is pixels to the em.
	Size float32
	// TabularDigits gives all digits one width.
	TabularDigits bool
}

// Shaped is a glyph and its place, in pixels with y growing downwards.
type Shaped struct {
	ID font.GID
	// Cluster is the index of the first character that the glyph is drawn for.
	Cluster       int32
	X, Y, Advance float32
}

var tabularDigits = []harfbuzz.Feature{{Tag: ot.NewTag('t', 'n', 'u', 'm'), Value: 1, End: harfbuzz.FeatureGlobalEnd}}

// Shape appends the run's glyphs to dst, from left to right.
func (f *Face) Shape(dst []Shaped, run Run) []Shaped {
	f.library.work.spend(runeWork * (run.End - run.Start))
	f.try(func() error {
		b := f.buffer
		b.Clear()
		b.AddRunes(run.Text, run.Start, run.End-run.Start)
		b.Props = harfbuzz.SegmentProperties{Script: run.Script, Language: run.Language, Direction: harfbuzz.LeftToRight}
		if run.RTL {
			b.Props.Direction = harfbuzz.RightToLeft
		}
		var features []harfbuzz.Feature
		if run.TabularDigits {
			features = tabularDigits
		}
		b.Shape(f.shaper, features)

		scale := run.Size / float32(f.font.Upem())
		for i := range b.Info {
			at := &b.Pos[i]
			advance := float32(at.XAdvance) * scale
			if f.thicken && advance > 0 {
				advance += run.Size * thickening
			}
			dst = append(dst, Shaped{b.Info[i].Glyph, int32(b.Info[i].Cluster), float32(at.XOffset) * scale, -float32(at.YOffset) * scale, advance})
		}
		return nil
	})
	return dst
}
