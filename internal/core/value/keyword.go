package value

import (
	"fmt"
	"slices"
	"strings"
)

// Keywords names the values of an enumeration, in order from zero.
type Keywords[T ~uint8] []string

// Parse reads one of the keywords, ignoring case.
func (k Keywords[T]) Parse(v Value) (T, error) {
	if i := slices.Index(k, v.word()); i >= 0 {
		return T(i), nil
	}
	return 0, v.Want(OneOf(k))
}

// OneOf lists choices as "a, b or c".
func OneOf(choices []string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// Unknown is the error for a name that is not among the known ones. It
// suggests the nearest, or lists them all if none is near.
func Unknown(what, name string, known []string) error {
	if nearest, ok := Nearest(name, known); ok {
		return fmt.Errorf("unknown %s %s; did you mean %q?", what, Quote(name), nearest)
	}
	return fmt.Errorf("unknown %s %s; want %s", what, Quote(name), OneOf(known))
}

// Nearest finds the known name that a misspelt or shortened one most resembles.
func Nearest(name string, known []string) (nearest string, ok bool) {
	name = strings.ToLower(Clip(name, 64))
	best := len(name)/3 + 2
	for _, candidate := range known {
		distance := editDistance(name, strings.ToLower(candidate))
		if len(name) >= 4 && strings.Contains(strings.ToLower(candidate), name) {
			distance = min(distance, 2)
		}
		if distance < best {
			best, nearest, ok = distance, candidate, true
		}
	}
	return nearest, ok
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
