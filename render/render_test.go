package render

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

func randomToast(random *rand.Rand) (sample, theme.Metrics, Target) {
	pieces := []string{"word", " ", " ", "\n", "\r\n", "\t", "\u0301", "\u200d", "\u202e", "\u2067", "\u00ad", "\xff", "\x00",
		"42", "(", "文件", "שלום", "الملف", "क्षत्रिय", "ไฟล์", "👍🏽", "🇯🇵", "\ufe0f", "\u20e3", "\U0010fffd", "supercalifragilistic"}
	text := func(most int) string {
		var s strings.Builder
		for range random.IntN(most) {
			s.WriteString(pieces[random.IntN(len(pieces))])
		}
		return s.String()
	}
	chance := func(n int) bool { return random.IntN(n) == 0 }
	c := sample{
		Title: text(4), Text: text(15) + "." + text(15), Style: theme.Style(random.IntN(5)), RTL: chance(4),
		HasProgress: chance(3), Progress: random.IntN(120) - 10,
		Spans: []richtext.Span{{Start: random.IntN(10), End: 10 + random.IntN(200), Emphasis: richtext.Emphasis(random.IntN(8))}},
	}
	if chance(5) {
		c.Icon, c.TintIcon = gradient(1+random.IntN(40), 1+random.IntN(40)), chance(2)
	}
	if chance(10) {
		c.View, c.ViewSize = gradient(1+random.IntN(60), 1+random.IntN(60)), image.Pt(random.IntN(200), random.IntN(200))
	}
	m := theme.DefaultMetrics()
	if chance(2) {
		m.FontSize, m.Radius, m.PaddingX, m.PaddingY = float64(6+random.IntN(20)), random.IntN(60), random.IntN(24), random.IntN(24)
		m.IconSize, m.MaxWidth, m.MaxLines, m.Shadow = random.IntN(40), 1+random.IntN(300), 1+random.IntN(5), chance(2)
	}
	return c, m, Target{
		Scale: []float64{0.75, 1, 1, 1.25, 1.5}[random.IntN(5)], Area: image.Pt(1+random.IntN(300), 1+random.IntN(120)),
		FillX: chance(6), FillY: chance(6), MinWidth: max(0, random.IntN(800)-500), Translucent: chance(2),
	}
}

func TestEveryPictureKeepsItsPromises(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 2)), newRenderer(t)
	var reused Picture
	for range 250 {
		c, m, target := randomToast(random)
		checkPromises(t, r, &reused, c, m, target)
	}
}

func checkPromises(t *testing.T, r *Renderer, reused *Picture, c sample, m theme.Metrics, target Target) {
	t.Helper()
	var p Picture
	mustDraw(t, r, reused, c, m, target)
	mustDraw(t, r, &p, c, m, target)
	check := func(ok bool, promise string) {
		if !ok {
			t.Fatalf("want %s\ngot size %v, body %v\nfor %q %q %+v %+v\n%s", promise, p.Size, p.Body, c.Title, c.Text, m, target, c.Layout)
		}
	}
	body := p.Body.Size()
	check(same(p, *reused), "no trace of the picture before")
	check(p.Pixels.Rect == image.Rectangle{Max: scale(target.Scale).point(p.Size)}, "pixels of the size times the scale")
	check(p.Body.In(image.Rectangle{Max: p.Size}) && body.X <= target.Area.X && body.Y <= target.Area.Y, "a body within the area")
	check((!target.FillX || body.X == target.Area.X) && (!target.FillY || body.Y == target.Area.Y), "a body that fills")
	check(!p.Stretches || body.X >= min(target.MinWidth, target.Area.X), "at least the least width")
	check(target.Translucent || body == p.Size, "no room for a shadow")
	premultiplied, hard := true, true
	for pix := p.Pixels.Pix; len(pix) > 0; pix = pix[4:] {
		premultiplied = premultiplied && max(pix[0], pix[1], pix[2]) <= pix[3]
		hard = hard && (pix[3] == 0 || pix[3] == 0xff)
	}
	check(premultiplied, "premultiplied pixels")
	check(target.Translucent || hard, "a hard shape")
}

