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

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/desktop/xdg"
	"github.com/toastd/toastd/internal/draw/theme"
)

// look is what one source says. A zero field leaves the choice to the next.
type look struct {
	scheme          value.Optional[theme.Scheme]
	iconTheme, font string
	textScale       float64
	accent          color.NRGBA
	animationOff    value.Optional[bool]
}

// Watch returns at once, and then calls changed from one goroutine whenever the
// look differs from the last, starting from the zero Desktop. What a service said
// stands while it is away.
//
// The channel is closed once the look at the start has been reported.
func Watch(ctx context.Context, session *dbus.Conn, env xdg.Env, log *slog.Logger, changed func(theme.Desktop)) <-chan struct{} {
	w := &watcher{env: env, log: log, changed: changed, portal: settings{}, xfconf: settings{}, gtk: readGTKSettings(env)}
	startPortalOnGNOME(session, env)
	// What the files say is reported first, as a portal can take long to answer.
	files := buswatch.Service{OnKnown: w.reportChange}
	return buswatch.Start(ctx, session, log, "the desktop's look", files, w.kdeService(), w.xfconfService(), w.portalService())
}

type watcher struct {
	env     xdg.Env
	log     *slog.Logger
	changed func(theme.Desktop)

	portal, xfconf settings
	kde, gtk       look
	last           theme.Desktop
}

// sources lists what each source says, the one that wins first.
func (w *watcher) sources() []look {
	standard, gnome := standardLook(w.portal), gnomeLook(w.portal, w.env)
	switch {
	case w.env.IsDesktop("KDE"):
		// KDE's portal only passes on the file, and GTK's may run beside it with
		// GNOME's defaults.
		return []look{w.kde, standard, plasmaDefaults}
	case w.env.IsDesktop("GNOME"), w.env("WAYLAND_DISPLAY") != "":
		return []look{standard, xfceLook(w.xfconf), gnome, w.gtk}
	}
	// Under an X11 window manager GTK reads its file, and ignores GNOME's settings.
	return []look{standard, xfceLook(w.xfconf), w.gtk, gnome}
}

// reportChange is dark where no source has a scheme. That is also GNOME's default
// style, which has light windows but a dark top bar and volume display: a toast
// is one of those, and not a window.
func (w *watcher) reportChange() {
	var merged look
	for _, source := range w.sources() {
		merged.scheme = merged.scheme.Over(source.scheme)
		merged.iconTheme = cmp.Or(merged.iconTheme, source.iconTheme)
		merged.font = cmp.Or(merged.font, source.font)
		merged.textScale = cmp.Or(merged.textScale, source.textScale)
		merged.accent = cmp.Or(merged.accent, source.accent)
		merged.animationOff = merged.animationOff.Over(source.animationOff)
	}
	desktop := theme.Desktop{
		Scheme: merged.scheme.Or(theme.Dark), IconTheme: merged.iconTheme, Font: merged.font,
		TextScale: merged.textScale, Accent: merged.accent, AnimationOff: merged.animationOff.Value,
	}
	if desktop != w.last {
		w.last = desktop
		w.changed(desktop)
	}
}

// setting names a value that a service keeps.
type setting struct{ namespace, key string }

type settings map[setting]dbus.Variant

// read is unset for a value that is missing or of another type.
func read[T comparable](all settings, s setting) value.Optional[T] {
	found, ok := all.unwrap(s).(T)
	return value.Optional[T]{Value: found, Set: ok}
}

// unwrap allows for the portals that wrap values twice.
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
