package dbusapi

import (
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestAnAppsPolicyIsSetWholeOrNotAtAll(t *testing.T) {
	r := newRig(t, "")
	testdesk.Must(t, r.call("SetAppPolicy", "bank", map[string]string{"private": "true", "priority": "high"}).Err)
	refused(t, r.call("SetAppPolicy", "bank", dict{"enabled": false, "priority": "soon"}), "InvalidArgs", `setting "priority"`, "soon")
	refused(t, r.call("SetAppEnabled", "", false), "InvalidArgs", "app")
	want := []dict{{"app": "bank", "enabled": true, "priority": "high", "over-fullscreen": true, "private": true}}
	equal(t, "the policies", r.list("ListAppPolicies"), want)

	other := newRig(t, "")
	refused(t, other.call("ImportPolicy", "{"), "InvalidArgs", "json")
	testdesk.Must(t, other.call("ImportPolicy", result[string](t, r.call("ExportPolicy"))).Err)
	equal(t, "the imported policies", other.list("ListAppPolicies"), want)
}

func TestADamagedPolicyIsNeitherChangedNorExported(t *testing.T) {
	r := newRig(t, "")
	r.writeFile("policy.json", "{")
	refused(t, r.call("SetAppEnabled", "app", false), "Failed", "policy.json")
	refused(t, r.call("ExportPolicy"), "Failed", "policy.json")
}

func TestDoNotDisturbAsMethodsAndProperties(t *testing.T) {
	r := newRig(t, "")
	get := func(name string) any { return result[dbus.Variant](t, r.call("Get", toastName, name)).Value() }
	set := func(name string, to any) *dbus.Call { return r.call("Set", toastName, name, dbus.MakeVariant(to)) }
	testdesk.Must(t, r.call("SetDoNotDisturb", "priority", uint32(3600)).Err)
	equal(t, "the mode, and whether it ends", []any{get("DoNotDisturb"), get("DoNotDisturbUntil") != int64(0)}, []any{"priority", true})
	testdesk.Must(t, set("DoNotDisturb", "on").Err)
	equal(t, "the mode and its end", []any{get("DoNotDisturb"), get("DoNotDisturbUntil")}, []any{"on", int64(0)})
	equal(t, "the signals of change", len(r.signals), 2)

	refused(t, r.call("SetDoNotDisturb", "loud", uint32(0)), "InvalidArgs", "mode", "loud")
	refused(t, r.call("SetDoNotDisturbSchedule", "on", "late"), "InvalidArgs", "late")
	refused(t, set("DoNotDisturb", false), "InvalidArgs", `"off"`)
	refused(t, set("Version", "2"), "PropertyReadOnly")
	refused(t, r.call("Get", toastName, "Colour"), "UnknownProperty", "Colour")
	equal(t, "the mode in the status", result[dict](t, r.call("GetStatus"))["dnd"], "on")

	testdesk.Must(t, r.call("SetDoNotDisturbSchedule", "on", "22:00-07:00").Err)
	equal(t, "the hours", result[dict](t, r.call("GetAll", toastName))["DoNotDisturbScheduleHours"], "22:00-07:00")
}
