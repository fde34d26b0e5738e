package layout

import (
	_ "embed" // The built-in layouts are descriptions like any other.
	"maps"
	"slices"
	"sync"
)

// The names of the layouts that the daemon chooses by itself.
const (
	Default = "default"
	Media   = "media"
)

var (
	//go:embed builtin/default.json
	defaultSource string
	//go:embed builtin/media.json
	mediaSource string
	//go:embed builtin/hud.json
	hudSource string
	//go:embed builtin/vertical.json
	verticalSource string
)

var builtins = map[string]func() *Layout{
	Default:    parseOnFirstUse(defaultSource),
	Media:      parseOnFirstUse(mediaSource),
	"hud":      parseOnFirstUse(hudSource),
	"vertical": parseOnFirstUse(verticalSource),
}

func parseOnFirstUse(source string) func() *Layout {
	return sync.OnceValue(func() *Layout {
		l, err := Parse(source)
		if err != nil {
			panic("a built-in layout is wrong: " + err.Error())
		}
		return l
	})
}

// Builtin returns the built-in layout of a name, or nil if there is none.
func Builtin(name string) *Layout {
	if parse := builtins[name]; parse != nil {
		return parse()
	}
	return nil
}

// BuiltinNames lists the built-in layouts.
func BuiltinNames() []string { return slices.Sorted(maps.Keys(builtins)) }
