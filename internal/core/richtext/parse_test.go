package richtext

import (
	"html"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/value"
)

// annotate writes each span as {biusm#fg/#bg~transparency:text}.
func annotate(text string, spans []Span) string {
	var out strings.Builder
	done := 0
	for _, s := range spans {
		out.WriteString(text[done:s.Start] + "{")
		for bit, letter := range "biusm" {
			if s.Emphasis&(1<<bit) != 0 {
				out.WriteRune(letter)
			}
		}
		if s.Foreground.Set {
			out.WriteString(value.FormatColor(s.Foreground.Value))
		}
		if s.Background.Set {
			out.WriteString("/" + value.FormatColor(s.Background.Value))
		}
		if s.Transparency > 0 {
			out.WriteString("~" + strconv.Itoa(int(s.Transparency)))
		}
		out.WriteString(":" + text[s.Start:s.End] + "}")
		done = s.End
	}
	return out.String() + text[done:]
}

func annotated(markup string) string {
	text, spans, _ := Parse(markup)
	return annotate(text, spans)
}

var marked = map[string]string{
	"<b>bold</b> <i>italic</i> <u>under</u>":                           "{b:bold} {i:italic} {u:under}",
	"<B>loud</B> <strong>né</strong><em>e</em>":                        "{b:loud} {b:né}{i:e}",
	"<b>a<i>b</i>c</b>":                                                "{b:a}{bi:b}{b:c}",
	"<b>crossed <i>tags</b> here</i>.":                                 "{b:crossed }{bi:tags}{i: here}.",
	"<b><b>twice</b> still</b><b>!</b>":                                "{b:twice still!}",
	"never <b>closed":                                                  "never {b:closed}",
	"stray</b> close <b/>and empty<i></i>":                             "stray close and empty",
	`<a href="https://x.org/?a=1&b=2">site</a>`:                        "site",
	`see <a href='https://x.org/?a&amp;b'></a>.`:                       "see https://x.org/?a&b.",
	`<a href=https://x.org/>bare</a>`:                                  "bare",
	`<img src="/a.png" alt="a > b &amp; c"/>!`:                         "a > b & c!",
	`<img src="/a.png">text`:                                           "text",
	"a<br>b<br/>c<BR />d</br>e":                                        "a\nb\nc\nd\ne",
	"<html><p>one</p><p>two</p></html>":                                "one\ntwo",
	"<ul><li>one<li>two</ul>":                                          "one\ntwo",
	"<p>one</p>\n<p>two</p>":                                           "one\ntwo",
	`<span color='#f00' size="large">red</span>`:                       "{#ff0000:red}",
	`<span weight="700">a<span style="italic">b</span>c</span>d`:       "{b:a}{bi:b}{b:c}d",
	`<span underline="single">a</span><span underline="none">b`:        "{u:a}b",
	"<tt>ls</tt> <small>x</small><sup>2</sup>":                         "{m:ls} x²",
	"10<sup>-3</sup> CO<sub>2</sub> 2<sup>k</sup> 1<sup>st</sup>":      "10⁻³ CO₂ 2^k 1st",
	"e<sup>x+1</sup> x<sub>max</sub>":                                  "e^(x+1) x_(max)",
	"<s>9 €</s> <del>was</del> <span strikethrough='true'>done</span>": "{s:9 €} {s:was} {s:done}",
	"<pre>a  b</pre><code>c</code>":                                    "{m:a  b}\n{m:c}",
	`<span font="JetBrains Mono Bold 10">a</span><span face="monospace">b</span><span font_family="Monoton">c</span>`: "{bm:a}{m:b}c",
	`━━<span foreground="#444">━━</span>`:                                                                    "━━{#444444:━━}",
	`<span fgcolor="red" bgcolor="#00f">a<span color="nonsense">b</span><span color="white">c</span></span>`: "{#ff0000/#0000ff:ab}{#ffffff/#0000ff:c}",
	`<span alpha="20%">a</span><span fgalpha="32768">b</span><span alpha="100%">c</span>`:                    "{~204:a}{~127:b}c",
	`<span background="red" bgalpha="50%"> </span>`:                                                          "{/#ff000080: }",
	`<font color="green">ok</font> <span style="color: red; font-weight: bold">no</span>`:                    "{#008000:ok} {b#ff0000:no}",
	`<b>a<span weight="normal">b</span><span font="Sans 9">c</span></b>`:                                     "{b:a}b{b:c}",
	`<span color="red"><b>a</span>b</b>`:                                                                     "{b#ff0000:a}{b:b}",
	"<span size='200%'>V</span> <span rise='4pt' weight='heavy'>━</span>":                                    "V {b:━}",
	strings.Repeat("<li>.", 40) + "<b>a</b>":                                                                 strings.Repeat(".\n", 39) + ".{b:a}",
	"&lt;b&gt; &amp;amp; &quot;&apos;&#65;&#x1F600;":                                                         `<b> &amp; "'A😀`,
	"<b>R&D</b> a < b > c": "{b:R&D} a < b > c",
	"<<b>x</b>>":           "<{b:x}>",
}

