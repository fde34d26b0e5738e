package render

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/value"
)

// These tests use the embedded font, so they run anywhere.
func newBareRenderer() *Renderer { return New(Options{FontFiles: []string{}}) }

var (
	red   = color.RGBA{0xff, 0, 0, 0xff}
	green = color.RGBA{0, 0xff, 0, 0xff}
)

// boundsOf returns where a colour is, from the body's corner, at scale 1.
func boundsOf(p Picture, c color.RGBA) (bounds image.Rectangle) {
	for y := range p.Pixels.Rect.Dy() {
		for x := range p.Pixels.Rect.Dx() {
			if p.Pixels.RGBAAt(x, y) == c {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1).Sub(p.Body.Min))
			}
		}
	}
	return bounds
}

func TestElementsGoWhereTheirKeysSay(t *testing.T) {
	// RED and GREEN are boxes that show, with a bar too small to hide any edge.
	boxes := strings.NewReplacer("RED", `"bar": 0, "shape": "ring", "background": "#f00"`, "GREEN", `"bar": 0, "shape": "ring", "background": "#0f0"`)
	for name, test := range map[string]struct {
		members    string
		size       image.Point
		red, green image.Rectangle
	}{
		"a row, centred across": {`"gap": 5, "row": [{RED, "size": 20}, {GREEN, "size": 40}]`,
			image.Pt(65, 40), image.Rect(0, 10, 20, 30), image.Rect(25, 0, 65, 40)},
		"a column, from the start": {`"gap": 5, "column": [{RED, "size": 20}, {GREEN, "size": 40}]`,
			image.Pt(40, 65), image.Rect(0, 0, 20, 20), image.Rect(0, 25, 40, 65)},
		"alignment is inherited": {`"align": "end", "width": 100, "column": [{RED, "size": 20}, {GREEN, "size": 40, "align": "center"}]`,
			image.Pt(100, 60), image.Rect(80, 0, 100, 20), image.Rect(30, 20, 70, 60)},
		"an overlay": {`"overlay": [{RED, "size": 60}, {GREEN, "size": 20, "align": "end", "valign": "bottom"}]`,
			image.Pt(60, 60), image.Rect(0, 0, 60, 60), image.Rect(40, 40, 60, 60)},
		"weights across": {`"gap": 0, "width": 201, "row": [{RED, "height": 20, "weight": 1}, {"space": 21}, {GREEN, "height": 20, "weight": 2}]`,
			image.Pt(201, 20), image.Rect(0, 0, 60, 20), image.Rect(81, 0, 201, 20)},
		"weights down": {`"height": 100, "column": [{RED, "size": 20}, {"space": 0, "weight": 1}, {GREEN, "size": 20}]`,
			image.Pt(20, 100), image.Rect(0, 0, 20, 20), image.Rect(0, 80, 20, 100)},
		"padding": {`"column": [{"padding": [1, 2, 3, 4], "background": "#0f0", "row": [{RED, "size": 20}]}]`,
			image.Pt(26, 24), image.Rect(4, 1, 24, 21), image.Rect(0, 0, 26, 24)},
		"nothing to show takes no room or gap": {`"gap": 5, "row": [{RED, "size": 20}, {"text": "{absent}", "size": 90}, {"picture": "{icon}"},
			{"padding": 9, "column": [{"bar": "{progress}"}, {"space": 9}]}, {"text": "a", "if": "title"}, {"text": "a", "unless": "text"}, {GREEN, "size": 20}]`,
			image.Pt(45, 20), image.Rect(0, 0, 20, 20), image.Rect(25, 0, 45, 20)},
	} {
		for _, rtl := range []bool{false, true} {
			toast := sample{Text: "1", RTL: rtl, Layout: `{"padding": 0, "radius": 0, ` + boxes.Replace(test.members) + "}"}
			p := drawn(t, newBareRenderer(), toast, screen(1))
			for c, want := range map[color.RGBA]image.Rectangle{red: test.red, green: test.green} {
				if rtl {
					want = image.Rect(test.size.X-want.Max.X, want.Min.Y, test.size.X-want.Min.X, want.Max.Y)
				}
				if got := boundsOf(p, c); got != want || p.Body.Size() != test.size {
					t.Errorf("%s, right to left %v: %v is at %v in %v, want %v in %v", name, rtl, c, got, p.Body.Size(), want, test.size)
				}
			}
		}
	}
}

