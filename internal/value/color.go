package value

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

// AsColor reads a colour as the desktop's other programs write one:
//
//	#rgb #rgba #rrggbb #rrggbbaa   CSS, dunst and mako
//	#rrrgggbbb #rrrrggggbbbb       Pango
//	rrggbb rrggbbaa 0xrrggbb       wob and terminals
//	rgb(255, 0, 0) rgba(…, 0.5)    CSS and GTK
//	rgb(rrggbb) rgba(rrggbbaa)     Hyprland
//	rgb:rr/gg/bb gray40            X11
//	red, dark gray, transparent    the names of CSS
func (v Value) AsColor() (color.NRGBA, error) {
	word := v.word()
	if c, ok := readColor(word); ok {
		return c, nil
	}
	if strings.HasPrefix(word, "0x") && len(word) == len("0xaarrggbb") {
		return color.NRGBA{}, v.Want("#rrggbbaa, with the alpha last: after 0x, programs disagree on where it is")
	}
	return color.NRGBA{}, v.Want("a colour as #rgb, #rrggbb, #rrggbbaa, rgb(r, g, b) or a name such as red")
}

func readColor(word string) (color.NRGBA, bool) {
	if digits, ok := strings.CutPrefix(word, "#"); ok {
		return hexColor(digits)
	}
	if digits, ok := strings.CutPrefix(word, "0x"); ok && len(digits) == len("rrggbb") {
		return hexColor(digits)
	}
	if channels, ok := strings.CutPrefix(word, "rgb:"); ok {
		return colorOf(strings.Split(channels, "/"), hexChannel, hexChannel)
	}
	if function, arguments, ok := strings.Cut(word, "("); ok && (function == "rgb" || function == "rgba") {
		arguments, closed := strings.CutSuffix(arguments, ")")
		c, ok := functionColor(arguments)
		return c, ok && closed
	}
	if c, ok := namedColor(strings.ReplaceAll(word, " ", "")); ok {
		return c, true
	}
	return bareHexColor(word)
}

// bareHexColor takes only the long forms, as "bad" or "100" is hardly a colour.
func bareHexColor(digits string) (color.NRGBA, bool) {
	c, ok := hexColor(digits)
	return c, ok && (len(digits) == len("rrggbb") || len(digits) == len("rrggbbaa"))
}

func hexColor(digits string) (color.NRGBA, bool) {
	var width int
	switch len(digits) {
	case 3, 6, 9, 12:
		width = len(digits) / 3
	case 4, 8:
		width = len(digits) / 4
	default:
		return color.NRGBA{}, false
	}
	channels := make([]string, 0, 4)
	for ; digits != ""; digits = digits[width:] {
		channels = append(channels, digits[:width])
	}
	return colorOf(channels, hexChannel, hexChannel)
}

func functionColor(arguments string) (color.NRGBA, bool) {
	channels := strings.FieldsFunc(arguments, func(r rune) bool { return r == ',' || r == ' ' || r == '/' })
	if len(channels) == 1 {
		return bareHexColor(channels[0])
	}
	return colorOf(channels, decimalChannel(255), decimalChannel(1))
}

func namedColor(name string) (color.NRGBA, bool) {
	if c, ok := colornames.Map[name]; ok {
		return color.NRGBA(c), true
	}
	if strings.HasPrefix(name, "gray") || strings.HasPrefix(name, "grey") {
		percent := name[len("gray"):]
		return colorOf([]string{percent, percent, percent}, decimalChannel(100), nil)
	}
	return color.NRGBA{}, name == "transparent"
}

// A channelReader gives a channel's strength, from 0 to 1.
type channelReader func(text string) (strength float64, ok bool)

func hexChannel(digits string) (float64, bool) {
	n, err := strconv.ParseUint(digits, 16, 16)
	return float64(n) / (math.Pow(16, float64(len(digits))) - 1), err == nil
}

func decimalChannel(full float64) channelReader {
	return func(text string) (float64, bool) {
		if percent, ok := Of(text).percentage(); ok {
			return percent / 100, true
		}
		n, ok := Of(text).Number()
		return n / full, ok
	}
}

// colorOf reads red, green, blue and perhaps alpha.
func colorOf(channels []string, read, readAlpha channelReader) (color.NRGBA, bool) {
	if len(channels) != 3 && len(channels) != 4 {
		return color.NRGBA{}, false
	}
	levels := [4]uint8{3: 0xff}
	for i, text := range channels {
		if i == 3 {
			read = readAlpha
		}
		strength, ok := read(text)
		if !ok || strength < 0 || strength > 1 {
			return color.NRGBA{}, false
		}
		levels[i] = uint8(math.Round(strength * 0xff))
	}
	return color.NRGBA{R: levels[0], G: levels[1], B: levels[2], A: levels[3]}, true
}

// FormatColor writes a colour as AsColor reads it.
func FormatColor(c color.NRGBA) string {
	if c.A == 0xff {
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	}
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
}
