// Package presenter puts the latest state of the queue on screen: it draws,
// places, stacks and animates toasts. It runs on a goroutine of its own, so a slow
// display never delays a caller.
package presenter

import (
	"slices"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/theme"
)

// Entry is a toast that the queue wants on screen.
type Entry struct {
	ID model.ID
	// Offers counts the times that the queue has offered it. After each, the queue must be told that it is drawn.
	Offers          int
	Lane            model.Lane
	Content         *model.Content
	AvoidFullscreen bool
}

// Look is what all toasts are drawn by.
type Look struct {
	Config  *config.Config
	Desktop theme.Desktop
}

// Scene is everything that should be on screen.
type Scene struct {
	Toasts []Entry
	Look   Look
	// Locked removes toasts without a fade, which could show over the locker.
	Locked bool
}

// Equal reports whether two scenes look the same.
func (s Scene) Equal(other Scene) bool {
	return s.Look == other.Look && s.Locked == other.Locked && slices.Equal(s.Toasts, other.Toasts)
}

// Reporter hears what became of each toast in a scene.
type Reporter interface {
	// Drawn says that it is on screen.
	Drawn(model.ID)
	// Crowded says that there is no room, or no output, for it at present.
	Crowded(model.ID)
	// Abandoned says that it will never be shown.
	Abandoned(model.ID, model.Reason)
}
