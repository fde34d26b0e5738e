package testdesk

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/godbus/dbus/v5"
)

const debianPython = "/usr/bin/python3"

// Accessibility is the real AT-SPI bus launcher, which starts with
// accessibility off and starts its bus and registry when asked for them.
type Accessibility struct {
	*Process
	desk *Desk
	conn *dbus.Conn
}

// StartAccessibility starts the launcher on the session bus.
func (d *Desk) StartAccessibility() *Accessibility {
	d.t.Helper()
	d.Setenv("GSETTINGS_BACKEND", "memory")
	a := &Accessibility{d.Start("/usr/libexec/at-spi-bus-launcher"), d, d.Connect()}
	Eventually(d.t, "the accessibility launcher", func() bool { return NameOwner(a.conn, "org.a11y.Bus") != "" })
	return a
}

// Set sets "IsEnabled" or "ScreenReaderEnabled".
func (a *Accessibility) Set(property string, on bool) {
	a.desk.t.Helper()
	Must(a.desk.t, a.launcher().SetProperty("org.a11y.Status."+property, dbus.MakeVariant(on)))
}

// BusStarted reports whether anything has asked for the accessibility bus.
func (a *Accessibility) BusStarted() bool {
	sockets, _ := os.ReadDir(filepath.Join(a.desk.Getenv("XDG_RUNTIME_DIR"), "at-spi"))
	return len(sockets) > 0
}

// Connect opens a connection to the accessibility bus.
func (a *Accessibility) Connect() *dbus.Conn {
	a.desk.t.Helper()
	var address string
	Must(a.desk.t, a.launcher().Call("org.a11y.Bus.GetAddress", 0).Store(&address))
	conn, err := dbus.Connect(address)
	Must(a.desk.t, err)
	a.desk.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func (a *Accessibility) launcher() dbus.BusObject {
	return a.conn.Object("org.a11y.Bus", "/org/a11y/bus")
}

const treeScript = `
import pyatspi
for app in pyatspi.Registry.getDesktop(0):
    print(app.getRoleName(), app.name, sep=": ")
    for child in app:
        showing = child.getState().contains(pyatspi.STATE_SHOWING)
        if showing and child.parent == app and app[child.getIndexInParent()] == child:
            print(child.getRoleName(), child.name, sep=": ")
`

// Tree lists, as pyatspi sees them, the registered applications and what they
// are showing, in lines such as "application: toastd" and "notification: Saved".
func (a *Accessibility) Tree() string {
	a.desk.t.Helper()
	return a.desk.Run(debianPython, "-c", treeScript)
}

// Listener is a program that hears notifications.
type Listener struct {
	*Process
	parse func(line string) (text string, ok bool)
}

// Heard is the text of each notification so far.
func (l *Listener) Heard() []string {
	var heard []string
	for line := range strings.Lines(l.Output()) {
		if text, ok := l.parse(line); ok && strings.HasSuffix(line, "\n") {
			heard = append(heard, text)
		}
	}
	return heard
}

// Await waits for a notification, and returns all that have been heard.
func (l *Listener) Await(text string) []string {
	l.t.Helper()
	Eventually(l.t, "a notification of "+text, func() bool { return slices.Contains(l.Heard(), text) })
	return l.Heard()
}

const listenScript = `
import json, pyatspi
def showing(event):
    if event.detail1 and event.source.getRole() == pyatspi.ROLE_NOTIFICATION:
        print(json.dumps(event.source.name), flush=True)
pyatspi.Registry.registerEventListener(showing, "object:state-changed:showing")
pyatspi.Registry.getDesktop(0).getAttributes()  # A round trip, after the subscription.
print("listening", flush=True)
pyatspi.Registry.start()
`

// Listen starts a pyatspi listener. It leaves the accessibility status alone.
func (a *Accessibility) Listen() *Listener {
	a.desk.t.Helper()
	process := a.desk.Start(debianPython, "-c", listenScript)
	process.AwaitOutput("listening")
	return &Listener{process, func(line string) (text string, ok bool) {
		err := json.Unmarshal([]byte(line), &text)
		return text, err == nil
	}}
}

// orcaScript stands in for Orca's launcher, which buffers the log and refuses
// to start while the user has an Orca on any other desktop.
const orcaScript = `
from orca import debug
debug.debugLevel = debug.LEVEL_INFO
from orca import orca
orca.getSettingsManager().activate(None, {"enableBraille": False, "enableSound": False})
orca.main()
`

// StartOrca starts the real screen reader, silently, and reads what it would
// say from its log. It turns accessibility on, and needs an X server.
func (a *Accessibility) StartOrca() *Listener {
	a.desk.t.Helper()
	cmd := a.desk.Command(debianPython, "-u", "-c", orcaScript)
	cmd.Env = append(cmd.Env,
		"SPEECHD_CMD=/bin/false", "SPEECHD_ADDRESS=unix_socket:"+filepath.Join(a.desk.Dir, "no-speech"),
	)
	process := a.desk.StartCommand(cmd)
	process.AwaitOutput("Starting ATSPI registry")
	return &Listener{process, func(line string) (text string, ok bool) {
		_, text, ok = strings.Cut(line, "SPEECH OUTPUT: 'notification ")
		text, _, _ = strings.Cut(text, "'{")
		return strings.TrimRight(text, ". "), ok
	}}
}
