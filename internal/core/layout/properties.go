package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// A property is a key that an element may have beside the one for its kind.
type property struct {
	key string
	// only lists the kinds that take the property, or is nil if all do.
	only []Kind
	set  func(*Element, rawJSON) error
}

var properties = []property{
	declare("if", func(e *Element) *[]string { return &e.If }, parseNames),
	declare("unless", func(e *Element) *[]string { return &e.Unless }, parseNames),
	declare("width", func(e *Element) *int { return &e.Width }, parseSize),
	declare("height", func(e *Element) *int { return &e.Height }, parseSize),
	{key: "size", set: setSize},
	declare("min-width", func(e *Element) *int { return &e.MinWidth }, parseLength),
	declare("min-height", func(e *Element) *int { return &e.MinHeight }, parseLength),
	{key: "padding", set: setPadding},
	declare("weight", func(e *Element) *float64 { return &e.Weight }, parseWeight),
	declare("align", func(e *Element) *Align { return &e.Align }, keywordFromOne[Align]("start", "center", "end", "fill")),
	declare("valign", func(e *Element) *Align { return &e.VAlign }, keywordFromOne[Align]("top", "center", "bottom", "fill")),
	declare("color", func(e *Element) *Color { return &e.Color }, parseColor),
	declare("background", func(e *Element) *Color { return &e.Background }, parseColor),
	declare("radius", func(e *Element) *value.Optional[Radius] { return &e.Radius }, parseRadius),
	declare("gap", func(e *Element) *value.Optional[int] { return &e.Gap }, parseOptionalLength, Row, Column),
	declare("text-size", func(e *Element) *TextSize { return &e.TextSize }, parseTextSize, Text),
	declare("text-weight", func(e *Element) *int { return &e.TextWeight }, parseTextWeight, Text),
	declare("lines", func(e *Element) *int { return &e.Lines }, parseLines, Text),
	declare("fit", func(e *Element) *Fit { return &e.Fit }, value.Keywords[Fit]{"contain", "cover"}.Parse, Picture),
	declare("shape", func(e *Element) *Shape { return &e.Shape }, value.Keywords[Shape]{"horizontal", "vertical", "ring"}.Parse, Bar),
	declare("thickness", func(e *Element) *int { return &e.Thickness }, parseThickness, Bar),
}

// declare ties the key of a scalar to its field and its parser.
func declare[T any](key string, field func(*Element) *T, parse func(value.Value) (T, error), only ...Kind) property {
	return property{key, only, func(e *Element, data rawJSON) (err error) {
		*field(e), err = parse(data.scalar())
		return err
	}}
}

func findProperty(key string) (property, bool) {
	i := slices.IndexFunc(properties, func(p property) bool { return p.key == key })
	if i < 0 {
		return property{}, false
	}
	return properties[i], true
}

// Keys lists the keys that an element may have beside the one for its kind.
func Keys() []string {
	keys := make([]string, len(properties))
	for i, p := range properties {
		keys[i] = p.key
	}
	return keys
}

// set reads any member but the children of a row, column or overlay.
func (e *Element) set(m member) error {
	if m.key == e.Kind.String() {
		return e.setContent(m.data.scalar())
	}
	p, known := findProperty(m.key)
	switch {
	case !known:
		return value.Unknown("key", m.key, Keys())
	case p.only != nil && !slices.Contains(p.only, e.Kind):
		var takers []string
		for _, kind := range p.only {
			takers = append(takers, kind.String())
		}
		return fmt.Errorf("%q is for a %s, not a %s", p.key, value.OneOf(takers), e.Kind)
	}
	if err := p.set(e, m.data); err != nil {
		return fmt.Errorf("%q: %w", p.key, err)
	}
	return nil
}

func (e *Element) setContent(v value.Value) (err error) {
	if e.Kind == Space {
		e.Thickness, err = parseLength(v)
		return err
	}
	if e.Kind == Bar && v.Kind == value.Float {
		v = value.Of(v.String())
	}
	text, err := v.AsString()
	if err != nil {
		return err
	}
	e.Content, err = parseTemplate(text)
	if err != nil {
		return err
	}
	switch {
	case e.Kind == Text && e.Content.Uses(IconName):
		return v.Want(`words; {icon} goes in a "picture"`)
	case e.Kind == Picture && !e.Content.Is(IconName) && (e.Content.usesBuiltin() || text == "" || strings.Contains(text, "/")):
		return v.Want("{icon}, the name of a theme icon, or a field that holds one")
	case e.Kind == Bar && !e.Content.Is(ProgressName) && !e.Content.isField():
		if _, err := v.AsFloat(0, value.MaxLevel); err != nil {
			return v.Want(fmt.Sprintf("{progress}, a number from 0 to %d, or a field that holds one", value.MaxLevel))
		}
	}
	return nil
}

