package value

import (
	"os"
	"strings"
)

// ExpandHome replaces a leading "~/", "$HOME/" or "${HOME}/" with the home
// folder, for paths that no shell has seen. Without a home folder the path stays
// as it is, and is then refused as a relative one.
func ExpandHome(path string) string {
	for _, prefix := range []string{"~/", "$HOME/", "${HOME}/"} {
		if rest, found := strings.CutPrefix(path, prefix); found {
			if home, err := os.UserHomeDir(); err == nil {
				return strings.TrimSuffix(home, "/") + "/" + rest
			}
		}
	}
	return path
}
