package layout

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/value"
)

// ErrLimit is wrapped by the error for a description that is past a limit.
var ErrLimit = errors.New("too large")

// IsDescription tells a description from the name of a layout.
func IsDescription(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
}

// Parse reads a description. An error names the element by its path, such as
// "row[1].text".
func Parse(source string) (*Layout, error) {
	if len(source) > MaxBytes {
		return nil, fmt.Errorf("%w: got %d bytes, want at most %d", ErrLimit, len(source), MaxBytes)
	}
	data := withCommas(source)
	var root json.RawMessage
	if err := json.Unmarshal(data, &root); err != nil {
		return nil, locateSyntaxError(data, err)
	}
	p := parser{layout: &Layout{Source: source}}
	var err error
	p.layout.Root, err = p.parseElement(root, "", 1)
	if err != nil {
		return nil, err
	}
	// A lone text, picture or bar is content, and gets a body around it.
	if root := p.layout.Root; !root.Kind.HoldsElements() {
		p.layout.Root = &Element{Kind: Column, Children: []*Element{root}}
	}
	return p.layout, nil
}

// withCommas turns each semicolon outside a string into a comma. dbus-send
// splits its argument at commas, so it could not send JSON otherwise.
func withCommas(source string) []byte {
	data := []byte(source)
	inString := false
	for i := 0; i < len(data); i++ {
		switch {
		case data[i] == '"':
			inString = !inString
		case data[i] == '\\' && inString:
			i++
		case data[i] == ';' && !inString:
			data[i] = ','
		}
	}
	return data
}

func locateSyntaxError(data []byte, err error) error {
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	before := data[:max(0, syntax.Offset-1)]
	line := 1 + bytes.Count(before, []byte("\n"))
	column := len(before) - bytes.LastIndexByte(before, '\n')
	return fmt.Errorf("line %d, column %d of the JSON: %w", line, column, err)
}

type parser struct {
	layout   *Layout
	elements int
}

// member is one key of a JSON object, with its value still unread.
type member struct {
	key  string
	data json.RawMessage
}

// parseElement reads the element at path, which is empty for the outermost.
func (p *parser) parseElement(data json.RawMessage, path string, depth int) (*Element, error) {
	members, kind, err := readElement(data)
	if err != nil {
		if path == "" {
			return nil, err
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if path != "" {
		path += "."
	}
	path += kind.String()
	e := &Element{Kind: kind}
	if err := p.count(e, depth); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, m := range members {
		if m.key == kind.String() && kind.HoldsElements() {
			e.Children, err = p.parseChildren(m.data, path, depth+1)
			if err != nil {
				return nil, err
			}
		} else if err := e.set(m); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return e, nil
}

// count holds a new element against the limits, and gives a picture its slot.
func (p *parser) count(e *Element, depth int) error {
	p.elements++
	if e.Kind == Picture {
		e.Slot = len(p.layout.Pictures)
		p.layout.Pictures = append(p.layout.Pictures, e)
	}
	switch {
	case depth > MaxDepth:
		return fmt.Errorf("%w: elements nest at most %d deep", ErrLimit, MaxDepth)
	case p.elements > MaxElements:
		return fmt.Errorf("%w: a layout has at most %d elements", ErrLimit, MaxElements)
	case len(p.layout.Pictures) > MaxPictures:
		return fmt.Errorf("%w: a layout has at most %d pictures", ErrLimit, MaxPictures)
	}
	return nil
}

func (p *parser) parseChildren(data json.RawMessage, path string, depth int) ([]*Element, error) {
	if data[0] != '[' {
		return nil, fmt.Errorf("%s: %w", path, scalar(data).Want("an array of elements"))
	}
	var children []*Element
	decoder := json.NewDecoder(bytes.NewReader(data))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var item json.RawMessage
		if err := decoder.Decode(&item); err != nil {
			return nil, err
		}
		var child *Element
		child, err = p.parseElement(item, fmt.Sprintf("%s[%d]", path, len(children)), depth)
		children = append(children, child)
	}
	return children, err
}

// readElement splits an object into its members, and finds the one that gives its kind.
func readElement(data json.RawMessage) ([]member, Kind, error) {
	if data[0] != '{' {
		return nil, 0, scalar(data).Want(`an element, such as {"text": "{title}"}`)
	}
	members, err := readMembers(data)
	if err != nil {
		return nil, 0, err
	}
	var found []string
	for _, m := range members {
		if slices.Contains(kinds, m.key) {
			found = append(found, m.key)
		}
	}
	switch {
	case len(found) == 1:
		return members, Kind(slices.Index(kinds, found[0])), nil
	case len(found) > 1:
		return nil, 0, fmt.Errorf("one element cannot be both %q and %q; put two in a row, column or overlay", found[0], found[1])
	}
	for _, m := range members {
		if _, known := findProperty(m.key); !known {
			return nil, 0, value.Unknown("element", m.key, kinds)
		}
	}
	return nil, 0, fmt.Errorf("an element needs one of the keys %s", value.OneOf(kinds))
}

// readMembers keeps the order and the repeats of keys, which a map would lose.
func readMembers(object json.RawMessage) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return nil, err
	}
	var members []member
	// An object with more keys than exist has an unknown one among these.
	for decoder.More() && len(members) <= len(properties)+len(kinds) {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		key, _ := token.(string)
		m := member{key: strings.ToLower(key)}
		if slices.ContainsFunc(members, func(other member) bool { return other.key == m.key }) {
			return nil, fmt.Errorf("the key %s is given twice", value.Quote(key))
		}
		if err := decoder.Decode(&m.data); err != nil {
			return nil, err
		}
		members = append(members, m)
	}
	return members, nil
}

// scalar converts valid JSON for the parsers of package value.
func scalar(data json.RawMessage) value.Value {
	switch data[0] {
	case '{':
		return value.Value{Text: "an object"}
	case '[':
		return value.Value{Text: "an array"}
	case '"':
		var text string
		if json.Unmarshal(data, &text) == nil {
			return value.Of(text)
		}
	}
	if number, ok := value.Of(string(data)).Number(); ok {
		return value.Value{Kind: value.Float, Float: number}
	}
	return value.Value{Text: value.Shorten(string(data), 40)}
}
