package render

import "github.com/toastd/toastd/internal/draw/theme"

// FontReport says how well the fonts serve.
type FontReport struct {
	// Family is the text font.
	Family string
	// Embedded is true if no font of the system's could be the text font.
	Embedded bool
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

// Fonts reports on the fonts that m would be drawn with.
func (r *Renderer) Fonts(m theme.Metrics) FontReport {
	r.fonts.Select(m.Font)
	var report FontReport
	choice := r.fonts.Choice()
	report.Family, report.Embedded = choice.Family, choice.Embedded
	for _, sample := range scriptSamples {
		if !r.fonts.Covers(sample.letter, false) {
			report.Missing = append(report.Missing, sample.name)
		}
	}
	if !r.fonts.Covers('😀', true) {
		report.Missing = append(report.Missing, "emoji")
	}
	return report
}
