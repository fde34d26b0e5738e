package dbusapi

import (
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/godbus/dbus/v5/introspect"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestABadCallIsNamedAndChangesNothing(t *testing.T) {
	r := newRig(t, "")
	r.enqueue("app", "kept", "Kept", nil)
	with := func(options dict) *dbus.Call {
		return r.call("EnqueueToastWithOptions", "app", "kept", "Changed", int32(0), options)
	}
	tooMany := dict{}
	for i := range 65 {
		tooMany[strconv.Itoa(i)] = i
	}
	refused(t, r.call(toastName+".EnqueToast"), "UnknownMethod", `"EnqueueToast"`)
	refused(t, r.call("other.Interface.GetStatus"), "UnknownMethod", "other.Interface.GetStatus")
	refused(t, r.callAt("/org/toastd", toastName+".GetStatus"), "UnknownObject", toastPath)
	refused(t, r.call("EnqueueToast", "app", "kept", "Changed"), "InvalidArgs", "i duration", `"sss"`)
	refused(t, r.call("EnqueueToast", "app", "kept", "Changed", uint32(0)), "InvalidArgs", `"sssu"`)
	refused(t, r.call("GetStatus", "extra"), "InvalidArgs", `"s"`)
	refused(t, r.call("EnqueueToast", "app", "kept", "Changed", int32(5)), "InvalidArgs", "duration", "seconds")
	refused(t, r.call("EnqueueToast", "", "kept", "Changed", int32(0)), "InvalidArgs", "app", "1 to 255")
	refused(t, r.call("EnqueueToast", "app", "kept", " ", int32(0)), "InvalidArgs", "text")
	refused(t, r.call("EnqueueToast", "app", strings.Repeat("x", 256), "Changed", int32(0)), "LimitsExceeded", "token", "256")
	refused(t, r.call("CancelToast", "", "kept"), "InvalidArgs", "app")
	refused(t, r.call("CancelAllToasts", ""), "InvalidArgs", "app")
	refused(t, with(dict{"gravty": "top"}), "InvalidArgs", `"gravity"`)
	refused(t, with(dict{"view": r.dir + "/missing.png"}), "InvalidArgs", "view", "missing.png")
	refused(t, with(dict{"view": testdesk.PNGDeclaring(9000, 9000)}), "LimitsExceeded", "50 megapixels")
	refused(t, with(tooMany), "InvalidArgs", "options", "64")
	r.expectToasts("app: Kept")
	r.expectSignals("")
}

func TestEachRefusalOfTheManagerHasItsName(t *testing.T) {
	r := newRig(t, "[queue]\nmax_per_app = 1\n[[rules]]\napp = 'chatty'\nrate_limit = '1/1h'")
	try := func(app string) *dbus.Call { return r.call("EnqueueToast", app, "second", "Text", int32(0)) }
	r.enqueue("full", "", "Text", nil)
	refused(t, try("full"), "QueueFull")
	r.enqueue("chatty", "", "Text", nil)
	refused(t, try("chatty"), "RateLimited")
	testdesk.Must(t, r.call("SetAppEnabled", "noisy", false).Err)
	refused(t, try("noisy"), "Blocked", "noisy")
	refused(t, r.call("ReplayToast", uint32(5)), "NotFound")
	r.Manager.Close()
	refused(t, try("late"), "NoServer")
}

func TestAToastFromItsCallToTheHistory(t *testing.T) {
	r := newRig(t, "")
	id := result[uint32](t, r.call("EnqueueToastWithOptions", "app", "job", "\x1b[1mCopying", int32(300_000), map[string]string{"title": "Backup"}))
	r.draw()
	equal(t, "the update's id", r.enqueue("app", "job", "Copied", dict{"title": "Backup"}), id)
	r.draw()
	r.expectSignals("Toast", signalText("ToastShown", id, "app", "job"))
	equal(t, "found", result[bool](t, r.call("CancelToast", "app", "job")), true)
	equal(t, "the signals before the reply", r.signals, nil)
	r.expectSignals("Toast", signalText("ToastHidden", id, "app", "job", "cancelled"))
	equal(t, "found again", result[bool](t, r.call("CancelToast", "app", "job")), false)

	record := r.list("GetHistory")[0]
	equal(t, "the record", []any{record["id"], record["title"], record["text"], record["shown"], record["reason"]}, []any{id, "Backup", "Copied", true, "cancelled"})
	replayed := result[uint32](t, r.call("ReplayToast", id))
	r.expectToasts("app: Copied")
	equal(t, "the replay is found", result[bool](t, r.call("DismissToast", replayed)), true)
	testdesk.Must(t, r.call("ClearHistory").Err)
	equal(t, "the history", r.list("GetHistory"), nil)
}

