package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// sentToast is a call that a command made to the daemon.
type sentToast struct {
	app, text string
	options   map[string]dbus.Variant
}

// String is such as "Volume|55|audio-volume-medium-symbolic".
func (s sentToast) String() string {
	return fmt.Sprintf("%s|%v|%v", s.text, s.options["progress"].Value(), s.options["icon"].Value())
}

// wiretap hears every toast that is sent, updates included, which raise no signal.
type wiretap struct {
	t     *testing.T
	bus   *dbus.Conn
	heard chan *dbus.Message
}

func (s *shell) tapBus() *wiretap {
	w := &wiretap{t: s.t, bus: s.Connect(), heard: make(chan *dbus.Message, 1024)}
	monitor := s.Connect()
	for _, member := range []string{"EnqueueToastWithOptions", "GetId"} {
		testdesk.Must(s.t, monitor.BusObject().Call("org.freedesktop.DBus.AddMatch", 0, "eavesdrop=true,member="+member).Err)
	}
	monitor.Eavesdrop(w.heard)
	return w
}

// take returns what has been sent since it was last called.
func (w *wiretap) take() (sent []sentToast) {
	w.t.Helper()
	testdesk.Must(w.t, w.bus.BusObject().Call("org.freedesktop.DBus.GetId", 0).Err)
	for {
		call := testdesk.Receive(w.t, "the end of the calls", w.heard)
		if call.Headers[dbus.FieldMember].Value() == "GetId" {
			return sent
		}
		sent = append(sent, sentToast{call.Body[0].(string), call.Body[2].(string), call.Body[4].(map[string]dbus.Variant)})
	}
}

// wantOnly waits for a toast, and wants it to be the only one since the last.
func (w *wiretap) wantOnly(want string) sentToast {
	w.t.Helper()
	var sent []sentToast
	testdesk.Eventually(w.t, "the toast "+want, func() bool {
		sent = w.take()
		return len(sent) > 0
	})
	if len(sent) != 1 || !strings.HasPrefix(sent[0].String(), want) {
		w.t.Fatalf("got the toasts %q, want only %q", sent, want)
	}
	return sent[0]
}

// holdKey starts presses all at once, and waits for them.
func holdKey(count int, press func() testdesk.Result) []testdesk.Result {
	results := make([]testdesk.Result, count)
	var presses sync.WaitGroup
	for i := range results {
		presses.Go(func() { results[i] = press() })
	}
	presses.Wait()
	return results
}

// wantRisingTo wants every press to have succeeded, and toasts that never go back.
func (w *wiretap) wantRisingTo(final int64, presses []testdesk.Result) {
	w.t.Helper()
	for _, press := range presses {
		if press != (testdesk.Result{}) {
			w.t.Errorf("a press gave %+v", press)
		}
	}
	var levels []int64
	for _, sent := range w.take() {
		levels = append(levels, sent.options["progress"].Value().(int64))
	}
	if len(levels) == 0 || levels[len(levels)-1] != final || !slices.IsSorted(levels) || len(slices.Compact(slices.Clone(levels))) != len(levels) {
		w.t.Errorf("the toasts had the levels %v, want them to rise to %d", levels, final)
	}
}

func TestNegativeStepsAreNotFlags(t *testing.T) {
	for given, want := range map[string]string{
		"volume -5":                     "volume -- -5",
		"volume -5% --max 120":          "volume --max 120 -- -5%",
		"volume -y -20 -5":              "volume -y -20 -- -5",
		"volume --percentage -5 --x -3": "volume --percentage --x -3 -- -5",
		"volume up -x -20":              "volume up -x -20",
		"volume -- -5":                  "volume -- -5",
	} {
		if got := strings.Join(stepsLast(volumeCommand().Flags(), strings.Fields(given)), " "); got != want {
			t.Errorf("%q became %q, want %q", given, got, want)
		}
	}
}

func TestKeysRefuseBadUsageBeforeTheyLookForADevice(t *testing.T) {
	s := bareShell(t)
	for args, words := range map[string]string{
		"volume louder":       `"louder", want up, down`,
		"volume 0.5":          "a whole number or a percentage",
		"volume up down":      `unexpected argument "down"`,
		"volume up --step 0":  "from 0.1 to 100",
		"mic up --max 500":    "from 1 to 200",
		"volume up --watch":   "want one of them",
		"brightness toggle":   "a light has no mute",
		"brightness --min -1": "from 0 to 100",
		"caps-lock on":        `"on"`,
	} {
		s.fails(exitUsage, words, strings.Fields(args)...)
	}
}
