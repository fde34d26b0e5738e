package theme

import (
	"math"
	"testing"
)

func TestContrastMatchesKnownRatios(t *testing.T) {
	for hex, want := range map[uint32]float64{0x000000: 21, 0x767676: 4.54, 0xff0000: 4, 0xffffff: 1} {
		if got := Contrast(rgb(hex), rgb(0xffffff)); math.Abs(got-want) > 0.01 {
			t.Errorf("#%06x on white is %.2f, want %.2f", hex, got, want)
		}
	}
}

func checkReadable(t *testing.T, p Palette) {
	t.Helper()
	if text, accent := Contrast(p.Foreground, p.Background), Contrast(p.Accent, p.Background); min(text, accent) < 4.5 {
		t.Errorf("%+v has contrast %.2f for text and %.2f for its accent", p, text, accent)
	}
}

func TestEveryStyleIsReadableOnAnyBackground(t *testing.T) {
	for _, scheme := range []Scheme{Dark, Light} {
		for style := Plain; style <= Critical; style++ {
			p := Builtin(scheme, style)
			checkReadable(t, p)
			for hex := uint32(0); hex <= 0xffffff; hex += 0x01f3a7 {
				checkReadable(t, p.WithBackground(rgb(hex)))
			}
		}
	}
}

func TestAnyColourIsMadeLegibleAndALegibleOneIsKept(t *testing.T) {
	for background := uint32(0); background <= 0xffffff; background += 0x0b3d95 {
		for hex := uint32(0); hex <= 0xffffff; hex += 0x01f3a7 {
			got := Legible(rgb(hex), rgb(background))
			if Contrast(got, rgb(background)) < 4.5 || Contrast(rgb(hex), rgb(background)) >= 4.5 && got != rgb(hex) {
				t.Fatalf("#%06x on #%06x became %v", hex, background, got)
			}
		}
	}
	if blue := Legible(rgb(0x3584e4), rgb(0x2b2d31)); blue.B-blue.R < 0x80 {
		t.Errorf("GNOME's blue lost its hue: %v", blue)
	}
}
