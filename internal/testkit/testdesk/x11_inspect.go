package testdesk

import (
	"image"
	"strings"
	"time"

	"github.com/BurntSushi/xgb/damage"
	"github.com/BurntSushi/xgb/res"
	"github.com/BurntSushi/xgb/xproto"

	"github.com/toastd/toastd/x11/xconn"
)

// toastWindows lists toastd's windows, mapped or not, from the bottom up.
func (x *X11) toastWindows() []xproto.Window {
	var windows []xproto.Window
	for _, window := range x.conn.Children(x.root) {
		if strings.HasPrefix(x.conn.Property(window, xproto.AtomWmClass).Text(), "toastd\x00") {
			windows = append(windows, window)
		}
	}
	return windows
}

// ToastIDs lists the ids of the mapped toast windows, from the bottom up.
func (x *X11) ToastIDs() []uint32 {
	var ids []uint32
	for _, window := range x.toastWindows() {
		if x.viewable(window) {
			ids = append(ids, uint32(window))
		}
	}
	return ids
}

// Toasts lists the rectangles of the mapped toast windows, from the bottom up.
// Under a compositor they include the shadow.
func (x *X11) Toasts() []image.Rectangle {
	var toasts []image.Rectangle
	for _, id := range x.ToastIDs() {
		if bounds := x.conn.Geometry(xproto.Window(id)).Bounds(); !bounds.Empty() {
			toasts = append(toasts, bounds)
		}
	}
	return toasts
}

// AwaitToasts waits until exactly so many toast windows are mapped.
func (x *X11) AwaitToasts(count int) []image.Rectangle {
	x.t.Helper()
	var toasts []image.Rectangle
	Eventually(x.t, "the right number of toast windows", func() bool {
		toasts = x.Toasts()
		return len(toasts) == count
	})
	return toasts
}

// Resources counts what the server holds for all its clients but the test
// itself, by the server's names for the kinds: "WINDOW", "PIXMAP" and so on.
func (x *X11) Resources() map[string]int {
	x.t.Helper()
	x.requireExtension("X-Resource")
	clients, err := xconn.Reply(x.conn, res.QueryClients(x.conn.X))
	Must(x.t, err)
	counts := map[string]int{}
	for _, client := range clients.Clients {
		if client.ResourceBase == 0 || x.conn.Owns(xproto.Window(client.ResourceBase)) {
			continue
		}
		resources, err := xconn.Reply(x.conn, res.QueryClientResources(x.conn.X, client.ResourceBase))
		if err != nil {
			continue // The client has just left.
		}
		for _, kind := range resources.Types {
			name, err := xconn.Reply(x.conn, xproto.GetAtomName(x.conn.X, kind.ResourceType))
			Must(x.t, err)
			counts[name.Name] += int(kind.Count)
		}
	}
	return counts
}

// ScreenSaverSuspended reports whether any client is holding off the screen saver.
func (x *X11) ScreenSaverSuspended() bool {
	x.t.Helper()
	return x.Resources()["SaverSuspend"] > 0
}

// X11Damage is one change to the pixels on screen.
type X11Damage struct {
	// At is when the test heard of it.
	At   time.Time
	Area image.Rectangle
}

// WatchDamage reports every change to the screen from now on. Reports are
// dropped while 4096 are unread.
func (x *X11) WatchDamage() <-chan X11Damage {
	x.t.Helper()
	code := x.requireExtension("DAMAGE") + damage.Notify
	_, err := xconn.Reply(x.conn, damage.QueryVersion(x.conn.X, 1, 1))
	Must(x.t, err)
	id := damage.Damage(x.conn.NewID())
	Must(x.t, damage.CreateChecked(x.conn.X, id, xproto.Drawable(x.root), damage.ReportLevelRawRectangles).Check())
	reports := make(chan X11Damage, 4096)
	x.listen(func(packet []byte) {
		if packet[0] != code {
			return
		}
		if event := damage.NotifyEventNew(packet).(damage.NotifyEvent); event.Damage == id {
			select {
			case reports <- X11Damage{time.Now(), xconn.Rect(event.Area.X, event.Area.Y, event.Area.Width, event.Area.Height)}:
			default:
			}
		}
	})
	return reports
}

// Sync waits until the events that the server has sent so far have been recorded.
func (x *X11) Sync() { x.conn.Sync() }