func TestProgressToastKeepsItsWidth(t *testing.T) {
	r := newRenderer(t)
	for _, format := range []string{
		"%d%%", "Copying holiday-photographs.tar: %d%%", "Copying the holiday photographs to the disk: %d%%",
		"Copying all of the holiday photographs, %d of 100, to the disk that is on the shelf in the hall",
	} {
		widths := map[int]bool{}
		for _, percent := range []int{0, 1, 9, 11, 47, 88, 100} {
			c := sample{Text: fmt.Sprintf(format, percent), HasProgress: true, Progress: percent}
			widths[drawn(t, r, c, screen(1)).Body.Dx()] = true
		}
		if len(widths) != 1 {
			t.Errorf("%q has the widths %v", format, widths)
		}
	}
}

func TestEachPercentShows(t *testing.T) {
	r := newRenderer(t)
	var previous Picture
	for percent := range 101 {
		p := drawn(t, r, sample{HasProgress: true, Progress: percent}, screen(1))
		if same(p, previous) {
			t.Errorf("%d%% looks like the step before it", percent)
		}
		previous = p
	}
}

func TestShadowFadesOutWithinThePicture(t *testing.T) {
	for _, s := range []float64{1, 1.5, 2} {
		p := drawn(t, newRenderer(t), sample{Text: "Shadow"}, screen(s))
		size := p.Pixels.Rect.Size()
		if below := p.Pixels.RGBAAt(size.X/2, scale(s).device(p.Body.Max.Y+2)); below.A < 20 {
			t.Errorf("at scale %g there is no shadow under the body: %v", s, below)
		}
		for _, edge := range []image.Point{{size.X / 2, 0}, {size.X / 2, size.Y - 1}, {0, size.Y / 2}, {size.X - 1, size.Y / 2}} {
			if pixel := p.Pixels.RGBAAt(edge.X, edge.Y); pixel.A != 0 {
				t.Errorf("at scale %g the shadow is cut off at %v: %v", s, edge, pixel)
			}
		}
	}
}

func TestTranslucentBackgroundIsNotDimmedByItsShadow(t *testing.T) {
	palette := theme.Builtin(theme.Dark, theme.Plain)
	palette.Background.A = 0x60
	var p Picture
	if err := newRenderer(t).Draw(&p, sample{Text: "A pane of glass"}.spec(t, theme.DefaultMetrics(), palette), screen(1)); err != nil {
		t.Fatal(err)
	}
	if got := p.Pixels.RGBAAt(p.Size.X/2, p.Body.Max.Y-4).A; got != 0x60 {
		t.Errorf("alpha is %#x, want 0x60", got)
	}
}

func TestLinesAreLimited(t *testing.T) {
	r := newRenderer(t)
	for _, test := range []struct {
		content                       sample
		maxLines, height, title, text int
	}{
		{sample{Text: floods["words"]}, 6, 720, 0, 6},
		{sample{Title: floods["words"]}, 6, 720, 6, 0},
		{sample{Title: floods["words"], Text: floods["words"]}, 6, 720, 2, 4},
		{sample{Title: "Title", Text: floods["words"]}, 1, 720, 1, 1},
		{sample{Text: floods["words"]}, 6, 95, 0, 3},
		{sample{Text: floods["words"], HasProgress: true}, 6, 95, 0, 2},
	} {
		m, target := theme.DefaultMetrics(), screen(1)
		m.MaxLines, target.Area.Y = test.maxLines, test.height
		mustDraw(t, r, &Picture{}, test.content, m, target)
		lines := map[bool]int{}
		for _, n := range r.tree.nodes.all[:r.tree.nodes.used] {
			if n.text != nil {
				lines[n.Content.Is(layout.TitleName)] = n.text.block.Lines()
			}
		}
		if lines[true] != test.title || lines[false] != test.text {
			t.Errorf("at most %d lines in %d pixels: got %d of title and %d of text, want %d and %d",
				test.maxLines, test.height, lines[true], lines[false], test.title, test.text)
		}
	}
}

