package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// ErrLimit is wrapped by the error for a description that is past a limit.
var ErrLimit = errors.New("too large")

// IsDescription tells a description from the name of a layout.
func IsDescription(text string) bool {
	text = strings.TrimSpace(text)
	// A name may start as a comment does, but it has no end of one.
	followsComment := isComment(text) && strings.Contains(text, "{") && (strings.Contains(text, "\n") || strings.Contains(text, "*/"))
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") || followsComment
}

// Parse reads a description. An error names the element by its path, such as
// "row[1].text".
func Parse(source string) (*Layout, error) {
	if len(source) > MaxBytes {
		return nil, fmt.Errorf("%w: got %d bytes, want at most %d", ErrLimit, len(source), MaxBytes)
	}
	root, err := checkJSON(source)
	if err != nil {
		return nil, err
	}
	p := parser{layout: &Layout{Source: source}}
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

type parser struct {
	layout   *Layout
	elements int
}

// member is one key of a JSON object, with its value still unread.
type member struct {
	key  string
	data rawJSON
}

// parseElement reads the element at path, which is empty for the outermost.
func (p *parser) parseElement(data rawJSON, path string, depth int) (*Element, error) {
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

func (p *parser) parseChildren(data rawJSON, path string, depth int) ([]*Element, error) {
	if !data.isArray() {
		return nil, fmt.Errorf("%s: %w", path, data.scalar().Want("an array of elements"))
	}
	var children []*Element
	for i, item := range data.items() {
		child, err := p.parseElement(item, fmt.Sprintf("%s[%d]", path, i), depth)
		if err != nil {
			return nil, err
		}
		children = append(children, child)
	}
	return children, nil
}

// readElement splits an object into its members, and finds the one that gives its kind.
func readElement(data rawJSON) ([]member, Kind, error) {
	if !data.isObject() {
		return nil, 0, data.scalar().Want(`an element, such as {"text": "{title}"}`)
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

func readMembers(object rawJSON) ([]member, error) {
	var members []member
	seen := map[string]bool{}
	for pair := range slices.Chunk(object.items(), 2) {
		written := pair[0].scalar().Text
		key := strings.ToLower(written)
		if seen[key] {
			return nil, fmt.Errorf("the key %s is given twice", value.Quote(written))
		}
		seen[key] = true
		members = append(members, member{key, pair[1]})
	}
	return members, nil
}
