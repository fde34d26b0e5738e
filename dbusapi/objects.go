package dbusapi

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/wire/buswire"
)

var toastInterface = iface{
	name: toastName,
	methods: []method{
		{"EnqueueToast", "s app, s token, s text, i duration", "u id", (*call).enqueue},
		{"EnqueueToastWithOptions", "s app, s token, s text, i duration, a{sv} options", "u id", (*call).enqueue},
		{"CancelToast", "s app, s token", "b found", (*call).cancel},
		{"CancelAllToasts", "s app", "u count", (*call).cancelAll},
		{"CheckIcon", "s icon", "s warning", (*call).checkIcon},
		{"DismissToast", "u id", "b found", (*call).dismiss},
		{"DismissVisibleToasts", "", "u count", (*call).dismissVisible},
		{"DismissAllToasts", "", "u count", (*call).dismissAll},
		{"ListToasts", "", "aa{sv} toasts", (*call).listToasts},
		{"GetHistory", "", "aa{sv} toasts", (*call).history},
		{"ClearHistory", "", "", (*call).clearHistory},
		{"ReplayToast", "u id", "u new_id", (*call).replay},
		{"ReplayPreviousToast", "", "u new_id", (*call).replayPrevious},
		{"GetToast", "u id", "a{sv} toast", (*call).getToast},
		{"GetMissed", "", "aa{sv} toasts", (*call).missed},
		{"ShowMissed", "", "u count", (*call).showMissed},
		{"ClearMissed", "", "", (*call).clearMissed},
		{"InvokeAction", "u id, s action", "u toast_id", (*call).invokeAction},
		{"SetAppEnabled", "s app, b enabled", "", (*call).setAppEnabled},
		{"SetAppPolicy", "s app, a{sv} settings", "", (*call).setAppPolicy},
		{"ListAppPolicies", "", "aa{sv} apps", (*call).listAppPolicies},
		{"SetDoNotDisturb", "s mode, u seconds", "", (*call).setDND},
		{"SetDoNotDisturbSchedule", "s mode, s hours", "", (*call).setDNDSchedule},
		{"ExportPolicy", "", "s json", (*call).exportPolicy},
		{"ImportPolicy", "s json", "", (*call).importPolicy},
		{"GetStatus", "", "a{sv} status", (*call).status},
		{"GetLimitations", "", "aa{sv} limitations", (*call).limitations},
		{"Reload", "", "", (*call).reload},
		{"HandOver", "", "", (*call).handOver},
	},
	signals: []signal{
		{"ToastShown", "u id, s app, s token"},
		{"ToastHidden", "u id, s app, s token, s reason"},
	},
	properties: toastProperties,
}

var notificationsInterface = iface{
	name: notificationsName,
	methods: []method{
		{"Notify", "s app_name, u replaces_id, s app_icon, s summary, s body, as actions, a{sv} hints, i expire_timeout", "u id", (*call).notify},
		{"CloseNotification", "u id", "", (*call).closeNotification},
		{"GetCapabilities", "", "as capabilities", (*call).capabilities},
		{"GetServerInformation", "", "s name, s vendor, s version, s spec_version", (*call).serverInformation},
	},
	signals: []signal{
		{"NotificationClosed", "u id, u reason"},
		{"ActionInvoked", "u id, s action_key"},
	},
}

var propertiesInterface = iface{
	name: propertiesName,
	methods: []method{
		{"Get", "s interface_name, s property_name", "v value", (*call).getProperty},
		{"GetAll", "s interface_name", "a{sv} properties", (*call).getProperties},
		{"Set", "s interface_name, s property_name, v value", "", (*call).setProperty},
	},
	signals: []signal{{"PropertiesChanged", "s interface_name, a{sv} changed_properties, as invalidated_properties"}},
}

// anyObject, toastObject and notificationsObject list the interfaces at a path.
var anyObject, toastObject, notificationsObject []*iface

// Introspect refers back to these lists, so they cannot be initialized in place.
func init() {
	anyObject = []*iface{
		{name: buswire.BusName + ".Introspectable", methods: []method{{"Introspect", "", "s xml_data", (*call).introspect}}},
		{name: buswire.BusName + ".Peer", methods: []method{
			{"Ping", "", "", func(c *call) { c.runInOrder(false, func() { c.answer(nil, nil) }) }},
			{"GetMachineId", "", "s machine_uuid", (*call).machineID},
		}},
	}
	toastObject = append([]*iface{&toastInterface, &propertiesInterface}, anyObject...)
	notificationsObject = append([]*iface{&notificationsInterface, &propertiesInterface}, anyObject...)
}

func (s *Server) paths() []string {
	if s.ownsNotifications.Load() {
		return []string{toastPath, notificationsPath}
	}
	return []string{toastPath}
}

func (s *Server) interfacesAt(path string) []*iface {
	switch {
	case path == toastPath:
		return toastObject
	case path == notificationsPath && s.ownsNotifications.Load():
		return notificationsObject
	}
	return anyObject
}

func (c *call) machineID() {
	id, err := os.ReadFile("/etc/machine-id")
	if err != nil { // A system without systemd may have only D-Bus's own.
		id, err = os.ReadFile("/var/lib/dbus/machine-id")
	}
	c.answer(results{buswire.String(strings.TrimSpace(string(id)))}, failed(err))
}

func (c *call) introspect() {
	var xml strings.Builder
	xml.WriteString(`<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"` + "\n")
	xml.WriteString(` "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">` + "\n<node>\n")
	for _, i := range c.interfacesAt(c.Path) {
		i.describe(&xml)
	}
	var children []string
	for _, path := range c.paths() {
		if below, ok := strings.CutPrefix(path, strings.TrimSuffix(c.Path, "/")+"/"); ok {
			child, _, _ := strings.Cut(below, "/")
			children = append(children, child)
		}
	}
	for _, child := range slices.Compact(children) {
		fmt.Fprintf(&xml, "  <node name=%q/>\n", child)
	}
	c.answer(results{buswire.String(xml.String() + "</node>\n")}, nil)
}

func (i *iface) describe(xml *strings.Builder) {
	args := func(p params, direction string) {
		for signature, name := range p.each {
			fmt.Fprintf(xml, "      <arg name=%q type=%q%s/>\n", name, signature, direction)
		}
	}
	fmt.Fprintf(xml, "  <interface name=%q>\n", i.name)
	for _, m := range i.methods {
		fmt.Fprintf(xml, "    <method name=%q>\n", m.name)
		args(m.in, ` direction="in"`)
		args(m.out, ` direction="out"`)
		xml.WriteString("    </method>\n")
	}
	for _, s := range i.signals {
		fmt.Fprintf(xml, "    <signal name=%q>\n", s.name)
		args(s.args, "")
		xml.WriteString("    </signal>\n")
	}
	for _, p := range i.properties {
		fmt.Fprintf(xml, "    <property name=%q type=%q access=%q/>\n", p.name, p.signature, p.access)
	}
	xml.WriteString("  </interface>\n")
}
