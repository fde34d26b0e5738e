package toast_test

import (
	"iter"
	"syscall"
	"testing"

	"github.com/toastd/toastd/toast"
)

func TestWatchFollowsTheDaemonThroughItsLife(t *testing.T) {
	t.Parallel()
	r := newDesktop(t)
	next, stop := iter.Pull2(r.newClient("watcher").Watch(r.ctx))
	defer stop()
	expect := func(want toast.Event) {
		t.Helper()
		if got, err, _ := next(); got != want || err != nil {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	}
	expect(toast.Event{Kind: toast.DaemonStopped})
	r.startDaemon()
	expect(toast.Event{Kind: toast.DaemonStarted})
	id := r.show("secret", toast.WithToken("t")).ID()
	expect(toast.Event{Kind: toast.ToastShown, ID: id, App: "app", Token: "t"})
	_, err := r.client.DismissVisible(r.ctx)
	r.must(err)
	expect(toast.Event{Kind: toast.ToastHidden, ID: id, App: "app", Token: "t", Reason: toast.Dismissed})
	r.must(r.client.SetDoNotDisturb(r.ctx, toast.DNDOn, 0))
	expect(toast.Event{Kind: toast.StatusChanged})
	r.daemon.Signal(syscall.SIGKILL)
	expect(toast.Event{Kind: toast.DaemonStopped})

	r.bus.Stop()
	_, err, _ = next()
	wantError(t, err, toast.ErrNoBus, "lost")
	if _, _, more := next(); more {
		t.Error("an event came after the error")
	}
}
