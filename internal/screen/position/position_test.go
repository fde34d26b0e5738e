package position

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/core/placement"

	"github.com/toastd/toastd/internal/value"
)

var area, size = image.Pt(1000, 800), image.Pt(200, 50)

func at(t *testing.T, gravity string) value.Optional[placement.Gravity] {
	t.Helper()
	parsed, err := placement.ParseGravity(value.Of(gravity))
	if err != nil {
		t.Fatal(err)
	}
	return value.Some(parsed)
}

func TestPlace(t *testing.T) {
	px := value.Some[int]
	for i, c := range []struct {
		request placement.Options
		want    image.Point
	}{
		{placement.Options{}, image.Pt(400, 686)},
		{placement.Options{Gravity: at(t, "top")}, image.Pt(400, 64)},
		{placement.Options{Gravity: at(t, "left")}, image.Pt(24, 375)},
		{placement.Options{Gravity: at(t, "Bottom | RIGHT"), X: px(10), Y: px(0)}, image.Pt(790, 750)},
		{placement.Options{Gravity: at(t, "center"), X: px(-30), Y: px(20)}, image.Pt(370, 395)},
		{placement.Options{Gravity: at(t, "0x800033")}, image.Pt(24, 64)},
		{placement.Options{Gravity: at(t, "start"), Direction: value.Some(placement.RTL)}, image.Pt(776, 375)},
		{placement.Options{Gravity: at(t, "end"), Direction: value.Some(placement.RTL)}, image.Pt(24, 375)},
		{placement.Options{Gravity: at(t, "left"), Direction: value.Some(placement.RTL)}, image.Pt(24, 375)},
		{placement.Options{Gravity: at(t, "top|end"), HorizontalMargin: value.Some(0.1), VerticalMargin: value.Some(0.25)}, image.Pt(676, 264)},
		{placement.Options{Gravity: at(t, "top|left"), X: px(-500), Y: px(5000)}, image.Pt(0, 750)},
		{placement.Options{Y: px(1)}.Over(placement.Options{Gravity: at(t, "top|left"), X: px(7), Y: px(9)}), image.Pt(7, 1)},
		{placement.Options{Gravity: at(t, "center")}.Over(placement.Options{Y: px(200)}), image.Pt(400, 375)},
	} {
		if got := Of(c.request, area).Place(size).Min; got != c.want {
			t.Errorf("case %d: placed at %v, want %v", i, got, c.want)
		}
	}
}

func TestFillIsInsetFromBothEdges(t *testing.T) {
	p := Of(placement.Options{Gravity: at(t, "top|left|right"), X: value.Some(30)}, area)
	room, fillX, fillY := p.Room()
	if got, want := p.Place(image.Pt(room.X, 50)), image.Rect(30, 64, 970, 114); got != want || !fillX || fillY {
		t.Errorf("got %v filling %v, %v; want %v filling x only", got, fillX, fillY, want)
	}
}
