package images

import (
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var dark, light = theme.Builtin(theme.Dark, theme.Plain), theme.Builtin(theme.Light, theme.Plain)

func drawNamedIcon(t *testing.T, loader *Loader, iconTheme, name string, px int, palette theme.Palette) Icon {
	t.Helper()
	icon, err := loader.Icon(Named(name), Slot{Box: image.Pt(px, px), IconTheme: iconTheme, Palette: palette})
	testdesk.Must(t, err)
	return icon
}

func TestBreezesMutedSpeakerTakesTheToastsColours(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	for _, palette := range []theme.Palette{dark, light} {
		icon := drawNamedIcon(t, loader, "breeze", "audio-volume-muted", 44, palette)
		speaker, slash := testdesk.ColorBounds(icon.Pixels, color.RGBA(palette.Accent)), testdesk.ColorBounds(icon.Pixels, color.RGBA{0xda, 0x44, 0x53, 0xff})
		if icon.Symbolic || speaker.Dy() < 20 || slash.Dy() < 20 {
			t.Errorf("on %v the speaker is at %v and the slash at %v", palette.Background, speaker, slash)
		}
	}
}

func TestStatusIconsAreVisibleOnDarkAndLight(t *testing.T) {
	loader := NewLoader(testdesk.New(t).Getenv)
	for iconTheme, folder := range map[string]string{"breeze": "status/22", "Papirus": "24x24/panel"} {
		paths, _ := filepath.Glob(filepath.Join("/usr/share/icons", iconTheme, folder, "*.svg"))
		const samples = 100
		if len(paths) < samples {
			t.Fatalf("%s is not installed", iconTheme)
		}
		for _, palette := range []theme.Palette{dark, light} {
			var faint []string
			for i := range samples {
				name := strings.TrimSuffix(filepath.Base(paths[i*len(paths)/samples]), ".svg")
				if icon := drawNamedIcon(t, loader, iconTheme, name, 24, palette); !icon.Symbolic && isFaint(icon.Pixels, palette) {
					faint = append(faint, name)
				}
			}
			if len(faint) > 2 {
				t.Errorf("%s on %v: these are faint: %q", iconTheme, palette.Background, faint)
			}
		}
	}
}

func TestTheSymbolicFormReplacesAFaintOrBlurryIcon(t *testing.T) {
	desk := testdesk.New(t)
	const folder = "data/icons/Test/"
	desk.WriteFile(folder+"index.theme", "[Icon Theme]\nDirectories=new,old\n[new]\nSize=24\n[old]\nSize=24\nContext=Legacy\n")
	shape := func(fills ...string) string {
		return `<svg viewBox="0 0 24 24"><path d="M4 4h16v8H4z" fill="` + fills[0] + `"/><path d="M4 12h16v8H4z" fill="` + fills[len(fills)-1] + `"/></svg>`
	}
	bitmap := string(testdesk.EncodePNG(testdesk.Solid(image.Pt(24, 24), red)))
	for file, content := range map[string]string{
		"new/bitmap.png": bitmap, "old/legacy.png": bitmap, "new/pale.svg": shape("#fff", "#ddd"), "new/broken.png": "not a picture",
		"new/bitmap-symbolic.svg": shape("#000"), "new/legacy-symbolic.svg": shape("#000"), "new/pale-symbolic.svg": shape("#000"), "new/broken-symbolic.svg": shape("#000"),
		"new/flat.svg": shape("#ddd"), "new/paper.svg": shape("#fff", "#ddd"),
	} {
		desk.WriteFile(folder+file, content)
	}
	loader := NewLoader(desk.Getenv)
	for _, c := range []struct {
		name     string
		px       int
		palette  theme.Palette
		symbolic bool
	}{
		{"bitmap", 24, dark, false}, {"bitmap", 48, dark, true}, {"legacy", 24, dark, true}, {"broken", 24, dark, true},
		{"pale", 24, dark, false}, {"pale", 24, light, true}, {"flat", 24, dark, false}, {"flat", 24, light, true}, {"paper", 24, light, false},
	} {
		if got := drawNamedIcon(t, loader, "Test", c.name, c.px, c.palette).Symbolic; got != c.symbolic {
			t.Errorf("%+v: symbolic is %v", c, got)
		}
	}
	for palette, want := range map[theme.Palette]image.Rectangle{dark: image.Rect(4, 4, 20, 20), light: image.Rect(3, 3, 21, 21)} {
		if got := testdesk.Foreground(drawNamedIcon(t, loader, "Test", "paper", 24, palette).Pixels, color.RGBA{}); got != want {
			t.Errorf("on %v the paper and its outline are at %v, want %v", palette.Background, got, want)
		}
	}
	if !drawNamedIcon(t, loader, "Adwaita", "audio-volume-high", 24, dark).Symbolic {
		t.Error("Adwaita's speaker is its legacy bitmap")
	}
}
