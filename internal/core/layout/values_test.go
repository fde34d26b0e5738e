package layout

import (
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/value"
)

func TestTemplatesFillInPlainText(t *testing.T) {
	values := Values{Title: "{text}", Text: "T", Progress: value.Some(0), Fields: map[string]string{"a": "<b>{a}", "blank": " \u200b"}}
	for text, want := range map[string]string{
		"{title}": "{text}", "{A} and {text}": "<b>{a} and T", "{{a}} {{{text}}}": "{a} {T}", "label": "label",
		"{progress}%": "0%", "{percentage}": "", "by {absent}": "", "by {blank}": "", "{text}/{absent}": "T/",
	} {
		template, err := parseTemplate(text)
		if got := template.Expand(&values); err != nil || got != want {
			t.Errorf("%q: got %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestABarTakesAnyNumberFromAField(t *testing.T) {
	bar := mustParse(t, `{"bar": "{a}"}`).Root.Children[0]
	for text, want := range map[string]float64{"12.5": 12.5, "70%": 70, "-3": 0, "1e9": 200, "": -1, "NaN": -1, "loud": -1} {
		got, ok := bar.Level(&Values{Fields: map[string]string{"a": text}})
		if ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: got %v, %v, want %v", text, got, ok, want)
		}
	}
}

func TestAScreenReaderHearsWhatIsShownAndTheText(t *testing.T) {
	card := mustParse(t, `{"column": [{"text": "{title}"}, {"text": "by {artist}"}, {"text": "by {artist}"},
		{"if": "album", "row": [{"text": "Album"}, {"text": "{album}"}]}, {"text": "{percentage}"}]}`)
	values := Values{Title: "Clair de lune", Text: "Now playing", Progress: value.Some(4), Percentage: true, Fields: map[string]string{"artist": "Debussy", "secret": "x"}}
	if got, want := card.Spoken(&values), "Now playing\nClair de lune\nby Debussy"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, name := range BuiltinNames() {
		if got, want := Builtin(name).Spoken(&values), "Clair de lune\nNow playing"; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if got := card.FieldNames(); !slices.Equal(got, []string{"album", "artist"}) {
		t.Errorf("the fields are %q", got)
	}
}
