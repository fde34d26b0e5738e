package images

import (
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func document(body string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" width="240" height="100" viewBox="0 0 120 50" font-family="Noto Sans" font-size="10">` + body + `</svg>`
}

func drawDocument(t *testing.T, loader *Loader, body string) *image.RGBA {
	t.Helper()
	view, err := loader.View(mustSource(t, []byte(document(body))), Slot{Box: image.Pt(240, 100)})
	testdesk.Must(t, err)
	return view.Pixels
}

func inkBounds(picture *image.RGBA, isInk func(color.RGBA) bool) image.Rectangle {
	return testdesk.BoundsWhere(picture, func(_ image.Point, c color.RGBA) bool { return c.A > 0x60 && isInk(c) })
}

func TestTextAndBitmapsAreWhereLibrsvgPutsThem(t *testing.T) {
	desk := testdesk.New(t)
	loader := NewLoader(desk.Getenv)
	bitmap := `href="data:image/png;base64,` + base64.StdEncoding.EncodeToString(testdesk.EncodePNG(stripes(image.Pt(80, 40)))) + `"`
	for name, body := range map[string]string{
		"plain":     `<text x="5" y="20">Now playing</text>`,
		"anchors":   `<text x="60" y="20" text-anchor="middle"> Middle </text><text x="115" y="40" text-anchor="end" fill="red">The end</text>`,
		"spans":     "<text x='5' y='20'>\n One <tspan fill='red' font-weight='bold'>two</tspan> three &amp; four\n</text>",
		"lines":     `<text y="5"><tspan x="5" dy="1.2em">First</tspan><tspan x="15" dy="1.2em" fill="red" font-size="150%">Second</tspan></text>`,
		"shorthand": `<style>.a{font: italic 700 14px/2 "Noto Serif", serif}</style><text class="a" x="5" y="30">Serif</text>`,
		"turned":    `<text transform="translate(20 5) rotate(20)" y="10">Leaning <tspan fill="red">over</tspan></text>`,
		"stroked":   `<text x="5" y="40" font-size="30" fill="none" stroke="red">Big</text>`,
		"clipped":   `<clipPath id="c"><text x="5" y="30">Cut out</text></clipPath><rect width="120" height="50" clip-path="url(#c)"/>`,
		"scripts":   `<text x="5" y="20" font-family="Noto Sans CJK JP">日本語</text><text x="115" y="40" direction="rtl" fill="red" font-family="Noto Sans Hebrew">שלום עולם</text>`,
		"fitted":    `<image x="10" y="5" width="40" height="40" ` + bitmap + `/>`,
		"sliced":    `<image x="10" y="5" width="60" height="40" preserveAspectRatio="xMaxYMid slice" ` + bitmap + `/>`,
	} {
		reference, err := png.Decode(strings.NewReader(desk.Run("rsvg-convert", desk.WriteFile(name+".svg", document(body)))))
		testdesk.Must(t, err)
		got, want := drawDocument(t, loader, body), testdesk.Crop(reference, reference.Bounds())
		if testdesk.Foreground(got, color.RGBA{}).Empty() {
			t.Errorf("%s is blank", name)
		}
		for _, isRed := range []bool{false, true} {
			isInk := func(c color.RGBA) bool { return c.R > c.A/2 == isRed }
			a, b := inkBounds(got, isInk), inkBounds(want, isInk)
			const slack = 3
			if !a.In(b.Inset(-slack)) || !b.In(a.Inset(-slack)) {
				t.Errorf("%s: ink (red: %v) is at %v, and librsvg's at %v", name, isRed, a, b)
			}
		}
	}
}

func TestTextHasColourEmoji(t *testing.T) {
	got := drawDocument(t, NewLoader(testdesk.New(t).Getenv), `<text x="5" y="20">Done 🟩</text>`)
	if square := inkBounds(got, func(c color.RGBA) bool { return int(c.G) > int(c.B)+0x40 }); square.Dx() < 15 || square.Min.X < 50 {
		t.Errorf("the green square is at %v", square)
	}
}

func TestEndlessTextOrBitmapsAreRefused(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	var families strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&families, `<text font-family="f%d">x</text>`, i)
	}
	for name, body := range map[string]string{
		"words":    `<text>` + strings.Repeat("word ", 100_000) + `</text>`,
		"families": families.String(),
		"bitmap":   `<image href="data:image/png;base64,` + base64.StdEncoding.EncodeToString(testdesk.PNGDeclaring(7000, 7000)) + `"/>`,
	} {
		if _, err := loader.Icon(mustSource(t, []byte(document(body))), square(240)); err == nil || !strings.Contains(err.Error(), "too complex") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
