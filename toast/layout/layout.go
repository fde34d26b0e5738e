// Package layout builds descriptions of toasts, which the daemon draws in the
// user's font, theme, scale and direction:
//
//	card := layout.Row(
//		layout.Picture(layout.Icon).Size(64).Cover().Radius(12),
//		layout.Column(layout.Text("{title}").Bold(), layout.Text("{artist}").Color(layout.Muted)),
//	)
//	t.SetLayout(card.Layout())
//	t.SetField("artist", "Claude Debussy")
//
// Each method sets the JSON key of the same name, as docs/layouts.md describes
// it. Lengths are in logical pixels. The daemon checks the description, so Show
// reports any fault.
package layout

import (
	"encoding/json"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/toastd/toastd/toast"
)

// Element is a part of a layout. Its methods return a changed copy, so one
// Element can be the start of several.
type Element struct {
	// members holds the JSON of each key.
	members map[string]string
}

// Layout returns the description, with this element as its outermost.
func (e Element) Layout() toast.Layout {
	members := make([]string, 0, len(e.members))
	for _, key := range slices.Sorted(maps.Keys(e.members)) {
		members = append(members, quote(key)+":"+e.members[key])
	}
	return toast.Layout("{" + strings.Join(members, ",") + "}")
}

func (e Element) with(key, data string) Element {
	members := map[string]string{}
	maps.Copy(members, e.members)
	members[key] = data
	return Element{members}
}

func (e Element) withString(key, text string) Element { return e.with(key, quote(text)) }

func (e Element) withInt(key string, number int) Element { return e.with(key, strconv.Itoa(number)) }

func (e Element) withFloat(key string, number float64) Element {
	// The daemon reads a number from a string too, and JSON has no other way to write NaN.
	return e.withString(key, strconv.FormatFloat(number, 'g', -1, 64))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // A string always has an encoding.
	return string(quoted)
}

func container(kind string, children []Element) Element {
	described := make([]string, len(children))
	for i, child := range children {
		described[i] = string(child.Layout())
	}
	return Element{}.with(kind, "["+strings.Join(described, ",")+"]")
}

// Row sets elements side by side, in the direction of the text.
func Row(children ...Element) Element { return container("row", children) }

// Column sets elements one under another.
func Column(children ...Element) Element { return container("column", children) }

// Overlay draws each element over the one before.
func Overlay(children ...Element) Element { return container("overlay", children) }

// The toast's own icon and level, for [Picture] and the bars.
const (
	Icon     = "{icon}"
	Progress = "{progress}"
)

// Text shows words, in which {title}, {text}, {progress}, {percentage} and the
// name of a field in braces stand for their values. Text from elsewhere belongs
// in a field, where braces mean nothing.
func Text(words string) Element { return Element{}.withString("text", words) }

// Picture shows [Icon], a theme icon by name, or the one that a "{field}" names.
func Picture(icon string) Element { return Element{}.withString("picture", icon) }

// Bar shows a level across the toast: [Progress], or the number in a "{field}".
func Bar(level string) Element { return Element{}.withString("bar", level) }

// VerticalBar is a [Bar] that fills upwards.
func VerticalBar(level string) Element { return Bar(level).withString("shape", "vertical") }

// Ring is a [Bar] that fills clockwise.
func Ring(level string) Element { return Bar(level).withString("shape", "ring") }

// Space leaves room along a row or column.
func Space(length int) Element { return Element{}.withInt("space", length) }

// If shows the element only while one of the named values has something to show.
func (e Element) If(names ...string) Element { return e.withString("if", strings.Join(names, "|")) }

// Unless shows the element only while none of the named values has anything to show.
func (e Element) Unless(names ...string) Element {
	return e.withString("unless", strings.Join(names, "|"))
}

// Width fixes the width, padding included.
func (e Element) Width(width int) Element { return e.withInt("width", width) }

// Height fixes the height, padding included.
func (e Element) Height(height int) Element { return e.withInt("height", height) }

