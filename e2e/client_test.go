package e2e

import (
	"context"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	toastName = "org.toastd.Toast1"
	toastPath = "/org/toastd/Toast1"
)

// Durations. A toast that lasts forever outlasts any test.
const (
	short   = 0
	long    = 1
	brief   = 100
	forever = 300_000
)

// options is an a{sv}.
type options map[string]any

// A client is one connection to the bus.
type client struct {
	t    *testing.T
	conn *dbus.Conn
	signalLog
}

func (s *session) connect() *client {
	s.t.Helper()
	c := &client{t: s.t}
	var err error
	// The interceptor has seen every earlier signal by the time that a call returns.
	c.conn, err = dbus.Connect(s.desk.Getenv("DBUS_SESSION_BUS_ADDRESS"), dbus.WithIncomingInterceptor(c.record))
	testdesk.Must(s.t, err)
	s.t.Cleanup(c.close)
	return c
}

func (c *client) close() { _ = c.conn.Close() }

func (c *client) callAt(name string, path dbus.ObjectPath, method string, args ...any) *dbus.Call {
	ctx, cancel := context.WithTimeout(context.Background(), testdesk.Patience)
	defer cancel()
	return c.conn.Object(name, path).CallWithContext(ctx, method, 0, args...)
}

func (c *client) call(method string, args ...any) *dbus.Call {
	return c.callAt(toastName, toastPath, toastName+"."+method, args...)
}

// send makes a call without waiting for an answer.
func (c *client) send(method string, args ...any) {
	c.t.Helper()
	testdesk.Must(c.t, c.conn.Object(toastName, toastPath).Go(toastName+"."+method, dbus.FlagNoReplyExpected, nil, args...).Err)
}

// must makes a call that has to succeed.
func (c *client) must(method string, args ...any) {
	c.t.Helper()
	testdesk.Must(c.t, c.call(method, args...).Err)
}

// ask makes a call that has to succeed, and returns its one result.
func ask[T any](c *client, method string, args ...any) (result T) {
	c.t.Helper()
	testdesk.Must(c.t, c.call(method, args...).Store(&result))
	return result
}

// toast is the arguments of an enqueue call.
type toast struct {
	app, token, text string
	duration         int32
	options          options
}

func (t toast) call() (method string, args []any) {
	args = []any{t.app, t.token, t.text, t.duration}
	if t.options == nil {
		return "EnqueueToast", args
	}
	return "EnqueueToastWithOptions", append(args, t.options)
}

// enqueue returns the id of a toast that has to be accepted.
func (c *client) enqueue(t toast) uint32 {
	c.t.Helper()
	method, args := t.call()
	id := ask[uint32](c, method, args...)
	c.accepted = append(c.accepted, id)
	return id
}

// try is enqueue for a toast that may be refused.
func (c *client) try(t toast) error {
	method, args := t.call()
	return c.call(method, args...).Err
}

// pin enqueues a toast that stays until it is removed. Its text is also its token.
func (c *client) pin(app, text string, o options) uint32 {
	c.t.Helper()
	return c.enqueue(toast{app, text, text, forever, o})
}

// show is pin, and waits for the toast to be shown.
func (c *client) show(app, text string, o options) uint32 {
	c.t.Helper()
	id := c.pin(app, text, o)
	c.awaitShown(id)
	return id
}

func (c *client) dismiss(id uint32) {
	c.t.Helper()
	equal(c.t, "the toast to dismiss was found", ask[bool](c, "DismissToast", id), true)
}

// A record is an entry of a list, or the status.
type record map[string]any

func (c *client) records(method string) (records []record) {
	c.t.Helper()
	for _, dict := range ask[[]map[string]dbus.Variant](c, method) {
		r := record{}
		for key, value := range dict {
			r[key] = value.Value()
		}
		records = append(records, r)
	}
	return records
}

func (c *client) list() []record    { c.t.Helper(); return c.records("ListToasts") }
func (c *client) history() []record { c.t.Helper(); return c.records("GetHistory") }
func (c *client) status() record    { c.t.Helper(); return ask[record](c, "GetStatus") }

func (c *client) awaitStatus(key string, want any) {
	c.t.Helper()
	testdesk.Eventually(c.t, "a change of the status "+key, func() bool { return c.status()[key] == want })
}

// expect checks some of a record's keys.
func (r record) expect(t *testing.T, want record) {
	t.Helper()
	for key, value := range want {
		if r[key] != value {
			t.Errorf("%s: got %#v, want %#v, in %v", key, r[key], value, r)
		}
	}
}

// expectTexts checks the text of each record.
func expectTexts(t *testing.T, records []record, want ...string) {
	t.Helper()
	var got []string
	for _, r := range records {
		got = append(got, r["text"].(string))
	}
	equal(t, "texts", got, want)
}
