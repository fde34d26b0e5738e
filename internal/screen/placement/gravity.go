package placement

import (
	"strings"

	"github.com/toastd/toastd/internal/core/value"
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

// ParseGravity reads names joined by "|", or Android's integer. Names combine
// as Android's bits do, so "left|right" fills and "top|center" is top.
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
		return Gravity{}, v.Want(value.OneOf(names) + `, joined by "|", or Android's integer`)
	}
	return Gravity{horizontal, vertical}, nil
}

func gravityBits(names string) (bits int, ok bool) {
next:
	for name := range strings.SplitSeq(names, "|") {
		name = strings.ReplaceAll(strings.TrimSpace(name), "_", "-")
		for _, g := range gravities {
			if strings.EqualFold(name, g.name) {
				bits |= g.bits
				continue next
			}
		}
		return 0, false
	}
	return bits, true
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
