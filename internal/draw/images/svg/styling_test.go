package svg

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const left, right = `<rect width="7" height="16" `, `<rect x="8" width="8" height="16" `

var styling = map[string]string{
	"hsl":           left + `fill="hsl(120,60%,40%)"/>` + right + `fill="hsla(-40deg, 90%, 70%, .5)"/>`,
	"specificity":   `<style>#a{fill:red} rect.b.c{fill:teal} .b{fill:blue} *{fill:gold}</style>` + left + `id="a" class="b"/>` + right + `class="c b"/>`,
	"rule order":    `<style>.b{fill:red} .a{fill:blue}</style>` + left + `class="a b"/>`,
	"important":     `<style>rect{fill:red !important}</style>` + left + `style="fill:blue"/>`,
	"ancestors":     `<style>svg .a rect{fill:red} :root>rect{fill:blue} rect:hover{fill:gold}</style><g class="a"><g>` + left + `/></g></g>` + right + `/>`,
	"attributes":    `<style>[x]{fill:red} rect[width="7"]{fill:blue}</style>` + left + `/>` + right + `/>`,
	"at-rules":      `<style>@charset "x"; @font-face{font-family:a} @keyframes k{to{fill:blue}} rect{fill:red} @media (prefers-color-scheme:dark){rect{fill:blue}}</style>` + left + `/>`,
	"comments":      left + `style="/* fill:blue; */fill:red"/>`,
	"fallback":      left + `fill="red" style="fill:blue;fill:color(display-p3 0 0 1)"/>` + right + `fill="red" style="fill:light-dark(red,blue)"/>`,
	"bad values":    left + `fill="red" stroke="null" style="fill:;fill:nonsense"/><path d="M8 0h8v9z" fill="blue" style="d:path('M8 0h8v9z')"/>`,
	"shared id":     left + `id="g" fill="url(#g)"/><linearGradient id="g">` + stops + `</linearGradient>` + right + `/>`,
	"hidden sheet":  `<style><![CDATA[<!-- rect{fill:red} -->]]></style>` + left + `/>`,
	"capitals":      left + `fill="None" stroke="Red"/>` + right + `fill="CurrentColor" color="blue"/>`,
	"paint order":   `<path d="M4 4h8v8H4z" fill="red" stroke="blue" stroke-width="4" paint-order="markers stroke"/>`,
	"switch":        `<switch><foreignObject requiredExtensions="x"/>` + right + `systemLanguage="tlh"/>` + left + `fill="red"/>` + fullSquare + `/></switch>`,
	"dash starts":   `<g fill="none" stroke="red" stroke-dasharray="3 2"><rect x="1.5" y="1.5" width="13" height="13"/><circle cx="8" cy="8" r="4"/></g>`,
	"overflow":      `<svg x="2" width="8" height="8" viewBox="0 0 8 8"><circle cx="50%" cy="8" r="7"/></svg>`,
	"stop colour":   `<linearGradient id="g" color="red"><stop stop-color="currentColor"/></linearGradient>` + left + `color="blue" fill="url(#g)"/>`,
	"stop's parent": `<linearGradient id="g" stop-color="red"><stop stop-color="inherit"/></linearGradient>` + left + `fill="url(#g)"/>`,
	"no length":     `<linearGradient id="g" x2="0">` + stops + `</linearGradient><radialGradient id="r" href="#g" fr=".3"/>` + right + `fill="url(#r)"/>`,
	"pattern": `<pattern id="p" width="4" height="4" patternUnits="userSpaceOnUse" fill="red"><rect width="2" height="3"/></pattern>` +
		`<pattern id="q" href="#p" patternTransform="translate(1 1)" viewBox="0 0 2 4"/>` + left + `fill="url(#p)"/>` + right + `fill="url(#q)"/>`,
	"fitted pattern": `<pattern id="p" width="1" height=".5" patternContentUnits="objectBoundingBox"><circle cx=".5" cy=".2" r=".2" fill="red"/></pattern>` +
		`<rect x="8" y="2" width="8" height="12" fill="url(#p)"/>`,
}

