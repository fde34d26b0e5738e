package keys

import (
	"math"
	"testing"
)

func TestParseChangeReadsOtherToolsSpellings(t *testing.T) {
	for text, want := range map[string]Change{
		"up": {Raise, 7}, "Raise": {Raise, 7}, "down": {Lower, 7}, "lower": {Lower, 7},
		"mute": {Mute, 0}, "unmute": {Unmute, 0}, "toggle": {ToggleMute, 0}, "mute-toggle": {ToggleMute, 0},
		"40": {Set, 40}, "040%": {Set, 40}, "0": {Set, 0}, "200": {Set, 200},
		"+5": {Raise, 5}, "+5%": {Raise, 5}, "5%+": {Raise, 5}, "5+": {Raise, 5}, "0.05+": {Raise, 5},
		"-5": {Lower, 5}, "-5%": {Lower, 5}, "5%-": {Lower, 5}, "0.1-": {Lower, 10}, "-2.5%": {Lower, 2.5},
	} {
		if got, err := ParseChange(text, 7); got != want || err != nil {
			t.Errorf("%q is %+v (%v), want %+v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "+", "%", "+-5", "+5-", "--5", "5%%", "0.5", "1.0", "+0.05", "+3dB", "1e2", "nan", "inf", "0x10", "201", "65536"} {
		if got, err := ParseChange(text, 5); err == nil {
			t.Errorf("%q is %+v, want an error", text, got)
		}
	}
}

func TestAStepAlwaysMovesItsOwnWayWithinTheLimits(t *testing.T) {
	for _, full := range []int{1, 2, 7, 15, 100, 255, 937} {
		s := scale{full: full, least: full / 5, most: full - full/5}
		for _, percent := range []float64{0.1, 1, 2.5, 5, 100} {
			for level := range full + 1 {
				up, down := s.apply(Change{Raise, percent}, level), s.apply(Change{Lower, percent}, level)
				if up < level || (up > level) != (level < s.most) || up > max(level, s.most) ||
					down > level || (down < level) != (level > s.least) || down < min(level, s.least) {
					t.Fatalf("%+v: a step of %g from %d gives %d and %d", s, percent, level, down, up)
				}
			}
		}
	}
}

func TestAHeldKeyShowsRoundFigures(t *testing.T) {
	for _, full := range []int{100, 255, 937, 65536} {
		s, level := scale{full: full, most: full}, 0
		for want := 5.0; want <= 100; want += 5 {
			level = s.apply(Change{Raise, 5}, level)
			if got := math.Round(s.percent(level)); got != want {
				t.Errorf("of %d units: got %g%%, want %g%%", full, got, want)
			}
		}
	}
}

func TestTheBalanceSurvivesManyTripsToZero(t *testing.T) {
	state := audioState{channels: []uint32{26214, 39322}}
	for range 50 {
		for _, action := range []Action{Lower, Raise} {
			for range 25 {
				state = state.after(Change{action, 5}, 100)
			}
		}
	}
	if ratio := float64(state.channels[0]) / float64(state.channels[1]); math.Abs(ratio-2.0/3) > 0.005 {
		t.Errorf("the channels are %v, want two to three", state.channels)
	}
}
