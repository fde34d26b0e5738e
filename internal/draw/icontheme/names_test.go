package icontheme

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestOldNamesFindTheStandardIcon(t *testing.T) {
	f := NewFinder(testdesk.New(t).Getenv)
	for name, want := range map[string]string{
		"notification-audio-volume-high": "audio-volume-high", "notification-audio-volume-off": "audio-volume-muted",
		"notification-display-brightness-full": "display-brightness", "notification-network-ethernet-connected": "network-wired",
		"notification-network-wireless-disconnected": "network-offline", "notification-message-im": "mail-message-new",
		"gtk-dialog-info": "dialog-information", "gtk-dialog-warning": "dialog-warning", "gtk-media-play-ltr": "media-playback-start",
		"stock_dialog-error": "dialog-error", "stock_volume-mute": "audio-volume-muted", "messagebox_critical": "dialog-error",
		"gnome-dev-harddisk": "drive-harddisk", "xfpm-brightness-lcd": "display-brightness", "nm-signal-75": "network-wireless",
		"info": "dialog-information", "error.png": "dialog-error", "player_play": "media-playback-start",
		"no-such-icon": "", "gtk-": "", "signal": "",
	} {
		if got, _ := f.Find("Adwaita", name, 24); strings.TrimSuffix(got.name, symbolicSuffix) != want {
			t.Errorf("%s: got %q, want %q", name, got.Path, want)
		}
	}
	if got, _ := f.Find("Papirus", "gtk-dialog-info", 24); filepath.Base(got.Path) != "gtk-dialog-info.svg" {
		t.Errorf("a theme that has the old name gave %q", got.Path)
	}
}

func TestAdwaitaHasEachStandardName(t *testing.T) {
	f := NewFinder(testdesk.New(t).Getenv)
	for standard, names := range oldNames {
		if got, _ := f.Find("Adwaita", standard, 24); strings.TrimSuffix(got.name, symbolicSuffix) != standard {
			t.Errorf("%s: got %q", standard, got.Path)
		}
		if slices.ContainsFunc(names, func(old string) bool { return standardName(old) != standard }) {
			t.Errorf("one of %q stands for two icons", names)
		}
	}
}

func TestSearchedNamesOnlyTheThemesThatAreRead(t *testing.T) {
	desk := newDesk(t, "system/icons/A/24/a.png", "system/icons/Adwaita/24/a.png", "system/icons/Other/24/x.png")
	for _, theme := range []string{"A", "Adwaita", "Other"} {
		addTheme(desk, theme, "Gone")
	}
	f := NewFinder(desk.Getenv)
	expect(t, f, "A", "x", 24, "")
	if got := f.Searched("A"); !slices.Equal(got, []string{"A", "Adwaita"}) {
		t.Errorf("got %q", got)
	}
}