// librsvg 2.54 has none of these, so it is given what the standard says that they mean.
func TestFeaturesThatLibrsvgLacks(t *testing.T) {
	desk := testdesk.New(t)
	const clipToLeft = `<clipPath id="a">` + left + `/></clipPath>`
	for name, c := range map[string]struct{ body, equivalent string }{
		"variables":  {`<style>:root{--a:red}</style>` + left + `fill="var(--a)"/>` + right + `fill="var(--b, rgb(0, 0, 255))"/>`, left + `fill="red"/>` + right + `fill="blue"/>`},
		"origin":     {left + `style="transform:rotate(90deg);transform-origin:center"/>`, left + `transform="rotate(90 8 8)"/>`},
		"own origin": {right + `style="transform:scale(.5);transform-origin:top right;transform-box:fill-box"/>`, `<rect x="12" width="4" height="8"/>`},
		"functions":  {left + `style="transform:translateX(4px) rotate(.05turn) scaleY(.5)"/>`, left + `transform="translate(4) rotate(18) scale(1 .5)"/>`},
		"hairline":   {`<path d="M1 1h2" transform="scale(4)" stroke="red" vector-effect="non-scaling-stroke" stroke-width="2"/>`, `<path d="M4 4h8" stroke="red" stroke-width="2"/>`},
		"shadow":     {filtered(`<feDropShadow dx="1" stdDeviation="1" flood-color="green"/>`), `<g style="filter:drop-shadow(1px 2px 1px green)">` + twoDiscs + `</g>`},
		"two clips":  {clipToLeft + `<clipPath id="c" clip-path="url(#a)"><circle r="9"/></clipPath>` + fullSquare + `clip-path="url(#c)"/>`, clipToLeft + `<circle r="9" clip-path="url(#a)"/>`},
		"overflow":   {`<symbol id="s"><circle r="9"/></symbol><use href="#s" width="7"/>`, clipToLeft + `<circle r="9" clip-path="url(#a)"/>`},
	} {
		t.Run(name, func(t *testing.T) { compare(t, desk, wrap(c.body), wrap(c.equivalent)) })
	}
}

func TestEntities(t *testing.T) {
	document := append([]byte(`<!DOCTYPE svg [<!ENTITY green "#2a2"> <!ENTITY st0 'fill:&green;;font-family:"A"'>
		<!ENTITY shape "<circle r='9' fill='&green;'/>">]>`), wrap(right+`style="&st0;"/>&shape;<title>&amp;</title>`)...)
	compare(t, testdesk.New(t), document, document)
}

func TestEntitiesAreBounded(t *testing.T) {
	nested := func(depth int) []byte {
		declarations := `<!ENTITY e0 "0123456789">`
		for i := range depth {
			declarations += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
		}
		return append([]byte("<!DOCTYPE svg ["+declarations+"]>"), wrap(fmt.Sprintf("<title>&e%d;</title>", depth))...)
	}
	if _, err := Draw(nested(9), asIcon); !errors.Is(err, errTooComplex) {
		t.Errorf("ten gigabytes of entities: %v", err)
	}
}

func TestWhatIsNotSupportedIsLeftOutAndNamed(t *testing.T) {
	const nested, selectors = "CSS rules inside others, as under @media", "CSS selectors other than by tag, class, id, attribute and ancestor"
	const noise = `<feTurbulence/><feColorMatrix values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 -1 1"/>`
	for body, want := range map[string]string{
		right + `fill="oklch(60% 0.1 120)"/>`:                                       `the colour "oklch(60% 0.1 120)"`,
		right + `fill="currentColor" color="var(--unset)"/>`:                        `the colour "var(--unset)"`,
		right + `fill="url(other.svg#a)"/>`:                                         externalLinks,
		`<use href="other.svg#a"/>`:                                                 externalLinks,
		`<style>@import url(other.css);</style>`:                                    externalLinks,
		right + `fill="context-fill"/>`:                                             `the colour "context-fill"`,
		`<meshgradient id="m"/>` + right + `fill="url(#m)"/>`:                       "<meshgradient>",
		`<style>@media screen{*{fill:red}}</style>` + right + `/>`:                  nested,
		`<style>svg{rect{fill:red}}</style>` + right + `/>`:                         nested,
		`<style>g+g,rect+rect{color:red}</style>` + right + `fill="currentColor"/>`: selectors,
		`<style>:first-child{stop-color:red}</style><linearGradient id="g"><stop/></linearGradient>` + right + `fill="url(#g)"/>`: selectors,
		right + `fill="rgb(calc(99), 0, 0)"/>`:                                 `the colour "rgb(calc(99), 0, 0)"`,
		`<style>rect~rect{fill:red}</style>` + right + `/>`:                    selectors,
		right + `style="mix-blend-mode:hue"/>`:                                 "the blend mode hue",
		`<filter id="f">` + noise + `</filter>` + right + `filter="url(#f)"/>`: "<feTurbulence>",
		`<g style="filter:sepia(1)"/>`:                                         "CSS filters other than blur() and drop-shadow()",
		`<g style="clip-path:circle(4px)"/>`:                                   "CSS shapes and gradients in clip-path",
		`<marker id="m"/><path d="M9 9h4" fill="none" marker-end="url(#m)"/>`:  "markers",
		`<foreignObject/>`: "<foreignObject>",
		`<image x="8" width="8" height="8" href="data:image/png;base64,broken"/>`: "an <image> that is not an embedded bitmap",
	} {
		got, err := Draw(wrap(left+`fill="red"/>`+body), Options{Size: image.Pt(16, 16)})
		testdesk.Must(t, err)
		if !slices.Equal(got.LeftOut, []string{want}) || got.Pixels.RGBAAt(3, 8).R != 0xff || got.Pixels.RGBAAt(12, 8).A != 0 {
			t.Errorf("%s: left out %q, and drew %v beside %v", body, got.LeftOut, got.Pixels.RGBAAt(12, 8), got.Pixels.RGBAAt(3, 8))
		}
	}
}