func TestRemovingSeveralToasts(t *testing.T) {
	r := newRig(t, "")
	for i, app := range []string{"shown", "a", "b", "a"} {
		r.enqueue(app, "", strconv.Itoa(i), nil)
	}
	r.draw()
	equal(t, "dismissed", result[uint32](t, r.call("DismissVisibleToasts")), 1)
	equal(t, "cancelled", result[uint32](t, r.call("CancelAllToasts", "a")), 2)
	r.expectToasts("b: 2")
}

func TestAnOwnedToastEndsWithItsSender(t *testing.T) {
	r := newRig(t, "")
	owned := r.enqueue("app", "owned", "Owned", dict{"owned": true})
	r.enqueue("app", "", "Detached", nil)
	r.announce("NameOwnerChanged", r.sender, r.sender, "")
	r.expectSignals("Toast", signalText("ToastHidden", owned, "app", "owned", "client-gone"))

	r.sender = goneSender
	late := r.enqueue("app", "", "Too late", dict{"owned": true})
	testdesk.Eventually(t, "the toast to end", func() bool { return r.request(late).App == "" })
	r.expectToasts("app: Detached")
}

func TestASystemCallerIsKnownByItsExecutable(t *testing.T) {
	self, err := os.Executable()
	testdesk.Must(t, err)
	for listed, want := range map[string]bool{self: true, "/usr/bin/other": false} {
		r := newRig(t, fmt.Sprintf("[queue]\nsystem_callers = [%q]", listed))
		for _, text := range []string{"Asked of the bus", "Remembered"} {
			equal(t, listed, r.request(r.enqueue("app", "", text, nil)).System, want)
		}
	}
}

func TestASlowCallHoldsUpOnlyItsSender(t *testing.T) {
	disk := make(chan error)
	r := newRig(t, "", func(o *Options) { o.Reload = func() error { return <-disk } })
	r.send(toastPath, "Reload")
	r.send(toastPath, "EnqueueToast", "slow", "", "Second", int32(0))
	r.sender = ":1.8"
	r.enqueue("other", "", "First", nil)
	disk <- errors.New("a bad config")
	refused(t, r.reply(), "Failed", "a bad config")
	testdesk.Must(t, r.reply().Err)
	r.expectToasts("other: First", "slow: Second")
}

func TestAFrozenBusLeavesTheManagerFreeAndAnswersDoNotPileUp(t *testing.T) {
	const calls = 20
	var handled atomic.Int32
	r := newRig(t, "", func(o *Options) {
		o.Limitations = func() []display.Limitation {
			handled.Add(1)
			return []display.Limitation{{Detail: strings.Repeat("x", 2<<20)}} // No socket holds that.
		}
	})
	id := r.enqueue("app", "", "Text", nil)
	r.reading.Lock()
	for range calls {
		r.send(toastPath, "GetLimitations")
	}
	// The bus reads one answer before it freezes, and the next fills the socket.
	testdesk.Eventually(t, "the socket to fill", func() bool { return handled.Load() >= 2 })
	r.draw()
	r.Manager.Close()
	equal(t, "the calls that were handled", handled.Load(), 2)

	r.reading.Unlock()
	for range calls {
		testdesk.Must(t, r.reply().Err)
	}
	r.expectSignals("Toast", signalText("ToastShown", id, "app", ""), signalText("ToastHidden", id, "app", "", "shutdown"))
}

func TestIntrospectionLeadsToEachObject(t *testing.T) {
	r := newRig(t, "")
	var found []string
	var visit func(path string)
	visit = func(path string) {
		var node introspect.Node
		testdesk.Must(t, xml.Unmarshal([]byte(result[string](t, r.callAt(path, "Introspect"))), &node))
		first := node.Interfaces[0].Methods[0]
		if len(node.Children) == 0 {
			found = append(found, fmt.Sprint(path, " ", first.Name, first.Args[0]))
		}
		for _, child := range node.Children {
			visit(strings.TrimSuffix(path, "/") + "/" + child.Name)
		}
	}
	visit("/")
	equal(t, "the objects", found, []string{toastPath + " EnqueueToast{app s in}", notificationsPath + " Notify{app_name s in}"})
}
