package testdaemon

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Start runs toastd on a desk that has a bus and a display, and waits until it
// is ready. The test fails if the daemon panics or has a data race.
func Start(t testing.TB, desk *testdesk.Desk, flags ...string) *testdesk.Process {
	t.Helper()
	return StartCommand(t, desk, desk.Command("toastd", flags...))
}

// StartCommand is Start for a prepared command.
func StartCommand(t testing.TB, desk *testdesk.Desk, cmd *exec.Cmd) *testdesk.Process {
	t.Helper()
	daemon := desk.StartCommand(cmd)
	t.Cleanup(func() {
		daemon.Stop()
		if log := daemon.Output(); strings.Contains(log, "DATA RACE") || strings.Contains(log, "\ngoroutine ") {
			t.Errorf("toastd crashed or raced:\n%s", log)
		}
	})
	isReady := func() bool { return strings.Contains(daemon.Output(), "msg=ready") }
	testdesk.Eventually(t, "toastd to start", func() bool { return isReady() || daemon.Exited() })
	if !isReady() {
		t.Fatalf("toastd did not start: %s", daemon.Output())
	}
	return daemon
}

// Configure writes the desk's config file and returns its path.
func Configure(desk *testdesk.Desk, toml string) string {
	return desk.WriteFile("config/toastd/config.toml", toml)
}
