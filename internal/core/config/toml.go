package config

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/toastd/toastd/internal/value"
)

// An entry is a table header or a value, with its full key and its line.
// go-toml's decoder does not keep lines, so entries come from its parser.
type entry struct {
	kind  entryKind
	key   []string
	line  int
	value value.Value
	// elements are those of an array.
	elements []value.Value
}

type entryKind uint8

const (
	scalarEntry entryKind = iota
	arrayEntry
	tableEntry
	// elementEntry starts one table in an array of tables.
	elementEntry
)

// checkSyntax finds what is not TOML, duplicate keys included.
func checkSyntax(data []byte) (line int, err error) {
	err = toml.Unmarshal(data, &map[string]any{})
	if err == nil {
		return 0, nil
	}
	message := strings.TrimPrefix(err.Error(), "toml: ")
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		var column int
		line, column = located.Position()
		// go-toml names only the first byte of a character, such as a pasted curly quote.
		text := lineAt(data, line)
		switch r, size := utf8.DecodeRuneInString(text[max(0, min(column-1, len(text))):]); {
		case r == utf8.RuneError && size == 1:
			message = "this is not UTF-8: save the file as UTF-8"
		case size > 1:
			message = fmt.Sprintf("unexpected character %#U: retype it, as TOML wants plain quotes, spaces and keys", r)
		case foreignLine(text) != nil:
			message = "this is not TOML, and " + foreignLine(text).Error()
		case strings.HasSuffix(message, "at start of value"):
			message += ": put text and colours in quotes"
		}
	}
	return line, errors.New(message)
}

// lineAt counts from 1.
func lineAt(data []byte, line int) string {
	for text := range bytes.Lines(data) {
		if line--; line == 0 {
			return string(text)
		}
	}
	return ""
}

type flattener struct {
	parser  unstable.Parser
	entries []entry
}

// flatten lists the entries of a document whose syntax has been checked.
func flatten(data []byte) []entry {
	var f flattener
	var table entry
	f.parser.Reset(data)
	for f.parser.NextExpression() {
		node := f.parser.Expression()
		if node.Kind == unstable.KeyValue {
			f.addValue(f.locate(table.key, node), node.Value())
			continue
		}
		table = f.locate(nil, node)
		table.kind = tableEntry
		if node.Kind == unstable.ArrayTable {
			table.kind = elementEntry
		}
		f.entries = append(f.entries, table)
	}
	return f.entries
}

func (f *flattener) locate(parent []string, node *unstable.Node) entry {
	e := entry{key: slices.Clone(parent)}
	for parts := node.Key(); parts.Next(); {
		e.key = append(e.key, string(parts.Node().Data))
		e.line = f.parser.Shape(parts.Node().Raw).Start.Line
	}
	return e
}

func (f *flattener) addValue(e entry, node *unstable.Node) {
	e.value = scalar(node)
	switch {
	case node.Kind == unstable.InlineTable:
		f.addTable(e, tableEntry, node)
	case node.Kind != unstable.Array:
		f.entries = append(f.entries, e)
	case node.Child() != nil && node.Child().Kind == unstable.InlineTable:
		for tables := node.Children(); tables.Next(); {
			if table := tables.Node(); table.Kind == unstable.InlineTable {
				f.addTable(e, elementEntry, table)
			} else {
				f.addValue(e, table)
			}
		}
	default:
		e.kind = arrayEntry
		for elements := node.Children(); elements.Next(); {
			e.elements = append(e.elements, scalar(elements.Node()))
		}
		f.entries = append(f.entries, e)
	}
}

func (f *flattener) addTable(e entry, kind entryKind, table *unstable.Node) {
	e.kind = kind
	f.entries = append(f.entries, e)
	for pairs := table.Children(); pairs.Next(); {
		f.addValue(f.locate(e.key, pairs.Node()), pairs.Node().Value())
	}
}

func scalar(node *unstable.Node) value.Value {
	text := string(node.Data)
	switch node.Kind {
	case unstable.String:
		return value.Of(text)
	case unstable.Bool:
		return value.Value{Kind: value.Bool, Bool: text == "true"}
	case unstable.Integer:
		if n, err := strconv.ParseInt(text, 0, 64); err == nil {
			return value.Value{Kind: value.Int, Int: n}
		}
	case unstable.Float:
		if f, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64); err == nil {
			return value.Value{Kind: value.Float, Float: f}
		}
	case unstable.Array:
		text = "an array"
	case unstable.InlineTable:
		text = "a table"
	}
	return value.Value{Text: text}
}
