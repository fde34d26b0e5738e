package compat

import (
	"fmt"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/godbus/dbus/v5/introspect"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const toastName = "org.toastd.Toast1"

func object(bus *dbus.Conn, name string) dbus.BusObject {
	return bus.Object(name, dbus.ObjectPath("/"+strings.ReplaceAll(name, ".", "/")))
}

func TestDBusInterface(t *testing.T) {
	t.Parallel()
	desk := startDaemon(t, "policy-v1.json")
	bus := desk.Connect()
	var facts []string
	for _, name := range []string{toastName, "org.freedesktop.Notifications"} {
		node, err := introspect.Call(object(bus, name))
		testdesk.Must(t, err)
		for _, i := range node.Interfaces {
			facts = append(facts, members(i)...)
		}
	}
	for _, key := range model.OptionKeys() {
		facts = append(facts, "option "+key)
	}

	// Introspection says nothing of what is in a dictionary.
	showAndEndAToast(desk)
	desk.Run("toastctl", "dnd", "on")
	desk.Run("notify-send", "Kept away", "https://example.org")
	desk.Run("toastctl", "show", "--delivery", "immediate", "--progress", "5", "--duration", "5m", "Still listed")
	for method, args := range map[string][]any{
		"ListToasts": nil, "GetHistory": nil, "GetMissed": nil, "GetToast": {uint32(0)}, "ListAppPolicies": nil, "GetStatus": nil,
	} {
		call := object(bus, toastName).Call(toastName+"."+method, 0, args...)
		testdesk.Must(t, call.Err)
		dicts, isArray := call.Body[0].([]map[string]dbus.Variant)
		if !isArray {
			dicts = append(dicts, call.Body[0].(map[string]dbus.Variant))
		}
		for _, dict := range dicts {
			for key, value := range dict {
				facts = append(facts, fmt.Sprintf("result %s %s %s", method, key, value.Signature()))
			}
		}
	}
	keepsPromises(t, "dbus.txt", facts)
}

// showAndEndAToast leaves one toast in the history and one in the queue.
func showAndEndAToast(desk *testdesk.Desk) {
	show := []string{"show", "--token", "job", "--priority", "high", "--progress", "5", "--duration", "5m", "Working"}
	desk.Run("toastctl", show...)
	desk.Run("toastctl", "cancel", "job")
	desk.Run("toastctl", show...)
}

func members(i introspect.Interface) (facts []string) {
	list := func(args []introspect.Arg) string {
		var described []string
		for _, arg := range args {
			described = append(described, strings.TrimSpace(arg.Direction+" "+arg.Type+" "+arg.Name))
		}
		return strings.Join(described, ", ")
	}
	for _, m := range i.Methods {
		facts = append(facts, fmt.Sprintf("method %s.%s(%s)", i.Name, m.Name, list(m.Args)))
	}
	for _, s := range i.Signals {
		facts = append(facts, fmt.Sprintf("signal %s.%s(%s)", i.Name, s.Name, list(s.Args)))
	}
	for _, p := range i.Properties {
		for _, access := range []string{"read", "write"} {
			if strings.Contains(p.Access, access) {
				facts = append(facts, fmt.Sprintf("property %s.%s %s %s", i.Name, p.Name, p.Type, access))
			}
		}
	}
	return facts
}
