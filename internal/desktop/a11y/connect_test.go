package a11y

import (
	"log/slog"
	"slices"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func start(t *testing.T) (*testdesk.Desk, *Announcer) {
	desk := testdesk.New(t)
	desk.StartBus()
	return desk, Start(t.Context(), desk.Connect(), config.Default().Spoken, desk.Getenv, slog.New(slog.DiscardHandler))
}

func awaitTree(t *testing.T, access *testdesk.Accessibility, want string) {
	t.Helper()
	testdesk.Eventually(t, "the tree "+want, func() bool { return access.Tree() == want })
}

func expectHeard(t *testing.T, listener *testdesk.Listener, want ...string) {
	t.Helper()
	if got := listener.Await(want[len(want)-1]); !slices.Equal(got, want) {
		t.Fatalf("heard %q, want %q", got, want)
	}
}

const registered = "application: toastd\n"

func TestFollowsTheAccessibilityStatus(t *testing.T) {
	t.Parallel()
	desk, a := start(t)
	access := desk.StartAccessibility()
	a.Show(1, "app", content("", "Unheard"))
	a.Hide(1)
	a.Show(2, "app", content("Backup", "Finished"))
	// Long enough for an Announcer that ignored the status to ask for the bus.
	desk.Run("/usr/bin/python3", "-c", "import gi")
	if access.BusStarted() {
		t.Fatal("the accessibility bus was started while accessibility was off")
	}
	listener := access.Listen()
	if tree := access.Tree(); tree != "" || !access.BusStarted() {
		t.Fatalf("while off, the tree is %q and BusStarted is %v", tree, access.BusStarted())
	}

	access.Set("ScreenReaderEnabled", true)
	awaitTree(t, access, registered+"notification: Backup. Finished\n")
	a.Hide(2)
	awaitTree(t, access, registered)
	// The first returns after an interruption, and the second is gone at once.
	a.Show(2, "app", content("Backup", "Finished"))
	a.Show(3, "app", content("", "日本語"))
	a.Hide(3)
	expectHeard(t, listener, "Backup. Finished", "日本語")
	a.Hide(2)

	access.Set("ScreenReaderEnabled", false)
	access.Set("IsEnabled", false)
	awaitTree(t, access, "")
	access.Set("IsEnabled", true)
	a.Show(4, "app", content("", "Back"))
	expectHeard(t, listener, "Backup. Finished", "日本語", "Back")
}

func TestSurvivesRestarts(t *testing.T) {
	t.Parallel()
	desk, a := start(t)
	a.Show(1, "app", content("", "Still here"))
	const tree = registered + "notification: Still here\n"
	access := desk.StartAccessibility()
	access.Set("IsEnabled", true)
	awaitTree(t, access, tree)

	conn := access.Connect()
	first := testdesk.NameOwner(conn, registryName)
	var pid int
	testdesk.Must(t, conn.BusObject().Call("org.freedesktop.DBus.GetConnectionUnixProcessID", 0, first).Store(&pid))
	testdesk.Must(t, syscall.Kill(pid, syscall.SIGKILL))
	testdesk.Eventually(t, "the registry to exit", func() bool { return testdesk.NameOwner(conn, registryName) != first })
	awaitTree(t, access, tree)

	access.Stop()
	access = desk.StartAccessibility()
	access.Set("IsEnabled", true)
	awaitTree(t, access, tree)
}

func TestOrcaSpeaksEachToastOnce(t *testing.T) {
	t.Parallel()
	desk, a := start(t)
	desk.StartX11(testdesk.X11Options{})
	access := desk.StartAccessibility()
	orca := access.StartOrca()
	a.Show(1, "app", content("", "Saved"))
	expectHeard(t, orca, "Saved")
	a.Hide(1)
	a.Show(2, "app", level("Volume", 40))
	expectHeard(t, orca, "Saved", "Volume. 40%")
	a.Show(2, "app", level("Volume", 100))
	a.Hide(2)
	expectHeard(t, orca, "Saved", "Volume. 40%", "Volume. 100%")
}
