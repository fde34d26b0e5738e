package svg

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func wrap(body string) []byte {
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 16 16">` + body + `</svg>`)
}

const stops = `<stop stop-color="red"/><stop offset="60%" style="stop-color:#0f0;stop-opacity:.5"/><stop offset="1" stop-color="blue"/>`

var features = map[string]string{
	"compact arcs":  `<path d="M8 1a7 7 0 100 14A7 7 0 008 1zm0 3a4 2 30 110 8 1 1 0 010-8z"/>`,
	"numbers":       `<path d="M1.5.5h1E1v+.5e1l-3-2.5.5 9H2zl-1 5 3 9"/>`,
	"smooth curves": `<path d="M1 8C1 2 6 2 6 8s5 6 5 0S15 2 15 9Q12 15 9 12t-4 1T1 8"/>`,
	"winding":       `<path fill-rule="evenodd" d="M0 0h7v7H0zM2 2h3v3H2z"/><path d="M8 8h7v7H8zM10 10h3v3h-3z"/>`,
	"shapes": `<rect x="1" y="1" width="40%" height="5" rx="2" fill="teal"/><circle cx="12" cy="4" r="3" fill="rgb(100%, 50%, 0%)"/>
		<ellipse cx="4" cy="12" rx="3" ry="2" fill="#f0f8"/><polygon points="9,9 15,9 12,15" fill="rgba(0,0,255,.5)"/>`,
	"strokes": `<g fill="none" stroke="#000" stroke-width="2"><polyline points="2,6 4,2 7,6"/><path stroke-linecap="round" stroke-linejoin="round" d="M9 6l2-4 3 4"/>
		<rect x="2" y="9" width="4" height="4" stroke-linejoin="bevel"/><line x1="10" y1="10" x2="13" y2="13" stroke-linecap="square"/></g>`,
	"dashes":     `<path d="M1 4h14M1 10h14" stroke="red" stroke-width="3" stroke-dasharray="3 1" stroke-dashoffset="-1"/>`,
	"transforms": `<g transform="translate(8),scale(2 1) rotate(30 1 1)"><circle transform="skewX(10)" cx="2" cy="6" r="2" fill="none" stroke="blue"/></g>`,
	"linear": `<rect width="16" height="7" fill="url(#b)"/><rect y="8" width="16" height="8" fill="url('#a')"/><defs><linearGradient id="a">` + stops +
		`</linearGradient><linearGradient id="b" xlink:href="#a" gradientUnits="userSpaceOnUse" x2="5" spreadMethod="reflect" gradientTransform="rotate(20)"/></defs>`,
	"radial":  `<radialGradient id="a" fx=".3" fy=".3">` + stops + `</radialGradient><rect width="16" height="12" fill="url(#a)"/>`,
	"opacity": `<g opacity=".5"><rect width="10" height="10"/><rect x="6" y="6" width="10" height="10" fill="red" fill-opacity=".8"/></g>`,
	"clip":    `<clipPath id="c"><circle cx="8" cy="8" r="6" fill="none"/></clipPath><rect width="10" height="16" clip-path="url(#c)"/>`,
	"mask":    `<mask id="m"><rect width="16" height="16" fill="#fff"/><circle cx="8" cy="8" r="4" fill="#444"/></mask><rect width="16" height="12" mask="url(#m)"/>`,
	"use": `<defs><rect id="r" width="4" height="4"/></defs><symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol>
		<use xlink:href="#r" x="2" fill="red"/><use href="#s" x="6" y="6" width="8" height="10"/><svg y="10" width="4" height="4" viewBox="0 0 1 1"><rect width="1" height="1"/></svg>`,
	"style sheet": `<style>/* a } */ .a, #b { fill: currentColor; color: green } rect { fill: red }</style>
		<rect class="x a" width="5" height="5" fill="blue"/><rect id="b" x="6" width="5" height="5" style="fill:orange"/><rect y="6" width="5" height="5"/>`,
	"hidden": `<rect width="9" height="9" display="none"/><g visibility="hidden"><rect width="9" height="9"/><rect x="9" width="5" height="5" visibility="visible"/></g>`,
}

// compare draws a document here and with librsvg, which is given an equivalent one.
func compare(t *testing.T, desk *testdesk.Desk, document, equivalent []byte) {
	t.Helper()
	const side, tolerance, strayPixels = 48, 20, 12
	path := desk.WriteFile("reference.svg", string(equivalent))
	reference, err := png.Decode(strings.NewReader(desk.Run("rsvg-convert", "-w", fmt.Sprint(side), "-h", fmt.Sprint(side), path)))
	testdesk.Must(t, err)
	want := testdesk.Crop(reference, reference.Bounds())
	got, err := Draw(document, Options{Size: image.Pt(side, side)})
	testdesk.Must(t, err)
	wrong, inked := map[int]bool{}, false
	for i, value := range want.Pix {
		inked = inked || value > tolerance
		if max(value, got.Pixels.Pix[i])-min(value, got.Pixels.Pix[i]) > tolerance {
			wrong[i/4] = true
		}
	}
	if len(wrong) > strayPixels || !inked || got.LeftOut != nil {
		t.Errorf("%d pixels differ from librsvg's, which has ink: %v; left out: %q", len(wrong), inked, got.LeftOut)
	}
}

func TestFeaturesMatchLibrsvg(t *testing.T) {
	desk := testdesk.New(t)
	for _, group := range []map[string]string{features, styling, effects} {
		for name, body := range group {
			t.Run(name, func(t *testing.T) { compare(t, desk, wrap(body), wrap(body)) })
		}
	}
}

