package svg

import (
	"fmt"
	"image"
	"sort"
	"strings"
	"testing"
)

// repeated draws the element with the id "a" count times, in a few lines.
func repeated(definitions string, count int) []byte {
	var uses strings.Builder
	definitions += `<use id="0" href="#a"/>`
	for bit := 0; count>>bit > 0; bit++ {
		definitions += fmt.Sprintf(`<g id="%d"><use href="#%d"/><use href="#%[2]d"/></g>`, bit+1, bit)
		if count>>bit&1 == 1 {
			fmt.Fprintf(&uses, `<use href="#%d"/>`, bit)
		}
	}
	return wrap("<defs>" + definitions + "</defs>" + uses.String())
}

const fullSquare = `<rect width="16" height="16" `

func costlyFilter(primitive string) string {
	return `<filter id="f">` + primitive + `</filter><rect id="a" width="8" height="8" fill="teal" filter="url(#f)"/>`
}

// costly has each kind of work that a document can multiply.
var costly = map[string]string{
	"nothing":    `<g id="a"/>`,
	"flat":       fullSquare + `id="a" fill-opacity=".5"/>`,
	"gradient":   `<radialGradient id="g" spreadMethod="reflect" r=".1">` + strings.Repeat(stops, 9) + `</radialGradient>` + fullSquare + `id="a" fill="url(#g)"/>`,
	"properties": `<g id="a" fill="rgb(1,2,3)" stroke="rgb(1,2,3)" color="rgb(1,2,3)" text-anchor="end" transform="` + strings.Repeat("rotate(1)", 50) + `"/>`,
	"crossings":  `<path id="a" d="M0 0` + strings.Repeat("l16 16-15.9-16M16 0l-15 16 14-16", 5) + `"/>`,
	"segments":   `<path id="a" d="M0 0` + strings.Repeat("z", 500) + `"/>`,
	"arcs":       `<path id="a" d="M0-99` + strings.Repeat("a9 9 0 111 0", 20) + `"/>`,
	"joins":      `<path id="a" fill="none" stroke="red" stroke-width="3" stroke-linejoin="round" d="M2 2` + strings.Repeat("c9 0 9 9 0 1", 3) + `"/>`,
	"dashes":     `<path id="a" stroke="red" stroke-linecap="round" stroke-dasharray=".4" d="M0 0l16 16"/>`,
	"far dashes": `<path id="a" stroke="red" stroke-dasharray=".1" d="M0-9h64"/>`,
	"pattern":    `<pattern id="p" width=".2" height=".2"><circle r="2"/></pattern>` + fullSquare + `id="a" fill="url(#p)"/>`,
	"blend mode": fullSquare + `id="a" style="mix-blend-mode:soft-light"/>`,
	"blur":       costlyFilter(`<feGaussianBlur stdDeviation="9"/>`),
	"shadow":     costlyFilter(`<feDropShadow/>`),
	"offset":     costlyFilter(`<feOffset dx=".1"/>`),
	"dilation":   costlyFilter(`<feMorphology radius="2"/>`),
	"matrix":     costlyFilter(`<feColorMatrix/>`),
	"gamma":      costlyFilter(`<feComponentTransfer><feFuncR type="gamma" exponent="2.7"/><feFuncG type="gamma" exponent="2.7"/></feComponentTransfer>`),
	"merge":      costlyFilter(`<feMerge><feMergeNode/><feMergeNode/><feMergeNode/></feMerge>`),
	"measuring":  `<mask id="m"/>` + strings.Repeat(`<g id="a" mask="url(#m)">`, 9) + `<circle r=".1"/>` + strings.Repeat("</g>", 9),
	"opacity":    fullSquare + `id="a" opacity=".5"/>`,
	"clip":       `<clipPath id="c"><circle r="9"/></clipPath><circle id="a" r="1" clip-path="url(#c)"/>`,
	"mask":       `<mask id="m">` + fullSquare + `fill="#888"/></mask>` + fullSquare + `id="a" mask="url(#m)"/>`,
}

var asIcon = Options{Size: image.Pt(48, 48)}

// isAffordable reports whether a document can be drawn in 2.5 ms by its prices.
func isAffordable(data []byte) bool {
	p := &painter{Options: asIcon, work: 500_000}
	_, err := p.drawDocument(data)
	return err == nil
}

func TestRepeatedWorkIsPaidForEachTime(t *testing.T) {
	for name, definitions := range costly {
		if once, often := isAffordable(repeated(definitions, 1)), isAffordable(repeated(definitions, 2000)); !once || often {
			t.Errorf("%s is affordable once: %v, and 2000 times: %v", name, once, often)
		}
	}
}

// BenchmarkPrices draws each kind of work as often as is affordable. None should
// take more than a few milliseconds.
func BenchmarkPrices(b *testing.B) {
	for name, definitions := range costly {
		data := repeated(definitions, sort.Search(2000, func(count int) bool { return !isAffordable(repeated(definitions, count+1)) }))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Draw(data, asIcon); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
