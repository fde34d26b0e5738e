package richtext

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func linksOf(title, markup string) []string {
	text, _, anchors := Parse(markup)
	return Links(title, text, anchors)
}

func TestLinks(t *testing.T) {
	for markup, want := range map[string]string{
		"Nothing: here. awww.no, xhttp://no, ann@www.no, https:// and www.":       "",
		"See https://a.org/x?y=1&copy=2#z.":                                       "https://a.org/x?y=1&copy=2#z",
		"HTTP://A.org, file:///tmp/a.png; mailto:ann@a.org!":                      "HTTP://A.org file:///tmp/a.png mailto:ann@a.org",
		"www.a.org or https://www.a.org":                                          "https://www.a.org",
		"(see https://a.org/Go_(game)) <https://b.org> \"http://[::1]:80/\"":      "https://a.org/Go_(game) https://b.org http://[::1]:80/",
		"[https://a.org](https://b.org)":                                          "https://a.org https://b.org",
		"https://a.org/?to=https://b.org":                                         "https://a.org/?to=https://b.org",
		"请看https://a.org/文档。谢谢":                                                   "https://a.org/文档",
		"\u2068https://a.org\u2069 https://b.org\u202egpj.exe https://c.org\x07x": "https://a.org https://b.org https://c.org",
		"https://a.org/<b>bold</b>?a&amp;b":                                       "https://a.org/bold?a&b",

		`https://a.org <a href="tg://b?c&amp;d">b</a> https://c.org`:       "https://a.org tg://b?c&d https://c.org",
		`<a href="https://a.org">https://a.org</a><a href=https://a.org>`:  "https://a.org",
		`<a href="https://real.org">https://shown.org</a>`:                 "https://real.org https://shown.org",
		`<a href="https://a.org"></a><a href="https://b.org"></a>c`:        "https://a.org https://b.org",
		`<a href=" file:///my file ">a</a> <a name="b">b</a>`:              "file:///my%20file",
		`<a href="--help">a</a><a href="https://a.org/&#10;rm">b</a>`:      "",
		`<a href="https://a.org/` + strings.Repeat("x", 2048) + `">a</a>.`: "",
	} {
		if got := strings.Join(linksOf("", markup), " "); got != want {
			t.Errorf("the links of %.80q are %q, want %q", markup, got, want)
		}
	}
}

func TestTheFirstLinksAreKeptFromTheTitleOn(t *testing.T) {
	var all []string
	for i := range 2 * maxLinks {
		all = append(all, "https://a.org/"+strconv.Itoa(i))
	}
	if got := linksOf(all[0], strings.Join(all[1:], "\n")); !slices.Equal(got, all[:maxLinks]) {
		t.Errorf("got %q", got)
	}
}
