package inhibit

import (
	"log/slog"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestTheInhibitorMovesToWhicheverServiceRuns(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartBus()
	inhibitor, known := Start(t.Context(), desk.Connect(), slog.New(slog.DiscardHandler))
	testdesk.Receive(t, "the services to be known", known)
	if inhibitor.Available() {
		t.Fatal("it is available with no service")
	}

	inhibitor.KeepScreenOn(true)
	gnome := desk.StartInhibitService(testdesk.GNOMEInhibit)
	gnome.AwaitInhibitors(1)
	if !inhibitor.Available() {
		t.Error("it is not available with GNOME's service")
	}
	inhibitor.KeepScreenOn(true)
	inhibitor.KeepScreenOn(false)
	gnome.AwaitInhibitors(0)

	freedesktop := desk.StartInhibitService(testdesk.FreedesktopInhibit)
	inhibitor.KeepScreenOn(true)
	gnome.AwaitInhibitors(1)
	freedesktop.AwaitInhibitors(0)
	gnome.Stop()
	freedesktop.AwaitInhibitors(1)
	inhibitor.KeepScreenOn(false)
	freedesktop.AwaitInhibitors(0)
}
