package testdesk

import (
	"fmt"
	"strings"

	"github.com/godbus/dbus/v5"
)

// busConfig has the limits of a stock session bus but none of its service
// folders, which would activate whatever notification daemon is installed.
const busConfig = `<busconfig>
  <type>session</type>
  <listen>%s</listen>
  <auth>EXTERNAL</auth>
  %s
  <policy context="default">
    <allow send_destination="*" eavesdrop="true"/>
    <allow eavesdrop="true"/>
    <allow own="*"/>
    <allow user="*"/>
  </policy>
  <limit name="max_incoming_bytes">1000000000</limit>
  <limit name="max_outgoing_bytes">1000000000</limit>
  <limit name="max_message_size">1000000000</limit>
  <limit name="max_completed_connections">100000</limit>
  <limit name="max_incomplete_connections">10000</limit>
  <limit name="max_connections_per_user">100000</limit>
  <limit name="max_match_rules_per_connection">50000</limit>
  <limit name="max_replies_per_connection">50000</limit>
</busconfig>`

// StartBus starts the desk's session bus. It activates services from the
// given folders only.
func (d *Desk) StartBus(serviceDirs ...string) *Process {
	d.t.Helper()
	return d.startBus("DBUS_SESSION_BUS_ADDRESS", serviceDirs)
}

// StartSystemBus starts a bus at the desk's system bus address.
func (d *Desk) StartSystemBus() *Process {
	d.t.Helper()
	return d.startBus("DBUS_SYSTEM_BUS_ADDRESS", nil)
}

func (d *Desk) startBus(variable string, serviceDirs []string) *Process {
	d.t.Helper()
	var services strings.Builder
	for _, dir := range serviceDirs {
		fmt.Fprintf(&services, "<servicedir>%s</servicedir>", dir)
	}
	address := d.Getenv(variable)
	config := d.WriteFile(variable+".conf", fmt.Sprintf(busConfig, address, services.String()))
	bus := d.Start("dbus-daemon", "--nofork", "--nosyslog", "--print-address", "--config-file", config)
	bus.AwaitOutput(address)
	return bus
}

// Connect opens a connection to the session bus, with signals in wire order.
func (d *Desk) Connect() *dbus.Conn {
	d.t.Helper()
	return d.connect("DBUS_SESSION_BUS_ADDRESS")
}

// ConnectSystem opens a connection to the desk's system bus.
func (d *Desk) ConnectSystem() *dbus.Conn {
	d.t.Helper()
	return d.connect("DBUS_SYSTEM_BUS_ADDRESS")
}

func (d *Desk) connect(variable string) *dbus.Conn {
	d.t.Helper()
	conn, err := dbus.Connect(d.Getenv(variable), dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	Must(d.t, err)
	d.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// NameOwner returns the unique name that owns a bus name, or "" if none does.
func NameOwner(conn *dbus.Conn, name string) string {
	var owner string
	if conn.BusObject().Call("org.freedesktop.DBus.GetNameOwner", 0, name).Store(&owner) != nil {
		return ""
	}
	return owner
}
