package toast_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestImportsOnlyGodbusAndTheStandardLibrary(t *testing.T) {
	imports, err := exec.Command("go", "list", "-f", `{{join .Imports "\n"}}`).Output()
	testdesk.Must(t, err)
	outside := slices.DeleteFunc(strings.Fields(string(imports)), func(path string) bool { return !strings.Contains(path, ".") })
	if want := []string{"github.com/godbus/dbus/v5"}; !slices.Equal(outside, want) {
		t.Errorf("imports %v, want only %v", outside, want)
	}
}

func TestCloseTakesOnlyOwnedToastsAndLeavesNoGoroutine(t *testing.T) {
	r := newDesktop(t)
	r.startDaemon()
	before := goleak.IgnoreCurrent()
	owned := r.show("owned")
	_, err := r.client.Show(r.ctx, "detached", toast.WithDuration(forever))
	r.must(err)
	for _, err := range r.client.Watch(r.ctx) {
		r.must(err)
		break
	}
	r.client.Close()
	r.wantEnd(owned, toast.ClientGone, toast.ErrClosed)
	wantError(t, owned.Show(r.ctx), toast.ErrClosed, "closed")
	testdesk.Eventually(t, "the client's goroutines to end", func() bool { return goleak.Find(before) == nil })
	testdesk.Eventually(t, "only the detached toast to remain", func() bool {
		left := r.queued()
		return len(left) == 1 && left[0].Text == "detached"
	})
}

func TestWaitersAreReleasedAndShowWorksAgainAfterARestart(t *testing.T) {
	r := newRig(t)
	steady := r.show("steady")
	r.daemon.Signal(syscall.SIGKILL)
	r.wantEnd(steady, toast.Shutdown, toast.ErrDaemonGone)
	r.must(steady.Cancel(r.ctx))
	wantError(t, steady.Show(r.ctx), toast.ErrNoDaemon, "not running")

	r.startDaemon()
	r.must(steady.Show(r.ctx))
	r.AwaitToasts(1)
	r.daemon.Stop()
	r.wantEnd(steady, toast.Shutdown, nil)

	r.startDaemon()
	r.must(steady.Show(r.ctx))
	testdaemon.Start(t, r.desk, "--replace")
	if reason, _ := steady.Wait(r.ctx); reason != toast.Shutdown {
		t.Errorf("after a replacement Wait gives %q", reason)
	}

	r.must(steady.Show(r.ctx))
	r.bus.Signal(syscall.SIGKILL)
	r.wantEnd(steady, toast.Shutdown, toast.ErrDaemonGone)
	r.bus.Wait()
	wantError(t, steady.Show(r.ctx), toast.ErrNoBus, "session-bus")

	r.desk.StartBus()
	r.startDaemon()
	r.must(steady.Show(r.ctx))
	r.must(steady.Cancel(r.ctx))
	r.wantEnd(steady, toast.Cancelled, nil)
}

func TestACallEndsWithTheDaemon(t *testing.T) {
	r := newRig(t)
	monitor := r.desk.Start("dbus-monitor", "member=GetHistory")
	monitor.AwaitOutput("NameLost")
	r.daemon.Signal(syscall.SIGSTOP)
	answer := make(chan error)
	go func() {
		_, err := r.client.History(r.ctx)
		answer <- err
	}()
	monitor.AwaitOutput("GetHistory")
	r.daemon.Signal(syscall.SIGKILL)
	wantError(t, testdesk.Receive(t, "the call to end", answer), toast.ErrDaemonGone, "toastd has gone")
}

func TestAContextEndsEveryWait(t *testing.T) {
	r := newRig(t)
	soon := func() context.Context {
		ctx, cancel := context.WithTimeout(r.ctx, 100*time.Millisecond)
		t.Cleanup(cancel)
		return ctx
	}
	steady := r.show("steady")
	_, err := steady.Wait(soon())
	wantError(t, err, context.DeadlineExceeded, "")

	r.bus.Signal(syscall.SIGSTOP)
	_, err = r.newClient("late").Show(soon(), "stuck in the handshake")
	wantError(t, err, context.DeadlineExceeded, "")
	_, err = r.client.Show(soon(), "stuck in the write", toast.WithViewBytes(make([]byte, 2<<20)))
	wantError(t, err, context.DeadlineExceeded, "")
	wantError(t, steady.Cancel(soon()), context.DeadlineExceeded, "")

	r.bus.Signal(syscall.SIGCONT)
	r.must(steady.Cancel(r.ctx))
	r.wantEnd(steady, toast.Cancelled, nil)
}

