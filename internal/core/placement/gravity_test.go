package placement

import (
	"testing"

	"github.com/toastd/toastd/internal/value"
)

func TestPositionsAsOtherProgramsWriteThem(t *testing.T) {
	for want, spellings := range map[string][]string{
		"top|right": {
			"top-right", "right-top", "top_right", "top right", "top, right", "top+right", "TopRight", "NorthEast", "north-east",
			"ne", "tr", "upper right", "Gravity.TOP | Gravity.RIGHT",
		},
		"top":                 {"top-center", "top_middle", "north", "top-center-horizontal"},
		"bottom|left":         {"bottom-left", "lower left", "SW"},
		"left":                {"left-center", "center-left", "middle_left", "west"},
		"center":              {"centre", "middle_middle", "center-center"},
		"bottom|end":          {"bottom-end"},
		"top|fill-horizontal": {"top left right", "top-fill-horizontal", "TOP|FILL_HORIZONTAL"},
	} {
		for _, spelling := range spellings {
			if got, err := ParseGravity(value.Of(spelling)); err != nil || got.String() != want {
				t.Errorf("%q is %v (%v), want %s", spelling, got, err, want)
			}
		}
	}
	for _, wrong := range []string{"", "-", "top|", "up", "top-rigth", "tops", "center|horizontal", "+10+20"} {
		if got, err := ParseGravity(value.Of(wrong)); err == nil {
			t.Errorf("%q was read as %v", wrong, got)
		}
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

func at(t *testing.T, gravity string) value.Optional[Gravity] {
	t.Helper()
	parsed, err := ParseGravity(value.Of(gravity))
	if err != nil {
		t.Fatal(err)
	}
	return value.Some(parsed)
}
