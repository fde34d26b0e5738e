package bench

import (
	"os/exec"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/bench/internal/wltap"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	service = "org.freedesktop.Notifications"
	// settleTime is how long the screen must stay still for a toast to count as drawn.
	settleTime = 50 * time.Millisecond
)

type system string

const (
	x11     system = "X11"
	wayland system = "Wayland"
)

// A daemon is one notification server, with a bus and a display to itself.
type daemon struct {
	t       testing.TB
	system  system
	command []string
	desk    *testdesk.Desk
	server  *testdesk.X11 // nil on Wayland
	bus     *dbus.Conn
	// iconFile is the path of an icon to send.
	iconFile string
	// changes has the time of each change to the screen.
	changes <-chan time.Time
	// owners has a signal for each change of the service's owner.
	owners chan *dbus.Signal

	process *testdesk.Process
	meter   proc.Meter
	// shown is the id of the notification on screen, or 0.
	shown   uint32
	samples map[*figure][]float64
}

func newDaemon(t testing.TB, on system, command ...string) *daemon {
	d := &daemon{
		t: t, system: on, command: command, desk: testdesk.New(t),
		owners: make(chan *dbus.Signal, 16), samples: map[*figure][]float64{},
	}
	d.iconFile = writeIcon(d.desk)
	d.desk.StartBus()
	d.bus = d.desk.Connect()
	testdesk.Must(t, d.bus.AddMatchSignal(dbus.WithMatchMember("NameOwnerChanged"), dbus.WithMatchArg(0, service)))
	d.bus.Signal(d.owners)
	if on == wayland {
		d.desk.StartSway(testdesk.SwayOptions{})
		d.changes = wltap.Insert(t, d.desk).Commits
	} else {
		d.server = d.desk.StartX11(testdesk.X11Options{})
		d.changes = timesOf(t, d.server.WatchDamage())
	}
	return d
}

func (d *daemon) isToastd() bool { return d.command[0] == "toastd" }

func timesOf(t testing.TB, damage <-chan testdesk.X11Damage) <-chan time.Time {
	times, ended := make(chan time.Time, 1<<16), t.Context().Done()
	go func() {
		for {
			select {
			case report := <-damage:
				times <- report.At
			case <-ended:
				return
			}
		}
	}()
	return times
}

// start returns as soon as the daemon has its bus name.
func (d *daemon) start() {
	d.process = d.desk.Start(d.command[0], d.command[1:]...)
	d.meter = proc.Of(d.t, d.process.PID())
	d.shown = 0
	d.awaitOwner(true)
}

func (d *daemon) stop() {
	d.process.Stop()
	d.awaitOwner(false)
	d.settle(settleTime)
}

func (d *daemon) awaitOwner(owned bool) {
	for {
		signal := testdesk.Receive(d.t, d.command[0]+" to take or leave its bus name", d.owners)
		if signal.Name == "org.freedesktop.DBus.NameOwnerChanged" && (signal.Body[2] != "") == owned {
			return
		}
	}
}

type hints map[string]dbus.Variant

// notify shows a notification, or updates the one that is shown, and waits for the reply.
func (d *daemon) notify(summary, body string, with hints) { d.notifyWithIcon("", summary, body, with) }

func (d *daemon) notifyWithIcon(icon, summary, body string, with hints) {
	const timeoutMS = int32(15000)
	call := d.service().Call(service+".Notify", 0, "bench", d.shown, icon, summary, body, []string{}, with, timeoutMS)
	testdesk.Must(d.t, call.Store(&d.shown))
}

// keyPressCommand is what a key binding would run to show a short toast.
func (d *daemon) keyPressCommand(summary, body string) *exec.Cmd {
	if d.isToastd() {
		return d.desk.Command("toastctl", "show", "--duration", "200ms", "--title", summary, body)
	}
	return d.desk.Command("notify-send", "--expire-time", "200", summary, body)
}

func (d *daemon) close() {
	testdesk.Must(d.t, d.service().Call(service+".CloseNotification", 0, d.shown).Err)
	d.shown = 0
	d.settle(settleTime)
}

func (d *daemon) service() dbus.BusObject {
	return d.bus.Object(service, "/org/freedesktop/Notifications")
}

// settle waits until the screen has been still for a while, and returns the
// changes on the way.
func (d *daemon) settle(still time.Duration) (changes []time.Time) {
	for {
		select {
		case at := <-d.changes:
			changes = append(changes, at)
		case <-time.After(still):
			return changes
		}
	}
}

// watch runs calls that must change the screen, and returns how long after
// their start it first and last did.
func (d *daemon) watch(still time.Duration, calls func()) (first, last time.Duration) {
	d.pending()
	start := time.Now()
	calls()
	if len(d.changes) == cap(d.changes) {
		d.t.Fatalf("%s drew more often than could be recorded", d.command[0])
	}
	var earliest time.Time
	for earliest.Before(start) {
		earliest = testdesk.Receive(d.t, d.command[0]+" to draw", d.changes)
	}
	changes := append([]time.Time{earliest}, d.settle(still)...)
	return earliest.Sub(start), changes[len(changes)-1].Sub(start)
}

// toPixels times the drawing of one toast. An X window is painted in steps, so
// the last counts. A Wayland commit is a whole picture, so the first does.
func (d *daemon) toPixels(calls func()) time.Duration {
	first, last := d.watch(settleTime, calls)
	if d.system == wayland {
		return first
	}
	return last
}

// pending takes the changes so far, without waiting.
func (d *daemon) pending() (changes []time.Time) {
	for range len(d.changes) {
		changes = append(changes, <-d.changes)
	}
	return changes
}
