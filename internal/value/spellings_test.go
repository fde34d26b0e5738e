package value

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestColoursAsOtherProgramsWriteThem(t *testing.T) {
	for want, spellings := range map[string][]string{
		"#ff8800": {
			"#f80", "#F80F", "#ff8800", "#fff888000", "#ffff88880000", "FF8800", "ff8800ff", "0xFF8800", "rgb(255, 136, 0)",
			"RGB(100% 53.3% 0%)", "rgba(255,136,0,1)", "rgb(ff8800)", "rgb:ff/88/00", "rgb:f/8/0", "rgb:ffff/8888/0000",
		},
		"#00000080": {"#00000080", "00000080", "rgba(0, 0, 0, 0.5)", "rgb(0 0 0 / 50%)", "rgba(00000080)"},
		"#ff0000":   {"red", " Red "},
		"#2f4f4f":   {"DarkSlateGray", "dark slate grey"},
		"#666666":   {"gray40", "grey40"},
		"#00000000": {"transparent"},
	} {
		for _, spelling := range spellings {
			if c, err := Of(spelling).AsColor(); err != nil || FormatColor(c) != want {
				t.Errorf("%q is %v (%v), want %s", spelling, c, err, want)
			}
		}
	}
	for _, wrong := range []string{
		"", "#", "#12", "#12345", "#ggg", "#+1+1+1", "bad", "rgb(1,2)", "rgb(1,2,3", "rgb(256,0,0)", "rgb(-1,0,0)", "rgba(0,0,0,2)",
		"rgb(nan,0,0)", "rgb:1/2", "rgb://", "gray101", "grayish", "reddish",
	} {
		if c, err := Of(wrong).AsColor(); err == nil {
			t.Errorf("%q was read as %v", wrong, c)
		}
	}
}

func TestLevelsAsOtherProgramsWriteThem(t *testing.T) {
	for spelling, want := range map[string]int{
		"70": 70, "70%": 70, " 70 %\n": 70, "070": 70, "69.999998": 70, "70,4": 70, "7/10": 70, "19200 / 96000": 20,
		"0": 0, "1": 1, "1.0": 1, "0.7%": 1, "153%": 153, "200": 200, "+5": 5,
	} {
		if got, err := Of(spelling).AsLevel(); err != nil || got != want {
			t.Errorf("%q is %d (%v), want %d", spelling, got, err, want)
		}
	}
	for _, wrong := range []string{"", "%", "-1", "201%", "0.45", "1.25", "+5%", "5%-", "1/0", "0/0", "70%%", "muted", "inf"} {
		if got, err := Of(wrong).AsLevel(); err == nil {
			t.Errorf("%q was read as %d", wrong, got)
		}
	}
}

var terminalOutput = []struct{ source, written, read string }{
	{"grep", "an \x1b[01;31m\x1b[Kerror\x1b[m\x1b[K here", "an error here"},
	{"true colour", "\x1b[38:2::255:0:0mred\x1b[0m", "red"},
	{"tput sgr0", "plain\x1b(B\x1b[m text", "plain text"},
	{"the cursor", "\x1b[?25l\x1b7\x1b[2 qa\x1b8\x1b=b\x1bc", "ab"},
	{"ls --hyperlink", "\x1b]8;;file://host/a%20b\aa b\x1b]8;;\a", "a b"},
	{"gcc's links", "[\x1b]8;;https://gcc.gnu.org/\x1b\\-Wall\x1b]8;;\x1b\\]", "[-Wall]"},
	{"a window title", "\x1b]0;~/é\adone", "done"},
	{"screen's title", "\x1bkvim\x1b\\done", "done"},
	{"sixel and kitty images", "a\x1bPq#0;2;0;0;0~~\x1b\\b\x1b_Gf=100;AAAA\x1b\\c", "abc"},
	{"8-bit controls", "\u009b1mbold\u009d0;title\u009c!", "bold!"},
	{"cal's today", "20 _\b2_\b1 22", "20 21 22"},
	{"man's bold", "N\bNÉ\bÉ", "NÉ"},
	{"a backspace with nothing to strike", "\ba\n\bb\b", "a\nb"},
	{"output that was cut", "a\x1b[01;3", "a"},
	{"a title that never ends", "\x1b]0;title\nnext line", "\nnext line"},
	{"a lone escape", "\x1bé\x1b\n\x1b", "é\n"},
	{"no escapes", "[01;31m \\e[0m 日本語 \u0085\t", "[01;31m \\e[0m 日本語 \u0085\t"},
}

func TestEscapeSequencesVanishWhole(t *testing.T) {
	for _, c := range terminalOutput {
		if got := StripEscapes(c.written); got != c.read {
			t.Errorf("%s: got %q, want %q", c.source, got, c.read)
		}
	}
}

func FuzzStripEscapes(f *testing.F) {
	for _, c := range terminalOutput {
		f.Add(c.written)
	}
	f.Fuzz(func(t *testing.T, written string) {
		read := StripEscapes(written)
		if utf8.ValidString(written) && (!utf8.ValidString(read) || indexEscape(read) >= 0) {
			t.Fatalf("got %q", read)
		}
		if strings.Count(read, "\n") != strings.Count(written, "\n") {
			t.Fatalf("%q lost a line", read)
		}
	})
}

func TestExpandHome(t *testing.T) {
	t.Setenv("HOME", "/home/me/")
	for path, want := range map[string]string{
		"~/a.png": "/home/me/a.png", "$HOME/a.png": "/home/me/a.png", "${HOME}/a.png": "/home/me/a.png",
		"~a.png": "~a.png", "/~/a.png": "/~/a.png", "$HOMES/a.png": "$HOMES/a.png",
	} {
		if got := ExpandHome(path); got != want {
			t.Errorf("%q became %q, want %q", path, got, want)
		}
	}
}
