package policy

import (
	"strings"
	"testing"
)

func TestFaultsGiveTheirLineInPlainWords(t *testing.T) {
	const start = "{\"version\": 1,\n"
	for content, want := range map[string]string{
		"[]":                       `line 1: got a JSON array, want an object`,
		"{\n\"version\": \"1\"}":   `line 2: "version": got a JSON string, want a whole number`,
		start + "\"apps\": {},\n}": `line 3: invalid character '}' looking for beginning of object key string`,
		start + `"apps": []}`:      `line 2: "apps": got a JSON array, want an object`,
		start + "\"apps\": {\"a.b\": {\n\"blocked\": \"yes\"}}}":          `line 3: "blocked": got a JSON string, want true or false`,
		start + "\"apps\": {\"muted\": {},\n\"b\": {\n\"muted\": true}}}": `line 4: unknown field "muted"`,
		start + "\"apps\": {\"a\": {},\n\"b\": {\"priority\": \"x\"}}}":   `line 3: app "b": got "x"`,
		start + "\"dnd\": {\"mode\": \"on\",\n\"until\": \"noon\"}}":      `line 3: "until": want a time such as`,
		start + "\"dnd\": {\"mode\": \"on\",\n\"until\": 12}}":            `line 3: "until": want a time such as`,
		start + "\n\"dnd\": {\"mode\": \"maybe\"}}":                       `line 3: dnd: got "maybe"`,
		start + `"dnd_schedule": {"mode": "on"}}`:                         `line 2: dnd_schedule: hours`,
	} {
		if _, err := Decode([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}
