package dbusapi

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// patient is a config under which no notification is folded into a count.
const patient = "[notifications]\nmax_backlog_ms = 0\n"

func closed(id uint32, reason closeReason) string {
	return signalText("NotificationClosed", id, reason)
}

func (r *rig) closeNotification(id uint32) {
	r.t.Helper()
	testdesk.Must(r.t, r.callAt(notificationsPath, "CloseNotification", id).Err)
}

func TestAppsThatMakeUpOneIDKeepTheirOwnNotifications(t *testing.T) {
	r := newRig(t, patient)
	send := func(sender, app, text string) uint32 {
		r.sender = sender
		return r.notify(notifyArgs{app: app, replaces: 1, summary: text})
	}
	equal(t, "the first app's id", send(":1.10", "chat", "Hello"), 1)
	other := send(":1.11", "mail", "Invoice")
	if notificationID(other).isMadeUp() {
		t.Errorf("the second app got the id %d, which a third might make up", other)
	}
	r.expectToasts("chat: Hello", "mail: Invoice")

	// A script is a new connection each time.
	equal(t, "the first app's id again", send(":1.12", "chat", "Hello?"), 1)
	latest := send(":1.11", "mail", "Reminder")
	r.expectToasts("chat: Hello?", "mail: Reminder")
	r.expectSignals("Notification", closed(other, closedOtherwise))

	r.closeNotification(1)
	r.expectToasts("chat: Hello?")
	r.sender = ":1.13"
	r.closeNotification(1)
	r.expectSignals("Notification", closed(latest, closedByCall), closed(1, closedByCall))
}

func TestAnIDThatWasGivenOutWorksFromAnySender(t *testing.T) {
	r := newRig(t, patient)
	id := r.notify(notifyArgs{app: "player", summary: "First"})
	for _, app := range []string{"notify-send", "dunstify"} {
		r.sender += "0"
		equal(t, "the id", r.notify(notifyArgs{app: app, replaces: id, summary: "From " + app}), id)
		r.expectToasts("player: From " + app)
	}
	r.closeNotification(id)
	r.closeNotification(id)
	r.expectSignals("Notification", closed(id, closedByCall))
}

func TestARepeatIsANewNotificationInTheSameToast(t *testing.T) {
	r := newRig(t, patient)
	for _, hints := range []dict{{}, {"x-dunst-stack-tag": "volume"}, {"value": 40}} {
		first := r.notify(notifyArgs{app: "app", summary: "Volume", hints: hints})
		second := r.notify(notifyArgs{app: "app", summary: "Volume", hints: hints})
		r.expectToasts("app: Volume")
		testdesk.Must(t, r.call("DismissAllToasts").Err)
		r.expectSignals("Notification", closed(first, closedOtherwise), closed(second, closedByUser))
	}
}

func TestASilencedAppGetsAnIDAndAFullOneAnError(t *testing.T) {
	r := newRig(t, patient+"[queue]\nmax_per_app = 1")
	testdesk.Must(t, r.call("SetAppEnabled", "noisy", false).Err)
	id := r.notify(notifyArgs{app: "noisy", summary: "Buy now"})
	equal(t, "the signals before the reply", r.signals, nil)
	r.expectSignals("Notification", closed(id, closedOtherwise))
	r.notify(notifyArgs{app: "app", summary: "One"})
	refused(t, r.tryNotify(notifyArgs{app: "app", summary: "Two"}), "QueueFull")
	r.expectToasts("app: One")
}

func TestNotifyTakesTheTypesThatBindingsGuess(t *testing.T) {
	r := newRig(t, patient)
	call := r.callAt(notificationsPath, "Notify", "app", int32(-1), "", "Text", "", []any{}, map[string]string{"value": "30"}, uint32(math.MaxUint32))
	got := r.request(result[uint32](t, call))
	equal(t, "the level and duration", []int{got.Content.Progress.Value, int(got.Duration)}, []int{30, 2200})
	refused(t, r.callAt(notificationsPath, "Notify", "app", "1"), "InvalidArgs", "u replaces_id", `"ss"`)
}

func TestInvokeAction(t *testing.T) {
	r := newRig(t, patient)
	actions := []string{"default", "Open", "later", "Remind me"}
	plain := r.notify(notifyArgs{app: "app", summary: "Plain", actions: actions})
	r.notify(notifyArgs{app: "app", replaces: 7, summary: "Resident", actions: actions, hints: dict{"resident": true}})
	without := r.notify(notifyArgs{app: "app", summary: "Without"})
	refused(t, r.call("InvokeAction", uint32(0), ""), "NotFound", "on screen")
	refused(t, r.call("InvokeAction", uint32(8), ""), "NotFound", "the id 8")
	refused(t, r.call("InvokeAction", without, ""), "NotFound", "has no actions")
	refused(t, r.call("InvokeAction", plain, "never"), "NotFound", `"default", "later"`)

	r.draw()
	testdesk.Must(t, r.call("InvokeAction", uint32(7), "later").Err)
	r.expectSignals("Action", signalText("ActionInvoked", 7, "later"))
	equal(t, "the toast", result[uint32](t, r.call("InvokeAction", uint32(0), "")), plain)
	r.expectSignals("", signalText("ActionInvoked", plain, "default"),
		signalText("ToastHidden", plain, "app", "", "dismissed"), closed(plain, closedByUser))
	r.expectToasts("app: Resident", "app: Without")
}

func TestActionsAreBounded(t *testing.T) {
	r := newRig(t, patient)
	actions := []string{"", "No key", strings.Repeat("k", maxActionKey+1), "Long key"}
	for i := range 2 * maxActions {
		actions = append(actions, strconv.Itoa(i), strings.Repeat("x", 1000))
	}
	kept := r.request(r.notify(notifyArgs{summary: "Text", actions: actions})).Actions
	equal(t, "the count, first key and label's length", []any{len(kept), kept[0].Key, len(kept[0].Label)}, []any{maxActions - 2, "0", 255})
}

func TestNotificationsAreServedOnlyUnderTheirName(t *testing.T) {
	r := newRig(t, patient)
	equal(t, "the server", r.callAt(notificationsPath, "GetServerInformation").Body, []any{"toastd", "toastd", "1.2.3", "1.2"})
	equal(t, "the first capability", result[[]string](t, r.callAt(notificationsPath, "GetCapabilities"))[0], "actions")
	r.announce("NameLost", notificationsName)
	refused(t, r.tryNotify(notifyArgs{summary: "Text"}), "UnknownObject")
	r.announce("NameLost", toastName)
	testdesk.Receive(t, "word of being replaced", r.Replaced())
}
