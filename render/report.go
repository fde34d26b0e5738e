package render

import (
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/textlayout"
)

// FontReport says how well the fonts serve.
type FontReport struct {
	// Family is the text font.
	Family string
	// Size is that of the text, in logical pixels.
	Size float64
	// Embedded is true if no font of the system's could be the text font.
	Embedded bool
	// Substitute is true if none of the families that were asked for is installed.
	Substitute bool
	// Faulty has a sentence for each font that failed to draw.
	Faulty []string
	// Missing names the widely used scripts that no font has, and "emoji" if
	// none has them in colour.
	Missing []string
}

var scriptSamples = []struct {
	name   string
	letter rune
}{
	{"Chinese", '汉'}, {"Japanese", 'あ'}, {"Korean", '한'}, {"Arabic", 'ع'}, {"Hebrew", 'א'},
	{"Devanagari", 'क'}, {"Bengali", 'ক'}, {"Tamil", 'க'}, {"Thai", 'ก'},
}

// TextFont draws a sample in the text font, plain and bold, and reports on that font alone.
func (r *Renderer) TextFont(m theme.Metrics) FontReport {
	r.fonts.Select(m.Font)
	const sample = "The quick brown fox jumps over the lazy dog: 0123456789%"
	r.drawSample(sample, 0)
	r.drawSample(sample, richtext.Bold)
	choice := r.fonts.Choice()
	return FontReport{
		Family: choice.Family, Size: r.fontSize(m),
		Embedded: choice.Embedded, Substitute: choice.Substitute, Faulty: r.fonts.Problems(),
	}
}

// Fonts also draws a letter of each widely used script, and reports on all the fonts that it took.
func (r *Renderer) Fonts(m theme.Metrics) FontReport {
	report := r.TextFont(m)
	for _, sample := range scriptSamples {
		r.drawSample(string(sample.letter), 0)
		if r.fonts.Fallback(sample.letter, fonts.Style{}, fonts.NoRegion, false) == nil {
			report.Missing = append(report.Missing, sample.name)
		}
	}
	r.drawSample("😀", 0)
	if face := r.fonts.Fallback('😀', fonts.Style{}, fonts.NoRegion, true); face == nil || !face.Color() {
		report.Missing = append(report.Missing, "emoji")
	}
	report.Faulty = r.fonts.Problems()
	return report
}

// drawSample renders each glyph of a text, so that the library finds any font that cannot.
func (r *Renderer) drawSample(text string, emphasis richtext.Emphasis) {
	const size, width = 15, 1000
	var block textlayout.Block
	block.Set(r.fonts, text, nil, textlayout.Options{Size: size, Width: width, MaxLines: 1, Emphasis: emphasis})
	block.Place(width)
}

// ReloadFonts makes the next toast choose its fonts afresh, from those that are installed by then.
func (r *Renderer) ReloadFonts() {
	r.ReleaseFallbacks()
	r.fonts.Close()
}