func TestSize(t *testing.T) {
	for document, want := range map[string]image.Point{
		`<svg width="24px" height="0.5in">`:                                         {24, 48},
		`<svg width="100%" height="100%" viewBox="0,0,30,20">`:                      {30, 20},
		`<svg width="60" viewBox="0 0 30 20">`:                                      {60, 40},
		`<!DOCTYPE svg [<!ENTITY ns "x">]><svg xmlns="&ns;" width="3" height="2">`:  {3, 2},
		`<svg width="1e9" height="5e8">`:                                            {4096, 2048},
		"\ufeff<?xml version='1.0' encoding='latin1'?><!DOCTYPE svg><!-- --><svg/>": {100, 100},
	} {
		if got, err := Size([]byte(document)); got != want || err != nil {
			t.Errorf("Size(%q) = %v, %v; want %v", document, got, err, want)
		}
	}
	for _, document := range []string{"", "GIF89a", "<html><svg/>", "<svg"} {
		if _, err := Size([]byte(document)); !errors.Is(err, ErrNotSVG) {
			t.Errorf("Size(%q): %v", document, err)
		}
	}
}

func TestDocumentsLongerThanTheHeader(t *testing.T) {
	body := "<!--" + strings.Repeat("x", 2*maxHeaderBytes) + `--><rect width="16" height="16"/>`
	for _, prolog := range []string{"", `<?xml version="1.0" encoding="ISO-8859-1"?>`} {
		got, err := Draw(append([]byte(prolog), wrap("<title>\xe9</title>"+body)...), Options{Size: image.Pt(1, 1)})
		if err != nil || got.Pixels.Pix[3] != 0xff {
			t.Errorf("with prolog %q: %v, %v", prolog, got.Pixels, err)
		}
	}
}

func TestGreyCurrentColorIsSymbolic(t *testing.T) {
	const square = `<rect width="4" height="4" fill="currentColor"`
	for body, want := range map[string]bool{
		`<style>.T{color:#232629}</style>` + square + ` class="T"/>`: true,
		square + ` color="#3daee9"/>`:                                false,
		square + `/>` + square + ` color="white"/>`:                  false,
		`<rect width="4" height="4"/>`:                               false,
	} {
		if got, err := Draw(wrap(body), Options{Size: image.Pt(8, 8)}); got.Symbolic != want || err != nil {
			t.Errorf("%s: symbolic = %v, %v", body, got.Symbolic, err)
		}
	}
}

func TestHostileDocumentsAreRefused(t *testing.T) {
	laughs := `<rect id="0" width="16" height="16"/>`
	for i := range 30 {
		laughs += fmt.Sprintf(`<g id="%d"><use href="#%d"/><use href="#%[2]d"/></g>`, i+1, i)
	}
	for name, body := range map[string]string{
		"self use":       `<g id="a"><use href="#a"/></g>`,
		"self clip":      `<clipPath id="c"><rect width="9" height="9" clip-path="url(#c)"/></clipPath><rect width="9" height="9" clip-path="url(#c)"/>`,
		"self pattern":   `<pattern id="p" width="1" height="1"><rect width="9" height="9" fill="url(#p)"/></pattern><rect width="9" height="9" fill="url(#p)"/>`,
		"clip of a clip": `<clipPath id="c" clip-path="url(#c)"/><rect width="9" height="9" clip-path="url(#c)"/>`,
		"long filter":    filtered(strings.Repeat(`<feGaussianBlur stdDeviation="1"/>`, 5000)),
		"wide dilation":  filtered(`<feMorphology radius="1e9"/>`),
		"descendants":    `<style>a` + strings.Repeat(" g", 30) + `{a:b}</style>` + strings.Repeat("<g>", 60) + strings.Repeat("</g>", 60),
		"doubling":       laughs,
		"deep":           strings.Repeat("<g>", 1000),
		"wide":           strings.Repeat("<g/>", 50_000),
		"attributes":     "<g" + strings.Repeat(` a=""`, 500_000) + "/>",
		"long path":      `<path d="M0 0` + strings.Repeat("l1 9-1-9", 100_000) + `"/>`,
		"tiny dashes":    `<path d="M0 0` + strings.Repeat("h1e9h-1e9", 100) + `" stroke="red" stroke-dasharray="1e-8"/>`,
		"selectors":      `<style>` + strings.Repeat("a,", 100_000) + `{a:b}</style>`,
	} {
		if _, err := Draw(wrap(body), Options{Size: image.Pt(64, 64)}); !errors.Is(err, errTooComplex) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestUndrawableDocumentsSayWhy(t *testing.T) {
	for want, data := range map[string][]byte{
		"an <image> that is not": wrap(`<image href="other.png"/>`),
		"unexpected EOF":         wrap(`<rect width="4" height="4"/>`)[:120],
	} {
		if _, err := Draw(data, Options{Size: image.Pt(8, 8)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzDraw(f *testing.F) {
	for _, group := range []map[string]string{features, styling, effects} {
		for _, body := range group {
			f.Add(body)
		}
	}
	f.Fuzz(func(t *testing.T, body string) {
		size := image.Pt(12, 9)
		if got, err := Draw(wrap(body), Options{Size: size}); err == nil && got.Pixels.Rect.Size() != size {
			t.Fatalf("drawn at %v", got.Pixels.Rect)
		}
	})
}
