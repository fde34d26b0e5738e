package a11y

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/xdg"
)

const (
	objectPrefix = "/org/a11y/atspi/accessible/"
	rootPath     = dbus.ObjectPath(objectPrefix + "root")
	nullPath     = "/org/a11y/atspi/null"
	// maxRetired is how many notifications still answer after they have gone. A
	// screen reader asks for the text some time after the event.
	maxRetired = 32
)

// reference names an accessible object.
type reference struct {
	Name string
	Path dbus.ObjectPath
}

// notification is one announcement of a toast. An update makes a new one, as
// screen readers speak a notification only when it appears.
type notification struct {
	path  dbus.ObjectPath
	toast model.ID
	text  string
}

// tree is the application that AT-SPI sees, with a child for each shown toast.
type tree struct {
	locale string

	mu             sync.Mutex
	conn           *dbus.Conn
	name           string
	desktop        reference
	applicationID  int32
	serial         int
	shown, retired []notification
}

func newTree(getenv func(string) string) *tree {
	return &tree{
		locale:  speakable(cmp.Or(xdg.Env(getenv).Locale(), "C")),
		desktop: reference{Path: nullPath},
	}
}

func (t *tree) attach(conn *dbus.Conn) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.conn = conn
	t.name = conn.Names()[0]
}

func (t *tree) setDesktop(desktop reference) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.desktop = desktop
}

func (t *tree) root() reference { return reference{t.name, rootPath} }

func (t *tree) present(id model.ID, text string) {
	t.withdraw(id)

	t.mu.Lock()
	// A toast that returns after an interruption has been spoken already.
	heard := false
	for _, earlier := range t.retired {
		if earlier.toast == id {
			heard = earlier.text == text
		}
	}
	t.serial++
	added := notification{dbus.ObjectPath(objectPrefix + strconv.Itoa(t.serial)), id, text}
	index := len(t.shown)
	t.shown = append(t.shown, added)
	t.mu.Unlock()

	t.emit(rootPath, "ChildrenChanged", "add", index, reference{t.name, added.path})
	if !heard {
		t.emit(added.path, "StateChanged", "showing", 1, int32(0))
	}
}

func (t *tree) withdraw(id model.ID) {
	t.mu.Lock()
	index := slices.IndexFunc(t.shown, func(n notification) bool { return n.toast == id })
	if index < 0 {
		t.mu.Unlock()
		return
	}
	removed := t.shown[index]
	t.shown = slices.Delete(t.shown, index, index+1)
	t.retired = append(t.retired[max(0, len(t.retired)+1-maxRetired):], removed)
	t.mu.Unlock()

	t.emit(removed.path, "StateChanged", "showing", 0, int32(0))
	t.emit(rootPath, "ChildrenChanged", "remove", index, reference{t.name, removed.path})
}

func (t *tree) emit(path dbus.ObjectPath, event, kind string, detail int, data any) {
	// It fails only when the connection has closed, which also ends announceTo.
	_ = t.conn.Emit(path, "org.a11y.atspi.Event.Object."+event,
		kind, int32(detail), int32(0), dbus.MakeVariant(data), map[string]dbus.Variant{})
}

// accessible is an object as it is at one moment.
type accessible struct {
	name, roleName      string
	role                uint32
	states              uint64
	application, parent reference
	index               int32
	children            []reference
}

// AT-SPI's numbers for roles and states.
const (
	roleApplication  = 75
	roleNotification = 101

	stateEnabled   = 1 << 8
	stateSensitive = 1 << 24
	stateShowing   = 1 << 25
	stateVisible   = 1 << 30
)

func (t *tree) describe(path dbus.ObjectPath) (accessible, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	a := accessible{application: t.root(), states: stateEnabled | stateSensitive, index: -1}
	if path == rootPath {
		a.name = "toastd"
		a.role, a.roleName = roleApplication, "application"
		a.parent = t.desktop
		for _, n := range t.shown {
			a.children = append(a.children, reference{t.name, n.path})
		}
		return a, true
	}
	a.role, a.roleName = roleNotification, "notification"
	a.parent = t.root()
	for i, n := range slices.Concat(t.shown, t.retired) {
		if n.path != path {
			continue
		}
		a.name = n.text
		if i < len(t.shown) {
			a.index = int32(i)
			a.states |= stateShowing | stateVisible
		}
		return a, true
	}
	return accessible{}, false
}