func TestAFrozenDaemonEndsCallsButNotWaits(t *testing.T) {
	r := newRig(t)
	steady, noDeadline := r.show("steady"), t.Context()
	waited := make(chan toast.Reason)
	go func() {
		reason, _ := steady.Wait(noDeadline)
		waited <- reason
	}()
	r.daemon.Signal(syscall.SIGSTOP)
	calls := []func() error{
		func() error { return r.client.MakeText("stuck", forever).Show(noDeadline) },
		func() error { _, err := r.client.Show(noDeadline, "stuck", toast.Fallback()); return err },
		func() error { _, err := r.client.StartProgress(noDeadline, "stuck"); return err },
		func() error { _, err := r.client.History(noDeadline); return err },
	}
	failures := make(chan error)
	for _, call := range calls {
		go func() { failures <- call() }()
	}
	for range calls {
		wantError(t, testdesk.Receive(t, "a call to give up", failures), context.DeadlineExceeded, "no answer in 10s")
	}
	r.daemon.Signal(syscall.SIGCONT)
	r.must(steady.Cancel(r.ctx))
	if reason := testdesk.Receive(t, "Wait to return", waited); reason != toast.Cancelled {
		t.Errorf("Wait gives %q", reason)
	}
}

func TestFindsTheBusOrSaysHowTo(t *testing.T) {
	desk := testdesk.New(t)
	toast.SetUsersRuntimeDirs(t, desk.Dir+"/users")
	for _, name := range []string{"DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR", "SUDO_UID"} {
		t.Setenv(name, "")
	}
	start := func() error {
		client := toast.NewClient("app")
		defer client.Close()
		return client.Start(t.Context())
	}
	usual := filepath.Dir(desk.WriteFile(fmt.Sprintf("users/%d/other", os.Geteuid()), ""))
	address := "unix:path=" + usual + "/bus"
	wantError(t, start(), toast.ErrNoBus, "DBUS_SESSION_BUS_ADDRESS is not set, and there is no bus at "+address)

	desk.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	desk.StartBus()
	wantError(t, start(), toast.ErrNoDaemon, "not running")
	t.Setenv("XDG_RUNTIME_DIR", desk.Dir)
	wantError(t, start(), toast.ErrNoBus, "run `export DBUS_SESSION_BUS_ADDRESS="+address+"`")
	t.Setenv("XDG_RUNTIME_DIR", usual)
	wantError(t, start(), toast.ErrNoDaemon, "not running")
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+desk.Dir+"/old")
	wantError(t, start(), toast.ErrNoBus, "earlier login; run `export DBUS_SESSION_BUS_ADDRESS="+address+"`")
}

func TestBuildsForOtherSystems(t *testing.T) {
	testdesk.NeedsSystem(t)
	t.Parallel()
	for _, system := range []string{"darwin", "windows"} {
		build := exec.Command("go", "build", "./...")
		build.Env = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0")
		if output, err := build.CombinedOutput(); err != nil {
			t.Errorf("for %s: %v\n%s", system, err, output)
		}
	}
}

func TestRefusalsWorkWithErrorsIs(t *testing.T) {
	r := newRig(t, "queue.max_per_app = 1", "[[rules]]\napp = 'noisy'\nrate_limit = '1/1h'")
	show := func(app, text string, options ...toast.Option) error {
		_, err := r.newClient(app).Show(r.ctx, text, append([]toast.Option{toast.WithDuration(forever)}, options...)...)
		return err
	}
	r.must(show("app", "first"))
	r.must(show("noisy", "first"))
	r.must(r.client.SetAppEnabled(r.ctx, "spam", false))
	wantError(t, show("app", "second"), toast.ErrQueueFull, "the limit for one app is 1")
	wantError(t, show("noisy", "second"), toast.ErrRateLimited, "noisy")
	wantError(t, show("spam", "first"), toast.ErrBlocked, "spam")
	wantError(t, show("a", ""), toast.ErrInvalidArgs, "text")
	wantError(t, show("a", "b", toast.WithProgress(201)), toast.ErrInvalidArgs, `"progress": got 201`)
	wantError(t, show("a", "b", toast.WithOption("gravty", "top")), toast.ErrInvalidArgs, `did you mean "gravity"`)
	wantError(t, show(strings.Repeat("a", 256), "b"), toast.ErrLimitsExceeded, "app")
	// These would not survive the trip, or would come out as something else.
	wantError(t, show("a", "b", toast.WithDuration(5)), toast.ErrInvalidArgs, "got 5ns")
	wantError(t, show("a", "b", toast.WithDuration(time.Millisecond)), toast.ErrInvalidArgs, "got 1ms")
	wantError(t, show("a\xff", "b"), toast.ErrInvalidArgs, `app: got "a\xff"`)
	wantError(t, show("a", "b", toast.WithToken("\x00")), toast.ErrInvalidArgs, "token")
	wantError(t, show("a", "b", toast.WithStyle("\xff")), toast.ErrInvalidArgs, `option "style"`)
	wantError(t, show("a", strings.Repeat("b", 64<<10+1)), toast.ErrLimitsExceeded, "text")
	wantError(t, show("a", "b", toast.WithIconBytes(make([]byte, 32<<20+1))), toast.ErrLimitsExceeded, `option "icon"`)
	if got := r.queued(); len(got) != 2 {
		t.Errorf("the refused calls left %+v", got)
	}
	if count, err := r.client.CancelAll(r.ctx); count != 1 || err != nil {
		t.Errorf("CancelAll gives %d, %v", count, err)
	}
}
