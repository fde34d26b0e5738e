package xdg

import (
	"slices"
	"strings"
)

// IsDesktop reports whether the session is of a desktop such as "GNOME" or "KDE",
// or of one that says it is built on it, as Ubuntu's does.
func (e Env) IsDesktop(name string) bool {
	return slices.ContainsFunc(strings.Split(e("XDG_CURRENT_DESKTOP"), ":"), func(current string) bool {
		return strings.EqualFold(current, name)
	})
}