func TestALongTextLeavesRoomForWhatFollowsIt(t *testing.T) {
	toast := sample{Text: floods["words"], Layout: `{"row": [{"text": "{text}"}, {"text": "12:30", "background": "#f00"}, {"space": 9, "background": "#0f0"}]}`}
	p := drawn(t, newBareRenderer(), toast, screen(1))
	if label, space := boundsOf(p, red), boundsOf(p, green); label.Dx() < 30 || label.Dy() != 21 || space.Dx() != 9 || p.Body.Dx() > theme.DefaultMetrics().MaxWidth {
		t.Errorf("the label is at %v and the space at %v, in %v", label, space, p.Body.Size())
	}
}

func TestATableOfEightyColumnsAndEightLinesShowsWhole(t *testing.T) {
	r, table := newRenderer(t), strings.TrimSpace(strings.Repeat(strings.Repeat("12345678 |", 8)+"\n", 8))
	drawn(t, r, sample{Text: table, Style: theme.Info, Spans: []richtext.Span{{End: len(table), Emphasis: richtext.Monospace}}}, screen(1))
	if block := &r.tree.texts.all[0].block; block.Wrapped() || block.Lines() != 8 {
		t.Errorf("got %d lines, wrapped or cut: %v", block.Lines(), block.Wrapped())
	}
	prose := sample{Text: floods["words"][:300], Spans: []richtext.Span{{End: 3, Emphasis: richtext.Monospace}}}
	if width := drawn(t, r, prose, screen(1)).Body.Dx(); width > theme.DefaultMetrics().MaxWidth {
		t.Errorf("one monospaced word made a toast %d wide", width)
	}
}

func TestColouredSpacesShow(t *testing.T) {
	toast := sample{Text: "        ", Spans: []richtext.Span{{End: 8, Background: value.Some(color.NRGBA(green))}}}
	if bar := boundsOf(drawn(t, newBareRenderer(), toast, screen(1)), green); bar.Dx() < 20 {
		t.Errorf("the bar is at %v", bar)
	}
}

func TestOnlyAToastWithNoShapeOfItsOwnIsWidened(t *testing.T) {
	r, wide := newBareRenderer(), screen(1)
	wide.MinWidth = 400
	for toast, stretches := range map[*sample]bool{
		{Text: "a"}: true, {Text: "a", Layout: "media"}: true, {Style: theme.Info}: false, {View: gradient(9, 9)}: false,
		{Text: "a", Options: model.Options{Width: 300}}: false, {Text: "a", Layout: "hud"}: false, {HasProgress: true, Layout: "vertical"}: false,
	} {
		if p := drawn(t, r, *toast, wide); p.Stretches != stretches || (p.Body.Dx() == 400) != stretches {
			t.Errorf("%+v is %d wide, and says that it stretches: %v", toast, p.Body.Dx(), p.Stretches)
		}
	}
}

func TestEveryBarShowsItsColourAndALevelPast100(t *testing.T) {
	r := newBareRenderer()
	excess := color.RGBA(theme.Builtin(theme.Dark, theme.Warning).Accent)
	for _, name := range append(layout.BuiltinNames(), `{"bar": "{progress}", "shape": "ring"}`) {
		var sizes []image.Point
		var excesses []int
		for _, level := range []int{9, 100, 101, 150} {
			options := model.Options{BarColor: value.Some(color.NRGBA(green)), Percentage: value.Some(true)}
			p := drawn(t, r, sample{Layout: name, HasProgress: true, Progress: level, Options: options}, screen(1))
			if boundsOf(p, green).Empty() {
				t.Errorf("%s at %d has no bar of its own colour", name, level)
			}
			past := boundsOf(p, excess)
			sizes = append(sizes, p.Size)
			excesses = append(excesses, past.Dx()+past.Dy())
		}
		if sizes[0] != sizes[1] || excesses[1] != 0 || excesses[2] == 0 || excesses[3] <= excesses[2] {
			t.Errorf("%s has the sizes %v, and past 100 the lengths %v", name, sizes, excesses)
		}
	}
}

