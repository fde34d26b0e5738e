// Package policy holds what the user has chosen while the daemon runs, for each
// app and for Do Not Disturb, and keeps it safe on disk.
package policy

import (
	"maps"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// Policy is the user's choices. Its methods return changed copies, so one that
// has been shared never changes.
type Policy struct {
	// Apps has only those that differ from the default.
	Apps map[string]App
	DND  DND
}

// App is the choices for one app. The zero value is the default.
type App struct {
	Blocked bool
	// Priority replaces the one that the app asks for.
	Priority        value.Optional[model.Priority]
	AvoidFullscreen bool
	// Private keeps the app's text out of lists and history.
	Private bool
}

// DefaultPriority is how an unset App.Priority is written.
const DefaultPriority = "default"

// WithApp returns the policy with an app's choices replaced.
func (p Policy) WithApp(name string, app App) Policy {
	apps := map[string]App{}
	maps.Copy(apps, p.Apps)
	if app == (App{}) {
		delete(apps, name)
	} else {
		apps[name] = app
	}
	p.Apps = apps
	return p
}

// Set reads one of an app's settings.
func (a *App) Set(key string, v value.Value) error {
	flag, err := v.AsBool()
	switch strings.ToLower(key) {
	case "enabled":
		a.Blocked = !flag
	case "over-fullscreen":
		a.AvoidFullscreen = !flag
	case "private":
		a.Private = flag
	case "priority":
		if strings.EqualFold(v.Text, DefaultPriority) {
			a.Priority = value.Optional[model.Priority]{}
			return nil
		}
		if a.Priority.Take(model.ParsePriority(v)) != nil {
			return v.Want("low, normal, high or " + DefaultPriority)
		}
		return nil
	default:
		return value.Unknown("setting", key, []string{"enabled", "priority", "over-fullscreen", "private"})
	}
	return err
}

// PriorityName is Priority as Set reads it.
func (a App) PriorityName() string {
	if !a.Priority.Set {
		return DefaultPriority
	}
	return a.Priority.Value.String()
}
