package layout

import (
	"errors"
	"reflect"
	"strings"
	"testing"
)

func mustParse(t testing.TB, source string) *Layout {
	t.Helper()
	l, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAnErrorNamesTheElementAndTheFault(t *testing.T) {
	for source, want := range map[string]string{
		`{"row": [{"text": "a"}, {"column": [{"colr": "muted", "text": "b"}]}]}`: `row[1].column[0].text: unknown key "colr"; did you mean "color"?`,
		`{"row": [{"txt": "a"}]}`:               `row[0]: unknown element "txt"; did you mean "text"?`,
		`{"row": ["a"]}`:                        `row[0]: got "a", want an element, such as {"text": "{title}"}`,
		`{"row": {"text": "a"}}`:                `row: got an object, want an array of elements`,
		`[{"text": "a"}]`:                       `got an array, want an element, such as {"text": "{title}"}`,
		`{"gap": 1}`:                            `an element needs one of the keys row, column, overlay, text, picture, bar or space`,
		`{"text": "a", "bar": "{progress}"}`:    `one element cannot be both "text" and "bar"; put two in a row, column or overlay`,
		`{"text": "a", "TEXT": "b"}`:            `the key "TEXT" is given twice`,
		`{"row": [], "lines": 1}`:               `row: "lines" is for a text, not a row`,
		`{"text": "a", "gap": 1}`:               `text: "gap" is for a row or column, not a text`,
		`{"text": null}`:                        `text: got null, want a string`,
		`{"text": "{a b}"}`:                     `text: got "{a b}", want a name such as {title} after each {, or {{ for a brace`,
		`{"text": "{icon}"}`:                    `text: got "{icon}", want words; {icon} goes in a "picture"`,
		`{"picture": "/etc/a.png"}`:             `picture: got "/etc/a.png", want {icon}, the name of a theme icon, or a field that holds one`,
		`{"bar": "{title}"}`:                    `bar: got "{title}", want {progress}, a number from 0 to 200, or a field that holds one`,
		`{"space": -1}`:                         `space: got -1, want a whole number from 0 to 2000`,
		`{"text": "a", "width": 1e999}`:         `text: "width": got 1e999, want a whole number from 1 to 2000`,
		`{"text": "a", "padding": [1, 2, 3]}`:   `text: "padding": got 3 lengths, want one, [vertical, horizontal] or [top, end, bottom, start]`,
		`{"text": "a", "align": "left"}`:        `text: "align": got "left", want start, center, end or fill`,
		`{"text": "a", "text-size": "900%"}`:    `text: "text-size": got "900%", want 4 to 200 pixels, or "25%" to "800%" of the theme's size`,
		`{"text": "a", "if": "{title}"}`:        `text: "if": got "{title}", want a name without braces, or up to 16 joined as in "title|text"`,
		"{\"row\": [\n  {\"text\": \"a\"},\n]}": `line 3, column 1 of the JSON: invalid character ']' looking for beginning of value`,
	} {
		if _, err := Parse(source); err == nil || err.Error() != want {
			t.Errorf("%s:\n got %v\nwant %s", source, err, want)
		}
	}
}

func TestEachLimitIsReachedButNotPassed(t *testing.T) {
	row := func(element string, count int) string {
		return `{"row": [` + strings.Repeat(element+",", count-1) + element + `]}`
	}
	for name, limit := range map[string]struct {
		most     int
		describe func(n int) string
	}{
		"bytes":    {MaxBytes, func(n int) string { return `{"text":"` + strings.Repeat("a", n-len(`{"text":""}`)) + `"}` }},
		"elements": {MaxElements, func(n int) string { return row(`{"space": 1}`, n-1) }},
		"pictures": {MaxPictures, func(n int) string { return row(`{"picture": "{icon}"}`, n) }},
		"depth":    {MaxDepth, func(n int) string { return strings.Repeat(`{"row": [`, n) + strings.Repeat("]}", n) }},
		"names":    {maxNames, func(n int) string { return `{"text": "` + strings.Repeat("{a}", n) + `"}` }},
	} {
		mustParse(t, limit.describe(limit.most))
		if _, err := Parse(limit.describe(limit.most + 1)); !errors.Is(err, ErrLimit) {
			t.Errorf("%s past the limit: got %v", name, err)
		}
	}
}

func TestSemicolonsStandForCommasOutsideStrings(t *testing.T) {
	got := mustParse(t, `{"row": [{"text": "a;\";\\"; "lines": 1}; {"text": "b\u002c"}]}`)
	want := mustParse(t, `{"row": [{"text": "a\u003b\"\u003b\\", "lines": 1}, {"text": "b,"}]}`)
	if !reflect.DeepEqual(got.Root, want.Root) {
		t.Errorf("got %+v", got.Root.Children[0])
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range BuiltinNames() {
		f.Add(Builtin(name).Source)
	}
	f.Add(`{"overlay": [{"bar": 40; "shape": "ring"}, {"text": "{{{a}}} \u001b", "color": "#fff", "padding": [1, 2]}, {"space": 1}]}`)
	f.Fuzz(func(t *testing.T, source string) {
		l, err := Parse(source)
		if err != nil {
			if len(err.Error()) > 2000 || strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Errorf("the error is not one short line: %q", err)
			}
			return
		}
		values := Values{Title: "title", Fields: map[string]string{"a": "1"}}
		if spoken := l.Spoken(&values); !strings.Contains(spoken, "title") {
			t.Errorf("the title is not spoken: %q", spoken)
		}
		for slot, picture := range l.Pictures {
			if picture.Slot != slot || slot >= MaxPictures {
				t.Errorf("picture %d has the slot %d", slot, picture.Slot)
			}
		}
	})
}

// BenchmarkParse reads the costliest descriptions: the largest that is accepted, and two that are refused.
func BenchmarkParse(b *testing.B) {
	const nests = MaxDepth - 1
	label := `{"text": "` + strings.Repeat("a", 200) + ` {title}", "color": "muted", "padding": [1, 2]}`
	for name, source := range map[string]string{
		"default":  Builtin(Default).Source,
		"largest":  strings.Repeat(`{"row": [`, nests) + strings.Repeat(label+",", MaxElements-nests-1) + label + strings.Repeat("]}", nests),
		"too deep": strings.Repeat(`{"row":[`, MaxBytes/10) + strings.Repeat("]}", MaxBytes/10),
		"too long": strings.Repeat(" ", 1<<20),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Parse(source); (err != nil) != strings.HasPrefix(name, "too") {
					b.Fatal(err)
				}
			}
		})
	}
}
