package value

import (
	"fmt"
	"math"
	"strings"
)

// MaxLevel is the highest level of a bar. Its normal maximum is 100, which a
// volume may pass.
const MaxLevel = 200

// AsLevel reads the level of a bar, to the nearest percent: 70, "70%", "69.8"
// or "7/10". It refuses what has two readings, such as 0.7 and "+5%".
func (v Value) AsLevel() (int, error) {
	wanted := func(advice string) error {
		return v.Want(fmt.Sprintf("a percentage from 0 to %d%s", MaxLevel, advice))
	}
	if word := v.word(); strings.Contains(word, "%") && strings.ContainsAny(word, "+-") {
		return 0, wanted("; give the level itself, not the change")
	}
	if share, ok := v.decimal(); ok && share > 0 && share <= MaxLevel/100 && share != math.Trunc(share) {
		return 0, wanted(fmt.Sprintf("; use %.0f if that is a fraction of the whole, or else %g%%", share*100, share))
	}
	percent, ok := v.Percent()
	if level := math.Round(percent); ok && level >= 0 && level <= MaxLevel {
		return int(level), nil
	}
	return 0, wanted("")
}

// Percent reads a percentage of any size: a number, one with a percent sign, or
// a share such as "3/8". It is for input that is never refused.
func (v Value) Percent() (percent float64, ok bool) {
	if percent, ok := v.percentage(); ok {
		return percent, true
	}
	if part, whole, isShare := strings.Cut(v.word(), "/"); isShare {
		done, okDone := Of(part).Number()
		total, okTotal := Of(whole).Number()
		return 100 * done / total, okDone && okTotal && total > 0
	}
	return v.decimal()
}

// percentage reads a number that has a percent sign.
func (v Value) percentage() (percent float64, ok bool) {
	digits, hasSign := strings.CutSuffix(v.word(), "%")
	if !hasSign {
		return 0, false
	}
	return Of(digits).decimal()
}

// decimal is Number, but also takes the decimal comma that tools print in many locales.
func (v Value) decimal() (number float64, ok bool) {
	v.Text = strings.Replace(v.Text, ",", ".", 1)
	return v.Number()
}
