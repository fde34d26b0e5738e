package desktops

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// GNOME Shell draws no bars, ignores timeouts, and raises its banner at each update.
func TestFallbackOnGNOME(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	gnome := desk.StartGNOME(testdesk.GNOMEOptions{})
	gnome.StartNotifications()
	t.Setenv("XDG_STATE_HOME", desk.Getenv("XDG_STATE_HOME"))
	t.Setenv("XDG_RUNTIME_DIR", desk.Getenv("XDG_RUNTIME_DIR"))
	ctx, client := t.Context(), toast.NewClient("backup", toast.WithFallback(), toast.WithBusAddress(desk.Getenv("DBUS_SESSION_BUS_ADDRESS")))
	defer client.Close()

	const ours = `Main.messageTray.getSources().filter(s => s.title === "backup").flatMap(s => s.notifications)`
	// awaitBanner wants one notification, and compares the text that is drawn for it.
	awaitBanner := func(name, title, body string) {
		t.Helper()
		gnome.Await(fmt.Sprintf(`%s.length === 1 && Main.messageTray._bannerBin.opacity === 255 &&
			Main.messageTray._banner?.titleLabel.clutter_text.text === %q && Main.messageTray._banner.bodyLabel.clutter_text.text === %q &&
			Main.messageTray._banner._iconBin.child.first_child?.opacity === 255`, ours, title, body))
		if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
			testdesk.SavePNG(t, filepath.Join(dir, "fallback-gnome-"+name+".png"), gnome.Screen.Screenshot())
		}
	}
	dismiss := func() { gnome.Eval(ours + ".forEach(n => n.destroy())") }
	wantEnd := func(shown *toast.Toast, want toast.Reason) {
		t.Helper()
		if reason, err := shown.Wait(ctx); reason != want || err != nil {
			t.Errorf("Wait gives %q, %v; want %q", reason, err, want)
		}
	}

	const markup = "<b>R&amp;D</b> & co"
	shown := client.MakeText(markup, time.Minute, toast.WithTitle(markup), toast.WithIcon("folder"))
	testdesk.Must(t, shown.Show(ctx))
	awaitBanner("text", markup, markup)
	testdesk.Must(t, shown.Cancel(ctx))
	wantEnd(shown, toast.Cancelled)
	testdesk.Must(t, shown.Show(ctx))
	dismiss()
	wantEnd(shown, toast.Dismissed)

	calls := desk.Start("dbus-monitor", "member=Notify,destination=org.freedesktop.Notifications")
	calls.AwaitOutput("NameLost")
	bar, err := client.StartProgress(ctx, "Uploading", toast.WithIcon("folder-remote"))
	testdesk.Must(t, err)
	for percent := range 76 {
		bar.Set(percent)
		testdesk.Must(t, bar.Apply(ctx))
	}
	awaitBanner("progress", "Uploading", "75%")
	testdesk.Must(t, bar.Done(ctx, errors.New("disk full")))
	client.Close()
	awaitBanner("failed", "Uploading", "Failed: disk full")
	calls.AwaitOutput("disk full")
	if got := strings.Count(calls.Output(), "member=Notify\n"); got > 12 {
		t.Errorf("GNOME got %d notifications for one job", got)
	}
	dismiss()

	for _, level := range []string{"10", "20"} {
		desk.Run("toastctl", "show", "--fallback", "--app", "backup", "--token", "job", "-d", "1m", "--style", "success", "--progress", level, "Copying")
	}
	awaitBanner("script", "Copying", "20%")
	// A critical one stays for good here, and the wait must still end.
	desk.Run("toastctl", "show", "--fallback", "--wait", "--priority", "high", "-d", "100ms", "Battery low")
}
