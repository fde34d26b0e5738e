// Package portal follows the appearance settings of the XDG desktop portal.
package portal

import (
	"cmp"
	"context"
	"log/slog"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/draw/theme"
)

const (
	name     = "org.freedesktop.portal.Desktop"
	path     = "/org/freedesktop/portal/desktop"
	settings = "org.freedesktop.portal.Settings"
	// patience outlasts a portal that waits 25 s for a back end that will not start.
	patience = time.Minute
)

// Appearance is what the desktop prefers.
type Appearance struct {
	// Scheme is set only if HasScheme: the desktop may have no preference.
	Scheme    theme.Scheme
	HasScheme bool
	// IconTheme is empty if the portal does not say.
	IconTheme string
}

type setting struct{ namespace, key string }

var (
	colorScheme    = setting{"org.freedesktop.appearance", "color-scheme"}
	kdeIconTheme   = setting{"org.kde.kdeglobals.Icons", "Theme"}
	gnomeIconTheme = setting{"org.gnome.desktop.interface", "icon-theme"}
	followed       = [...]setting{colorScheme, kdeIconTheme, gnomeIconTheme}
)

// Watch returns at once, and then calls changed from one goroutine whenever the
// appearance differs from the last, starting from the zero Appearance. The last
// one stands while the portal is away. Watch never starts the portal, which
// would then run without the variables that the session has yet to export.
//
// The channel is closed once the appearance at the start has been reported.
func Watch(ctx context.Context, conn *dbus.Conn, log *slog.Logger, changed func(Appearance)) <-chan struct{} {
	known, setKnown := context.WithCancel(ctx)
	w := &watcher{log: log, changed: changed, values: map[setting]dbus.Variant{}}
	service := buswatch.Service{Name: name, OnOwner: w.readAll, OnKnown: setKnown, OnSignal: w.settingChanged}
	for _, s := range followed {
		service.Signals = append(service.Signals, buswatch.Signal{
			Interface: settings, Member: "SettingChanged",
			Filters: []dbus.MatchOption{
				dbus.WithMatchObjectPath(path), dbus.WithMatchArg(0, s.namespace), dbus.WithMatchArg(1, s.key),
			},
		})
	}
	go func() {
		defer setKnown()
		if err := buswatch.Follow(ctx, conn, service); err != nil {
			log.Warn("cannot follow the desktop's colour scheme", "error", err)
		}
	}()
	return known.Done()
}

type watcher struct {
	log     *slog.Logger
	changed func(Appearance)
	values  map[setting]dbus.Variant
	last    Appearance
}

func (w *watcher) readAll(portal buswatch.Owner) {
	if !portal.Exists() {
		return
	}
	var namespaces []string
	for _, s := range followed {
		namespaces = append(namespaces, s.namespace)
	}
	var all map[string]map[string]dbus.Variant
	if err := portal.Call(patience, path, settings+".ReadAll", namespaces).Store(&all); err != nil {
		w.log.Debug("the desktop portal gave no settings", "error", err)
		return
	}
	for _, s := range followed {
		w.values[s] = all[s.namespace][s.key]
	}
	w.report()
}

func (w *watcher) settingChanged(_ buswatch.Owner, signal *dbus.Signal) {
	s := setting{buswatch.Arg[string](signal.Body, 0), buswatch.Arg[string](signal.Body, 1)}
	if signal.Path == path && (s == colorScheme || s == kdeIconTheme || s == gnomeIconTheme) {
		w.values[s] = buswatch.Arg[dbus.Variant](signal.Body, 2)
		w.report()
	}
}

func (w *watcher) report() {
	// Only KDE's portal has the first, while GTK's may run beside it with a stale second.
	now := Appearance{IconTheme: cmp.Or(unwrap[string](w.values[kdeIconTheme]), unwrap[string](w.values[gnomeIconTheme]))}
	const preferDark, preferLight = 1, 2
	switch unwrap[uint32](w.values[colorScheme]) {
	case preferDark:
		now.Scheme, now.HasScheme = theme.Dark, true
	case preferLight:
		now.Scheme, now.HasScheme = theme.Light, true
	}
	if now != w.last {
		w.last = now
		w.changed(now)
	}
}

// unwrap returns zero for a value of another type. Some portals wrap values twice.
func unwrap[T string | uint32](variant dbus.Variant) T {
	if inner, ok := variant.Value().(dbus.Variant); ok {
		variant = inner
	}
	value, _ := variant.Value().(T)
	return value
}
