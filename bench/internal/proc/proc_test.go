package proc

import (
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestMeterTellsBusyFromIdle(t *testing.T) {
	desk := testdesk.New(t)
	script := desk.WriteFile("spin.sh", "echo started; while :; do :; done")
	spinner := desk.Start("sh", script)
	spinner.AwaitOutput("started")
	meter := Of(t, spinner.PID())

	before := meter.CPU()
	testdesk.Eventually(t, "processor time to be counted", func() bool { return meter.CPU()-before > 10*time.Millisecond })
	testdesk.Eventually(t, "a stop to count as a wake-up", func() bool {
		spinner.Signal(syscall.SIGCONT)
		return meter.Wakeups(func() {
			spinner.Signal(syscall.SIGSTOP)
			time.Sleep(10 * time.Millisecond)
		}) > 0
	})
	testdesk.Eventually(t, "a stopped process to cost nothing", func() bool {
		before := meter.CPU()
		return meter.Wakeups(func() { time.Sleep(20 * time.Millisecond) }) == 0 && meter.CPU() == before
	})
	if anonymous, resident := meter.Anonymous(), meter.Resident(); anonymous <= 0 || anonymous >= resident || resident > 50*MiB {
		t.Errorf("a shell has %v resident, %v of it anonymous", resident, anonymous)
	}
	if files := meter.Files(); !slices.Contains(files, script) {
		t.Errorf("the shell's script is not among %q", files)
	}
}
