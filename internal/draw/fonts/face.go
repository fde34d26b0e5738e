package fonts

import (
	"slices"

	"github.com/go-text/typesetting/font"
	ot "github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"
	"golang.org/x/image/font/sfnt"

	"github.com/toastd/toastd/internal/draw/fonts/fontname"
)

var (
	// unusedTables are big, and play no part in horizontal text.
	unusedTables = []string{"post", "vmtx", "vhea", "VORG", "VVAR", "CBDT", "CBLC", "EBDT", "EBLC", "SVG ", "MATH"}
	// outlineTables are left on disk wherever they can be read a glyph at a time.
	outlineTables = []string{"glyf", "loca", "gvar", "CFF "}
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
	// outlines is nil if font holds them, or if there are none.
	outlines *sfnt.Font
	strike   *strike
	shaper   *harfbuzz.Font
	buffer   *harfbuzz.Buffer

	color bool
	// xHeight and capHeight are in font units, and zero without Latin letters.
	xHeight, capHeight float32

	// drawable remembers the answers of Has.
	drawable   map[rune]bool
	glyphs     map[glyphKey]*Glyph
	glyphBytes int
}

func openFace(l *Library, key faceKey, color bool) (*Face, error) {
	file, err := openFile(key.path)
	if err != nil {
		return nil, err
	}
	f := &Face{library: l, faceKey: key, file: file, color: color}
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
	varies := dir.has("fvar")
	// Without GPOS, the shaper places accents by the outlines' extents.
	shapesByOutline := !dir.has("GPOS") && f.file.Size() <= smallFont
	hidden := unusedTables
	if dir.has("CBDT") {
		if f.strike, err = readStrike(dir); err != nil {
			return err
		}
	} else if !varies && !shapesByOutline {
		// What sfnt cannot parse, such as CFF2, go-text loads whole.
		if f.outlines, _ = sfnt.ParseReaderAt(dir.without("GPOS", "kern")); f.outlines != nil {
			hidden = slices.Concat(hidden, outlineTables)
		}
	}
	if f.font, err = font.ParseTTF(dir.without(hidden...)); err != nil {
		return err
	}
	if varies {
		f.font.SetVariations(f.variations())
	}
	f.shaper, f.buffer = harfbuzz.NewFont(f.font), harfbuzz.NewBuffer()
	if f.color {
		return nil
	}
	if f.xHeight, err = f.heightOf('x'); err != nil {
		return err
	}
	f.capHeight, err = f.heightOf('H')
	return err
}

// loadWhole gives up reading outlines from disk. The shaper keeps the tables that it has.
func (f *Face) loadWhole() error {
	dir, err := f.file.directory(f.offset)
	if err != nil {
		return err
	}
	whole, err := font.ParseTTF(dir.without(unusedTables...))
	if err == nil {
		f.font, f.outlines = whole, nil
	}
	return err
}

func (f *Face) heightOf(letter rune) (float32, error) {
	id, ok := f.font.NominalGlyph(letter)
	if _, isCJK := f.font.NominalGlyph('一'); !ok || isCJK {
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
