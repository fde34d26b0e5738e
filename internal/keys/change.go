package keys

import (
	"math"
	"strconv"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// Action is what a press does.
type Action int

// The actions. Look changes nothing.
const (
	Look Action = iota
	Set
	Raise
	Lower
	Mute
	Unmute
	ToggleMute
)

// Change is an action, and for Set, Raise and Lower its size.
type Change struct {
	Action  Action
	Percent float64
}

// ParseChange reads a change as we, pactl, wpctl, brightnessctl or swayosd-client
// write it. The step is the size of "up" and "down".
func ParseChange(text string, step float64) (Change, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	switch word {
	case "up", "raise":
		return Change{Raise, step}, nil
	case "down", "lower":
		return Change{Lower, step}, nil
	case "mute":
		return Change{Action: Mute}, nil
	case "unmute":
		return Change{Action: Unmute}, nil
	case "toggle", "mute-toggle":
		return Change{Action: ToggleMute}, nil
	}

	action, signIsLast := Set, false
	for sign, meaning := range map[string]Action{"+": Raise, "-": Lower} {
		if strings.HasPrefix(word, sign) || strings.HasSuffix(word, sign) {
			action, signIsLast = meaning, strings.HasSuffix(word, sign)
		}
	}
	digits, isPercentage := strings.CutSuffix(strings.Trim(word, "+-"), "%")
	number, err := strconv.ParseFloat(digits, 64)
	if err != nil || strings.Trim(digits, "0123456789.") != "" || strings.Count(word, "+")+strings.Count(word, "-") > 1 {
		return Change{}, value.Of(text).Want("up, down, a level such as 40, or a step such as +5 or -5")
	}
	if strings.Contains(digits, ".") && !isPercentage {
		// wpctl's 0.05+ is 5%. Any other fraction means one thing to wpctl and another to pactl.
		if !signIsLast {
			return Change{}, value.Of(text).Want("a whole number or a percentage, such as 50 or 2.5%")
		}
		number *= 100
	}
	if number > value.MaxLevel {
		return Change{}, value.Of(text).Want("at most " + strconv.Itoa(value.MaxLevel) + "%")
	}
	return Change{action, number}, nil
}

// A scale is a device's own units.
type scale struct {
	// full is 100%. A change goes no further than least or most.
	full, least, most int
}

func (s scale) units(percent float64) int { return int(math.Round(percent * float64(s.full) / 100)) }

func (s scale) percent(units int) float64 { return 100 * float64(units) / float64(s.full) }

// apply returns the level after a change. A step moves at least one unit, and
// never against its direction, even from beyond a limit.
func (s scale) apply(change Change, level int) int {
	from := s.percent(level)
	if change.Percent == math.Trunc(change.Percent) {
		// Start from the figure that the user saw, or rounding would add up over a held key.
		from = math.Round(from)
	}
	switch {
	case change.Action == Set:
		return max(s.least, min(s.units(change.Percent), s.most))
	case change.Action == Raise && change.Percent > 0 && level < s.most:
		return min(max(s.units(from+change.Percent), level+1), s.most)
	case change.Action == Lower && change.Percent > 0 && level > s.least:
		return max(min(s.units(from-change.Percent), level-1), s.least)
	}
	return level
}