func parseLength(v value.Value) (int, error) { return v.AsInt(0, MaxLength) }

func parseSize(v value.Value) (int, error) { return v.AsInt(1, MaxLength) }

func parseWeight(v value.Value) (float64, error) {
	if number, ok := v.Number(); ok && number == 0 {
		return 0, nil
	}
	return v.AsFloat(0.01, 100)
}

func parseThickness(v value.Value) (int, error) { return v.AsInt(1, 100) }

func parseLines(v value.Value) (int, error) { return v.AsInt(1, 100) }

func parseOptionalLength(v value.Value) (value.Optional[int], error) {
	length, err := parseLength(v)
	return value.Some(length), err
}

func parseRadius(v value.Value) (value.Optional[Radius], error) {
	digits, isShare := strings.CutSuffix(v.Text, "%")
	number := v
	if isShare {
		number = value.Of(digits)
	}
	size, err := parseLength(number)
	if err != nil {
		err = v.Want(fmt.Sprintf(`0 to %d pixels, or a share of the theme's radius such as "50%%"`, MaxLength))
	}
	return value.Some(Radius{size, isShare}), err
}

func setSize(e *Element, data rawJSON) (err error) {
	e.Width, err = parseSize(data.scalar())
	e.Height = e.Width
	return err
}

// setPadding reads one, two or four lengths, in the order of CSS.
func setPadding(e *Element, data rawJSON) error {
	items := []rawJSON{data}
	if data.isArray() {
		items = data.items()
	}
	if n := len(items); n != 1 && n != 2 && n != 4 {
		return fmt.Errorf("got %d lengths, want one, [vertical, horizontal] or [top, end, bottom, start]", n)
	}
	var sides [4]int
	for i := range sides {
		var err error
		sides[i], err = parseLength(items[i%len(items)].scalar())
		if err != nil {
			return err
		}
	}
	e.Padding = value.Some(Insets{sides[0], sides[1], sides[2], sides[3]})
	return nil
}

// keywordFromOne parses an enumeration whose zero means that it was left out.
func keywordFromOne[T ~uint8](names ...string) func(value.Value) (T, error) {
	return func(v value.Value) (T, error) {
		index, err := value.Keywords[T](names).Parse(v)
		return index + 1, err
	}
}

var roleNames = []string{"foreground", "background", "accent", "muted", "track", "success", "warning", "error"}

func parseColor(v value.Value) (Color, error) {
	if role, err := keywordFromOne[Role](roleNames...)(v); err == nil {
		return Color{Role: role}, nil
	}
	literal, err := v.AsColor()
	if err != nil {
		return Color{}, v.Want("#rgb, #rrggbb, #rrggbbaa, " + value.OneOf(roleNames))
	}
	return Color{Literal, literal}, nil
}

func parseTextSize(v value.Value) (TextSize, error) {
	if digits, isShare := strings.CutSuffix(v.Text, "%"); isShare {
		if percent, err := value.Of(digits).AsFloat(25, 800); err == nil {
			return TextSize{percent / 100, true}, nil
		}
	} else if pixels, err := v.AsFloat(4, 200); err == nil {
		return TextSize{Size: pixels}, nil
	}
	return TextSize{}, v.Want(`4 to 200 pixels, or "25%" to "800%" of the theme's size`)
}

func parseTextWeight(v value.Value) (int, error) {
	// The names are those of 300 to 700, in steps of 100.
	names := value.Keywords[uint8]{"light", "normal", "medium", "semibold", "bold"}
	if index, err := names.Parse(v); err == nil {
		return 300 + 100*int(index), nil
	}
	weight, err := v.AsInt(100, 900)
	if err != nil {
		return 0, v.Want("100 to 900, " + value.OneOf(names))
	}
	return weight, nil
}

func parseNames(v value.Value) ([]string, error) {
	names := strings.Split(strings.ToLower(v.Text), "|")
	if v.Kind != value.String || len(names) > maxNames || slices.ContainsFunc(names, func(name string) bool { return !isName(name) }) {
		return nil, v.Want(fmt.Sprintf(`a name without braces, or up to %d joined as in "title|text"`, maxNames))
	}
	return names, nil
}
