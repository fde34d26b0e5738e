// Package scene is all that passes between the core and the screen: what should
// be on screen, and the reports of what became of it.
package scene

import (
	"cmp"
	"slices"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
)

// Toast is a toast that the queue wants on screen, as it stands at one moment.
type Toast struct {
	ID model.ID
	// Offer numbers the queue's offers of a place on screen, over all toasts.
	// After each offer, the queue must be told that the toast is drawn.
	Offer           uint64
	Content         *model.Content
	AvoidFullscreen bool
}

// Look is what all toasts are drawn by.
type Look struct {
	Config  *config.Config
	Desktop theme.Desktop
}

// IconTheme is the name of the icon theme in force.
func (l Look) IconTheme() string { return cmp.Or(l.Config.IconTheme, l.Desktop.IconTheme) }

// Scene is everything that should be on screen.
type Scene struct {
	// Toasts are in the order of their offers.
	Toasts []Toast
	Look   Look
	// Obscured says that a lock or a screen saver hides the screen. Toasts then
	// go without a fade, which could show over it.
	Obscured bool
}

// Equal reports whether two scenes look the same.
func (s Scene) Equal(other Scene) bool {
	return s.Look == other.Look && s.Obscured == other.Obscured && slices.Equal(s.Toasts, other.Toasts)
}

// Reporter hears what became of each toast. A report names the toast as a scene
// had it, so one that an update or a later offer has overtaken does no harm.
type Reporter interface {
	// Drawn says that it is on screen.
	Drawn(Toast)
	// Crowded says that there is no room, or no output, for it at present.
	Crowded(Toast)
	// Abandoned says that this content will never be shown.
	Abandoned(Toast, model.Reason)
}
