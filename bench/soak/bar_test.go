package soak

import (
	"cmp"
	"fmt"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// What no other toast or file may cost a bar and the daemon, and a toast its own text.
const (
	mostBarDelay             = 100 * time.Millisecond
	mostPeak      proc.Bytes = 300e6
	mostTextDelay            = time.Second
)

// A keypad is another app, which shows a level at each press of a key.
type keypad struct {
	*rig
	app     client
	signals chan *dbus.Signal
	// iconFile, if it is set, takes the place of the icons from the theme.
	iconFile string
	presses  int
	slowest  time.Duration
}

// newKeypad presses once, so that what the first toast of the day costs is not counted.
func (r *rig) newKeypad() *keypad {
	k := &keypad{rig: r, app: client{r.desk.Connect()}, signals: make(chan *dbus.Signal, 1024)}
	testdesk.Must(r.t, k.app.conn.AddMatchSignal(dbus.WithMatchMember("ToastShown")))
	k.app.conn.Signal(k.signals)
	k.press()
	k.slowest = 0
	return k
}

// press times a new bar from its call to ToastShown, which follows its first frame.
func (k *keypad) press() {
	k.t.Helper()
	k.presses++
	icon := cmp.Or(k.iconFile, "audio-volume-"+[]string{"low", "medium", "high"}[k.presses%3]+"-symbolic")
	start := time.Now()
	id, err := k.app.enqueue("volume", "key", fmt.Sprint("Volume ", k.presses), forever, options{"progress": k.presses % 100, "icon": icon})
	testdesk.Must(k.t, err)
	for shown := false; !shown; {
		signal := testdesk.Receive(k.t, "the bar to be shown", k.signals)
		shown = signal.Name == service+".ToastShown" && signal.Body[0] == id
	}
	k.slowest = max(k.slowest, time.Since(start))
	testdesk.Must(k.t, k.app.call("CancelToast", "volume", "key").Err)
}

// pressUntil keeps pressing, at least once, until a condition holds.
func (k *keypad) pressUntil(what string, holds func() bool) {
	k.t.Helper()
	testdesk.Eventually(k.t, what, func() bool {
		k.press()
		return holds()
	})
}

// pressUntilShown also judges how long a toast, which was sent at start, took to show its text.
func (k *keypad) pressUntilShown(id uint32, start time.Time) {
	k.t.Helper()
	k.pressUntil("the toast to be shown", func() bool { return k.ledger.read(id).shown })
	if took := time.Since(start); *full && took > mostTextDelay {
		k.t.Errorf("the toast's own text took %v", took)
	}
}

// report gives the slowest bar and the peak of memory, which the full soak judges.
func (k *keypad) report() {
	k.t.Helper()
	peak := k.meter.Peak()
	k.t.Logf("the slowest of %d bars took %.1f ms, and resident memory peaked at %v", k.presses-1, k.slowest.Seconds()*1000, peak)
	if *full && (k.slowest > mostBarDelay || peak > mostPeak) {
		k.t.Errorf("the bounds are %v and %v", mostBarDelay, mostPeak)
	}
}
