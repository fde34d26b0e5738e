package compat

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// jsonKey is a key in a command's --json output, such as ".dnd.mode", and its type.
type jsonKey struct{ command, path, kind string }

// jsonKeys runs each command that has --json so that it prints all its keys.
func jsonKeys(t *testing.T) (keys []jsonKey) {
	t.Helper()
	desk := startDaemon(t, "policy-v1.json")
	collect := func(command, output string) {
		for decoder := json.NewDecoder(strings.NewReader(output)); decoder.More(); {
			var value any
			testdesk.Must(t, decoder.Decode(&value))
			keys = append(keys, flatten(command, "", value)...)
		}
	}
	run := func(command string, args ...string) {
		collect(command, desk.Run("toastctl", append(strings.Fields(command+" --json"), args...)...))
	}
	watch := desk.Start("toastctl", "watch", "--json")
	watch.AwaitOutput("started")
	run("show", "--wait", "--priority", "high", "--duration", "100ms", "--token", "first", "Hello")
	watch.AwaitOutput("expired")
	collect("watch", watch.Output())

	showAndEndAToast(desk)
	for _, command := range []string{"list", "history", "status", "dnd", "dnd schedule", "app", "app list", "doctor", "export", "dismiss"} {
		run(command)
	}
	run("cancel", "--all")
	run("replay")

	const notifications = "org.freedesktop.Notifications"
	var id uint32
	critical := map[string]dbus.Variant{"urgency": dbus.MakeVariant(byte(2))}
	testdesk.Must(t, object(desk.Connect(), notifications).
		Call(notifications+".Notify", 0, "mail", uint32(0), "", "New mail", "https://example.org", []string{"default", "Open"}, critical, int32(0)).Store(&id))
	run("list")
	run("invoke", fmt.Sprint(id))
	run("read")
	desk.Run("toastctl", "dnd", "on")
	desk.Run("toastctl", "show", "Kept away")
	run("missed")
	return keys
}

func flatten(command, path string, value any) (keys []jsonKey) {
	switch value := value.(type) {
	case map[string]any:
		for key, child := range value {
			keys = append(keys, flatten(command, path+"."+key, child)...)
		}
	case []any:
		for _, child := range value {
			keys = append(keys, flatten(command, path+"[]", child)...)
		}
	case float64:
		keys = append(keys, jsonKey{command, path, "number"})
	default:
		keys = append(keys, jsonKey{command, path, fmt.Sprintf("%T", value)})
	}
	return keys
}

func TestJSONKeys(t *testing.T) {
	t.Parallel()
	var facts []string
	for _, key := range jsonKeys(t) {
		facts = append(facts, key.command+" "+key.path+" "+key.kind)
	}
	keepsPromises(t, "json.txt", facts)
}
