// Package appearance follows the look that the desktop asks programs to have:
// its colour scheme, accent, font, icon theme and animation setting.
//
// The portal's standard keys are few and recent, so the rest comes from where the
// desktop at hand keeps its own settings.
package appearance

import (
	"cmp"
	"context"
	"image/color"
	"log/slog"
	"strings"
	"sync"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/xdg"
)

// look is what one source says. A zero field leaves the choice to the next.
type look struct {
	scheme          value.Optional[theme.Scheme]
	iconTheme, font string
	textScale       float64
	accent          color.NRGBA
	animationOff    value.Optional[bool]
}

// Watch returns at once, and then calls changed, never concurrently, whenever the
// look differs from the last, starting from the zero Desktop. What the portal
// said stands while it is away. toolkit is nil if the window system has no settings.
//
// The channel is closed once the look at the start has been reported.
func Watch(ctx context.Context, session *dbus.Conn, toolkit display.ToolkitWatcher, env xdg.Env, log *slog.Logger, changed func(theme.Desktop)) <-chan struct{} {
	w := &watcher{env: env, log: log, changed: changed, portal: settings{}}
	w.update(func() { w.gtkFile = readGTKSettings(env) })
	if toolkit != nil {
		toolkit.WatchToolkit(w.setToolkit)
	}
	services := []buswatch.Service{w.portalService()}
	if env.IsDesktop("KDE") {
		w.reloadKDEGlobals()
		services = append(services, w.kdeService())
	}
	startPortalOnGNOME(session, env)
	return buswatch.Start(ctx, session, log, "the desktop's look", services...)
}

type watcher struct {
	env     xdg.Env
	log     *slog.Logger
	changed func(theme.Desktop)

	mu                        sync.Mutex
	portal                    settings
	kdeFile, gtkFile, toolkit look
	last                      theme.Desktop
}

// update runs an edit of the sources, and reports the look if that changed it.
func (w *watcher) update(edit func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	edit()
	if desktop := merge(w.sources()); desktop != w.last {
		w.last = desktop
		w.changed(desktop)
	}
}

// sources lists what each source says, the one that wins first.
func (w *watcher) sources() []look {
	standard, gnome := standardLook(w.portal), gnomeLook(w.portal, w.env)
	switch {
	case w.env.IsDesktop("KDE"):
		// KDE's portal only passes on the file, and GTK's may run beside it with
		// GNOME's defaults.
		return []look{w.kdeFile, standard, plasmaDefaults}
	case w.env.IsDesktop("GNOME"), w.env("WAYLAND_DISPLAY") != "":
		return []look{standard, gnome, w.toolkit, w.gtkFile}
	}
	// On other X11 desktops GTK reads XSETTINGS and its file, and ignores GNOME's settings.
	return []look{standard, w.toolkit, w.gtkFile, gnome}
}

// merge is dark where no source has a scheme. That is also GNOME's default
// style, which has light windows but a dark top bar and volume display: a toast
// is one of those, and not a window.
func merge(sources []look) theme.Desktop {
	var merged look
	for _, source := range sources {
		merged.scheme = merged.scheme.Over(source.scheme)
		merged.iconTheme = cmp.Or(merged.iconTheme, source.iconTheme)
		merged.font = cmp.Or(merged.font, source.font)
		merged.textScale = cmp.Or(merged.textScale, source.textScale)
		merged.accent = cmp.Or(merged.accent, source.accent)
		merged.animationOff = merged.animationOff.Over(source.animationOff)
	}
	return theme.Desktop{
		Scheme: merged.scheme.Or(theme.Dark), IconTheme: merged.iconTheme, Font: merged.font,
		TextScale: merged.textScale, Accent: merged.accent, AnimationOff: merged.animationOff.Value,
	}
}

// setting names a value that the portal keeps.
type setting struct{ namespace, key string }

type settings map[setting]dbus.Variant

// read is unset for a value that is missing or of another type.
func read[T comparable](all settings, s setting) value.Optional[T] {
	found, ok := all.unwrap(s).(T)
	return value.Optional[T]{Value: found, Set: ok}
}

// unwrap allows for a value that is wrapped twice. The portal's Read is known to do
// that (https://github.com/flatpak/xdg-desktop-portal/issues/789); for ReadAll and
// its signal, which toastd uses, this is only a precaution.
func (all settings) unwrap(s setting) any {
	if inner, ok := all[s].Value().(dbus.Variant); ok {
		return inner.Value()
	}
	return all[s].Value()
}

func negate(b value.Optional[bool]) value.Optional[bool] {
	return value.Optional[bool]{Value: b.Set && !b.Value, Set: b.Set}
}

func opaque(rgb uint32) color.NRGBA {
	return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// yaruAccents are Ubuntu's. Before the portal had an accent, it chose a theme for each.
var yaruAccents = map[string]uint32{
	"": 0xe95420, "bark": 0x787859, "sage": 0x657b69, "olive": 0x4b8501, "viridian": 0x03875b,
	"prussiangreen": 0x308280, "blue": 0x0073e5, "purple": 0x7764d8, "magenta": 0xb34cb3, "red": 0xda3450,
}

// accentOfGTKTheme is zero for a theme whose accent is not known.
func accentOfGTKTheme(name string) color.NRGBA {
	family, variant, _ := strings.Cut(strings.TrimSuffix(name, "-dark"), "-")
	if rgb, known := yaruAccents[variant]; known && family == "Yaru" {
		return opaque(rgb)
	}
	return color.NRGBA{}
}
