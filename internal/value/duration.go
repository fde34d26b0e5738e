package value

import (
	"fmt"
	"math"
	"time"
)

// Duration is a toast's duration as D-Bus carries it: Short, Long or milliseconds.
type Duration int32

// The named durations, and the range of the others.
const (
	Short       Duration = 0
	Long        Duration = 1
	MinDuration Duration = 100
	MaxDuration Duration = 300_000
)

// AsDuration reads a Duration: its number, "short", "long", or a time with a
// unit such as "5s".
func (v Value) AsDuration() (Duration, error) {
	word := v.word()
	number, isNumber := v.Number()
	switch {
	case word == "short", isNumber && number == float64(Short):
		return Short, nil
	case word == "long", isNumber && number == float64(Long):
		return Long, nil
	}
	milliseconds := number
	if span, err := time.ParseDuration(word); err == nil {
		milliseconds = float64(span.Milliseconds())
	}
	if milliseconds == math.Trunc(milliseconds) && milliseconds >= float64(MinDuration) && milliseconds <= float64(MaxDuration) {
		return Duration(milliseconds), nil
	}
	wanted := fmt.Sprintf("0 (short), 1 (long), or milliseconds from %d to %d", MinDuration, MaxDuration)
	if isNumber && number > 0 && number < float64(MinDuration) {
		wanted += fmt.Sprintf("; for %g seconds, use %.0f", number, number*1000)
	}
	return 0, v.Want(wanted)
}
