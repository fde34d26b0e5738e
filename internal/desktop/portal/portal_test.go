package portal

import (
	"log/slog"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/draw/theme"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// watch returns a check on the next change.
func watch(t *testing.T, desk *testdesk.Desk) (expect func(Appearance)) {
	changes := make(chan Appearance, 16)
	known := Watch(t.Context(), desk.Connect(), slog.New(slog.DiscardHandler), func(a Appearance) { changes <- a })
	testdesk.Receive(t, "the first appearance to be known", known)
	if running := testdesk.NameOwner(desk.Connect(), name) != ""; running != (len(changes) == 1) {
		t.Errorf("%d changes came first, with the portal running: %v", len(changes), running)
	}
	return func(want Appearance) {
		t.Helper()
		if got := testdesk.Receive(t, "a change", changes); got != want {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func TestWatchFollowsSettings(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	portal := desk.StartPortal(testdesk.PreferLight)
	portal.SetIconTheme("Papirus")
	expect := watch(t, desk)
	expect(Appearance{theme.Light, true, "Papirus"})

	portal.SetScheme(testdesk.PreferLight)
	portal.Set("org.gnome.desktop.interface", "color-scheme", "prefer-dark")
	portal.SetScheme(testdesk.PreferDark)
	expect(Appearance{theme.Dark, true, "Papirus"})
	portal.SetScheme(testdesk.NoPreference)
	expect(Appearance{IconTheme: "Papirus"})
	portal.Set("org.kde.kdeglobals.Icons", "Theme", "breeze")
	expect(Appearance{IconTheme: "breeze"})
	portal.Set("org.freedesktop.appearance", "color-scheme", dbus.MakeVariant(testdesk.PreferLight))
	expect(Appearance{theme.Light, true, "breeze"})
	portal.Set("org.freedesktop.appearance", "color-scheme", "not a number")
	expect(Appearance{IconTheme: "breeze"})
}

func TestWatchOutlivesPortals(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	expect := watch(t, desk)
	first := desk.StartPortal(testdesk.PreferLight)
	expect(Appearance{Scheme: theme.Light, HasScheme: true})
	first.Stop()
	desk.StartPortal(testdesk.PreferDark)
	expect(Appearance{Scheme: theme.Dark, HasScheme: true})
}