var unmarked = []string{
	"", "a < b", "a<b", "1 <3 you >_<", "<user@example.org>", "Ann <a@example.org>", "<b.smith@example.org>",
	"Vec<T>", "Pair<A>", "Box<i> and Map<K, V>", "impl <B> Trait", "if a <b and c> d", "<https://example.org>",
	"R&D", "AT&T; x", "?a=1&copy=2", "&#0; &#xD800; &#99999999; &bogus; &", "<nick> hello", "usage: cp <a> <s>",
	"great </s>", "the <img> tag", `<a href="never ends`, "<!-- note -->", "&#27;[1m", "<b", "<>", "</>",
}

func TestParseReadsMarkup(t *testing.T) {
	for markup, want := range marked {
		if got := annotated(markup); got != want {
			t.Errorf("Parse(%q) = %q, want %q", markup, got, want)
		}
	}
}

func TestParseLeavesTextAlone(t *testing.T) {
	for _, text := range unmarked {
		if got := annotated(text); got != text {
			t.Errorf("Parse(%q) = %q", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for markup := range marked {
		f.Add(markup)
	}
	for _, text := range unmarked {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, markup string) {
		if !utf8.ValidString(markup) {
			return // The bus carries only UTF-8.
		}
		text, spans, anchors := Parse(markup)
		for _, link := range Links("", text, anchors) {
			if !utf8.ValidString(link) || strings.ContainsFunc(link, isInvisible) {
				t.Fatalf("link %q", link)
			}
		}
		if !utf8.ValidString(text) || len(text) > 3*len(markup) {
			t.Fatalf("text %q", text)
		}
		done := 0
		for _, s := range spans {
			if s.Start < done || s.End <= s.Start || s.End > len(text) || s.look() == (Span{}) || !utf8.ValidString(text[s.Start:s.End]) {
				t.Fatalf("spans %v in %q", spans, text)
			}
			done = s.End
		}
		// What follows the last ">" cannot be in a tag.
		if tail := markup[strings.LastIndex(markup, ">")+1:]; !strings.Contains(tail, "&") && !strings.Contains(strings.ToLower(markup), "<su") && !strings.HasSuffix(text, tail) {
			t.Fatalf("%q lost %q", text, tail)
		}
		if got := annotated("<b>[" + html.EscapeString(markup) + "]</b>"); got != "{b:["+markup+"]}" {
			t.Fatalf("escaped text came back as %q", got)
		}
	})
}

// BenchmarkParse shows the same speed at both lengths if parsing is linear.
func BenchmarkParse(b *testing.B) {
	for _, unit := range []string{"<", "&", "<b>x", `<a x="`, "<span>", "<p>x"} {
		for _, length := range []int{4 << 10, 64 << 10} {
			markup := strings.Repeat(unit, length/len(unit))
			b.Run(unit+strconv.Itoa(length), func(b *testing.B) {
				b.SetBytes(int64(len(markup)))
				for b.Loop() {
					Parse(markup)
				}
			})
		}
	}
}
