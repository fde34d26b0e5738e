package placement

import (
	"image"
	"testing"

	"github.com/toastd/toastd/internal/value"
)

var area, size = image.Pt(1000, 800), image.Pt(200, 50)

func at(t *testing.T, gravity string) value.Optional[Gravity] {
	t.Helper()
	parsed, err := ParseGravity(value.Of(gravity))
	if err != nil {
		t.Fatal(err)
	}
	return value.Some(parsed)
}

func TestPlace(t *testing.T) {
	px := value.Some[int]
	for i, c := range []struct {
		request Options
		want    image.Point
	}{
		{Options{}, image.Pt(400, 686)},
		{Options{Gravity: at(t, "top")}, image.Pt(400, 64)},
		{Options{Gravity: at(t, "left")}, image.Pt(24, 375)},
		{Options{Gravity: at(t, "Bottom | RIGHT"), X: px(10), Y: px(0)}, image.Pt(790, 750)},
		{Options{Gravity: at(t, "center"), X: px(-30), Y: px(20)}, image.Pt(370, 395)},
		{Options{Gravity: at(t, "0x800033")}, image.Pt(24, 64)},
		{Options{Gravity: at(t, "start"), Direction: value.Some(RTL)}, image.Pt(776, 375)},
		{Options{Gravity: at(t, "end"), Direction: value.Some(RTL)}, image.Pt(24, 375)},
		{Options{Gravity: at(t, "left"), Direction: value.Some(RTL)}, image.Pt(24, 375)},
		{Options{Gravity: at(t, "top|end"), HorizontalMargin: value.Some(0.1), VerticalMargin: value.Some(0.25)}, image.Pt(676, 264)},
		{Options{Gravity: at(t, "top|left"), X: px(-500), Y: px(5000)}, image.Pt(0, 750)},
		{Options{Y: px(1)}.Over(Options{Gravity: at(t, "top|left"), X: px(7), Y: px(9)}), image.Pt(7, 1)},
		{Options{Gravity: at(t, "center")}.Over(Options{Y: px(200)}), image.Pt(400, 375)},
	} {
		if got := c.request.In(area).Place(size).Min; got != c.want {
			t.Errorf("case %d: placed at %v, want %v", i, got, c.want)
		}
	}
}

func TestFillIsInsetFromBothEdges(t *testing.T) {
	p := Options{Gravity: at(t, "top|left|right"), X: value.Some(30)}.In(area)
	room, fillX, fillY := p.Room()
	if got, want := p.Place(image.Pt(room.X, 50)), image.Rect(30, 64, 970, 114); got != want || !fillX || fillY {
		t.Errorf("got %v filling %v, %v; want %v filling x only", got, fillX, fillY, want)
	}
}

func TestGravityNamesRoundTrip(t *testing.T) {
	for _, a := range gravities {
		for _, b := range gravities {
			gravity := at(t, a.name+"|"+b.name)
			if again := at(t, gravity.Value.String()); again != gravity {
				t.Errorf("%s|%s is written %q, which reads as %q", a.name, b.name, gravity.Value, again.Value)
			}
		}
	}
}

func TestBadGravity(t *testing.T) {
	for _, bad := range []string{"", "up", "top|", "2", "8", "0x80", "0x800000", "-1"} {
		if gravity, err := ParseGravity(value.Of(bad)); err == nil {
			t.Errorf("%q reads as %v", bad, gravity)
		}
	}
}
