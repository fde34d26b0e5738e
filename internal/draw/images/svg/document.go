package svg

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/srwiley/rasterx"
)

const (
	maxHeaderBytes = 64 << 10
	maxElements    = 20_000
	maxAttributes  = 200_000
	maxDepth       = 64
)

type document struct {
	root *node
	all  []*node
	ids  map[string]*node
}

// node is an element, with its styles merged into its attributes.
type node struct {
	tag      string
	attrs    map[string]string
	parent   *node
	children []*node
	// characters is the text of a node whose tag is charactersTag.
	characters string
	// cost is the work of reading the attributes once.
	cost int
}

// charactersTag stands for the text between two tags.
const charactersTag = "#text"

func holdsText(tag string) bool {
	return tag == "text" || tag == "tspan" || tag == "textPath" || tag == "a" || tag == "flowPara"
}

func newNode(start xml.StartElement) *node {
	n := &node{tag: start.Name.Local, attrs: map[string]string{}}
	for _, attr := range start.Attr {
		// Editors add attributes of their own, such as sodipodi:cx.
		if attr.Name.Space == "" || attr.Name.Local == "href" {
			n.attrs[attr.Name.Local] = strings.TrimSpace(attr.Value)
		}
	}
	return n
}

// readRoot reads up to the end of the first tag.
func readRoot(data []byte) (*node, *xml.Decoder, error) {
	data = bytes.TrimLeft(data, "\ufeff \t\r\n")
	if !bytes.HasPrefix(data, []byte("<")) {
		return nil, nil, ErrNotSVG
	}
	header := bytes.NewReader(data[:min(len(data), maxHeaderBytes)])
	input := &struct{ io.Reader }{header}
	decoder := xml.NewDecoder(input)
	// parse has made the document UTF-8, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.Token()
		start, isStart := token.(xml.StartElement)
		switch {
		case err != nil, isStart && start.Name.Local != "svg":
			return nil, nil, ErrNotSVG
		case isStart:
			input.Reader = bytes.NewReader(data[int(header.Size())-header.Len():])
			return newNode(start), decoder, nil
		}
	}
}

// toUTF8 takes a document that is not valid UTF-8 for Latin-1.
func toUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	converted := make([]byte, 0, len(data))
	for _, char := range data {
		converted = utf8.AppendRune(converted, rune(char))
	}
	return converted
}

// parse takes a document whose entities have been expanded.
func parse(data []byte, work *budget, leftOut *omissions) (*document, error) {
	// The decoder would hold all of a tag's attributes before they could be counted.
	room := budget(maxAttributes)
	room.spend(bytes.Count(data, []byte("=")))
	root, decoder, err := readRoot(toUTF8(data))
	if err != nil {
		return nil, err
	}
	all, open := []*node{root}, []*node{root}
	var css []byte
	for len(open) > 0 {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(all) >= maxElements || len(open) >= maxDepth {
				return nil, errTooComplex
			}
			child := newNode(token)
			child.parent = parent
			parent.children = append(parent.children, child)
			all = append(all, child)
			open = append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if parent.tag == "style" {
				css = append(css, token...)
			} else if holdsText(parent.tag) {
				room.spend(1)
				parent.children = append(parent.children, &node{tag: charactersTag, characters: string(token), cost: 1})
			}
		}
	}
	doc := &document{root: root, all: all, ids: map[string]*node{}}
	sheet := styleSheet{rules: map[string][]rule{}, room: &room, work: work, leftOut: leftOut}
	sheet.parse(string(css))
	// Selectors must see the attributes of an element's ancestors as they were written.
	for _, n := range slices.Backward(all) {
		sheet.cascade(n)
	}
	for _, n := range all {
		for _, name := range sheet.lost {
			if n.attrs[name] == "" && (n == root || n.tag == "stop") {
				n.attrs[name] = "transparent" // The default is black.
			}
		}
		sheet.resolveVariables(n)
		n.cost = elementWork
		for _, value := range n.attrs {
			n.cost += 10 + 4*len(value)
		}
		if id := n.attrs["id"]; id != "" && doc.ids[id] == nil {
			doc.ids[id] = n
		}
	}
	return doc, nil
}

// inherited is a property of an element, or of its nearest ancestor that has it.
func (n *node) inherited(name string) string {
	for ; n != nil; n = n.parent {
		if value := n.attrs[name]; value != "" && value != "inherit" {
			return value
		}
	}
	return ""
}

// frame reads x, y, width and height, whose percentages are of whole.
func (n *node) frame(whole point, fallback box) box {
	return box{n.pair("x", "y", whole, fallback.origin), n.pair("width", "height", whole, fallback.size)}
}

func (n *node) viewBox() (box, bool) {
	v := numbers(n.attrs["viewBox"], 4)
	if len(v) < 4 || v[2] < tiny || v[3] < tiny {
		return box{}, false
	}
	return box{point{v[0], v[1]}, point{v[2], v[3]}}, true
}

// ownSize is the size of a root element, in CSS pixels.
func (n *node) ownSize() point {
	width, height := length(n.attrs["width"], 0, 0), length(n.attrs["height"], 0, 0)
	shape := point{100, 100}
	if box, ok := n.viewBox(); ok {
		shape = box.size
	}
	switch {
	case width >= tiny && height >= tiny:
		return point{width, height}
	case width >= tiny:
		return point{width, width * shape.y / shape.x}
	case height >= tiny:
		return point{height * shape.x / shape.y, height}
	}
	return shape
}

// fitViewBox maps the element's viewBox, if it has one, into a viewport.
func (n *node) fitViewBox(viewport point) matrix {
	box, ok := n.viewBox()
	if !ok {
		return rasterx.Identity
	}
	return n.fitBox(box, viewport)
}

// fitBox maps a box into a viewport as the element's preserveAspectRatio says.
func (n *node) fitBox(box box, viewport point) matrix {
	sx, sy := viewport.x/box.size.x, viewport.y/box.size.y
	aspect := n.attrs["preserveAspectRatio"]
	if strings.Contains(aspect, "slice") {
		sx, sy = max(sx, sy), max(sx, sy)
	} else if aspect != "none" {
		sx, sy = min(sx, sy), min(sx, sy)
	}
	align := func(axis string, spare float64) float64 {
		switch {
		case strings.Contains(aspect, axis+"Min"):
			return 0
		case strings.Contains(aspect, axis+"Max"):
			return spare
		}
		return spare / 2
	}
	return rasterx.Identity.
		Translate(align("x", viewport.x-sx*box.size.x), align("Y", viewport.y-sy*box.size.y)).
		Scale(sx, sy).Translate(-box.origin.x, -box.origin.y)
}
