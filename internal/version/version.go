// Package version says which build this is.
package version

import (
	"runtime/debug"
	"strings"
)

// stamped is set by the Makefile, with the linker's -X.
var stamped string

// String is the version that make stamped, or else the one that Go recorded:
// a tag, or a pseudo-version that names the commit.
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-dev"
}
