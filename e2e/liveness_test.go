package e2e

import (
	"fmt"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

var owned = options{"owned": true}

func TestPipelinedPairsLeaveNothing(t *testing.T) {
	s := start(t, "")
	icon := s.desk.WriteFile("icon.png", string(swatch(t, 4, 4, red)))
	for i := range 1000 {
		// A path sends a call off the bus reader, where a later one could overtake it.
		o := []options{{}, owned, {"icon": icon}, {}}[i%4]
		s.send("EnqueueToastWithOptions", "app", strconv.Itoa(i), "Text", int32(forever), o)
		s.send("CancelToast", "app", strconv.Itoa(i))
	}
	expectTexts(t, s.list())
	equal(t, "cancelled toasts", strings.Count(fmt.Sprint(s.events()), "cancelled"), 1000)
	s.awaitEmpty(0)
}

func TestOwnersThatExitAtOnceLeaveNothing(t *testing.T) {
	s := start(t, "[queue]\nmax_per_app = 1000")
	icon := s.desk.WriteFile("icon.png", string(swatch(t, 4, 4, red)))
	for i := range 300 {
		// The daemon hears of the first hundred only after they have gone.
		switch i {
		case 0:
			s.daemon.Signal(syscall.SIGSTOP)
		case 100:
			s.daemon.Signal(syscall.SIGCONT)
		}
		owner := s.connect()
		owner.send("EnqueueToastWithOptions", "app", "token", "Text", int32(forever), []options{owned, owned.and(options{"icon": icon})}[i%2])
		owner.close()
	}
	s.eventually("every toast to end", func() bool { return len(s.heard("ToastHidden")) == 300 })
	equal(t, "abandoned toasts", strings.Count(fmt.Sprint(s.events()), "client-gone"), 300)
	expectTexts(t, s.list())
	s.awaitEmpty(0)
}

const ownerScript = `
import time
from gi.repository import Gio, GLib
bus = Gio.bus_get_sync(Gio.BusType.SESSION)
for token in "visible", "waiting":
    options = {"owned": GLib.Variant("b", True), "background": GLib.Variant("s", "#c01010")}
    bus.call_sync("org.toastd.Toast1", "/org/toastd/Toast1", "org.toastd.Toast1", "EnqueueToastWithOptions",
        GLib.Variant("(sssia{sv})", ("owner", token, "Working", 300000, options)), None, 0, -1)
print("sent", flush=True)
time.sleep(600)
`

func TestKillingAnOwnerRemovesItsToastsAndTheNextShows(t *testing.T) {
	s := start(t, "")
	owner := s.desk.Start(python, "-c", ownerScript)
	owner.AwaitOutput("sent")
	next := s.pin("other", "Next", painted(green))
	toasts := s.list()
	visible, waiting := toasts[0]["id"].(uint32), toasts[1]["id"].(uint32)
	s.awaitPill(red)
	s.awaitShown(visible)
	owner.Signal(syscall.SIGKILL)
	s.expectEvents(event{visible, shown}, event{visible, "client-gone"}, event{waiting, "client-gone"}, event{next, shown})
	s.awaitPill(green)
	s.awaitGone(red)
}

func TestOwnedTokensArePrivate(t *testing.T) {
	s := start(t, "")
	one, two := s.connect(), s.connect()
	first, second := one.pin("app", "Token", owned), two.pin("app", "Token", owned)
	equal(t, "a stranger found it", ask[bool](s.client, "CancelToast", "app", "Token"), false)
	equal(t, "a stranger's count", ask[uint32](s.client, "CancelAllToasts", "app"), 0)
	detached := s.pin("app", "Token", nil)
	equal(t, "toasts", len(s.list()), 3)
	equal(t, "an owner's update", one.pin("app", "Token", owned), first)
	equal(t, "an owner found it", ask[bool](two, "CancelToast", "app", "Token"), true)
	s.awaitHidden(second, "cancelled")
	one.close()
	s.awaitHidden(first, "client-gone")
	s.awaitShown(detached)
}

func TestAnUpdateWithoutOwnedDetaches(t *testing.T) {
	s := start(t, "")
	owner := s.connect()
	result, witness := owner.pin("app", "Job", owned), owner.pin("app", "Witness", owned)
	equal(t, "the update's id", owner.enqueue(toast{"app", "Job", "Finished", forever, nil}), result)
	owner.close()
	s.awaitHidden(witness, "client-gone")
	expectTexts(t, s.list(), "Finished")
	equal(t, "a stranger found it", ask[bool](s.client, "CancelToast", "app", "Job"), true)
}

func TestDBusSendThatDoesNotWaitStillShows(t *testing.T) {
	// With system callers to check for, the daemon asks the bus about a sender that has gone.
	s := start(t, "[queue]\nsystem_callers = ['/usr/bin/volume-keys']")
	s.daemon.Signal(syscall.SIGSTOP)
	s.desk.Run("dbus-send", dbusSend("--type=method_call", "EnqueueToast", "string:app", "string:", "string:Unawaited", "int32:300000")...)
	s.daemon.Signal(syscall.SIGCONT)
	s.awaitPill(darkPill)
	expectTexts(t, s.list(), "Unawaited")
}

func TestASignalInPlaceOfACallLogsAHint(t *testing.T) {
	s := start(t, "")
	s.desk.Run("dbus-send", dbusSend("--session", "EnqueueToast", "string:app", "string:", "string:Lost", "int32:0")...)
	s.daemon.AwaitOutput("--print-reply")
	expectTexts(t, s.list())
}