func TestViewKeepsItsPixelsAndProportions(t *testing.T) {
	r, view := newRenderer(t), gradient(200, 100)
	if p := drawn(t, r, sample{View: view, ViewSize: image.Pt(100, 50)}, screen(2)); !bytes.Equal(p.Pixels.Pix, view.Pix) {
		t.Error("a view of the screen's density was not copied exactly")
	}
	if p := drawn(t, r, sample{View: view, ViewSize: image.Pt(4000, 2000)}, screen(1)); p.Size != image.Pt(1280, 640) {
		t.Errorf("a view wider than the screen has the size %v", p.Size)
	}
	p := drawn(t, r, sample{View: view}, Target{Scale: 1, Area: image.Pt(400, 300), FillX: true, Translucent: true})
	if p.Pixels.RGBAAt(299, 99) != view.RGBAAt(199, 99) || p.Pixels.RGBAAt(300, 99).A != 0 {
		t.Error("a view that fills the width is not centred at its own size")
	}
}

func TestImpossibleToastsAreErrors(t *testing.T) {
	r, text := newRenderer(t), sample{Text: "x"}
	for _, test := range []struct {
		content  sample
		fontSize float64
		target   Target
		want     string
	}{
		{text, 15, Target{Scale: 1}, "no room"},
		{text, 15, screen(0), "no room"},
		{text, 15, screen(math.NaN()), "no room"},
		{text, 0, screen(1), "font size"},
		{text, 1e6, screen(1), "font size"},
		{text, 15, Target{Scale: 1, Area: image.Pt(1e5, 1e5), FillX: true, FillY: true}, "too large"},
		{sample{Text: " "}, 15, screen(1), "nothing to show"},
		{sample{View: &image.RGBA{}}, 15, screen(1), "no pixels"},
	} {
		m := theme.DefaultMetrics()
		m.FontSize = test.fontSize
		var p Picture
		if err := r.Draw(&p, test.content.spec(t, m, theme.Palette{}), test.target); err == nil || !strings.Contains(err.Error(), test.want) || p.Pixels != nil {
			t.Errorf("size %g on %+v: got %v, want %q and no picture", test.fontSize, test.target, err, test.want)
		}
	}
}

func TestReleasingFallbacksChangesNoPicture(t *testing.T) {
	r := newRenderer(t)
	r.Warm(theme.DefaultMetrics(), 1)
	if r.HoldsFallbacks() {
		t.Error("warming up opened a fallback font")
	}
	before := drawn(t, r, sample{Text: everyScript}, screen(1))
	if !r.HoldsFallbacks() {
		t.Error("no fallback font is open")
	}
	r.ReleaseFallbacks()
	if r.HoldsFallbacks() {
		t.Error("a fallback font is still open")
	}
	if !same(before, drawn(t, r, sample{Text: everyScript}, screen(1))) {
		t.Error("the picture changed")
	}
}

func TestFontReport(t *testing.T) {
	scripts := []string{"Chinese", "Japanese", "Korean", "Arabic", "Hebrew", "Devanagari", "Bengali", "Tamil", "Thai", "emoji"}
	for _, test := range []struct {
		files []string
		want  FontReport
	}{
		{fonttest.All(t), FontReport{Family: "Noto Sans", Size: 15}},
		{[]string{fonttest.Serif, fonttest.CJK}, FontReport{Family: "Noto Sans CJK JP", Size: 15, Missing: scripts[3:]}},
		{[]string{}, FontReport{Family: "Go", Size: 15, Embedded: true, Missing: scripts}},
	} {
		if got := New(Options{FontFiles: test.files}).Fonts(theme.DefaultMetrics()); !reflect.DeepEqual(got, test.want) {
			t.Errorf("got %+v, want %+v", got, test.want)
		}
	}
}