func TestANewLevelMovesOnlyTheBarAndAllocatesNothing(t *testing.T) {
	toast := sample{Text: "Volume", HasProgress: true, Progress: 80, Options: model.Options{Percentage: value.Some(true)}}
	spec := toast.spec(t, theme.DefaultMetrics(), theme.Builtin(theme.Dark, theme.Plain))
	r := newBareRenderer()
	drawAt := func(dst *Picture, level float64) {
		spec.Level = level
		if err := r.Draw(dst, spec, screen(2)); err != nil {
			t.Fatal(err)
		}
	}
	var before, after Picture
	drawAt(&before, 40)
	drawAt(&after, 40.4)
	wordsEnd := after.Pixels.PixOffset(0, 2*(after.Body.Min.Y+34))
	if same(before, after) || !bytes.Equal(before.Pixels.Pix[:wordsEnd], after.Pixels.Pix[:wordsEnd]) {
		t.Error("want a bar that has moved, under the same words")
	}
	if allocations := testing.AllocsPerRun(5, func() { drawAt(&after, spec.Level+1) }); allocations > 0 {
		t.Errorf("a frame allocates %v times", allocations)
	}
}

func TestWhatTouchesTheFrameKeepsItsCorners(t *testing.T) {
	toast := sample{Layout: `{"padding": 0, "row": [{"text": "a", "size": 100, "background": "#f00"}]}`}
	p := drawn(t, newBareRenderer(), toast, screen(1))
	if corner := p.Pixels.RGBAAt(p.Body.Min.X+3, p.Body.Min.Y+3); corner.R != 0 || boundsOf(p, red) != image.Rect(0, 0, 100, 100) {
		t.Errorf("the corner is %v, and the red box %v", corner, boundsOf(p, red))
	}
}

func randomElement(random *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	length := func() string { return pick("1", "2", "7", "20", "60", "150", "2000") }
	members := []string{pick(
		`"text": "{text}"`, `"text": "{title} {progress}", "text-size": 4`, `"text": "{percentage}", "text-size": "200%", "lines": 2`,
		`"picture": "{icon}"`, `"space": `+length(),
		fmt.Sprintf(`"bar": "{progress}", "shape": %q, "thickness": %s`, pick("horizontal", "vertical", "ring"), pick("1", "5", "100")),
	)}
	if depth > 0 && random.IntN(4) > 0 {
		children := make([]string, random.IntN(4))
		for i := range children {
			children[i] = randomElement(random, depth-1)
		}
		members[0] = fmt.Sprintf("%q: [%s]", pick("row", "column", "overlay"), strings.Join(children, ", "))
	}
	for _, property := range [][2]string{
		{"width", length()}, {"height", length()}, {"min-width", length()}, {"min-height", length()}, {"padding", length()}, {"radius", length()},
		{"weight", pick("0.01", "1", "100")}, {"align", pick(`"start"`, `"center"`, `"end"`, `"fill"`)},
		{"valign", pick(`"top"`, `"bottom"`, `"fill"`)}, {"background", pick(`"track"`, `"accent"`)},
	} {
		if random.IntN(6) == 0 {
			members = append(members, fmt.Sprintf("%q: %s", property[0], property[1]))
		}
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func TestAnyLayoutKeepsThePromisesOfAPicture(t *testing.T) {
	random, r := rand.New(rand.NewPCG(3, 4)), newBareRenderer()
	var reused Picture
	for range 400 {
		c, m, target := randomToast(random)
		c.View = nil
		c.Layout = randomElement(random, 3)
		if _, err := layout.Parse(c.Layout); errors.Is(err, layout.ErrLimit) {
			continue
		}
		if err := r.Draw(&reused, c.spec(t, m, theme.Builtin(theme.Dark, c.Style)), target); !errors.Is(err, ErrNothingToDraw) {
			checkPromises(t, r, &reused, c, m, target)
		}
	}
}
