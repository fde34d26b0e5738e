package textlayout

import (
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

// setter sets text at 15 pixels in the test fonts.
type setter struct{ library *fonts.Library }

func newSetter(t *testing.T) setter {
	library := fonts.New(fonts.Options{Files: fonttest.All(t), Log: slog.New(slog.DiscardHandler)})
	library.Select("sans-serif")
	return setter{library}
}

func (s setter) set(text string, width, maxLines int, spans ...richtext.Span) *Block {
	b := &Block{}
	b.Set(s.library, text, spans, Options{Size: 15, Width: width, MaxLines: maxLines})
	return b
}

// shown returns the lines in reading order, joined by bars.
func shown(b *Block) string {
	var lines []string
	for i, l := range b.lines {
		text := string(b.text[l.start:l.end])
		if b.truncated && i == len(b.lines)-1 {
			text += "…"
		} else if l.sign.face != nil {
			text += "-"
		}
		lines = append(lines, text)
	}
	return strings.Join(lines, "|")
}

func TestLines(t *testing.T) {
	s := newSetter(t)
	for _, test := range []struct {
		name, text      string
		width, maxLines int
		want            string
	}{
		{"empty", "", 300, 6, ""},
		{"only blanks", " \n\t\r\n", 300, 6, ""},
		{"newlines", "a\r\nb\rc\nd\u2028e", 300, 6, "a|b|c|d|e"},
		{"blank lines", "\n\na \n \n\n\nb\n\n", 300, 6, "a||b"},
		{"indentation and tabs", "a\n  b\tc", 300, 6, "a|  b c"},
		{"controls", "\ufeffa\x00\x1b\x7f\u009bb", 300, 6, "ab"},
		{"bad UTF-8", "a\xffb", 300, 6, "a\ufffdb"},
		{"words", "one two three four", 80, 6, "one two|three four"},
		{"no-break space", "one two\u00a0three", 75, 6, "one|two\u00a0three"},
		{"soft hyphen", "an inter\u00adnational", 70, 6, "an inter\u00ad-|national"},
		{"long word", "mmmmmmmmmm", 60, 6, "mmmm|mmmm|mm"},
		{"wider than a line", "mm", 1, 6, "m|m"},
		{"closing punctuation", "文件保存。好", 62, 6, "文件保|存。好"},
		{"Korean words", "파일이 저장되다", 80, 6, "파일이|저장되다"},
		{"Thai leading vowel", "กกกกเก", 42, 6, "กกกก|เก"},
		{"exact fit", "a\nb", 300, 2, "a|b"},
		{"more paragraphs", "a\nb\nc", 300, 2, "a|b…"},
		{"ellipsis after a blank line", "a\n\nc", 300, 2, "a…"},
		{"ellipsis fills the line", "one mmmmmmm", 100, 1, "one mmmm…"},
		{"ellipsis after marks", strings.Repeat("x\u0323\u0302", 20), 40, 1, strings.Repeat("x\u0323\u0302", 3) + "…"},
		{"ellipsis after flags", "🇯🇵🇧🇷🇫🇷🇩🇪", 60, 1, "🇯🇵🇧🇷…"},
		{"ellipsis after a family", strings.Repeat("👨‍👩‍👧", 4), 40, 1, "👨‍👩‍👧…"},
	} {
		if got := shown(s.set(test.text, test.width, test.maxLines)); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestBalanceEvensLinesWithoutAddingOrBreakingAny(t *testing.T) {
	s := newSetter(t)
	for text, want := range map[string]string{
		"The report was saved to your Documents folder": "The report was saved to|your Documents folder",
		"a mmmmmmmmmmmmmmmmmmmmm":                       "a|mmmmmmmmmmmmmmmmmmmmm",
		"Short\nand a longer second line":               "Short|and a longer second line",
	} {
		b := s.set(text, 300, 6)
		b.Balance(0)
		if shown(b) != want {
			t.Errorf("got %q, want %q", shown(b), want)
		}
	}
}

func TestOrderOnScreen(t *testing.T) {
	s := newSetter(t)
	for text, want := range map[string]string{
		"abc אבג def":           "abc גבא def",
		"אבג abc דה":            "הד abc גבא",
		"abc אבג 12 def":        "abc 12 גבא def",
		"abc ١٢ אב":             "abc בא ١٢",
		"אב 1.5!":               "!1.5 בא",
		"a \u202ebc\u202c d":    "a cb d",
		"\u2067אב\u2069 then c": "בא then c",
	} {
		b := s.set(text, 400, 1)
		var got []rune
		for _, r := range b.visualRuns(b.lines[0]) {
			for _, g := range b.shaped[r.first:r.last] {
				if g.Advance > 0 {
					got = append(got, b.text[g.Cluster])
				}
			}
		}
		if string(got) != want {
			t.Errorf("%+q from left to right is %+q, want %+q", text, string(got), want)
		}
	}
}

func TestEachParagraphAlignsToItsOwnSide(t *testing.T) {
	var got []bool
	for _, l := range newSetter(t).set("12\nשלום\n34\nhello", 300, 6).lines {
		got = append(got, l.rtl)
	}
	if want := []bool{true, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("right to left: got %v, want %v", got, want)
	}
}

func TestEmojiAreOneColourGlyphAndTextIsNone(t *testing.T) {
	s := newSetter(t)
	for text, want := range map[string]int{
		"😀": 1, "👍🏽": 1, "☝🏿": 1, "🇯🇵": 1, "👨‍👩‍👧‍👦": 1, "🏳️‍🌈": 1, "1️⃣": 1, "#⃣": 1, "❤️": 1, "☕": 1, "©️": 1,
		"🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f": 1,
		"👩🏽\u200d❤️\u200d💋\u200d👨🏿":                                     1,
		"1😀2": 1, "12#*": 0, "©": 0, "❤": 0, "☕\ufe0e": 0,
	} {
		b := s.set(text, 300, 1)
		b.Place(300)
		got := 0
		for _, g := range b.glyphs {
			if g.Color == nil {
				continue
			}
			got++
			if g.Color.Rect.Dy() < 15 || g.Color.Rect.Dy() > LineHeight(15) {
				t.Errorf("%+q is %d pixels high", text, g.Color.Rect.Dy())
			}
		}
		if got != want {
			t.Errorf("%+q has %d colour glyphs, want %d", text, got, want)
		}
	}
}

func TestNoScriptLacksGlyphs(t *testing.T) {
	b := newSetter(t).set("Ελληνικά Русский Việt 汉字、かな 한글 عربي؟ עִבְרִית हिन्दी। বাংলা தமிழ் ไทย ✓\u2003x", 2000, 1)
	for _, g := range b.shaped {
		if g.ID == 0 {
			t.Errorf("no glyph for %q", b.text[g.Cluster])
		}
	}
}

func TestSpansFollowTheirTextThroughCleaning(t *testing.T) {
	b := newSetter(t).set("\n\x00é\tbold!", 300, 1, richtext.Span{Start: 5, End: 9, Emphasis: richtext.Bold})
	var bold []rune
	for i, r := range b.text {
		if b.styleAt(i).Bold {
			bold = append(bold, r)
		}
	}
	if string(bold) != "bold" {
		t.Errorf("%q is bold", string(bold))
	}
}

func TestOnlyWhatCanShowIsShaped(t *testing.T) {
	s := newSetter(t)
	for unit, most := range map[string]int{
		"word ": 450, "m": 450, "i": 900, "文": 250, "a\n": 20, "👨‍👩‍👧‍👦": 1600,
		"\u0301": 20, "\u200b": 20, " ": 140, "\t": 140, "\n": 20, " \u0301\n\t\x00": 160,
	} {
		b := s.set("a"+strings.Repeat(unit, 64<<10/len(unit))+"z", 384, 6)
		if len(b.text) > most {
			t.Errorf("64 KiB of %+q: %d characters were shaped, want at most %d", unit, len(b.text), most)
		}
		if got := shown(b); !strings.HasSuffix(got, "z") && (!strings.HasSuffix(got, "…") || b.Lines() != 6) || b.Width() > 384 {
			t.Errorf("64 KiB of %+q shows as %q, %d pixels wide", unit, got, b.Width())
		}
	}
}

func TestTallLinesMoveApart(t *testing.T) {
	s := newSetter(t)
	plain, tall := s.set("gy\nÉ", 300, 2).Place(300), s.set("x\u0323\u0323\u0323\nx\u0302\u0302\u0302\u0302", 300, 2).Place(300)
	if plain != 2*LineHeight(15) || tall <= plain {
		t.Errorf("two plain lines take %d pixels and two tall ones %d", plain, tall)
	}
}

func TestTrimEmptiesOnlyLargeBlocks(t *testing.T) {
	s := newSetter(t)
	short, long := s.set("Backup finished", 400, 6), s.set(strings.Repeat("word ", 1000), 2000, 20)
	short.Trim()
	long.Trim()
	if cap(short.shaped) == 0 || cap(long.shaped) != 0 {
		t.Errorf("a short text keeps room for %d glyphs, and a long one for %d", cap(short.shaped), cap(long.shaped))
	}
}
