package layout

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// rawJSON is one valid JSON value, with no blanks around it. encoding/json
// checks the syntax, and these methods take the value apart: its decoders lose
// repeated keys, or read each level of nesting again at many times the cost.
type rawJSON string

// checkJSON also takes a semicolon for a comma. dbus-send splits its argument
// at commas, so it could not send JSON otherwise.
func checkJSON(source string) (rawJSON, error) {
	data := []byte(source)
	for i, c := range outsideStrings(source) {
		if c == ';' {
			data[i] = ','
		}
	}
	if json.Valid(data) {
		return trimJSON(string(data)), nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return "", err
	}
	before := source[:max(0, syntax.Offset-1)]
	line := 1 + strings.Count(before, "\n")
	column := len(before) - strings.LastIndexByte(before, '\n')
	if isComment(source[len(before):]) {
		err = errors.New("JSON has no comments, so remove this one")
	}
	return "", fmt.Errorf("line %d, column %d of the JSON: %w", line, column, err)
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "#")
}

func trimJSON(text string) rawJSON { return rawJSON(strings.TrimSpace(text)) }

// outsideStrings yields each byte that is not part of a string, with its index.
func outsideStrings(text string) iter.Seq2[int, byte] {
	return func(yield func(int, byte) bool) {
		inString := false
		for i := 0; i < len(text); i++ {
			switch c := text[i]; {
			case c == '"':
				inString = !inString
			case inString && c == '\\':
				i++
			case !inString && !yield(i, c):
				return
			}
		}
	}
}

func (r rawJSON) isObject() bool { return r[0] == '{' }

func (r rawJSON) isArray() bool { return r[0] == '[' }

// items returns the values of an array, or an object's keys and values in turn.
func (r rawJSON) items() []rawJSON {
	inner := string(r[1 : len(r)-1])
	var items []rawJSON
	start, depth := 0, 0
	for i, c := range outsideStrings(inner) {
		switch {
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		case depth == 0 && (c == ',' || c == ':'):
			items = append(items, trimJSON(inner[start:i]))
			start = i + 1
		}
	}
	if last := trimJSON(inner[start:]); last != "" {
		items = append(items, last)
	}
	return items
}

// scalar converts the value for the parsers of package value.
func (r rawJSON) scalar() value.Value {
	text := string(r)
	switch {
	case r.isObject():
		return value.Value{Text: "an object"}
	case r.isArray():
		return value.Value{Text: "an array"}
	case r[0] == '"' && !strings.Contains(text, `\`):
		return value.Of(text[1 : len(text)-1])
	case r[0] == '"':
		var unescaped string
		if json.Unmarshal([]byte(r), &unescaped) == nil {
			return value.Of(unescaped)
		}
	}
	if number, ok := value.Of(text).Number(); ok {
		return value.Value{Kind: value.Float, Float: number}
	}
	return value.Value{Text: value.Shorten(text, 40)}
}
