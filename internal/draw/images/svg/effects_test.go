package svg

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const twoDiscs = `<circle cx="6" cy="6" r="4" fill="#e83"/><circle cx="9" cy="9" r="4" fill="#27c" fill-opacity=".8"/>`

func filtered(primitives string) string {
	return `<filter id="f" x="-1" y="-1" width="3" height="3">` + primitives + `</filter><g filter="url(#f)">` + twoDiscs + `</g>`
}

var effects = map[string]string{
	"blur":         filtered(`<feGaussianBlur stdDeviation="1.3"/>`),
	"blur across":  filtered(`<feGaussianBlur stdDeviation="1 0" color-interpolation-filters="sRGB"/>`),
	"usual region": `<filter id="f"><feFlood flood-color="red" flood-opacity=".5"/></filter><rect x="3.1" y="3.1" width="9.8" height="9.8" filter="url(#f)"/>`,
	"box units":    `<filter id="f" primitiveUnits="objectBoundingBox"><feOffset dx=".1"/></filter><rect x="3" y="3" width="10" height="10" filter="url(#f)"/>`,
	"subregion":    filtered(`<feFlood x="2" y="4" width="6" height="3" flood-color="red"/><feComposite in2="SourceGraphic" operator="xor"/>`),
	"Inkscape's shadow": filtered(`<feFlood flood-opacity=".5" result="flood"/><feComposite in="flood" in2="SourceGraphic" operator="in"/>
		<feGaussianBlur stdDeviation="1"/><feOffset dx="1.5" dy="1" result="shadow"/><feComposite in="SourceGraphic" in2="shadow"/>`),
	"Figma's inner shadow": filtered(`<feFlood flood-opacity="0" result="fix"/><feBlend in="SourceGraphic" in2="fix" result="shape"/>
		<feColorMatrix in="SourceAlpha" values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 127 0" result="hard"/><feOffset dy="1"/><feGaussianBlur stdDeviation="1"/>
		<feComposite in2="hard" operator="arithmetic" k2="-1" k3="1"/><feBlend mode="multiply" in2="shape"/>`),
	"Sketch's outline": filtered(`<feMorphology in="SourceAlpha" operator="dilate" radius="1" result="wide"/>
		<feMerge><feMergeNode in="wide"/><feMergeNode in="SourceGraphic"/></feMerge>`),
	"erosion":    filtered(`<feMorphology radius="1"/>`),
	"saturation": filtered(`<feColorMatrix type="saturate" values=".2"/>`),
	"hue":        filtered(`<feColorMatrix type="hueRotate" values="100"/>`),
	"luminance":  filtered(`<feColorMatrix type="luminanceToAlpha"/>`),
	"transfer": filtered(`<feComponentTransfer><feFuncR type="table" tableValues="1 0 1"/><feFuncG type="discrete" tableValues=".2 .9"/>
		<feFuncB type="gamma" exponent=".5"/><feFuncA type="linear" slope=".7"/></feComponentTransfer>`),
	"CSS blur":      `<circle cx="8" cy="8" r="5" fill="red" style="filter:blur(1px)"/>`,
	"CSS shadow":    `<g style="filter:drop-shadow(1px 2px 1px rgba(0, 0, 0, .5))">` + twoDiscs + `</g>`,
	"no filter":     `<g filter="url(#missing)">` + twoDiscs + `</g>`,
	"empty filter":  filtered("") + `<circle r="3"/>`,
	"cairo's mask":  `<filter id="f"><feColorMatrix values="0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0"/></filter><mask id="m"><g filter="url(#f)">` + twoDiscs + `</g></mask>` + fullSquare + `fill="#2a2" mask="url(#m)"/>`,
	"mask's region": `<mask id="m" maskUnits="userSpaceOnUse" x="4" width="5" fill="#fff">` + fullSquare + `/></mask><g mask="url(#m)">` + twoDiscs + `</g>`,
	"group's box":   `<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath><g clip-path="url(#c)">` + twoDiscs + `</g>`,
}

func TestBlendModesMatchLibrsvg(t *testing.T) {
	desk := testdesk.New(t)
	for mode := range blendModes {
		document := wrap(left + `fill="#4b9"/><g opacity=".9" style="mix-blend-mode:` + mode + `">` + twoDiscs + `</g>`)
		if mode != "plus-lighter" { // librsvg 2.54 lacks it.
			t.Run(mode, func(t *testing.T) { compare(t, desk, document, document) })
		}
	}
}

func TestAWindowHasTheSamePixelsAsTheWhole(t *testing.T) {
	size, window := image.Pt(48, 48), image.Rect(9, 12, 40, 33)
	for _, body := range []string{effects["cairo's mask"], effects["mask's region"], styling["overflow"], styling["pattern"]} {
		whole, err := Draw(wrap(body), Options{Size: size})
		testdesk.Must(t, err)
		part, err := Draw(wrap(body), Options{Size: size, Window: window})
		testdesk.Must(t, err)
		for y := range window.Dy() {
			for x := range window.Dx() {
				if got, want := part.Pixels.RGBAAt(x, y), whole.Pixels.RGBAAt(window.Min.X+x, window.Min.Y+y); !testdesk.Near(got, want) {
					t.Fatalf("%s: (%d, %d) is %v, want %v", body, x, y, got, want)
				}
			}
		}
	}
}
