package config

import (
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/theme"
)

func TestFontAndSizeFollowTheDesktopUnlessGiven(t *testing.T) {
	gnome, large := theme.Desktop{Font: "Cantarell 12"}, theme.Desktop{Font: "Cantarell 12", TextScale: 1.5}
	for _, test := range []struct {
		keys    string
		desktop theme.Desktop
		font    string
		size    float64
	}{
		{"", theme.Desktop{}, "sans-serif", 15},
		{"", theme.Desktop{TextScale: 2}, "sans-serif", 30},
		{"", gnome, "Cantarell 12", 16},
		{"", large, "Cantarell 12", 24},
		{"", theme.Desktop{Font: "Cantarell 190", TextScale: 3}, "Cantarell 190", 200},
		{`font = "sans-serif"`, gnome, "sans-serif", 16},
		{`font = "Inter 9"`, gnome, "Inter 9", 12},
		{`font = "Inter 9"`, large, "Inter 9", 18},
		{`font = "Source Serif 4"`, theme.Desktop{}, "Source Serif 4", 15},
		{"size = 15", large, "Cantarell 12", 15},
		{"size = 17.5\nfont = 'Inter 9'", large, "Inter 9", 17.5},
	} {
		if m := mustLoad(t, "[text]\n"+test.keys).MetricsOn(test.desktop); m.Font != test.font || m.FontSize != test.size {
			t.Errorf("%q on %+v gives %q at %g", test.keys, test.desktop, m.Font, m.FontSize)
		}
	}
}

func TestPrintedSizeIsThatOfTheFont(t *testing.T) {
	if printed := mustLoad(t, "[text]\nfont = 'Inter 11'").String(); !strings.Contains(printed, "\nsize = 14.67\n") {
		t.Errorf("got\n%s", printed)
	}
}

func TestGivenAnimationWinsOverTheDesktop(t *testing.T) {
	for keys, want := range map[string]time.Duration{"": 0, "animation_ms = 120": 120 * time.Millisecond} {
		if got := mustLoad(t, "[window]\n"+keys).AnimationOn(theme.Desktop{AnimationOff: true}); got != want {
			t.Errorf("%q gives %v, want %v", keys, got, want)
		}
	}
}
