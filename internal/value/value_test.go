package value

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func outcome[T any](result T, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(result)
}

func TestParsers(t *testing.T) {
	integer := func(n int64) Value { return Value{Kind: Int, Int: n} }
	const durations = "want 0 (short), 1 (long), or milliseconds from 100 to 300000"
	for i, c := range []struct{ got, want string }{
		{outcome(Of(" TRUE ").AsBool()), "true"},
		{outcome(integer(0).AsBool()), "false"},
		{outcome(integer(2).AsBool()), "got 2, want true or false"},
		{outcome(Of("010").AsInt(0, 100)), "10"},
		{outcome(Of("0x30").AsInt(0, 100)), "48"},
		{outcome(Value{Kind: Float, Float: 7}.AsInt(0, 100)), "7"},
		{outcome(Of("1.5").AsInt(0, 100)), `got "1.5", want a whole number from 0 to 100`},
		{outcome(integer(101).AsInt(0, 100)), "got 101, want a whole number from 0 to 100"},
		{outcome(Of("").AsInt(0, 100)), `got "", want a whole number from 0 to 100`},
		{outcome(Of("nan").AsFloat(0, 1)), `got "nan", want a number from 0 to 1`},
		{outcome(Value{Kind: Float, Float: math.NaN()}.AsFloat(0, 1)), "got NaN, want a number from 0 to 1"},
		{outcome(Value{Kind: Other, Text: "1"}.AsFloat(0, 1)), "got 1, want a number from 0 to 1"},
		{outcome(Of("#F80").AsColor()), "{255 136 0 255}"},
		{outcome(Of("#01020304").AsColor()), "{1 2 3 4}"},
		{outcome(Of("f80").AsColor()), `got "f80", want a colour as #rgb, #rrggbb, #rrggbbaa, rgb(r, g, b) or a name such as red`},
		{outcome(Of("0xff112233").AsColor()), `got "0xff112233", want #rrggbbaa, with the alpha last: after 0x, programs disagree on where it is`},
		{outcome(Of("0.7").AsLevel()), `got "0.7", want a percentage from 0 to 200; use 70 if that is a fraction of the whole, or else 0.7%`},
		{outcome(Of("5%+").AsLevel()), `got "5%+", want a percentage from 0 to 200; give the level itself, not the change`},
		{outcome(integer(201).AsLevel()), "got 201, want a percentage from 0 to 200"},
		{outcome(Of("-25%").AsFloat(-1, 1)), "-0.25"},
		{outcome(Of("50%").AsFloat(0, 100)), `got "50%", want a number from 0 to 100`},
		{fmt.Sprint(EditDistance("shwo", "show"), EditDistance("", "ab"), EditDistance("kitten", "sitting")), "1 2 3"},
		{outcome(Of("Long").AsDuration()), "1"},
		{outcome(Of("1.5s").AsDuration()), "1500"},
		{outcome(integer(100).AsDuration()), "100"},
		{outcome(integer(300000).AsDuration()), "300000"},
		{outcome(integer(5).AsDuration()), "got 5, " + durations + "; for 5 seconds, use 5000"},
		{outcome(integer(300001).AsDuration()), "got 300001, " + durations},
		{outcome(integer(-1).AsDuration()), "got -1, " + durations},
		{outcome(Of("1ms").AsDuration()), `got "1ms", ` + durations},
		{outcome(Keywords[uint8]{"a", "b", "c"}.Parse(Of("B"))), "1"},
		{outcome(Keywords[uint8]{"a", "b", "c"}.Parse(Of("\x1b[1m\n"))), `got "\x1b[1m\n", want a, b or c`},
		{Unknown("key", "titel", []string{"icon", "title"}).Error(), `unknown key "titel"; did you mean "title"?`},
		{Unknown("key", "sound", []string{"x", "title"}).Error(), `unknown key "sound"; want x or title`},
		{Clip("aé", 2), "a"},
		{Quote(strings.Repeat("x", 500)), `"` + strings.Repeat("x", 120) + `…"`},
	} {
		if c.got != c.want {
			t.Errorf("case %d: got %s, want %s", i, c.got, c.want)
		}
	}
}
