package toast_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// forever outlasts any test.
const forever = 5 * time.Minute

// rig is a real daemon on a bus and X server of its own, and a client of it.
type rig struct {
	*testdesk.X11
	t           *testing.T
	ctx         context.Context
	desk        *testdesk.Desk
	bus, daemon *testdesk.Process
	client      *toast.Client
}

// newDesktop is a rig whose daemon has not been started.
func newDesktop(t *testing.T) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), 4*testdesk.Patience)
	t.Cleanup(cancel)
	r := &rig{t: t, ctx: ctx, desk: testdesk.New(t)}
	r.bus, r.X11 = r.desk.StartBus(), r.desk.StartX11(testdesk.X11Options{})
	r.client = r.newClient("app")
	return r
}

func newRig(t *testing.T, config ...string) *rig {
	t.Parallel()
	r := newDesktop(t)
	testdaemon.Configure(r.desk, strings.Join(config, "\n"))
	r.startDaemon()
	return r
}

func (r *rig) startDaemon() { r.daemon = testdaemon.Start(r.t, r.desk) }

func (r *rig) newClient(app string, options ...toast.ClientOption) *toast.Client {
	client := toast.NewClient(app, append(options, toast.WithBusAddress(r.desk.Getenv("DBUS_SESSION_BUS_ADDRESS")))...)
	r.t.Cleanup(client.Close)
	return client
}

func (r *rig) must(err error) {
	r.t.Helper()
	testdesk.Must(r.t, err)
}

// show puts up a toast that stays.
func (r *rig) show(text string, options ...toast.Option) *toast.Toast {
	r.t.Helper()
	t := r.client.MakeText(text, forever, options...)
	r.must(t.Show(r.ctx))
	return t
}

func (r *rig) queued() []toast.Record {
	r.t.Helper()
	records, err := r.newClient("onlooker").Toasts(r.ctx)
	r.must(err)
	return records
}

func (r *rig) wantEnd(t *toast.Toast, want toast.Reason, wantErr error) {
	r.t.Helper()
	if reason, err := t.Wait(r.ctx); reason != want || !errors.Is(err, wantErr) {
		r.t.Errorf("Wait gives %q, %v; want %q, %v", reason, err, want, wantErr)
	}
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want %q that says %q", err, kind, words)
	}
}