// Size fixes both the width and the height.
func (e Element) Size(side int) Element { return e.Width(side).Height(side) }

// MinWidth sets the least width.
func (e Element) MinWidth(width int) Element { return e.withInt("min-width", width) }

// MinHeight sets the least height.
func (e Element) MinHeight(height int) Element { return e.withInt("min-height", height) }

// Padding leaves room inside the element's edges.
func (e Element) Padding(vertical, horizontal int) Element {
	return e.PaddingSides(vertical, horizontal, vertical, horizontal)
}

// PaddingSides is Padding for each side. Start is the left in left-to-right text.
func (e Element) PaddingSides(top, end, bottom, start int) Element {
	return e.with("padding", fmt.Sprintf("[%d,%d,%d,%d]", top, end, bottom, start))
}

// Gap sets the distance between the elements of a row or column.
func (e Element) Gap(gap int) Element { return e.withInt("gap", gap) }

// Weight gives the element a share of the spare room in its row or column.
func (e Element) Weight(weight float64) Element { return e.withFloat("weight", weight) }

// Radius rounds the corners.
func (e Element) Radius(radius int) Element { return e.withInt("radius", radius) }

// Alignment is where an element sits across the room that it has.
type Alignment string

// The horizontal alignments. Start is the left in left-to-right text.
const (
	Start  Alignment = "start"
	Center Alignment = "center"
	End    Alignment = "end"
	Fill   Alignment = "fill"
)

// VerticalAlignment is where an element sits in the height that it has.
type VerticalAlignment string

// The vertical alignments.
const (
	Top        VerticalAlignment = "top"
	Middle     VerticalAlignment = "center"
	Bottom     VerticalAlignment = "bottom"
	FillHeight VerticalAlignment = "fill"
)

// Align places the element, its lines and the elements in it.
func (e Element) Align(a Alignment) Element { return e.withString("align", string(a)) }

// VAlign is Align for the height.
func (e Element) VAlign(a VerticalAlignment) Element { return e.withString("valign", string(a)) }

// Color is one of the theme's roles, or a colour of its own from [ColorOf].
type Color string

// The theme's colours. Muted is for secondary text, and Track is the empty part of a bar.
const (
	Foreground Color = "foreground"
	Background Color = "background"
	Accent     Color = "accent"
	Muted      Color = "muted"
	Track      Color = "track"
	Success    Color = "success"
	Warning    Color = "warning"
	Error      Color = "error"
)

// ColorOf returns a colour that does not follow the theme.
func ColorOf(c color.Color) Color {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	return Color(fmt.Sprintf("#%02x%02x%02x%02x", n.R, n.G, n.B, n.A))
}

// Color colours the text, bars and symbolic icons in the element.
func (e Element) Color(c Color) Element { return e.withString("color", string(c)) }

// Background fills the element.
func (e Element) Background(c Color) Element { return e.withString("background", string(c)) }

// TextSize sets the size of a text in logical pixels.
func (e Element) TextSize(size float64) Element { return e.withFloat("text-size", size) }

// TextPercent sets the size of a text as a share of the user's, which it then follows.
func (e Element) TextPercent(percent int) Element {
	return e.withString("text-size", strconv.Itoa(percent)+"%")
}

// TextWeight sets the weight of a text, from 100 to 900.
func (e Element) TextWeight(weight int) Element { return e.withInt("text-weight", weight) }

// Bold is a TextWeight of 700.
func (e Element) Bold() Element { return e.withString("text-weight", "bold") }

// Lines limits a text, which then ends in an ellipsis.
func (e Element) Lines(lines int) Element { return e.withInt("lines", lines) }

// Cover crops a picture to fill its box.
func (e Element) Cover() Element { return e.withString("fit", "cover") }

// Thickness sets that of a bar or ring.
func (e Element) Thickness(thickness int) Element { return e.withInt("thickness", thickness) }
