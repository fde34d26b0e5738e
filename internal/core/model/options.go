package model

import (
	"image/color"
	"strings"

	"github.com/toastd/toastd/internal/core/placement"
	"github.com/toastd/toastd/internal/value"
)

// Options are everything about a toast but its text and duration. A field's
// zero value means that the option was left out.
type Options struct {
	Owned                  bool
	Placement              placement.Options
	Output                 value.Optional[string]
	Title                  string
	Icon, View             Picture
	ViewScale              value.Optional[float64]
	Progress               value.Optional[int]
	Lane                   value.Optional[Lane]
	Delivery               value.Optional[Delivery]
	Style                  string
	Background, Foreground value.Optional[color.NRGBA]
	Priority               value.Optional[Priority]
	FrameColor             value.Optional[color.NRGBA]
	KeepScreenOn           value.Optional[bool]
	Layout                 LayoutChoice
	// Fields are further texts for the layout, by name.
	Fields     map[string]string
	Width      int
	BarColor   value.Optional[color.NRGBA]
	Percentage value.Optional[bool]
}

// optionTable ties each option's key to its field and its parser. Reading,
// merging, comparing and the keys of config rules all come from it, and tests
// hold toastctl's flags and the manual's tables against it.
var optionTable = []option{
	plain(OwnedKey, func(o *Options) *bool { return &o.Owned }, value.Value.AsBool),
	optional("gravity", func(o *Options) *value.Optional[placement.Gravity] { return &o.Placement.Gravity }, placement.ParseGravity),
	optional("x", func(o *Options) *value.Optional[int] { return &o.Placement.X }, parseOffset),
	optional("y", func(o *Options) *value.Optional[int] { return &o.Placement.Y }, parseOffset),
	optional("horizontal-margin", func(o *Options) *value.Optional[float64] { return &o.Placement.HorizontalMargin }, parseMargin),
	optional("vertical-margin", func(o *Options) *value.Optional[float64] { return &o.Placement.VerticalMargin }, parseMargin),
	optional("direction", func(o *Options) *value.Optional[placement.Direction] { return &o.Placement.Direction }, placement.Directions.Parse),
	optional("output", func(o *Options) *value.Optional[string] { return &o.Output }, parseOutput),
	plain("title", func(o *Options) *string { return &o.Title }, parseTitle),
	picture("icon", func(o *Options) *Picture { return &o.Icon }, PictureParser.ParseIcon),
	optional("progress", func(o *Options) *value.Optional[int] { return &o.Progress }, value.Value.AsLevel),
	optional("lane", func(o *Options) *value.Optional[Lane] { return &o.Lane }, Lanes.Parse),
	optional("delivery", func(o *Options) *value.Optional[Delivery] { return &o.Delivery }, Deliveries.Parse),
	layoutOption(),
	fieldsOption(),
	plain("width", func(o *Options) *int { return &o.Width }, ParseWidth),
	optional("bar-color", func(o *Options) *value.Optional[color.NRGBA] { return &o.BarColor }, value.Value.AsColor),
	optional("percentage", func(o *Options) *value.Optional[bool] { return &o.Percentage }, value.Value.AsBool),
	plain("style", func(o *Options) *string { return &o.Style }, parseName),
	optional("background", func(o *Options) *value.Optional[color.NRGBA] { return &o.Background }, value.Value.AsColor),
	optional("foreground", func(o *Options) *value.Optional[color.NRGBA] { return &o.Foreground }, value.Value.AsColor),
	optional("frame-color", func(o *Options) *value.Optional[color.NRGBA] { return &o.FrameColor }, value.Value.AsColor),
	picture("view", func(o *Options) *Picture { return &o.View }, PictureParser.ParseView),
	optional("view-scale", func(o *Options) *value.Optional[float64] { return &o.ViewScale }, parseViewScale),
	optional("priority", func(o *Options) *value.Optional[Priority] { return &o.Priority }, ParsePriority),
	optional("keep-screen-on", func(o *Options) *value.Optional[bool] { return &o.KeepScreenOn }, value.Value.AsBool),
}

// OwnedKey is the one option that a rule cannot set: only a sender can answer
// for its connection.
const OwnedKey = "owned"

// The keywords of the output option. Anything else is an output's name.
const (
	Focused = "focused"
	Primary = "primary"
	All     = "all"
)

func parseOffset(v value.Value) (int, error) {
	const farthest = 100_000
	return v.AsInt(-farthest, farthest)
}

func parseMargin(v value.Value) (float64, error) { return v.AsFloat(-1, 1) }

func parseViewScale(v value.Value) (float64, error) { return v.AsFloat(0.1, 16) }

func parseTitle(v value.Value) (string, error) { return parseText(v, MaxText) }

// parseText reads words for people. Scripts often leave a terminal's colour codes in them.
func parseText(v value.Value, limit int) (string, error) {
	text, err := parseString(v, limit)
	if err != nil {
		return "", err
	}
	return value.StripEscapes(text), nil
}

// parseName reads the name of a style or layout. Only the config can say whether it exists.
func parseName(v value.Value) (string, error) {
	name, err := parseString(v, MaxName)
	return strings.ToLower(name), err
}

func parseOutput(v value.Value) (string, error) {
	if v.Kind != value.String || v.Text == "" {
		return "", v.Want("focused, primary, all or an output's name")
	}
	switch keyword := strings.ToLower(v.Text); keyword {
	case Focused, Primary, All:
		return keyword, nil
	}
	return parseString(v, MaxName)
}
