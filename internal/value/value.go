// Package value reads the values of D-Bus options, config keys and flags. Each
// kind has one parser, which takes its natural type or a string.
//
// Errors give the value and what would be accepted; the caller adds the name.
package value

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Kind is the type that a Value arrived as.
type Kind uint8

// The kinds of Value. Other is any type that no parser takes.
const (
	Other Kind = iota
	Bool
	Int
	Float
	String
	Bytes
)

// Value is a scalar from outside. The field named after its Kind holds it; for
// Other, Text describes what came.
type Value struct {
	Kind  Kind
	Bool  bool
	Int   int64
	Float float64
	Text  string
	Bytes []byte
}

// Pair is a named Value.
type Pair struct {
	Key   string
	Value Value
}

// Of makes a string Value.
func Of(text string) Value { return Value{Kind: String, Text: text} }

// String shows the value in a message: short, quoted and on one line.
func (v Value) String() string {
	switch v.Kind {
	case Bool:
		return strconv.FormatBool(v.Bool)
	case Int:
		return strconv.FormatInt(v.Int, 10)
	case Float:
		return strconv.FormatFloat(v.Float, 'g', -1, 64)
	case String:
		return Quote(v.Text)
	case Bytes:
		return fmt.Sprintf("%d bytes", len(v.Bytes))
	default:
		return v.Text
	}
}

// Quote makes outside text safe and short enough for a message.
func Quote(text string) string {
	const longest = 120
	return strconv.Quote(Shorten(text, longest))
}

// Shorten is Clip, with an ellipsis after text that was cut.
func Shorten(text string, limit int) string {
	if len(text) > limit {
		return Clip(text, limit) + "…"
	}
	return text
}

// Clip shortens text to at most limit bytes, without splitting a character.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	// A copy, so that keeping the result does not keep the whole.
	return strings.Clone(text[:limit])
}

// Want is the error for a value that is not what was wanted.
func (v Value) Want(wanted string) error {
	return fmt.Errorf("got %v, want %s", v, wanted)
}

// AsString reads a string.
func (v Value) AsString() (string, error) {
	if v.Kind != String {
		return "", v.Want("a string")
	}
	return v.Text, nil
}

// AsBool reads a boolean, or 0 or 1.
func (v Value) AsBool() (bool, error) {
	switch {
	case v.Kind == Bool:
		return v.Bool, nil
	case v.Kind == Int && (v.Int == 0 || v.Int == 1):
		return v.Int == 1, nil
	}
	switch v.word() {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, v.Want("true or false")
}

// AsInt reads a whole number from least to most.
func (v Value) AsInt(least, most int) (int, error) {
	number, ok := v.Number()
	if !ok || number != math.Trunc(number) || number < float64(least) || number > float64(most) {
		return 0, v.Want(fmt.Sprintf("a whole number from %d to %d", least, most))
	}
	return int(number), nil
}

// AsFloat reads a number from least to most. Where that is a fraction, at most 1,
// "25%" is 0.25.
func (v Value) AsFloat(least, most float64) (float64, error) {
	number, ok := v.Number()
	if percent, isPercentage := v.percentage(); isPercentage && most <= 1 {
		number, ok = percent/100, true
	}
	if !ok || number < least || number > most {
		return 0, v.Want(fmt.Sprintf("a number from %g to %g", least, most))
	}
	return number, nil
}

// Number reads any finite number. In a string it is decimal, even with a
// leading zero, or hexadecimal after 0x.
func (v Value) Number() (number float64, ok bool) {
	switch v.Kind {
	case Int:
		return float64(v.Int), true
	case Float:
		number = v.Float
	default:
		if digits, isHex := strings.CutPrefix(v.word(), "0x"); isHex {
			whole, err := strconv.ParseUint(digits, 16, 32)
			return float64(whole), err == nil
		}
		parsed, err := strconv.ParseFloat(v.word(), 64)
		if err != nil {
			return 0, false
		}
		number = parsed
	}
	return number, !math.IsNaN(number) && !math.IsInf(number, 0)
}

// word is a string Value without its case and outer blanks, or else empty.
func (v Value) word() string {
	if v.Kind != String {
		return ""
	}
	return strings.ToLower(strings.TrimSpace(v.Text))
}
