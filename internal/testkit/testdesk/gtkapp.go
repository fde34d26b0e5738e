package testdesk

import (
	"fmt"
	"image/color"
	"strings"
)

// gtkAppScript prints a line for each click, key and change of focus.
const gtkAppScript = `import sys, gi
gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, Gtk

def report(*words):
    print("event:", *words, flush=True)

window = Gtk.Window(title="App", decorated=False)
style = Gtk.CssProvider()
style.load_from_data(("window { background: %s }" % sys.argv[1]).encode())
window.get_style_context().add_provider(style, Gtk.STYLE_PROVIDER_PRIORITY_USER)
window.add_events(Gdk.EventMask.BUTTON_PRESS_MASK | Gdk.EventMask.BUTTON_RELEASE_MASK)
window.connect("button-release-event", lambda _, event: report("click"))
window.connect("key-press-event", lambda _, event: report("key", event.string))
window.connect("focus-in-event", lambda *_: report("focus-in"))
window.connect("focus-out-event", lambda *_: report("focus-out"))
window.maximize()
window.show()
Gtk.main()
`

// GTKApp is a maximized window of one colour, which records its input. It is a
// Wayland client if WAYLAND_DISPLAY is set, and otherwise an X11 one.
type GTKApp struct{ *Process }

// StartGTKApp starts one. Its window appears a little later.
func (d *Desk) StartGTKApp(fill color.RGBA) GTKApp {
	d.t.Helper()
	cmd := d.Command("/usr/bin/python3", "-c", gtkAppScript, fmt.Sprintf("#%02x%02x%02x", fill.R, fill.G, fill.B))
	cmd.Env = append(cmd.Env, "NO_AT_BRIDGE=1")
	return GTKApp{d.StartCommand(cmd)}
}

// Clicks counts the clicks that the window has received.
func (a GTKApp) Clicks() int { return strings.Count(a.Output(), "event: click") }

// FocusLosses counts the times that the window has lost the keyboard.
func (a GTKApp) FocusLosses() int { return strings.Count(a.Output(), "event: focus-out") }

// Focused reports whether the window has the keyboard.
func (a GTKApp) Focused() bool {
	output := a.Output()
	return strings.LastIndex(output, "event: focus-in") > strings.LastIndex(output, "event: focus-out")
}

// Typed is the text that the window has received.
func (a GTKApp) Typed() string {
	var typed strings.Builder
	for line := range strings.Lines(a.Output()) {
		if key, ok := strings.CutPrefix(line, "event: key "); ok {
			typed.WriteString(strings.TrimSuffix(key, "\n"))
		}
	}
	return typed.String()
}
