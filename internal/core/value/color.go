package value

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"strings"
)

// AsColor reads #rgb, #rrggbb or #rrggbbaa.
func (v Value) AsColor() (color.NRGBA, error) {
	digits, hasHash := strings.CutPrefix(v.word(), "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	if len(digits) == 6 {
		digits += "ff"
	}
	channels, err := hex.DecodeString(digits)
	if !hasHash || err != nil || len(channels) != 4 {
		return color.NRGBA{}, v.Want("a colour as #rgb, #rrggbb or #rrggbbaa")
	}
	return color.NRGBA{R: channels[0], G: channels[1], B: channels[2], A: channels[3]}, nil
}

// FormatColor writes a colour as AsColor reads it.
func FormatColor(c color.NRGBA) string {
	if c.A == 0xff {
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	}
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
}
