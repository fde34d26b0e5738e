package placement

import (
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// Anchor is where a toast sits along one axis.
type Anchor uint8

// The anchors. Start and End are horizontal only, and follow the direction.
const (
	Center Anchor = iota
	Near          // left or top
	Far           // right or bottom
	Fill
	Start
	End
)

// Gravity is Android's Gravity, taken apart.
type Gravity struct{ Horizontal, Vertical Anchor }

// Bottom is the default gravity.
var Bottom = Gravity{Vertical: Far}

// The bits of Android's Gravity for each axis.
const (
	horizontalBits = 0x800007
	verticalBits   = 0x70
)

type namedGravity struct {
	name   string
	bits   int
	anchor Anchor
}

var gravities = []namedGravity{
	{"top", 0x30, Near}, {"bottom", 0x50, Far}, {"left", 3, Near}, {"right", 5, Far},
	{"start", 0x800003, Start}, {"end", 0x800005, End},
	{"center", 0x11, Center}, {"center-horizontal", 1, Center}, {"center-vertical", 0x10, Center},
	{"fill", 0x77, Fill}, {"fill-horizontal", 7, Fill}, {"fill-vertical", 0x70, Fill},
}

// otherWords are what ImageMagick, conky and British English call the same edges.
var otherWords = []struct{ word, name string }{
	{"north", "top"}, {"south", "bottom"}, {"west", "left"}, {"east", "right"},
	{"upper", "top"}, {"lower", "bottom"}, {"middle", "center"}, {"centre", "center"},
}

// ParseGravity reads names joined by "|", or Android's integer. Names combine
// as Android's bits do, so "left|right" fills and "top|center" is top.
//
// It also reads positions as other programs write them: "top-right",
// "bottom center", "TopLeft", "north_east", "se" or "tr".
func ParseGravity(v value.Value) (Gravity, error) {
	bits, err := v.AsInt(0, horizontalBits|verticalBits)
	ok := err == nil
	if !ok && v.Kind == value.String {
		bits, ok = gravityBits(v.Text)
	}
	horizontal, okH := anchorOf(bits & horizontalBits)
	vertical, okV := anchorOf(bits & verticalBits)
	if !ok || !okH || !okV || bits&^(horizontalBits|verticalBits) != 0 {
		names := make([]string, len(gravities))
		for i, g := range gravities {
			names[i] = g.name
		}
		return Gravity{}, v.Want(value.OneOf(names) + `, joined by "|" or "-" as in top-right, or Android's integer`)
	}
	return Gravity{horizontal, vertical}, nil
}

func gravityBits(text string) (bits int, ok bool) {
	for part := range strings.SplitSeq(strings.ToLower(text), "|") {
		letters := spellOut(withoutSeparators(strings.TrimPrefix(strings.TrimSpace(part), "gravity.")))
		if letters == "" {
			return 0, false
		}
		for letters != "" {
			named, length := leadingGravity(letters)
			if length == 0 {
				return 0, false
			}
			bits |= named
			letters = letters[length:]
		}
	}
	return bits, true
}

func withoutSeparators(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t-_,+", r) {
			return -1
		}
		return r
	}, text)
}

// spellOut rewrites initials and other words for the edges in Android's names.
func spellOut(letters string) string {
	switch letters {
	case "nw", "tl":
		return "topleft"
	case "ne", "tr":
		return "topright"
	case "sw", "bl":
		return "bottomleft"
	case "se", "br":
		return "bottomright"
	}
	for _, other := range otherWords {
		letters = strings.ReplaceAll(letters, other.word, other.name)
	}
	return letters
}

// leadingGravity finds the longest name that letters start with.
func leadingGravity(letters string) (bits, length int) {
	for _, g := range gravities {
		if name := withoutSeparators(g.name); len(name) > length && strings.HasPrefix(letters, name) {
			bits = g.bits
			length = len(name)
		}
	}
	return bits, length
}

func anchorOf(axisBits int) (anchor Anchor, ok bool) {
	if axisBits == horizontalBits { // start|end
		return Fill, true
	}
	for _, g := range gravities {
		if g.bits == axisBits {
			return g.anchor, true
		}
	}
	return Center, axisBits == 0
}

// String writes the gravity as ParseGravity reads it.
func (g Gravity) String() string {
	vertical := [...]string{Near: "top", Far: "bottom", Fill: "fill-vertical"}[g.Vertical]
	horizontal := [...]string{Near: "left", Far: "right", Fill: "fill-horizontal", Start: "start", End: "end"}[g.Horizontal]
	if g == (Gravity{}) {
		return "center"
	}
	return strings.Trim(vertical+"|"+horizontal, "|")
}
