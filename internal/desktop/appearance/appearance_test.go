package appearance

import (
	"image/color"
	"log/slog"
	"math"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

type watching struct {
	t       *testing.T
	changes chan theme.Desktop
	// want is the look at the start, and then the one last expected.
	want theme.Desktop
}

func newDesk(t *testing.T, currentDesktop string) *testdesk.Desk {
	desk := testdesk.New(t)
	desk.Setenv("XDG_CURRENT_DESKTOP", currentDesktop)
	desk.Setenv("XDG_CONFIG_DIRS", desk.Dir+"/system")
	desk.StartBus()
	return desk
}

// watch checks the look that has been reported by the time it is called known.
func watch(t *testing.T, desk *testdesk.Desk, want theme.Desktop) *watching {
	t.Helper()
	w := &watching{t, make(chan theme.Desktop, 16), want}
	known := Watch(t.Context(), desk.Connect(), nil, desk.Getenv, slog.New(slog.DiscardHandler), func(d theme.Desktop) { w.changes <- d })
	testdesk.Receive(t, "the first look to be known", known)
	var got theme.Desktop
	for len(w.changes) > 0 {
		got = <-w.changes
	}
	if got != want {
		t.Fatalf("at the start got %+v, want %+v", got, want)
	}
	return w
}

// expect checks that the next change is exactly this edit.
func (w *watching) expect(edit func(*theme.Desktop)) {
	w.t.Helper()
	edit(&w.want)
	if got := testdesk.Receive(w.t, "a change", w.changes); got != w.want {
		w.t.Fatalf("got %+v, want %+v", got, w.want)
	}
}

type rgb struct{ R, G, B float64 }

func TestStandardKeys(t *testing.T) {
	desk := newDesk(t, "")
	portal := desk.StartPortal(testdesk.PreferLight)
	w := watch(t, desk, theme.Desktop{Scheme: theme.Light})

	portal.SetScheme(testdesk.PreferLight)
	portal.SetScheme(testdesk.NoPreference)
	w.expect(func(d *theme.Desktop) { d.Scheme = theme.Dark })
	portal.Set(standardKeys, "color-scheme", dbus.MakeVariant(testdesk.PreferLight))
	w.expect(func(d *theme.Desktop) { d.Scheme = theme.Light })
	portal.Set(standardKeys, "color-scheme", "not a number")
	w.expect(func(d *theme.Desktop) { d.Scheme = theme.Dark })
	portal.Set(standardKeys, "reduced-motion", uint32(1))
	w.expect(func(d *theme.Desktop) { d.AnimationOff = true })

	for _, none := range []any{rgb{-1, -1, -1}, rgb{0, 2, 0}, rgb{math.NaN(), 0, 0}, "red", struct{ R float64 }{1}} {
		portal.Set(standardKeys, "accent-color", rgb{1, 0.5, 0})
		w.expect(func(d *theme.Desktop) { d.Accent = opaque(0xff8000) })
		portal.Set(standardKeys, "accent-color", none)
		w.expect(func(d *theme.Desktop) { d.Accent = color.NRGBA{} })
	}
}

func TestGNOME(t *testing.T) {
	desk := newDesk(t, "ubuntu:GNOME")
	desk.WriteFile("config/gtk-3.0/settings.ini", "[Settings]\ngtk-font-name=Stale 9\n")
	portal := desk.StartPortal(testdesk.NoPreference)
	portal.SetIconTheme("Papirus")
	portal.Set(gnomeKeys, "font-name", "Cantarell 11")
	w := watch(t, desk, theme.Desktop{Scheme: theme.Dark, IconTheme: "Papirus", Font: "Cantarell 11", Accent: opaque(adwaitaBlue)})

	portal.Set(gnomeKeys, "text-scaling-factor", 1.25)
	w.expect(func(d *theme.Desktop) { d.TextScale = 1.25 })
	portal.Set(gnomeKeys, "text-scaling-factor", math.NaN())
	w.expect(func(d *theme.Desktop) { d.TextScale = 0 })
	portal.Set(gnomeKeys, "enable-animations", false)
	w.expect(func(d *theme.Desktop) { d.AnimationOff = true })
	portal.Set(gnomeKeys, "gtk-theme", "Yaru-dark")
	w.expect(func(d *theme.Desktop) { d.Accent = opaque(0xe95420) })
	portal.Set(gnomeKeys, "gtk-theme", "Yaru-olive-dark")
	w.expect(func(d *theme.Desktop) { d.Accent = opaque(0x4b8501) })
	portal.Set(standardKeys, "accent-color", rgb{0, 0, 1})
	w.expect(func(d *theme.Desktop) { d.Accent = opaque(0x0000ff) })
}

func TestTheLookOutlivesPortals(t *testing.T) {
	desk := newDesk(t, "")
	w := watch(t, desk, theme.Desktop{})
	first := desk.StartPortal(testdesk.PreferLight)
	w.expect(func(d *theme.Desktop) { d.Scheme = theme.Light })
	first.Stop()
	desk.StartPortal(testdesk.PreferLight).SetIconTheme("Papirus")
	w.expect(func(d *theme.Desktop) { d.IconTheme = "Papirus" })
}

func TestKDE(t *testing.T) {
	desk := newDesk(t, "KDE")
	desk.StartPortal(testdesk.NoPreference).Set(gnomeKeys, "font-name", "Cantarell 11")
	w := watch(t, desk, theme.Desktop{Scheme: theme.Light, IconTheme: "breeze", Font: "Noto Sans, 10", Accent: opaque(breezeBlue)})
	settingsApp := desk.Connect()

	desk.WriteFile("system/kdeglobals", "[General]\nfont=Vendor,9\n[Icons]\nTheme=vendor\n")
	desk.WriteFile("config/kdedefaults/kdeglobals", "[Icons]\nTheme=breeze-dark\n")
	desk.WriteFile("config/kdeglobals", "[Colors:Window]\nBackgroundNormal=42,46,50\n[Colors:Selection]\nBackgroundNormal=1,2,3\n")
	testdesk.Must(t, settingsApp.Emit("/KGlobalSettings", "org.kde.KGlobalSettings.notifyChange", int32(0), int32(0)))
	w.expect(func(d *theme.Desktop) {
		*d = theme.Desktop{Scheme: theme.Dark, IconTheme: "breeze-dark", Font: "Vendor, 9", Accent: opaque(0x010203)}
	})

	desk.WriteFile("config/kdeglobals", "[General]\nAccentColor=233,58,154\nfont=Inter,11\n[KDE]\nAnimationDurationFactor=0\n")
	testdesk.Must(t, settingsApp.Emit("/kdeglobals", "org.kde.kconfig.notify.ConfigChanged"))
	w.expect(func(d *theme.Desktop) {
		*d = theme.Desktop{Scheme: theme.Light, IconTheme: "breeze-dark", Font: "Inter, 11", Accent: opaque(0xe93a9a), AnimationOff: true}
	})
}

func TestGTKsFileWinsOverGNOMEsSettingsOnlyOnX11(t *testing.T) {
	desk := newDesk(t, "")
	desk.WriteFile("config/gtk-3.0/settings.ini", "[Settings]\ngtk-font-name = \"Inter 10\"\ngtk-enable-animations=0\n")
	watch(t, desk, theme.Desktop{Font: "Inter 10", AnimationOff: true})
	portal := desk.StartPortal(testdesk.NoPreference)
	portal.Set(gnomeKeys, "font-name", "Cantarell 11")
	portal.Set(gnomeKeys, "enable-animations", true)
	watch(t, desk, theme.Desktop{Font: "Inter 10", AnimationOff: true})
	desk.Setenv("WAYLAND_DISPLAY", "wayland-1")
	watch(t, desk, theme.Desktop{Font: "Cantarell 11"})
}

func TestQtFonts(t *testing.T) {
	for qt, want := range map[string]string{
		"Noto Sans,10,-1,5,50,0,0,0,0,0":                    "Noto Sans, 10",
		"Source Sans 3,10.5,-1,5,400,0,0,0,0,0,0,0,0,0,0,1": "Source Sans 3, 10.5",
		"Noto Sans [GOOG],-1,13,5,50":                       "Noto Sans, 13px",
		"Hack":                                              "Hack",
		"Hack,big":                                          "Hack",
		",10":                                               "",
	} {
		if got := pangoFont(qt); got != want {
			t.Errorf("%q gives %q, want %q", qt, got, want)
		}
	}
}

func TestKDEColors(t *testing.T) {
	for text, want := range map[string]color.NRGBA{
		"61,174,233": opaque(breezeBlue), "61, 174, 233, 128": opaque(breezeBlue), "#3daee9": opaque(breezeBlue),
		"": {}, "1,2": {}, "1,2,256": {}, "#3da": {}, "#gggggg": {},
	} {
		if got := kdeColor(text); got != want {
			t.Errorf("%q gives %v, want %v", text, got, want)
		}
	}
}
