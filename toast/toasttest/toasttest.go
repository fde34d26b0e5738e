// Package toasttest records the toasts that a program shows, for its tests. It
// needs no bus, daemon or display, and the program needs no change:
//
//	shown := toasttest.Record(t)
//	backUp()
//	if got := shown.Last(); got.Style() != toast.Success { … }
//
// Every toast is accepted, shown and expired at once, so Wait never holds a test
// up. Only package toast's own checks apply, not the daemon's. Calls that manage
// the daemon fail.
package toasttest

import (
	"fmt"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/toast"
)

// Toast is what one call showed. An update is another Toast with the same Token.
type Toast struct {
	App, Token, Text string
	// Duration is toast.Short, toast.Long or a time.
	Duration time.Duration
	// Options are by their keys in the D-Bus interface, such as "icon" or "gravity".
	// Numbers are decimal, booleans "true" or "false", and an image is its file's bytes.
	Options map[string]string
	// Cancelled is whether the program went on to cancel it.
	Cancelled bool
}

// Title is the toast's title, or empty.
func (t Toast) Title() string { return t.Options["title"] }

// Style is the toast's style, or toast.Plain.
func (t Toast) Style() toast.Style { return toast.Style(t.Options["style"]) }

// Progress is the level of the toast's bar, if it has one.
func (t Toast) Progress() (percent int, ok bool) {
	percent, err := strconv.Atoi(t.Options["progress"])
	return percent, err == nil
}

// Recorder stands in for the session bus and toastd, until its test ends.
type Recorder struct {
	t       testing.TB
	address string

	mu     sync.Mutex
	toasts []Toast
}

// Record records the toasts of this process, and of the programs that it starts.
// It sets DBUS_SESSION_BUS_ADDRESS, so a parallel test needs [New] instead.
func Record(t testing.TB) *Recorder {
	t.Helper()
	r := New(t)
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", r.address)
	return r
}

// New records only the toasts of the clients from [Recorder.NewClient].
func New(t testing.TB) *Recorder {
	t.Helper()
	r := &Recorder{t: t}
	r.address = listen(t, r)
	return r
}

// NewClient returns a client that shows its toasts here, and is closed with the test.
func (r *Recorder) NewClient(app string) *toast.Client {
	client := toast.NewClient(app, toast.WithBusAddress(r.address))
	r.t.Cleanup(client.Close)
	return client
}

// Toasts lists what has been shown, the oldest first.
func (r *Recorder) Toasts() []Toast {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.toasts)
}

// Last is the latest toast. The test fails if there is none.
func (r *Recorder) Last() Toast {
	r.t.Helper()
	toasts := r.Toasts()
	if len(toasts) == 0 {
		r.t.Fatal("no toast has been shown")
	}
	return toasts[len(toasts)-1]
}

func (r *Recorder) add(shown Toast, duration int32, options map[string]dbus.Variant) toast.ID {
	shown.Duration, shown.Options = time.Duration(duration), map[string]string{}
	if shown.Duration > toast.Long {
		shown.Duration *= time.Millisecond
	}
	for key, option := range options {
		shown.Options[key] = fmt.Sprint(option.Value())
		if image, ok := option.Value().([]byte); ok {
			shown.Options[key] = string(image)
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.toasts = append(r.toasts, shown)
	return toast.ID(len(r.toasts))
}

// cancel marks some toasts, and counts them without their updates.
func (r *Recorder) cancel(matches func(Toast) bool) (count uint32) {
	r.mu.Lock()
	defer r.mu.Unlock()
	counted := map[string]bool{}
	for i, shown := range r.toasts {
		if !shown.Cancelled && matches(shown) {
			r.toasts[i].Cancelled = true
			if !counted[shown.Token] {
				count++
			}
			counted[shown.Token] = shown.Token != ""
		}
	}
	return count
}
