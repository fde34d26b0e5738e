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
		distance := EditDistance(name, strings.ToLower(candidate))
		if len(name) >= 4 && strings.Contains(strings.ToLower(candidate), name) {
			distance = min(distance, 2)
		}
		if distance < best {
			best = distance
			nearest = candidate
		}
	}
	return nearest, nearest != ""
}

// EditDistance counts the slips between two words: a letter added, left out or
// changed, or two letters swapped.
func EditDistance(a, b string) int {
	// distance[i][j] is between the first i bytes of a and the first j of b.
	distance := make([][]int, len(a)+1)
	for i := range distance {
		distance[i] = make([]int, len(b)+1)
		for j := range distance[i] {
			if i == 0 || j == 0 {
				distance[i][j] = i + j
				continue
			}
			changed := distance[i-1][j-1]
			if a[i-1] != b[j-1] {
				changed++
			}
			distance[i][j] = min(changed, distance[i-1][j]+1, distance[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				distance[i][j] = min(distance[i][j], distance[i-2][j-2]+1)
			}
		}
	}
	return distance[len(a)][len(b)]
}
