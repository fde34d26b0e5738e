package layout

import (
	"image/color"
	"math"
	"reflect"
	"strings"
	"testing"

	language "github.com/toastd/toastd/internal/core/layout"
)

func TestBuildersWriteEveryKeyAsTheDaemonReadsIt(t *testing.T) {
	built := Row(
		Picture(Icon).Size(64).Cover().Radius(12).VAlign(Top),
		Column(
			Text(`"{title}"; <b>`).Bold().Lines(2).TextPercent(120).If("a", "b").Unless("c"),
			Text("{text}").TextSize(11.5).TextWeight(300).Color(Muted).Align(End),
			Space(4),
			Bar(Progress).Thickness(4).PaddingSides(1, 2, 3, 4),
		).Weight(1.5).MinWidth(10).MinHeight(20),
		Overlay(Ring("{a}"), VerticalBar("{b}")).Background(ColorOf(color.NRGBA{1, 2, 3, 4})),
	).Gap(3).Padding(5, 6).Layout()
	const written = `{"gap": 3, "padding": [5, 6], "row": [
		{"picture": "{icon}", "size": 64, "fit": "cover", "radius": 12, "valign": "top"},
		{"weight": 1.5, "min-width": 10, "min-height": 20, "column": [
			{"text": "\"{title}\"; <b>", "text-weight": 700, "lines": 2, "text-size": "120%", "if": "a|b", "unless": "c"},
			{"text": "{text}", "text-size": 11.5, "text-weight": "light", "color": "muted", "align": "end"},
			{"space": 4},
			{"bar": "{progress}", "thickness": 4, "padding": [1, 2, 3, 4]}]},
		{"background": "#01020304", "overlay": [{"bar": "{a}", "shape": "ring"}, {"bar": "{b}", "shape": "vertical"}]}]}`
	got, err := language.Parse(string(built))
	if err != nil {
		t.Fatal(err)
	}
	want, err := language.Parse(written)
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got.Root, want.Root) {
		t.Errorf("got %s\nwant %s", built, written)
	}
	for _, key := range language.Keys() {
		if key != "size" && !strings.Contains(string(built), `"`+key+`":`) {
			t.Errorf("no builder writes %q", key)
		}
	}
}

func TestAMethodLeavesItsElementAsItWas(t *testing.T) {
	label := Text("a")
	label.Bold()
	if got := label.Layout(); got != `{"text":"a"}` {
		t.Errorf("got %s", got)
	}
}

func TestABadNumberIsRefusedByItsKey(t *testing.T) {
	_, err := language.Parse(string(Row(Text("a").Weight(math.NaN())).Layout()))
	if err == nil || !strings.HasPrefix(err.Error(), `row[0].text: "weight": got "NaN"`) {
		t.Errorf("got %v", err)
	}
}
