package toast_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
)

// The examples have no "Output:" lines, with which `go test` would show them on
// the developer's own desktop. They run here, on a private one. This is the only
// test to use the default client, which keeps its connection.
func TestExamples(t *testing.T) {
	r := newDesktop(t)
	testdaemon.Configure(r.desk, "durations.short_ms = 300000")
	r.startDaemon()
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", r.desk.Getenv("DBUS_SESSION_BUS_ADDRESS"))
	ExampleMakeText()
	Example()
	ExampleShow()
	ExampleToast_SetView()
	ExampleClient_Show()
	ExampleStartProgress()
	history, err := r.client.History(r.ctx)
	r.must(err)
	var got []string
	for _, record := range append(history, r.queued()...) {
		got = append(got, fmt.Sprintf("%s: %s, owned %v", record.App, record.Text, record.Owned))
	}
	slices.Sort(got)
	if want := []string{
		"toast.test: Backup finished, owned false", "toast.test: Finished, owned false", "toast.test: Picked the colour coral, owned false",
		"toast.test: Saved, owned false", "toast.test: Uploaded, owned true", "volume: Volume, owned false",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
